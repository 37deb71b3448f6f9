//! The table of passes, with the reason for each one's place.

use super::simplify::Copies;
use super::*;
use crate::base::Set;
use crate::core::Var;

/// Passes that run in order, again and again for as long as one of them reports a change.
pub(super) struct Phase {
    pub most_rounds: usize,
    /// Makes ready, and says whether there is any need for the phase.
    pub begin: fn(&mut State) -> bool,
    pub passes: &'static [Pass],
}

pub(super) struct Pass {
    pub name: &'static str,
    /// Whether it runs even without optimisation, because the emitter or the contract needs it.
    pub is_required: bool,
    pub run: Run,
}

type Run = fn(&mut Program, &mut State);

/// What one pass leaves for another.
#[derive(Default)]
pub(super) struct State {
    /// Whether this round has exposed more work for its phase.
    pub changed: bool,
    copies: Copies,
    /// Whether the budget has been set, ahead of a pass that has added to the program.
    has_budget: bool,
    /// The parameters that are certain to be needed, but were left lazy.
    waiting: Set<Var>,
}

pub(super) const PHASES: [Phase; 5] =
    [PREPARE, SIMPLIFY, SIMPLIFY_DEFERRED, ORDER_EVALUATION, CLEAN_UP];

/// Makes the program first order, in functions of bounded size.
const PREPARE: Phase = Phase {
    most_rounds: 1,
    begin: |_| true,
    passes: &[
        // First, so that no later pass spends its time or its budget on dead code.
        required("dead", |program, _| dead::remove_bindings(program)),
        // While the decision trees are as the front end wrote them.
        required("strings", |program, _| strings::test_strings_whole(program)),
        // It needs to see each wrapper round its lambda, which `lift` takes away.
        optional("newtypes", |program, state| {
            // What it copies for the exports comes out of the budget.
            let (copies, functions) = (Copies::within(program), program.functions.len());
            let kept = newtypes::erase_function_wrappers(program);
            state.has_budget = program.functions.len() > functions;
            state.copies = copies.deferring(kept);
        }),
        // The passes from here on take more than linear time in the size of one function.
        required("outline", |program, _| outline::split_large_functions(program)),
        // The budget is set by the program as it would be written without optimisation.
        required("lift", |program, state| {
            if !state.has_budget {
                state.copies = Copies::within(program);
            }
            lift::lift_lambdas(program)
        }),
        // Its first run fuses consumers, before inlining has made them too large.
        optional("simplify", |program, state| {
            _ = simplify::simplify(program, &mut state.copies, true)
        }),
    ],
};

/// Rewrites first-order, lazy code. Each round works on what the one before has exposed.
const SIMPLIFY: Phase = Phase {
    most_rounds: 5,
    begin: |_| true,
    passes: &[
        // These four only expose work, so the simplifier follows them.
        optional("arity", |program, state| {
            state.changed |= arity::raise_arities(program, &mut state.copies)
        }),
        optional("rotate", |program, state| {
            state.changed |= rotate::match_before_calling(program, &mut state.copies)
        }),
        optional("strict_pairs", |program, state| {
            state.changed |= strict_pairs::call_before_pairing(program)
        }),
        optional("unpack", |program, state| state.changed |= unpack::unpack_early(program)),
        optional("simplify", |program, state| {
            state.changed |= simplify::simplify(program, &mut state.copies, false)
        }),
    ],
};

/// Gives what is left of the budget to the exports that keep a wrapper. Most such combinators are
/// public only because they were not made private, and would have starved the code that runs.
const SIMPLIFY_DEFERRED: Phase = Phase { begin: |state| state.copies.admit_deferred(), ..SIMPLIFY };

/// Settles each function's parameters, and then which of them are evaluated before the call.
const ORDER_EVALUATION: Phase = Phase {
    most_rounds: 1,
    begin: |_| true,
    passes: &[
        // After the simplifier, which does better with a pair whose halves it can see.
        optional("rejoin", |program, state| {
            if rejoin::rejoin_halves(program) {
                simplify::simplify(program, &mut state.copies.without_table(), false);
            }
        }),
        // After the last copy is made, since a copy then serves only its present callers.
        optional("constant_parameters", |program, state| {
            if constant_parameters::substitute_constant_parameters(program) {
                simplify::simplify(program, &mut state.copies.without_table(), false);
            }
        }),
        // From here on every call has all its arguments, so parameters can go or change places.
        required("unlift", |program, _| unlift::restore_lambdas(program)),
        // Inlining and `unlift` have made functions larger, and rustc needs the same bound.
        required("outline", |program, _| outline::split_large_functions(program)),
        // Specialising leaves many, and a dead one would hide a variable's last use.
        optional("dead_parameters", |program, _| dead::remove_parameters(program)),
        // After all inlining, which takes every `Let` to be lazy.
        optional("call_by_value", |program, state| {
            state.waiting = call_by_value::evaluate_what_is_demanded(program)
        }),
        // It needs to know which records are evaluated, and leaves fewer thunks for the next.
        optional("records", |program, _| records::open_evaluated_records(program)),
        // It starts from the variables that `call_by_value` has made strict.
        optional("cheap_eagerness", |program, state| {
            cheap_eagerness::evaluate_what_is_cheap(program, &state.waiting)
        }),
    ],
};

/// Local rewrites, whose results would mislead the passes above.
const CLEAN_UP: Phase = Phase {
    most_rounds: 1,
    begin: |_| true,
    passes: &[
        // No pass sees into a constant, so none that matters may follow.
        optional("constants", |program, _| constants::keep_constants(program)),
        // It needs to know which pairs are evaluated, and the simplifier would undo it.
        required("selectors", |program, _| selectors::split_lazy_pairs(program)),
        // Last, since rustc warns of an unused variable.
        required("dead", |program, _| dead::remove_bindings(program)),
    ],
};

const fn required(name: &'static str, run: Run) -> Pass {
    Pass { name, is_required: true, run }
}

const fn optional(name: &'static str, run: Run) -> Pass {
    Pass { name, is_required: false, run }
}

/// The names of the passes, or of just those that can be skipped.
#[cfg(feature = "cli")]
pub(crate) fn names(only_optional: bool) -> Set<&'static str> {
    let passes = PHASES.iter().flat_map(|phase| phase.passes);
    passes.filter(|pass| !(only_optional && pass.is_required)).map(|pass| pass.name).collect()
}
