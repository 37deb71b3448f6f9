//! Merges the parameters for which every call passes the same variable (global value numbering).
//!
//! Specialising makes these, when two function arguments have captured one variable.
//!
//! ```text
//! row(board, board', n) = ... board ... board' ...    =>    row(board, _, n) = ... board ... board ...
//! row(b, b, 1)
//! ```

use crate::base::{Map, Set};
use crate::core::{CallGraph, Expr, FunctionId, Program, Var};

/// Uses one of each set of equal parameters, and leaves the others unused. Needs no `Partial`.
pub(super) fn merge_equal_parameters(program: &mut Program) {
    let graph = CallGraph::of(program);
    let roots: Set<FunctionId> = program.roots().collect();
    // Each parameter is supposed to equal the first of its type, until a call shows otherwise.
    let mut leaders = Map::<Var, Var>::default();
    for id in graph.functions().filter(|id| !roots.contains(id)) {
        let mut first = Map::default();
        for var in program[id].params.iter().map(|param| &param.var) {
            leaders.insert(var.clone(), (*first.entry(var.ty()).or_insert(var)).clone());
        }
    }
    for group in graph.groups.iter().rev() {
        while group.iter().fold(false, |changed, &id| changed | refine(program, id, &mut leaders)) {
        }
    }
    leaders.retain(|var, leader| var != leader);
    program.functions.iter_mut().for_each(|function| function.body.substitute(&leaders));
}

/// Tells apart the parameters that this function's calls do. Returns whether it found any.
fn refine(program: &Program, caller: FunctionId, leaders: &mut Map<Var, Var>) -> bool {
    let mut changed = false;
    program[caller].body.walk(&mut |expr: &Expr| {
        let Some((callee, args)) = expr.callee() else { return };
        let passed = |arg: &Expr| arg.as_var().map(|var| leaders.get(var).unwrap_or(var).clone());
        let passed: Vec<Option<Var>> = args.iter().map(passed).collect();
        let mut first = Map::default();
        for (param, passed) in program[callee].params.iter().zip(passed) {
            let Some(leader) = leaders.get_mut(&param.var) else { continue };
            let new = match passed {
                Some(passed) => first.entry((leader.clone(), passed)).or_insert(&param.var),
                None => &param.var,
            };
            changed |= std::mem::replace(leader, new.clone()) != *new;
        }
    });
    changed
}
