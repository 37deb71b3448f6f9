//! The stages, in order. The command line, the macros and build scripts all come through here.
//!
//! It is in two halves because `check` needs only the first, and so does a `run` that finds its
//! program in the cache.

use crate::core::Program;
use crate::diagnostic::Severity;
use crate::emit;
use crate::front::{self, Compiled};
use crate::optimise::{Level, optimise};
use crate::represent::represent;
use crate::source::{Input, Loader};
use crate::{Dialect, hll};

pub(crate) struct Request<'a> {
    pub dialect: Dialect,
    pub purpose: Purpose<'a>,
    pub warnings: Warnings,
    /// Equations that miss a case are an error.
    pub exhaustive: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose<'a> {
    /// Rust for people to read and call.
    Translation,
    /// The same for the body of `hope!`, which may end in a value.
    Block,
    /// An executable, with the arguments of an HLL goal.
    Executable(&'a [String]),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Warnings {
    Ignore,
    Report,
    Deny,
}

/// From text to Core, or to diagnostics.
pub(crate) fn front_end(input: Input, request: &Request, loader: &mut dyn Loader) -> Compiled {
    let Request { dialect, purpose, warnings, exhaustive } = *request;
    let (exports, goal) = match purpose {
        Purpose::Translation | Purpose::Block => (true, hll::Goal::PrintedIfClosed),
        Purpose::Executable(args) => (false, hll::Goal::Applied(args)),
    };
    let hope = |dialect| {
        let (warnings, block) = (warnings != Warnings::Ignore, purpose == Purpose::Block);
        front::Options { dialect, exports, warnings, exhaustive, block }
    };
    let mut compiled = match dialect {
        Dialect::Hope => front::compile(input, &hope(front::Dialect::Paterson), loader),
        Dialect::Hope1980 => front::compile(input, &hope(front::Dialect::Edinburgh1980), loader),
        Dialect::Hll => hll::compile(input, &hll::Options { goal, exports, exhaustive }),
    };
    let diagnostics = &mut compiled.diagnostics;
    match warnings {
        Warnings::Ignore => diagnostics.retain(|found| found.severity == Severity::Error),
        Warnings::Report => {}
        Warnings::Deny => {
            diagnostics.iter_mut().for_each(|found| found.severity = Severity::Error);
            compiled.program.take_if(|_| !diagnostics.is_empty());
        }
    }
    compiled
}

/// From a front end's Core to Rust items.
pub(crate) fn back_end(program: Program, level: Level, options: &emit::Options) -> emit::Output {
    emit::emit(&optimised(program, level), options)
}

/// The Core that is emitted.
pub(crate) fn optimised(program: Program, level: Level) -> Program {
    optimise(represent(program), level)
}

/// The stages recurse over their trees, which the limit on nesting keeps within this stack.
pub(crate) fn on_large_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::grow(256 << 20, work)
}
