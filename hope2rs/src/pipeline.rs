//! The stages, in order. The command line, the macros and build scripts all come through here.
//!
//! It is in two halves because `check` needs only the first, and so does a `run` that finds its
//! program in the cache.

use crate::back::emit;
use crate::back::optimise::{Growth, optimise};
use crate::back::represent::represent;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{Input, Loader, Sources, Span};
use crate::base::{Dialect, Level, Options, Warnings};
use crate::core::Program;
use crate::front::compiled::Compiled;
use crate::front::{hll, hope};

/// From text to Core, or to diagnostics.
pub(crate) fn front_end(input: Input, options: &Options, loader: &mut dyn Loader) -> Compiled {
    let mut compiled = match options.dialect {
        Dialect::Hope | Dialect::Hope1980 => hope::compile(input, options, loader),
        Dialect::Hll => hll::compile(input, options),
        Dialect::Hop => refuse_hop(input),
    };
    let diagnostics = &mut compiled.diagnostics;
    match options.warnings {
        Warnings::Ignore => diagnostics.retain(|found| found.severity == Severity::Error),
        Warnings::Report => {}
        Warnings::Deny => {
            diagnostics.iter_mut().for_each(|found| found.severity = Severity::Error);
            compiled.program.take_if(|_| !diagnostics.is_empty());
        }
    }
    compiled
}

/// Hop does not go through Core, so a macro or a build script can do nothing with it.
fn refuse_hop(input: Input) -> Compiled {
    let mut sources = Sources::default();
    let main = sources.add(input.name, input.path, input.text);
    let error =
        Diagnostic::error(Span { file: main, start: 0, end: 0 }, "Hop can't be embedded in Rust")
            .help("`hope2rs --dialect hop FILE` translates a whole program");
    let (program, signatures, declared, value) = Default::default();
    Compiled {
        sources,
        main,
        diagnostics: vec![error],
        program,
        signatures,
        declared,
        value,
        wanted: vec![],
    }
}

/// The optimiser tries each in turn, until its Rust is small enough.
const GROWTHS: [Growth; 3] = [Growth(4), Growth(2), Growth(1)];
/// How many times larger than the plain Rust the optimised may be, in bytes and in lines.
const LARGEST_RATIO: usize = 3;

/// From a front end's Core to Rust items.
pub(crate) fn back_end(program: Program, level: Level, options: &emit::Options) -> emit::Output {
    optimised(program, level, options).1
}

/// The Core that is emitted, and its Rust.
///
/// The simplifier keeps to a budget, but that is in Core, and what the emitter adds for
/// speculation, borrowing and indentation shows only in the Rust. So the Rust itself is measured.
pub(crate) fn optimised(
    program: Program,
    level: Level,
    options: &emit::Options,
) -> (Program, emit::Output) {
    let program = represent(program);
    let translate = |growth| {
        let core = optimise(program.clone(), growth);
        let rust = emit::emit(&core, options);
        (core, rust)
    };
    let plain = translate(None);
    let growths = GROWTHS.into_iter().filter(|_| level == Level::Full);
    let mut optimised = growths.map(|growth| translate(Some(growth)));
    optimised
        .find(|it| emit::is_within(&it.1.items, LARGEST_RATIO, &plain.1.items, &options.host))
        .unwrap_or(plain)
}
