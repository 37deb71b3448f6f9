//! The variables whose thunks may lead, by tail calls, back to the code that returns them.
//!
//! ```text
//! loop n = check(n, loop(n - 1))              `check` returns its argument: a loop
//! count(left, count(right, n + 1))            a leaf returns `n`: an accumulator
//! ```
//!
//! To evaluate the first early would make a recursion of it, and to leave the second would build a
//! chain of thunks. The second's thunks all come from its own recursion, which also uses their values.

use crate::base::Set;
use crate::core::{CallGraph, EvalPosition, Expr, FunctionId, Program, TailGraph, Var};

pub(super) struct Returned {
    pub variables: Set<Var>,
    /// The parameters that may be of both kinds: they are used, but also get such thunks from outside.
    pub unless_accumulators: Set<Var>,
}

impl Returned {
    pub fn of(program: &Program, graph: &CallGraph, groups: &[usize]) -> Returned {
        let tails = TailGraph::of(program);
        let entered = entered_from_outside(program, graph, groups, &tails);
        let is_closed = |cycle: Option<usize>| cycle.is_some_and(|cycle| tails.is_closed(cycle));
        let mut used = Set::default();
        graph.fixpoint(|id| find_uses(program, id, groups, &mut used));
        let (mut variables, mut unless_accumulators) = (Set::default(), Set::default());
        for id in graph.functions() {
            let is_entered = entered.contains(&groups[id.0]);
            program[id].body.walk(&mut |expr| {
                let var = expr.as_var().filter(|var| is_entered || !used.contains(*var));
                variables.extend(var.filter(|_| tails.continues(expr)).cloned());
            });
            let is_both = |var: &&Var| {
                is_entered && used.contains(*var) && is_closed(tails.cycle_of_variable(var))
            };
            let params = program[id].params.iter().map(|param| &param.var);
            unless_accumulators.extend(params.filter(is_both).cloned());
        }
        Returned { variables, unless_accumulators }
    }
}

/// The recursions that a cycle of tail calls enters with a thunk that leads round it again.
fn entered_from_outside(
    program: &Program,
    graph: &CallGraph,
    groups: &[usize],
    tails: &TailGraph,
) -> Set<usize> {
    // A recursion is *fed* such a thunk by any call from outside it.
    let (mut fed, mut entered) = (Set::default(), Set::default());
    // In `drop(1, n :: loop n)` the thunk comes inside an argument.
    let may_hide_one =
        |callee| tails.cycle_of_function(callee).is_some_and(|cycle| !tails.is_closed(cycle));
    for id in graph.functions().rev() {
        let is_fed = fed.contains(&groups[id.0]);
        // A function may hand its own thunks on, as it does to a specialised copy of itself.
        let is_own =
            |var: &Var| !is_fed && program[id].params.iter().any(|param| param.var == *var);
        let is_foreign = |arg: &Expr| match arg.as_var() {
            Some(var) => tails.cycle_of_variable(var).is_some() && !is_own(var),
            None => tails.cycle_of_code(arg).is_some(),
        };
        program[id].body.walk(&mut |expr| {
            if let Expr::Call { function, args, .. } = expr
                && groups[function.0] != groups[id.0]
                && (args.iter().any(is_foreign) || may_hide_one(*function))
            {
                fed.insert(groups[function.0]);
                entered.extend(tails.continues(expr).then_some(groups[function.0]));
            }
        });
    }
    entered
}

/// Adds the parameters with which a function, or the recursion that it hands them to, does more
/// than return them. Says whether it has added any.
fn find_uses(program: &Program, id: FunctionId, groups: &[usize], used: &mut Set<Var>) -> bool {
    let params: Set<&Var> = program[id].params.iter().map(|param| &param.var).collect();
    let known = used.len();
    program[id].body.walk(&mut |expr| {
        let mut positions = 0..;
        program.each_part(expr, |part, when| {
            let is_used = expr.callee().zip(positions.next()).is_some_and(|((callee, _), at)| {
                groups[callee.0] != groups[id.0] || used.contains(&program[callee].params[at].var)
            });
            let var = part.as_var().filter(|var| params.contains(var));
            used.extend(var.filter(|_| is_used || when == EvalPosition::First).cloned());
        })
    });
    used.len() > known
}
