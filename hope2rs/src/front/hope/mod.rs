//! Drives the stages from text to Core, one statement at a time.
//!
//! A file, a macro's body and the interactive session all go through `FrontEnd::step`. It reads no
//! file and prints nothing: a `Loader` supplies modules, and diagnostics come back as data.

#[cfg(feature = "session")]
pub(crate) mod analysis;
mod define;
mod edinburgh;
pub(crate) mod environment;
mod foreign;
pub(crate) mod layout;
mod lower;
mod paterson;
mod patterns;
pub(crate) mod resolve;
#[cfg(feature = "session")]
pub(crate) mod stepping;
pub(crate) mod syntax;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod types;
mod whole;
pub(crate) mod workspace;
#[cfg(feature = "cli")]
pub(crate) mod written;

use std::path::Path;

pub(crate) use whole::compile;

use self::paterson::Paterson;
use self::workspace::{Cursor, Reader, Workspace};
use crate::base::source::{Input, Loader, Sources};
use crate::base::{Dialect, Options};
use crate::front::hope::edinburgh::Edinburgh;
use crate::front::hope::resolve::Scope;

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
            Dialect::Hope1980 => Box::new(Edinburgh::start(&mut space, paterson)),
            _ => Box::new(paterson),
        };
        FrontEnd { space, reader }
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
