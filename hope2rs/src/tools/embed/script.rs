//! The interface for `build.rs`.

use std::fmt;
use std::path::{Path, PathBuf};

use quote::quote;

use crate::back::emit;
use crate::base::diagnostic::{Diagnostic, Severity, Style, render};
use crate::base::linking::{Exporting, Linking, check_module_path, fingerprint};
use crate::base::source::{Input, Sources, normalise};
use crate::base::{Dialect, Options, Purpose, Warnings, on_large_stack};
use crate::front::compiled::Compiled;
use crate::pipeline;
use crate::tools::disk::{self, Disk};
use crate::tools::package;

/// Translates Hope to Rust.
///
/// ```
/// let compiler = hope2rs::Compiler::new();
///
/// let output = compiler.compile_str("a.hop", "dec one : num; --- one <= 1;")?;
/// assert!(output.rust().contains("pub fn one() -> f64"));
///
/// let error = compiler.compile_str("b.hop", "dec one : num;\n--- one <= 'x';").unwrap_err();
/// assert_eq!(error.messages()[0].line(), Some(2));
/// # Ok::<(), hope2rs::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Compiler {
    dialect: Option<Dialect>,
    module_folders: Vec<PathBuf>,
    externs: Vec<(String, String)>,
    deny_warnings: bool,
}

/// A translation.
#[derive(Debug, Clone)]
pub struct Output {
    rust: String,
    warnings: Vec<Message>,
    files: Vec<PathBuf>,
}

/// Why there is no translation. Both `{}` and `{:?}` show every message, as the command line does.
#[derive(Clone)]
pub struct Error(Vec<Message>);

/// An error or a warning. `{}` shows it with its line of source.
#[derive(Debug, Clone)]
pub struct Message {
    is_error: bool,
    text: String,
    file: String,
    line_and_column: Option<(usize, usize)>,
    rendered: String,
}

impl Compiler {
    /// A compiler with the default settings.
    pub fn new() -> Compiler {
        Compiler::default()
    }

    /// Sets the input language. By default a name that ends in `.hll` is HLL, and any other Hope.
    #[must_use]
    pub fn dialect(self, dialect: Dialect) -> Compiler {
        Compiler { dialect: Some(dialect), ..self }
    }

    /// Adds a folder in which `uses` looks, after that of the file itself and before the library.
    /// `HOPEPATH` is not read, so a build does not depend on who runs it.
    #[must_use]
    pub fn include(mut self, folder: impl Into<PathBuf>) -> Compiler {
        self.module_folders.push(folder.into());
        self
    }

    /// Says that a module has a translation of its own at a Rust path, as `--extern` does. Its types
    /// are then taken from there, and the crate does not build if that was made from other source.
    ///
    /// ```no_run
    /// let compiler = hope2rs::Compiler::new().extern_module("ast", "crate::ast");
    /// let rules = compiler.compile_file("src/rules.hop")?;
    /// # Ok::<(), hope2rs::Error>(())
    /// ```
    #[must_use]
    pub fn extern_module(mut self, module: &str, rust_path: &str) -> Compiler {
        self.externs.push((module.to_owned(), rust_path.to_owned()));
        self
    }

    /// Sets whether warnings, such as for equations that miss a case, are errors.
    #[must_use]
    pub fn deny_warnings(self, deny_warnings: bool) -> Compiler {
        Compiler { deny_warnings, ..self }
    }

    /// Translates a file.
    ///
    /// # Errors
    /// If the file cannot be read, or it or one of its modules has an error.
    pub fn compile_file(&self, path: impl AsRef<Path>) -> Result<Output, Error> {
        let (path, mut disk) = (path.as_ref(), Disk::new(None, &self.module_folders));
        let unreadable =
            |cause| Error::of_file(&path.to_string_lossy(), disk::failure("read", path, &cause));
        let input = disk.read(path).map_err(unreadable)?;
        self.compile(input, disk)
    }

    /// Translates a text, which messages call `name`.
    ///
    /// # Errors
    /// If it or one of its modules has an error.
    pub fn compile_str(&self, name: &str, text: &str) -> Result<Output, Error> {
        let input = Input { name: name.into(), path: None, text: normalise(text) };
        self.compile(input, Disk::new(None, &self.module_folders))
    }

    fn compile(&self, input: Input, mut disk: Disk) -> Result<Output, Error> {
        let mut paths = self.externs.iter().map(|(_, path)| path);
        paths
            .try_for_each(|path| check_module_path(path))
            .map_err(|text| Error::of_file(&input.name, text))?;
        let (externs, export) = (self.externs.clone(), Exporting::IfModule);
        let options = Options {
            linking: Linking {
                externs,
                export,
                identity: fingerprint([&*input.name]),
                ..Linking::default()
            },
            dialect: self.dialect.unwrap_or_else(|| Dialect::of_file(input.name.as_ref())),
            purpose: Purpose::Translation,
            warnings: if self.deny_warnings { Warnings::Deny } else { Warnings::Report },
            ..Options::default()
        };
        let header = package::header(&input.name);
        let module = package::module_name((&input.name, &input.text));
        on_large_stack(|| {
            let Compiled { sources, diagnostics, program, .. } =
                pipeline::front_end(input, &options, &mut disk);
            let messages = diagnostics.iter().map(|found| Message::new(found, &sources)).collect();
            let Some(program) = program else { return Err(Error(messages)) };
            let host = emit::Host { module: Some(module), ..emit::Host::default() };
            let form = emit::Options { host, ..package::options(quote!(::hope_rt)) };
            let output = pipeline::back_end(program, options.level, &form);
            let rust =
                format!("{header}\n{}", emit::pretty(package::embedded(&output, &form.host)));
            Ok(Output { rust, warnings: messages, files: disk.files() })
        })
    }
}

impl Output {
    /// Items that depend on the crate `hope-rt`, for `include!` or for the file of a module.
    pub fn rust(&self) -> &str {
        &self.rust
    }

    /// What `hope2rs check` would warn of.
    pub fn warnings(&self) -> &[Message] {
        &self.warnings
    }

    /// The files that were read: the program and every module that it reaches.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// A `cargo:rerun-if-changed` line for each of those files, for the build script to print.
    pub fn rerun_if_changed(&self) -> String {
        let line = |file: &PathBuf| format!("cargo:rerun-if-changed={}\n", file.display());
        self.files.iter().map(line).collect()
    }
}

impl Error {
    fn of_file(file: &str, text: String) -> Error {
        let (file, rendered) = (file.to_owned(), format!("error: {text}\n"));
        Error(vec![Message { is_error: true, text, file, line_and_column: None, rendered }])
    }

    /// The errors, and any warnings among them.
    pub fn messages(&self) -> &[Message] {
        &self.0
    }
}

impl Message {
    fn new(diagnostic: &Diagnostic, sources: &Sources) -> Message {
        let (file, start) = (sources.file(diagnostic.span.file), diagnostic.span.start);
        Message {
            is_error: diagnostic.severity == Severity::Error,
            text: diagnostic.message.clone(),
            file: file.name.clone(),
            line_and_column: Some((file.line(start), file.column(start))),
            rendered: render(std::slice::from_ref(diagnostic), sources, Style::Plain),
        }
    }

    /// Whether it is an error, rather than a warning.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// What is wrong, in one line.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The name of the file that it is about.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Counted from 1. A file that cannot be read has none.
    pub fn line(&self) -> Option<usize> {
        self.line_and_column.map(|(line, _)| line)
    }

    /// Counted from 1, in characters.
    pub fn column(&self) -> Option<usize> {
        self.line_and_column.map(|(_, column)| column)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.rendered.trim_end())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let messages: Vec<String> = self.0.iter().map(Message::to_string).collect();
        formatter.write_str(&messages.join("\n\n"))
    }
}

/// This is what `?` and `unwrap` show in a build script.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "the program does not compile\n{self}")
    }
}

impl std::error::Error for Error {}
