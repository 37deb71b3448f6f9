//! Compiles Hop, an unrelated stack language whose files also end in `.hop`.
//!
//! Hop is strict and has C's pointers, so it goes to Rust by stages of its own, and not through Core.
//!
//! | Stage | What it gives |
//! | --- | --- |
//! | `load`, `syntax` | A tree for each file |
//! | `declare` | Structs, signatures, and the overloads that each file can see |
//! | `check` | Bodies whose names are resolved: a `Program` |
//! | `instances` | Only errors, for generics that rustc could not instantiate |
//! | `cells` | Bodies with variables and expressions in place of the stack |
//! | `emit` | Rust, with the part of the runtime that it calls |

mod builtins;
mod cells;
mod check;
mod declare;
mod emit;
mod instances;
mod load;
mod program;
mod syntax;
#[cfg(test)]
mod tests;
mod types;

pub(crate) use self::emit::emit;
use self::load::{MAIN, Reader};
use self::program::FunctionKind;
pub(crate) use self::program::Program;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::limits;
use crate::base::source::{Input, Sources};

pub(crate) struct Checked {
    pub sources: Sources,
    /// The only warnings are what `DEBUG_STACK` shows.
    pub diagnostics: Vec<Diagnostic>,
    /// `None` after any error.
    pub program: Option<Program>,
}

pub(crate) fn front_end(input: Input, read: Reader) -> Checked {
    let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
    let loaded = load::load(input, read, &mut sources, &mut diagnostics);
    let (mut program, scopes, bodies) = declare::declare(&loaded, &mut diagnostics);
    let modules = &loaded.modules;
    let context = check::Context { program: &program, scopes: &scopes, modules, sources: &sources };
    let bodies = bodies.into_iter().map(|it| (it.0, check::check(context, it, &mut diagnostics)));
    program.bodies = bodies.collect();
    let is_sound = |all: &[Diagnostic]| all.iter().all(|it| it.severity == Severity::Warning);
    if is_sound(&diagnostics) {
        diagnostics.extend(instances::check(&program));
        diagnostics.extend(cells::too_deep(&program));
    }
    let program = is_sound(&diagnostics).then_some(program);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    diagnostics.truncate(limits::ERRORS);
    Checked { sources, diagnostics, program }
}

/// The signature of each function that the main file defines.
pub(crate) fn signatures(program: &Program) -> Vec<String> {
    let own = (0..).zip(&program.functions).filter(|(_, function)| {
        function.kind == FunctionKind::Defined && function.origin.is_some_and(|it| it.0 == MAIN)
    });
    own.map(|(id, _)| program.show_function(id)).collect()
}
