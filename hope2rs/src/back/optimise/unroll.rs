//! Recursion unrolling, for a small function on machine values. Most calls in a tree of recursion are
//! at its leaves and do nothing but return. So the branch that recurses becomes a function of its
//! own, and the tests that lead to it are made before each call.
//!
//! ```text
//! fib n = if n < 2 then 1 else ...      =>      fib n = if n < 2 then 1 else fib_step n
//!                                               fib_step n = (if n - 1 < 2 then 1 else ...) + ...
//! ```
//!
//! It comes after strictness analysis, which the split would mislead.

use super::Growth;
use super::call_by_value::evaluate_each_once;
use crate::core::{CallGraph, Expr, FunctionId, Param, Program};

/// In anything larger, the calls are a small part of the work.
const LARGEST: usize = 32;
/// The step of a function this small is also inlined into itself, twice.
const TINY: usize = 16;

pub(super) fn unroll_small_recursions(program: &mut Program, Growth(growth): Growth) {
    let small: Vec<FunctionId> =
        CallGraph::of(program).functions().filter(|&id| branches(program, id)).collect();
    for &whole in &small {
        let times = if growth > 2 && program[whole].body.size() <= TINY { 2 } else { 0 };
        let Some(step) = split_off_step(program, whole) else { continue };
        let mut body = program[step].body.clone();
        inline(program, whole, &mut body);
        program[step].body = body.clone();
        for _ in 0..times {
            inline_operands(program, step, &mut body);
        }
        program[step].body = body;
    }
    if !small.is_empty() {
        evaluate_each_once(program);
    }
}

fn branches(program: &Program, id: FunctionId) -> bool {
    let function = &program[id];
    let (mut own_calls, mut other_calls) = (0, 0);
    function.body.walk(&mut |expr| match expr.callee() {
        Some((callee, _)) if callee == id => own_calls += 1,
        Some(_) => other_calls += 1,
        None => {}
    });
    let is_machine_value = |it: &Param| it.is_strict() && program.types.is_scalar(it.ty());
    let tail_calls = function.body.leaves().iter().filter(|it| it.callee().is_some()).count();
    own_calls > tail_calls.max(1)
        && other_calls == 0
        && function.body.size() <= LARGEST
        && !function.params.is_empty()
        && function.params.iter().all(is_machine_value)
        && program.types.is_scalar(&function.result)
}

fn split_off_step(program: &mut Program, whole: FunctionId) -> Option<FunctionId> {
    recursive_arm(&program[whole].body)?;
    let mut step = program[whole].clone();
    let call = Expr::Call {
        function: FunctionId(program.functions.len()),
        types: step.own_types(),
        args: step.params.iter().map(|param| Expr::from(&param.var)).collect(),
    };
    step.body = replace_recursive_branch(&mut program[whole].body, call);
    step.renew_variables();
    step.comment.note = format!("The branch of {} that recurses.", step.description()).into();
    step.name = step.part_name("step");
    Some(program.add(step))
}

/// The one arm that makes any call, if the expression is a test that makes none and binds nothing.
fn recursive_arm(expr: &Expr) -> Option<usize> {
    let Expr::Case { subject, arms } = expr else { return None };
    let calls = |expr: &Expr| expr.any(|it| it.callee().is_some());
    let mut calling = (0..arms.len()).filter(|&at| calls(&arms[at].body));
    let is_plain = |&at: &usize| arms[at].pattern.vars().is_empty() && !calls(subject);
    calling.next().filter(|_| calling.next().is_none()).filter(is_plain)
}

fn replace_recursive_branch(expr: &mut Expr, call: Expr) -> Expr {
    match (recursive_arm(expr), expr) {
        (Some(at), Expr::Case { arms, .. }) => replace_recursive_branch(&mut arms[at].body, call),
        (_, branch) => std::mem::replace(branch, call),
    }
}

fn inline(program: &Program, callee: FunctionId, within: &mut Expr) {
    within.rewrite(&mut |expr| match expr {
        Expr::Call { function, types, args } if *function == callee => {
            let (params, inlined) = program[callee].instantiate(types);
            let bindings = params.into_iter().zip(std::mem::take(args));
            *expr = bindings.rfold(inlined, |rest, (var, arg)| Expr::strict_let(var, arg, rest))
        }
        _ => {}
    });
}

/// The same, but a tail call is better left as a loop.
fn inline_operands(program: &Program, callee: FunctionId, within: &mut Expr) {
    match within {
        Expr::Let { value, body, .. } => {
            inline(program, callee, value);
            inline_operands(program, callee, body);
        }
        Expr::Case { subject, arms } => {
            inline(program, callee, subject);
            arms.iter_mut().for_each(|arm| inline_operands(program, callee, &mut arm.body));
        }
        _ => within.each_child_mut(|operand| inline(program, callee, operand)),
    }
}
