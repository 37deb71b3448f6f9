//! Which functions must watch the stack, and which need help with their tail calls.
//!
//! A tail call to itself makes a function a loop. Any other tail call may stay a plain call unless
//! it lies on a cycle of tail calls, since only then can such calls pile up. The functions on a
//! cycle *step*: they return a `Step`, and let a trampoline take over when the stack has grown.
//! One node of the graph stands for every function value.

use crate::core::graph::cycles;
use crate::core::{CallGraph, Expr, FunctionId, Program};

pub(super) struct Recursion {
    call_cycles: Vec<Option<usize>>,
    /// The last is that of function values.
    tail_cycles: Vec<Option<usize>>,
}

impl Recursion {
    pub fn of(program: &Program) -> Recursion {
        let unknown = program.functions.len();
        let mut edges = vec![Vec::new(); unknown + 1];
        let target = |leaf: &Expr| match leaf {
            Expr::Call { function, .. } => Some(function.0),
            Expr::Apply { .. } => Some(unknown),
            _ => None,
        };
        for id in program.ids() {
            let body = &program[id].body;
            if !program.shared.contains(&id) {
                let leaves = body.leaves().into_iter().filter(|leaf| !loops(program, id, leaf));
                edges[id.0].extend(leaves.filter_map(target));
            }
            body.walk(&mut |expr| {
                if let Expr::Lambda { body, .. } = expr {
                    edges[unknown].extend(body.leaves().into_iter().filter_map(target));
                }
            });
        }
        Recursion {
            call_cycles: cycles(&CallGraph::of(program).callees),
            tail_cycles: cycles(&edges),
        }
    }

    /// Whether the function may be entered again before it returns, other than by looping.
    pub fn nests(&self, program: &Program, id: FunctionId) -> bool {
        let (body, cycle) = (&program[id].body, self.call_cycles[id.0]);
        let mut calls = 0;
        body.walk(&mut |expr| {
            calls += usize::from(expr.callee().is_some_and(|it| self.call_cycles[it.0.0] == cycle))
        });
        cycle.is_some() && calls > body.leaves().iter().filter(|it| loops(program, id, it)).count()
    }

    pub fn is_recursive(&self, function: FunctionId) -> bool {
        self.call_cycles[function.0].is_some()
    }

    pub fn steps(&self, function: FunctionId) -> bool {
        self.cycle_of(function).is_some()
    }

    pub fn cycle_of(&self, function: FunctionId) -> Option<usize> {
        self.tail_cycles[function.0]
    }

    pub fn cycle_of_values(&self) -> Option<usize> {
        self.tail_cycles.last().copied().flatten()
    }

    /// The cycle that a leaf continues, if it is a tail call.
    pub fn cycle_of_leaf(&self, leaf: &Expr) -> Option<usize> {
        match leaf {
            Expr::Call { function, .. } => self.cycle_of(*function),
            Expr::Apply { .. } => self.cycle_of_values(),
            _ => None,
        }
    }
}

/// Whether a leaf of a function calls that very instance of it.
pub(super) fn loops(program: &Program, id: FunctionId, leaf: &Expr) -> bool {
    matches!(leaf, Expr::Call { function, types, .. } if *function == id && *types == program[id].own_types())
}
