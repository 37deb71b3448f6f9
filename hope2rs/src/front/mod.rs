//! Drives the stages from text to Core, one statement at a time.
//!
//! A file, a macro's body and the interactive session all go through `FrontEnd::step`. It reads no
//! file and prints nothing: a `Loader` supplies modules, and diagnostics come back as data.

mod exercise;
mod foreign;
mod paterson;
mod review;
#[cfg(test)]
pub(crate) mod tests;
mod whole;
mod workspace;

use std::path::Path;

pub use exercise::exercise_front_end;
pub(crate) use paterson::Paterson;
pub(crate) use review::gap;
pub(crate) use whole::{Compiled, compile};
pub(crate) use workspace::{
    Cursor, Identity, ModuleText, Reader, Workspace, chain_too_long, library_module,
};

use crate::core::Program;
use crate::diagnostic::Diagnostic;
use crate::hope1980::Edinburgh;
use crate::lower::Lowerer;
use crate::resolve::Scope;
use crate::source::{Input, Loader, SourceFile, Sources, Span};
use crate::syntax::{Ident, Statement};

#[derive(Debug, Clone, Default)]
pub(crate) struct Options {
    pub dialect: Dialect,
    /// Whether the program gets a Rust interface.
    pub exports: bool,
    pub warnings: bool,
    /// Whether equations that miss a case are an error.
    pub exhaustive: bool,
    /// The text is a macro's body: a last expression with no `;` is its value, and may use `$name`.
    pub block: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Dialect {
    #[default]
    Paterson,
    Edinburgh1980,
}

/// What came of one statement.
pub(crate) struct Step {
    pub diagnostics: Vec<Diagnostic>,
    pub events: Vec<Event>,
}

/// What a statement asks of whoever runs the program. A `uses` passes on those of its modules.
#[derive(Debug, Clone)]
pub(crate) enum Event {
    Run(CommandRef),
    /// With the text that it prints.
    Display(Span, String),
    Save(Ident),
    Edit(Span, Option<Ident>),
    Exit,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct CommandRef(pub usize);

pub(crate) struct FrontEnd<'l> {
    space: Workspace<'l>,
    reader: Box<dyn Reader>,
}

impl<'l> FrontEnd<'l> {
    /// For a session, in which a `uses` that fails can be tried again. `beside` is the file whose
    /// folder may hold a `Standard.hop`; any errors in that come with the first step.
    pub fn new(loader: Box<dyn Loader + 'l>, options: &Options, beside: Option<&Path>) -> Self {
        let mut space = Workspace::new(loader, options.clone());
        let paterson = Paterson::start(&mut space, beside);
        let reader: Box<dyn Reader> = match options.dialect {
            Dialect::Paterson => Box::new(paterson),
            Dialect::Edinburgh1980 => Box::new(Edinburgh::start(&mut space, paterson)),
        };
        FrontEnd { space, reader }
    }

    /// Adds a text to the top level.
    pub fn open(&mut self, input: Input) -> Cursor {
        let main = self.space.main;
        self.space.open(input, main)
    }

    pub fn append(&mut self, cursor: &Cursor, text: &str) {
        self.space.env.sources.append(cursor.file, text);
    }

    /// Takes the next statement, if it is all there. With `ended`, no more text will be appended.
    pub fn step(&mut self, cursor: &mut Cursor, ended: bool) -> Option<Step> {
        self.reader.step(&mut self.space, cursor, ended)?;
        let (diagnostics, events) = self.space.take_results();
        Some(Step { diagnostics, events })
    }

    /// Whether some of a statement has been appended, and not yet taken.
    pub fn is_mid_statement(&self, cursor: &Cursor) -> bool {
        self.space.tokens(cursor, crate::syntax::Lexicon::PLAIN).next().is_some()
    }

    pub fn skip_rest(&self, cursor: &mut Cursor) {
        cursor.at = self.sources().file(cursor.file).text.len();
    }

    /// Makes modules win clashes as they do in a front end that this one is to replace.
    pub fn rank_modules_as(&mut self, old: &FrontEnd) {
        self.reader.adopt_ranking(&mut self.space, old.reader.ranking(&old.space));
    }

    /// Takes over a text from a front end that this one is to replace.
    pub fn resume(&mut self, old: &FrontEnd, cursor: &Cursor) -> Cursor {
        let SourceFile { name, path, text, .. } = old.sources().file(cursor.file);
        let input = Input { name: name.clone(), path: path.clone(), text: text.clone() };
        Cursor { at: cursor.at, ..self.open(input) }
    }

    /// A program with just this command.
    pub fn lower(&self, command: CommandRef) -> Program {
        let command = &self.space.env.commands[command.0];
        let mut lowerer = Lowerer::new(&self.space.env, [command].into_iter());
        lowerer.command(command);
        lowerer.finish()
    }

    pub fn sources(&self) -> &Sources {
        &self.space.env.sources
    }

    /// What the top level sees.
    pub fn scope(&self) -> Scope<'_> {
        Scope { env: &self.space.env, module: self.space.main, rules: self.reader.rules() }
    }

    /// The definitions that the top level has accepted, in order.
    pub fn definitions(&self) -> &[Statement] {
        &self.space.definitions
    }
}
