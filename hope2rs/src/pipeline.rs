//! The stages, in order. The command line, the macros and build scripts all come through here.
//!
//! It is in two halves because `check` needs only the first, and so does a `run` that finds its
//! program in the cache.

use crate::back::emit;
use crate::back::optimise::{Plan, optimise};
use crate::back::represent::represent;
use crate::base::source::{Input, Loader};
use crate::base::{Dialect, Level, Options, Warnings};
use crate::core::{Equality, Program, check};
use crate::front::compiled::Compiled;
use crate::front::{hll, hope};

/// From text to Core, or to diagnostics.
pub(crate) fn front_end(input: Input, options: &Options, loader: &mut dyn Loader) -> Compiled {
    let mut compiled = match options.dialect {
        Dialect::Hope | Dialect::Hope1980 => hope::compile(input, options, loader),
        Dialect::Hll => hll::compile(input, options),
    };
    options.warnings.apply(&mut compiled.diagnostics);
    if options.warnings == Warnings::Deny && !compiled.diagnostics.is_empty() {
        compiled.program = None;
    }
    compiled
}

/// From a front end's Core to Rust items.
pub(crate) fn back_end(program: Program, level: Level, options: &emit::Options) -> emit::Output {
    emit::emit(&optimised(program, &Plan::at(level), &mut |_, _| {}), options)
}

/// From a front end's Core to the Core that is emitted. `watch` sees it after each pass.
pub(crate) fn optimised(
    program: Program,
    plan: &Plan,
    watch: &mut dyn FnMut(&str, &Program),
) -> Program {
    let verify = |program: &Program, equality, after: &str| {
        if plan.checks_core {
            check(program, equality, after);
        }
    };
    verify(&program, Equality::UpToSynonyms, "the front end");
    let program = represent(program);
    verify(&program, Equality::Exact, "represent");
    optimise(program, plan, &mut |pass, program| {
        verify(program, Equality::Exact, pass);
        watch(pass, program);
    })
}
