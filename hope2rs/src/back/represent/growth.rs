//! Finds polymorphic recursion, which monomorphisation cannot compile.
//!
//! ```text
//! depth<a>(n, x) = depth<a # a>(n - 1, (x, x))      =>      depth<ERASED>(n - 1, box (x, x))
//! ```
//!
//! Draw an edge from each type parameter of a caller to each type parameter of the callee whose
//! argument mentions it. A function has infinitely many instances exactly when some cycle has an
//! edge on which the type grows, as from `alpha` to `alpha # alpha`. Erasing the type argument on
//! every such edge leaves finitely many.

use crate::core::graph::cycles;
use crate::core::{Expr, FunctionId, Program, Type};

pub(super) struct Growth {
    /// The node of each function's first type parameter.
    first_node: Vec<usize>,
    cycle_of: Vec<Option<usize>>,
}

impl Growth {
    pub fn of(program: &Program) -> Growth {
        let (mut first_node, mut edges) = (Vec::new(), Vec::new());
        for function in &program.functions {
            first_node.push(edges.len());
            edges.extend(function.type_params.iter().map(|_| Vec::new()));
        }
        for caller in program.ids() {
            program[caller].body.walk(&mut |expr| {
                let Expr::Call { function, types, .. } = expr else { return };
                for (position, argument) in types.iter().enumerate() {
                    argument.walk(&mut |ty| {
                        if let Type::Param(index) = ty {
                            edges[first_node[caller.0] + index]
                                .push(first_node[function.0] + position);
                        }
                    });
                }
            });
        }
        Growth { first_node, cycle_of: cycles(&edges) }
    }

    /// Whether the type argument at `position` of a call must be erased.
    pub fn grows(
        &self,
        caller: FunctionId,
        callee: FunctionId,
        position: usize,
        ty: &Type,
    ) -> bool {
        let cycle = self.cycle_of[self.first_node[callee.0] + position];
        let mut on_cycle = false;
        ty.walk(&mut |inner| {
            if let Type::Param(index) = inner {
                on_cycle |=
                    cycle.is_some() && self.cycle_of[self.first_node[caller.0] + index] == cycle;
            }
        });
        on_cycle && ty.head().is_some()
    }
}
