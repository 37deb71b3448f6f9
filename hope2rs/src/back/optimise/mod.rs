//! Rewrites Core into Core that runs faster, within what `docs/optimisation.md` allows.
//!
//! The middle of the pipeline works on first-order code: every lambda has been lifted to a
//! function, and a function value is a `Partial` call. So a variable that is used once is used at
//! most once at run time, and specialising on a function is specialising on a name. Evaluation is
//! lazy throughout, until the last passes decide what to evaluate early.

mod arity;
mod call_by_value;
mod cheap_eagerness;
mod constant_parameters;
mod constants;
mod dead;
mod exceptions;
mod float_in;
mod lift;
mod newtypes;
mod outline;
mod pack_variables;
mod passes;
mod records;
mod rejoin;
mod returned;
mod rotate;
mod selectors;
mod simplify;
mod strict_pairs;
mod strictness;
mod strings;
#[cfg(test)]
mod tests;
mod unlift;
mod unpack;

use crate::base::Level;
use crate::core::Program;
#[cfg(feature = "cli")]
pub(crate) use passes::names;
use passes::{PHASES, Pass, State};

/// Which passes run, and whether their Core is checked.
#[derive(Hash)]
pub(crate) struct Plan {
    pub level: Level,
    /// The names of passes to leave out, so as to measure what they gain.
    pub skipped: Vec<String>,
    pub checks_core: bool,
}

impl Plan {
    pub fn at(level: Level) -> Plan {
        Plan { level, skipped: Vec::new(), checks_core: cfg!(debug_assertions) }
    }

    fn includes(&self, pass: &Pass) -> bool {
        let is_skipped = self.skipped.iter().any(|name| name == pass.name);
        pass.is_required || self.level == Level::Full && !is_skipped
    }
}

/// Runs the table of passes. `watch` sees the program after each one.
pub(crate) fn optimise(
    mut program: Program,
    plan: &Plan,
    watch: &mut dyn FnMut(&str, &Program),
) -> Program {
    program.name_roots();
    let mut state = State::default();
    for phase in PHASES {
        let rounds = if (phase.begin)(&mut state) { phase.most_rounds } else { 0 };
        for _ in 0..rounds {
            state.changed = false;
            for pass in phase.passes.iter().filter(|pass| plan.includes(pass)) {
                (pass.run)(&mut program, &mut state);
                watch(pass.name, &program);
            }
            if !state.changed {
                break;
            }
        }
    }
    program.prune();
    program.is_optimised = plan.level == Level::Full;
    program
}
