//! Half the calls in a walk of a tree are at its leaves, and pay for a frame and a look at the stack
//! only to return a constructor. So the walk calls a *front* instead: a small function, to be inlined,
//! that calls the whole only for a branch.
//!
//! ```text
//! tidy t = case t of Tip => Tip | Fork l r => join(tidy_leaf l, tidy_leaf r)
//! tidy_leaf t = case t of Tip => Tip | _ => tidy t
//! ```
//!
//! It comes after strictness analysis, which the split would mislead.

use crate::core::{Arm, CallGraph, Expr, FunctionId, Pattern, Program, Timing};

/// Of an arm that is repeated for each call.
const LARGEST_ARM: usize = 6;

pub(super) fn visit_leaves_in_place(program: &mut Program) {
    for whole in CallGraph::of(program).functions() {
        if let Some(body) = leaf_arms(program, whole) {
            let leaf = add_function(program, whole, body);
            let mut body = program[whole].body.take();
            redirect(program, &mut body, true, [whole, leaf]);
            program[whole].body = body;
        }
    }
}

/// The function's match, with a call of the whole in place of all but its leaves.
fn leaf_arms(program: &Program, id: FunctionId) -> Option<Expr> {
    let function = &program[id];
    let Expr::Case { subject, arms } = &function.body else { return None };
    function.params.iter().find(|param| subject.is_var(&param.var) && param.is_strict())?;
    let recurses = |arm: &&Arm| arm.body.any(|it| it.callee().is_some_and(|it| it.0 == id));
    let mut leaves: Vec<Arm> = arms.iter().filter(|arm| !recurses(arm)).cloned().collect();
    let is_quick = |Arm { pattern, body }: &Arm| {
        let is_named = matches!(pattern, Pattern::Constructor(..));
        is_named && body.is_built() && !body.has_call() && body.size() <= LARGEST_ARM
    };
    let forks = most_waits(program, id, &function.body, true) > 1;
    if !forks || leaves.is_empty() || !leaves.iter().all(is_quick) {
        return None;
    }
    let args = function.params.iter().map(|param| Expr::from(&param.var)).collect();
    let body = Expr::Call { function: id, types: function.own_types(), args };
    leaves.push(Arm { pattern: Pattern::Any, body });
    Some(Expr::case((**subject).clone(), leaves))
}

/// The most calls of the function that one evaluation of an expression waits for.
fn most_waits(program: &Program, id: FunctionId, expr: &Expr, is_tail: bool) -> usize {
    let (mut first, mut last) = (0, 0);
    program.each_part(expr, |part, timing| match timing {
        Timing::First => first += most_waits(program, id, part, false),
        Timing::Tail => last = last.max(most_waits(program, id, part, is_tail)),
        Timing::Later | Timing::OnCall => {}
    });
    first + last + usize::from(!is_tail && expr.callee().is_some_and(|(callee, _)| callee == id))
}

fn add_function(program: &mut Program, whole: FunctionId, body: Expr) -> FunctionId {
    let mut leaf = program[whole].clone();
    leaf.body = body;
    leaf.renew_variables();
    leaf.comment = format!("`{}`, with no call for a leaf.", leaf.name).as_str().into();
    leaf.name = format!("{}_leaf", leaf.purpose()).into();
    program.add(leaf)
}

/// A tail call is better left as a loop, and a thunk needs its frame anyway.
fn redirect(program: &Program, expr: &mut Expr, is_tail: bool, [whole, leaf]: [FunctionId; 2]) {
    let mut timings = Vec::new();
    program.each_part(expr, |_, timing| timings.push(timing));
    let mut timings = timings.into_iter();
    expr.each_child_mut(|part| match timings.next() {
        Some(Timing::First) => redirect(program, part, false, [whole, leaf]),
        Some(Timing::Tail) => redirect(program, part, is_tail, [whole, leaf]),
        _ => {}
    });
    match expr {
        Expr::Call { function, .. } if *function == whole && !is_tail => *function = leaf,
        _ => {}
    }
}
