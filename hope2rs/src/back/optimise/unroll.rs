//! Recursion unrolling: inlines a small function on numbers into itself. Most calls in a tree of
//! recursion are at its leaves and do nothing but return, and those calls then disappear.
//!
//! ```text
//! fib n = ... fib(n - 1) + ...      =>      fib n = ... (if n - 1 < 2 then 1 else ...) + ...
//! ```

use super::simplify::unfold;
use crate::core::{CallGraph, Expr, FunctionId, Program};

/// In anything larger, the calls are a small part of the work.
const LARGEST: usize = 32;
/// Twice makes about seven copies of the body.
const LARGEST_UNROLLED_TWICE: usize = 16;

pub(super) fn unroll_small_recursions(program: &mut Program) -> bool {
    let small: Vec<FunctionId> =
        CallGraph::of(program).functions().filter(|&id| branches(program, id)).collect();
    for &id in &small {
        let mut body = program[id].body.clone();
        let unroll = &mut |expr: &mut Expr| match expr {
            Expr::Call { function, types, args } if *function == id => {
                *expr = unfold(program, id, types, std::mem::take(args))
            }
            _ => {}
        };
        // A tail call is better left as a loop.
        for _ in 0..if program[id].body.size() <= LARGEST_UNROLLED_TWICE { 2 } else { 1 } {
            body.map_leaves(&program[id].result, &mut |mut leaf| {
                leaf.each_child_mut(|operand| operand.rewrite(unroll));
                leaf
            });
        }
        program[id].body = body;
    }
    !small.is_empty()
}

fn branches(program: &Program, id: FunctionId) -> bool {
    let function = &program[id];
    let (mut own_calls, mut other_calls) = (0, 0);
    function.body.walk(&mut |expr| match expr.callee() {
        Some((callee, _)) if callee == id => own_calls += 1,
        Some(_) => other_calls += 1,
        None => {}
    });
    let mut signature = function.params.iter().map(|param| param.ty()).chain([&function.result]);
    own_calls > 1
        && other_calls == 0
        && function.body.size() <= LARGEST
        && signature.all(|ty| program.types.is_scalar(ty))
}
