//! The compiler's half of `hope!` and `include_hope!`. The other half deals with Rust's tokens.

use std::ops::Range;
use std::path::PathBuf;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::back::emit::{Case, identifier, spell};
use crate::base::diagnostic::{Diagnostic, Style, render};
use crate::base::source::{Input, normalise};
use crate::base::{Dialect, Level, Name, Options, Purpose, Set, Warnings, on_large_stack};
use crate::front::compiled::Compiled;
use crate::pipeline;
use crate::tools::disk::{self, Disk};
use crate::tools::package;

/// One call of a macro.
pub struct Block {
    pub text: Text,
    pub settings: Settings,
    /// The folder of the Rust file.
    pub folder: PathBuf,
    pub module_folders: Vec<PathBuf>,
    /// The path of the crate `hope-rt`.
    pub runtime: TokenStream,
    /// The line and column of the call, which tell it from a twin in the same scope.
    pub place: (usize, usize),
}

pub enum Text {
    File(PathBuf),
    Inline { name: String, text: String },
}

/// What the attributes at the head of a block say.
#[derive(Default, Clone, Copy)]
pub struct Settings {
    pub dialect: Option<Dialect>,
    pub exhaustive: bool,
}

pub struct Expansion {
    pub code: Result<Code, Vec<Problem>>,
    pub files: Vec<PathBuf>,
    /// The text of each module that was loaded, the library's included.
    pub modules: Vec<String>,
    /// A name for a module, which no other block in the same scope has.
    pub name: Ident,
    /// The Rust names that the block defines, as far as they can be told in spite of errors.
    pub defined: Vec<Ident>,
}

pub enum Code {
    Items(TokenStream),
    /// The value is that of `function`, a path into `module`, called with the Rust variables.
    Expression {
        module: TokenStream,
        function: TokenStream,
        variables: Vec<String>,
    },
}

/// An error, worded for rustc to show.
pub struct Problem {
    /// Its place in the block's own text, unless it is in a module.
    pub range: Option<Range<usize>>,
    /// For when rustc can point at the place.
    pub message: String,
    /// For when it cannot.
    pub with_excerpt: String,
}

impl Block {
    /// Fails if there is no text to compile.
    pub fn expand(mut self) -> Result<Expansion, String> {
        let mut disk = Disk::new(Some(self.folder.clone()), &self.module_folders);
        let (mut input, purpose) = match &self.text {
            Text::File(path) => {
                self.settings.dialect.get_or_insert(Dialect::of_file(path));
                let input = disk.read(path).map_err(|cause| disk::failure("read", path, &cause))?;
                (input, Purpose::Translation)
            }
            Text::Inline { name, text } => {
                (Input { name: name.clone(), path: None, text: normalise(text) }, Purpose::Block)
            }
        };
        self.settings.take_from_head(&mut input.text)?;
        Ok(on_large_stack(|| {
            let compiled = self.front_end(&input, purpose, &mut disk);
            let others = compiled.sources.files().iter().filter(|file| file.name != input.name);
            let modules = others.map(|file| file.text.clone()).collect();
            let name = package::module_name((&input.text, self.place));
            let defined = defined_names(&input.text, &compiled.declared);
            Expansion {
                code: self.code(compiled, &name),
                files: disk.files(),
                modules,
                name,
                defined,
            }
        }))
    }

    fn front_end(&self, input: &Input, purpose: Purpose, disk: &mut Disk) -> Compiled {
        let Settings { dialect, exhaustive } = self.settings;
        let mut compile = |purpose| {
            // A macro has no way to give a warning.
            let (dialect, warnings) = (dialect.unwrap_or(Dialect::Hope), Warnings::Ignore);
            let options = Options { dialect, purpose, warnings, exhaustive, ..Options::default() };
            pipeline::front_end(input.clone(), &options, disk)
        };
        let compiled = compile(purpose.clone());
        if compiled.program.is_some() || purpose != Purpose::Block || !input.text.contains('$') {
            return compiled;
        }
        // In a program with an operator `$` of its own, `f $x` names no Rust variable.
        Some(compile(Purpose::Translation))
            .filter(|plain| plain.program.is_some())
            .unwrap_or(compiled)
    }

    fn code(&self, mut compiled: Compiled, name: &Ident) -> Result<Code, Vec<Problem>> {
        let Some(program) = compiled.program.take() else {
            return Err(compiled
                .diagnostics
                .iter()
                .map(|found| problem(found, &compiled))
                .collect());
        };
        if let (Some(command), Some(_)) = (program.commands.first(), &compiled.value) {
            return Err(vec![Problem::of_whole_block(format!(
                "the statement at {} would never run\n\
                 note: a block that ends in an expression has only definitions before it",
                program[command.function].site
            ))]);
        }
        let options = package::options(self.runtime.clone());
        let output = pipeline::back_end(program, Level::Full, &options);
        let Some(value) = compiled.value else {
            return Ok(Code::Items(package::embedded(output.items, name)));
        };
        let function = &output.functions[value.export];
        Ok(Code::Expression {
            function: quote!(#name::#function),
            module: package::enclosed(output.items, name),
            variables: value.variables.iter().map(|(name, _)| name.to_string()).collect(),
        })
    }
}

impl Settings {
    /// Takes in the text between `#![` and `]`.
    pub fn set(&mut self, attribute: &str) -> Result<(), String> {
        let (name, value) = attribute.split_once('=').unwrap_or((attribute, ""));
        match (name.trim(), value.trim()) {
            ("exhaustive", "") => self.exhaustive = true,
            ("dialect", value) => {
                let dialect = Dialect::named(value.trim_matches('"'));
                self.dialect = Some(dialect.ok_or(r#"the dialects are "hope", "1980" and "hll""#)?);
            }
            _ => return Err(r#"expected `#![exhaustive]` or `#![dialect = "..."]`"#.into()),
        }
        Ok(())
    }

    /// Reads the attributes that open a string or a file, and blanks them out.
    fn take_from_head(&mut self, text: &mut String) -> Result<(), String> {
        let mut rest = text.as_str();
        while let Some((attribute, after)) =
            rest.trim_start().strip_prefix("#![").and_then(|inside| inside.split_once(']'))
        {
            self.set(attribute)?;
            rest = after;
        }
        let head = ..text.len() - rest.len();
        let blanks: String = text[head].chars().map(|c| if c == '\n' { c } else { ' ' }).collect();
        text.replace_range(head, &blanks);
        Ok(())
    }
}

impl Problem {
    fn of_whole_block(message: String) -> Problem {
        Problem { range: None, with_excerpt: message.clone(), message }
    }
}

/// A declaration with an error declares nothing, so the word after each keyword counts too.
fn defined_names(text: &str, functions: &[Name]) -> Vec<Ident> {
    let words = text.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let guesses = words.windows(2).filter_map(|pair| match pair[0] {
        "dec" => Some(spell(pair[1], Case::Snake)),
        "data" | "type" | "abstype" => Some(spell(pair[1], Case::UpperCamel)),
        _ => None,
    });
    let functions = functions.iter().map(|function| spell(function, Case::Snake));
    functions.chain(guesses).collect::<Set<String>>().iter().map(|name| identifier(name)).collect()
}

fn problem(diagnostic: &Diagnostic, compiled: &Compiled) -> Problem {
    let Diagnostic { message, span, label, related, notes, help, .. } = diagnostic;
    let sources = &compiled.sources;
    let mut lines = vec![message.clone()];
    lines.extend(label.clone());
    lines.extend(related.iter().map(|(span, label)| {
        let file = sources.file(span.file);
        format!("note: {}:{}: {label}", file.name, file.line(span.start))
    }));
    lines.extend(notes.iter().map(|note| format!("note: {note}")));
    lines.extend(help.iter().map(|help| format!("help: {help}")));
    let rendered = render(std::slice::from_ref(diagnostic), sources, Style::Plain);
    Problem {
        range: (span.file == compiled.main).then_some(span.start as usize..span.end as usize),
        message: lines.join("\n"),
        with_excerpt: rendered.trim_start_matches("error: ").trim_end().into(),
    }
}
