//! Drives the stages from text to Core, one statement at a time.
//!
//! A file, a macro's body, the session, the editor and the formatter all go through
//! `FrontEnd::step`. It reads no file and prints nothing: a `Loader` supplies modules, and
//! diagnostics come back as data.

#[cfg(feature = "session")]
pub(crate) mod analysis;
mod define;
pub(crate) mod detect;
mod edinburgh;
pub(crate) mod environment;
#[cfg(feature = "session")]
pub(crate) mod interactive;
pub(crate) mod layout;
mod lower;
mod paterson;
mod patterns;
mod program;
pub(crate) mod resolve;
#[cfg(feature = "cli")]
pub(crate) mod suite;
pub(crate) mod syntax;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod types;
pub(crate) mod workspace;

use std::path::Path;

pub(crate) use program::compile;

use self::environment::{FunctionRef, ModuleId};
use self::paterson::Paterson;
use self::syntax::Token;
use self::workspace::{Cursor, Reader, Workspace};
use crate::base::source::{Input, Loader, Sources, Span};
use crate::base::{Dialect, Options};
use crate::front::hope::edinburgh::Edinburgh;
use crate::front::hope::resolve::Scope;

/// All that has been read, and the dialect that reads on.
pub(crate) struct FrontEnd<'l> {
    space: Workspace<'l>,
    reader: Box<dyn Reader>,
}

/// A statement that the front end has just taken or refused.
#[derive(Clone)]
#[cfg_attr(not(feature = "session"), expect(dead_code, reason = "a compiler needs only a part"))]
pub(crate) struct Step {
    pub span: Span,
    /// Its tokens. There are none where the end of a file of 1980 has something to report.
    pub tokens: Vec<Token>,
    pub module: ModuleId,
    pub is_faulty: bool,
    /// Whether it has added to the top level's definitions.
    pub is_definition: bool,
    /// Whether it has asked for anything to be done.
    pub has_events: bool,
    /// The last function that it gave an equation or a body.
    pub defined: Option<FunctionRef>,
}

impl<'l> FrontEnd<'l> {
    /// A front end for a session, in which a `uses` that fails can be tried again. `beside` is the file whose
    /// folder may hold a `Standard.hop`; any errors in that come with the first step.
    pub fn new(loader: Box<dyn Loader + 'l>, options: &Options, beside: Option<&Path>) -> Self {
        let mut space = Workspace::new(loader, options.clone());
        let paterson = Paterson::start(&mut space, beside);
        let reader: Box<dyn Reader> = match options.dialect {
            Dialect::Hope1980 => Box::new(Edinburgh::start(&mut space, paterson)),
            _ => Box::new(paterson),
        };
        FrontEnd { space, reader }
    }

    /// A front end for a whole program, and the start of its text.
    fn of_program(input: Input, options: &Options, loader: &'l mut dyn Loader) -> (Self, Cursor) {
        let mut front = FrontEnd::new(Box::new(loader), options, input.path.as_deref());
        front.space.is_whole_program = true;
        let cursor = front.open(input);
        (front, cursor)
    }

    /// Takes the next statement, if it is all there. With `ended`, no more text will be appended.
    pub fn step(&mut self, cursor: &mut Cursor, ended: bool) -> Option<Step> {
        let FrontEnd { space, reader } = self;
        let (module, time) = (reader.module_at(cursor), space.env.now());
        let (errors, definitions, events) =
            (space.errors, space.definitions.len(), space.events.len());
        let tokens = reader.step(space, cursor, ended)?;
        let end = cursor.at as u32;
        let start = tokens.first().map_or(end, |first| first.span.start);
        Some(Step {
            span: Span { file: cursor.file, start, end },
            tokens,
            module,
            is_faulty: space.errors > errors,
            is_definition: space.definitions.len() > definitions,
            has_events: space.events.len() > events,
            defined: space.env.changes[time.0..].last().copied(),
        })
    }

    /// The steps through a whole program, as far as the compiler reads it.
    fn steps(&mut self, cursor: &mut Cursor) -> impl Iterator<Item = Step> {
        std::iter::from_fn(|| if self.space.has_stopped() { None } else { self.step(cursor, true) })
    }

    /// Adds a text to the top level.
    pub fn open(&mut self, input: Input) -> Cursor {
        let main = self.space.main;
        self.space.open(input, main)
    }

    pub fn sources(&self) -> &Sources {
        &self.space.env.sources
    }

    /// What the top level sees.
    pub fn scope(&self) -> Scope<'_> {
        Scope { env: &self.space.env, module: self.space.main, rules: self.reader.rules() }
    }
}
