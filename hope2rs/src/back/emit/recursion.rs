//! Which functions must watch the stack, and which need help with their tail calls.
//!
//! A tail call to itself makes a function a loop. Any other tail call may stay a plain call unless
//! it lies on a cycle of tail calls, since only then can such calls pile up. The functions and
//! thunks on a cycle return a `Step`, and let a trampoline take over when the stack has grown.

use crate::core::graph::cycles;
use crate::core::{CallGraph, Expr, FunctionId, Program, TailGraph};

pub(super) struct Recursion {
    pub tails: TailGraph,
    call_cycles: Vec<Option<usize>>,
    /// The cycles of tail calls that pass through no thunk and no function value.
    direct_cycles: Vec<Option<usize>>,
    nests: Vec<bool>,
}

impl Recursion {
    pub fn of(program: &Program) -> Recursion {
        let (mut direct, mut inner) = (Vec::new(), Vec::new());
        for id in program.ids() {
            let (body, mut callees) = (&program[id].body, Vec::new());
            let leaves = body.leaves();
            let tail_calls = leaves.iter().filter(|leaf| !program.loops(id, leaf));
            direct.push(Vec::from_iter(tail_calls.filter_map(|leaf| Some(leaf.callee()?.0.0))));
            inner_calls(body, !program.shared.contains(&id), &mut callees);
            inner.push(callees);
        }
        let all = direct.iter().zip(&inner).map(|(direct, inner)| [&direct[..], inner].concat());
        let nesting = cycles(&Vec::from_iter(all));
        let nests = |(id, callees): (usize, &Vec<usize>)| {
            nesting[id].is_some() && callees.iter().any(|&callee| nesting[callee] == nesting[id])
        };
        Recursion {
            tails: TailGraph::of(program),
            call_cycles: cycles(&CallGraph::of(program).callees),
            direct_cycles: cycles(&direct),
            nests: inner.iter().enumerate().map(nests).collect(),
        }
    }

    /// Whether the function may be entered again while it waits for a result.
    pub fn nests(&self, function: FunctionId) -> bool {
        self.nests[function.0]
    }

    pub fn is_recursive(&self, function: FunctionId) -> bool {
        self.call_cycles[function.0].is_some()
    }

    pub fn steps(&self, function: FunctionId) -> bool {
        self.tails.cycle_of_function(function).is_some()
    }

    /// Whether a tail call must look at the stack. One on each cycle is enough, and each has a call
    /// that goes back to an earlier function, a thunk or a function value.
    pub fn may_bounce(&self, caller: FunctionId, callee: FunctionId) -> bool {
        let cycle = self.direct_cycles[caller.0];
        callee <= caller && cycle.is_some() && cycle == self.direct_cycles[callee.0]
    }
}

/// The calls that are not in tail position. Those in a result's fields or in a lambda are left out:
/// they run after the function has returned, and the runtime looks at the stack before they do.
fn inner_calls(expr: &Expr, is_tail: bool, found: &mut Vec<usize>) {
    match expr {
        Expr::Lambda { .. } => {}
        Expr::Construct { .. } | Expr::List { .. } if is_tail => {}
        Expr::Let { value: first, body, .. } => {
            inner_calls(first, false, found);
            inner_calls(body, is_tail, found);
        }
        Expr::Case { subject, arms } => {
            inner_calls(subject, false, found);
            arms.iter().for_each(|arm| inner_calls(&arm.body, is_tail, found));
        }
        Expr::Join { .. } => expr.each_child(|child| inner_calls(child, is_tail, found)),
        _ => {
            found.extend(expr.callee().filter(|_| !is_tail).map(|(callee, _)| callee.0));
            expr.each_child(|child| inner_calls(child, false, found));
        }
    }
}
