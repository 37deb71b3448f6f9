//! Rewrites Core into Core that runs faster, within what `docs/optimisation.md` allows.
//!
//! The middle of the pipeline works on first-order code: every lambda has been lifted to a
//! function, and a function value is a `Partial` call. So a variable that is used once is used at
//! most once at run time, and specialising on a function is specialising on a name. Evaluation is
//! lazy throughout, until the last passes decide what to evaluate early.

mod arity;
mod call_by_value;
mod cheap_eagerness;
mod comparisons;
mod constant_parameters;
mod constants;
mod curry;
mod dead;
mod descents;
mod equal_parameters;
mod eta;
mod flatten;
mod float_in;
mod leaves;
mod lift;
mod lookups;
mod newtypes;
mod outline;
mod pack_variables;
mod prefixes;
mod restraint;
mod rotate;
mod selectors;
mod simplify;
mod strictness;
#[cfg(test)]
mod tests;
mod unlift;
mod unpack;
mod unroll;

use crate::core::{Action, Equality, Program, debug_check};
use simplify::Copies;

/// How many times its first size inlining, specialising and fusing may bring a program to.
#[derive(Clone, Copy)]
pub(crate) struct Growth(pub usize);

/// Each round works on what the one before has exposed. Few programs gain from more.
const ROUNDS: usize = 6;

/// With no growth given, it does only what the emitter needs, and what keeps lazy pairs and local
/// recursive functions from leaking.
pub(crate) fn optimise(mut program: Program, growth: Option<Growth>) -> Program {
    let p = &mut program;
    name_commands(p);
    describe_exports(p);
    run(p, "dead", dead::remove_bindings);
    if growth.is_some() {
        run(p, "newtypes", newtypes::erase_function_wrappers);
        run(p, "eta", eta::reduce_lambdas);
    }
    run(p, "outline", outline::split_large_functions);
    run(p, "lift", lift::lift_lambdas);
    if let Some(growth) = growth {
        simplify_fully(p, growth);
        run(p, "curry", curry::share_inner_closures);
    }
    run(p, "unlift", unlift::restore_lambdas);
    run(p, "outline", outline::split_large_functions);
    if let Some(growth) = growth {
        run(p, "flatten", flatten::outline_what_is_deep);
        run(p, "equal_parameters", equal_parameters::merge_equal_parameters);
        run(p, "dead", dead::remove_parameters);
        let guarded = run(p, "call_by_value", call_by_value::evaluate_what_is_demanded);
        run(p, "cheap_eagerness", |p| cheap_eagerness::evaluate_what_is_cheap(p, &guarded));
        if growth.0 > 1 {
            run(p, "unroll", |p| unroll::unroll_small_recursions(p, growth));
            run(p, "leaves", leaves::visit_leaves_in_place);
        }
        run(p, "descents", descents::choose_before_calling);
        run(p, "comparisons", comparisons::compare_once);
        run(p, "prefixes", prefixes::spell_out_prefixes);
        run(p, "constants", constants::keep_constants);
    }
    run(p, "selectors", selectors::split_lazy_pairs);
    if growth.is_some() {
        run(p, "lookups", lookups::compare_keys_in_place);
    }
    run(p, "dead", dead::remove_bindings);
    program.prune();
    program.is_optimised = growth.is_some();
    program
}

fn simplify_fully(p: &mut Program, growth: Growth) {
    let mut copies = Copies::within(p, growth);
    run(p, "simplify", |p| simplify::simplify(p, &mut copies, true));
    for _ in 1..ROUNDS {
        let changed = run(p, "arity", |p| arity::raise_arities(p, &mut copies))
            | run(p, "rotate", |p| rotate::match_before_calling(p, &mut copies))
            | run(p, "unpack", unpack::unpack_early)
            | run(p, "simplify", |p| simplify::simplify(p, &mut copies, false));
        if !changed {
            break;
        }
    }
    if run(p, "constant_parameters", constant_parameters::substitute_constant_parameters) {
        // The table of copies would now be wrong: a copy serves only its present callers.
        run(p, "simplify", |p| simplify::simplify(p, &mut copies.without_table(), false));
    }
}

fn run<T>(program: &mut Program, name: &str, pass: impl FnOnce(&mut Program) -> T) -> T {
    let result = pass(program);
    debug_check(program, Equality::Exact, name);
    result
}

/// `write draw board;` becomes `write_draw`, while it can still be seen what it calls.
fn name_commands(program: &mut Program) {
    for command in program.commands.clone() {
        let mut callees = Vec::new();
        program[command.function]
            .body
            .walk(&mut |expr| callees.extend(expr.callee().map(|it| it.0)));
        let subject =
            callees.iter().map(|&id| &program[id]).min_by_key(|it| it.site.is_in_library());
        let verb = match command.action {
            Action::Show { .. } | Action::Print => "show",
            Action::Write { .. } | Action::Output => "write",
        };
        let name = format!("{verb}_{}", subject.map_or("value", |it| it.purpose()));
        program[command.function].name = name.into();
    }
}

/// An export's own function only calls the real one, but that may come to be inlined in it.
fn describe_exports(program: &mut Program) {
    for export in program.exports.clone() {
        let mut callee = None;
        program[export.function]
            .body
            .walk(&mut |it| callee = callee.or(it.callee().map(|it| it.0)));
        if let Some(callee) = callee {
            program[export.function].comment = program[callee].comment.clone();
        }
    }
}
