//! The compiler's half of `hope!` and `include_hope!`. The other half deals with Rust's tokens.

use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Settings;
use super::problem::{Problem, guessed_names};
use crate::back::emit::{self, EXPORTING_MACRO, MacroInput, identifier};
use crate::base::linking::{Exporting, Linking, fingerprint};
use crate::base::source::{self, FileId, Input, normalise};
use crate::base::{Dialect, Level, Options, Purpose, Set, Warnings, on_large_stack};
use crate::core::Program;
use crate::front::compiled::{Compiled, Wanted};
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
    /// The path of the crate `hope-rt`, unless the settings give another.
    pub runtime: TokenStream,
    /// The line and column of the call, which tell it from a twin in the same scope.
    pub place: (usize, usize),
    /// The names of the crate and the Rust file, which tell it from a twin elsewhere.
    pub home: String,
    pub is_in_function: bool,
    pub tokens: Rc<dyn Tokens>,
}

pub enum Text {
    File(PathBuf),
    Inline { name: String, text: String },
}

/// What stands at each range of a block's own text, in the Rust file.
pub trait Tokens {
    /// The span of a range or, with none, of the block as a whole.
    fn span(&self, range: Option<Range<usize>>) -> Span;

    fn written(&self, range: Range<usize>) -> Option<TokenStream>;

    /// For an editor, the span of each token that is this word.
    fn mentions(&self, _word: &str) -> Vec<Span> {
        Vec::new()
    }
}

pub struct Expansion {
    /// After errors, this is made of the statements that had none.
    pub code: Option<Code>,
    pub problems: Vec<Problem>,
    pub files: Vec<PathBuf>,
    /// The text of each module that was loaded, the library's included.
    pub modules: Vec<String>,
    /// A name for a module, which no other block in the same scope has.
    pub name: Ident,
    /// The Rust names that faulty statements would have defined, as far as they can be told.
    pub lost: Vec<Ident>,
    pub runtime: TokenStream,
}

pub enum Code {
    Items(TokenStream),
    /// The value is that of `function`, a path into `items`, called with the Rust variables.
    Expression {
        items: TokenStream,
        function: TokenStream,
        variables: Vec<String>,
    },
    /// The block uses an exported one, whose source only the macro `exporter` has. That takes the
    /// path of a macro in braces, `name`, and an input. It calls that macro with the input, after
    /// an attribute for `Settings::supply`.
    Request {
        exporter: TokenStream,
        name: String,
    },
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
        self.runtime = self.settings.runtime.take().unwrap_or(self.runtime);
        Ok(on_large_stack(|| {
            let compiled = self.front_end(&input, purpose, &mut disk);
            let others = compiled.sources.files().iter().filter(|file| file.name != input.name);
            let mut expansion = Expansion {
                code: None,
                problems: Vec::new(),
                files: disk.files(),
                modules: others.map(|file| file.text.clone()).collect(),
                name: package::module_name((&input.text, self.place)),
                lost: Vec::new(),
                runtime: self.runtime.clone(),
            };
            self.back_end(compiled, &mut expansion);
            expansion
        }))
    }

    fn front_end(&self, input: &Input, purpose: Purpose, disk: &mut Disk) -> Compiled {
        let Settings { dialect, exhaustive, export, imports, .. } = &self.settings;
        let linking = Linking {
            imports: imports.clone(),
            export: if *export { Exporting::Always } else { Exporting::IfMarked },
            is_macro: true,
            identity: fingerprint([&*self.home, &format!("{:?}", self.place)]),
            ..Linking::default()
        };
        let options = Options {
            dialect: dialect.unwrap_or(Dialect::Hope),
            // A macro has no way to give a warning.
            warnings: Warnings::Ignore,
            exhaustive: *exhaustive,
            linking,
            recovers: true,
            ..Options::default()
        };
        let mut compile = |purpose| {
            pipeline::front_end(input.clone(), &Options { purpose, ..options.clone() }, disk)
        };
        let is_done =
            |compiled: &Compiled| compiled.diagnostics.is_empty() || !compiled.wanted.is_empty();
        let compiled = compile(purpose.clone());
        if is_done(&compiled) || purpose != Purpose::Block || !input.text.contains('$') {
            return compiled;
        }
        // In a program with an operator `$` of its own, `f $x` names no Rust variable.
        Some(compile(Purpose::Translation)).filter(is_done).unwrap_or(compiled)
    }

    fn back_end(&self, mut compiled: Compiled, expansion: &mut Expansion) {
        let input = Rc::new(Located { tokens: self.tokens.clone(), main: compiled.main });
        if let Some(wanted) = compiled.wanted.first().filter(|_| self.settings.is_hope()) {
            expansion.code = Some(request(wanted, &input));
            return;
        }
        let is_faulty = !compiled.diagnostics.is_empty();
        // What follows from the errors of a block that this one uses is not worth reporting.
        if !self.settings.imports.iter().any(|import| import.bundle.is_faulty) {
            let problems = compiled.diagnostics.iter().map(|found| Problem::of(found, &compiled));
            expansion.problems = problems.collect();
        }
        expansion.lost = if is_faulty { guessed_names(&compiled) } else { Vec::new() };
        let Some(mut program) = compiled.program.take() else { return };
        if let (Some(command), Some(_)) = (program.commands.first(), &compiled.value) {
            return expansion.problems.push(Problem::of_whole_block(format!(
                "the statement at {} would never run\n\
                 note: a block that ends in an expression has only definitions before it",
                program[command.function].site
            )));
        }
        if let Some(test) =
            program.commands.iter().find(|command| command.is_test() && self.is_in_function)
        {
            return expansion.problems.push(Problem::of_whole_block(format!(
                "the test at {} would never run\n\
                 note: Rust finds no test inside a function, so move the block out of it",
                program[test.function].site
            )));
        }
        drop_refused_derives(&mut program, &compiled);

        let name = &expansion.name;
        let is_in_function = self.is_in_function || compiled.value.is_some();
        let host = emit::Host {
            module: Some(name.clone()),
            input: Some(input),
            is_in_function,
            defines_types: self.settings.defines_types,
        };
        let options = emit::Options { host, ..package::options(self.runtime.clone()) };
        let level = if is_faulty { Level::Minimal } else { Level::Full };
        let output = pipeline::back_end(program, level, &options);
        let defined: Set<String> =
            output.items.clone().into_iter().map(|token| token.to_string()).collect();
        expansion.lost.retain(|name| !defined.contains(&name.to_string()));
        expansion.code = Some(match compiled.value {
            // The module's own names stay as they are.
            None if self.settings.defines_types => {
                let items = package::enclosed(&output, &options.host);
                Code::Items(quote!(#items #[doc(hidden)] pub use self::#name::hope_exports;))
            }
            None => Code::Items(package::embedded(&output, &options.host)),
            Some(value) => {
                let function = &output.functions[value.export];
                Code::Expression {
                    function: quote!(#name::#function),
                    items: package::enclosed(&output, &options.host),
                    variables: value.variables.iter().map(|(name, _)| name.to_string()).collect(),
                }
            }
        });
    }
}

fn request(Wanted { name, span, rust_path, .. }: &Wanted, input: &Located) -> Code {
    let path = input.tokens(*span).unwrap_or_else(|| {
        let path = rust_path.parse().expect("the front end has parsed it");
        emit::respanned(path, input.locate(*span))
    });
    // rustc then blames the `uses`, if the module exports nothing.
    let last = path.clone().into_iter().last().map_or(Span::call_site(), |token| token.span());
    let exporter = identifier(EXPORTING_MACRO);
    let exporter = emit::respanned(quote!(::#exporter), last);
    Code::Request { exporter: quote!(#path #exporter), name: name.clone() }
}

/// Their `impl`s would only add rustc's errors to Hope's.
fn drop_refused_derives(program: &mut Program, compiled: &Compiled) {
    let is_blamed = |span| compiled.diagnostics.iter().any(|error| error.span == span);
    let derives = &mut program.interop.derives;
    let refused: Set<_> =
        derives.iter().filter(|derive| is_blamed(derive.span)).map(|derive| derive.ty).collect();
    derives.retain(|derive| !refused.contains(&derive.ty));
}

struct Located {
    tokens: Rc<dyn Tokens>,
    main: FileId,
}

impl Located {
    fn range(&self, place: source::Span) -> Option<Range<usize>> {
        (place.file == self.main).then_some(place.start as usize..place.end as usize)
    }
}

impl MacroInput for Located {
    fn locate(&self, place: source::Span) -> Span {
        Span::call_site().located_at(self.tokens.span(self.range(place)))
    }

    fn tokens(&self, place: source::Span) -> Option<TokenStream> {
        self.tokens.written(self.range(place)?)
    }

    fn mentions(&self, word: &str) -> Vec<Span> {
        self.tokens.mentions(word)
    }
}
