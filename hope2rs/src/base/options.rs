//! What the user has asked for. One value goes from the command line, a macro or a build script
//! down to the stages.

use super::Dialect;
use super::diagnostic::{Diagnostic, Severity};
use super::linking::Linking;

#[derive(Debug, Clone)]
pub(crate) struct Options {
    pub dialect: Dialect,
    pub purpose: Purpose,
    pub warnings: Warnings,
    /// Equations that miss a case are an error.
    pub exhaustive: bool,
    pub level: Level,
    pub linking: Linking,
    /// After errors there is still a program, of the statements that had none.
    pub recovers: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            dialect: Dialect::Hope,
            purpose: Purpose::Execution(Vec::new()),
            warnings: Warnings::Ignore,
            exhaustive: false,
            level: Level::Full,
            linking: Linking::default(),
            recovers: false,
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Purpose {
    /// Rust for people to read and call.
    Translation,
    /// Rust for the body of `hope!`. A last expression with no `;` is its value, and may use
    /// `$name`.
    Block,
    /// A program to run, in which only the commands matter, and the arguments of an HLL goal.
    Execution(Vec<String>),
}

impl Purpose {
    /// Whether the program gets a Rust interface.
    pub fn exports(&self) -> bool {
        matches!(self, Purpose::Translation | Purpose::Block)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Warnings {
    Ignore,
    Report,
    Deny,
}

impl Warnings {
    /// Drops the warnings among some diagnostics, keeps them, or makes errors of them.
    pub fn apply(self, diagnostics: &mut Vec<Diagnostic>) {
        match self {
            Warnings::Ignore => diagnostics.retain(Diagnostic::is_error),
            Warnings::Report => {}
            Warnings::Deny => {
                diagnostics.iter_mut().for_each(|found| found.severity = Severity::Error)
            }
        }
    }
}

/// How hard the optimiser works.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Level {
    /// Only what the emitter needs, and what keeps local recursive functions from leaking.
    Minimal,
    Full,
}
