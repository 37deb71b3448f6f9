//! Rewrites Core into Core that runs faster.
//!
//! The middle of the pipeline works on first-order code: every lambda has been lifted to a
//! function, and a function value is a `Partial` call. So a variable that is used once is used at
//! most once at run time, and specialising on a function is specialising on a name. Evaluation is
//! lazy throughout, until the last passes decide what to evaluate early.

mod bundle;
mod by_value;
mod constants;
mod dead;
mod demand;
mod eager;
mod lift;
mod outline;
mod raise;
mod simplify;
mod sink;
#[cfg(test)]
mod tests;
mod uniform;
mod unlift;
mod unpack;
mod unroll;

use crate::base::Level;
use crate::core::{Equality, Program, debug_check};

/// Each round works on what the one before has exposed. Few programs gain from more.
const ROUNDS: usize = 6;

pub(crate) fn optimise(mut program: Program, level: Level) -> Program {
    let mut run = |name: &str, pass: &mut dyn FnMut(&mut Program)| {
        pass(&mut program);
        debug_check(&program, Equality::Exact, name);
    };
    run("dead", &mut dead::remove_bindings);
    run("outline", &mut outline::split_large_functions);
    run("lift", &mut lift::lift_lambdas);
    if level == Level::Full {
        let mut copies = simplify::Copies::default();
        for round in 0..ROUNDS {
            let is_early = round == 0;
            let mut changed = is_early;
            if !is_early {
                run("raise", &mut |program| changed |= raise::raise_arities(program));
                run("unpack", &mut |program| changed |= unpack::unpack_early(program));
            }
            run("simplify", &mut |program| {
                changed |= simplify::simplify(program, &mut copies, is_early)
            });
            if !changed {
                break;
            }
        }
        let mut changed = false;
        run("uniform", &mut |program| changed |= uniform::substitute_constant_parameters(program));
        run("unroll", &mut |program| changed |= unroll::unroll_small_recursions(program));
        if changed {
            // The table of copies would now be wrong: a copy serves only its present callers.
            let mut copies = simplify::Copies::none();
            run("simplify", &mut |program| _ = simplify::simplify(program, &mut copies, false));
        }
    }
    run("unlift", &mut unlift::restore_lambdas);
    run("outline", &mut outline::split_large_functions);
    if level == Level::Full {
        run("dead", &mut dead::remove_parameters);
        run("eager", &mut eager::evaluate_what_is_demanded);
        run("by_value", &mut by_value::evaluate_what_is_cheap);
        run("constants", &mut constants::keep_constants);
    }
    run("dead", &mut dead::remove_bindings);
    program.prune();
    program.is_optimised = level == Level::Full;
    program
}
