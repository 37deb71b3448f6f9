//! Constant hoisting: builds a constant once, where that keeps only a little memory alive.
//!
//! ```text
//! lists(n) = [2, 3, 5, 7] :: lists(n)      =>      lists(n) = constant([2, 3, 5, 7]) :: lists(n)
//! ```
//!
//! Hope evaluates a top-level name afresh each time, and programs count on it: `naturals` must not
//! remember how far it has been read. So just two kinds are kept: data that is written out in
//! full, and a number or other scalar that takes work to find.

use crate::base::Set;
use crate::core::graph::cycles;
use crate::core::{CallGraph, Expr, FunctionId, Prim, Program, Var};

/// The cells of data that is worth keeping. Less is quicker to build than to look up.
const WORTH_KEEPING: std::ops::Range<usize> = 3..1000;

pub(super) fn keep_constants(program: &mut Program) {
    let graph = CallGraph::of(program);
    let recursive = cycles(&graph.callees);
    let (repeated, reads) = (repeated(program, &graph, &recursive), reads(program, &graph));
    for id in repeated {
        let mut body = program[id].body.take();
        if is_scalar_constant(program, id, &body)
            && recursive[id.0].is_none()
            && !reads.contains(&id)
        {
            keep(program, id, &mut body);
        } else {
            keep_data(program, id, &mut body);
        }
        program[id].body = body;
    }
}

/// Whether the function is a scalar that takes a call to find.
pub(super) fn is_scalar_constant(program: &Program, id: FunctionId, body: &Expr) -> bool {
    let function = &program[id];
    function.params.is_empty()
        && program.types.is_scalar(&function.result)
        && body.any(|expr| matches!(expr, Expr::Call { .. }))
}

/// The functions that a loop, or a function value, may call many times.
fn repeated(program: &Program, graph: &CallGraph, recursive: &[Option<usize>]) -> Set<FunctionId> {
    let mut repeated = Set::default();
    for id in graph.functions().rev() {
        if recursive[id.0].is_some()
            || program[id].body.any(|expr| matches!(expr, Expr::Lambda { .. }))
        {
            repeated.insert(id);
        }
        if repeated.contains(&id) {
            repeated.extend(graph.callees[id.0].iter().copied().map(FunctionId));
        }
    }
    repeated
}

/// The functions whose value depends on a file, or may hold what Rust has made.
fn reads(program: &Program, graph: &CallGraph) -> Set<FunctionId> {
    let mut reads = Set::default();
    graph.fixpoint(|id| {
        let is_read = |expr: &Expr| match expr {
            Expr::Prim { prim: Prim::Builtin(builtin, _), .. } => !builtin.is_pure(),
            Expr::Prim { prim, .. } => matches!(prim, Prim::Read | Prim::Input | Prim::Rust { .. }),
            _ => expr.callee().is_some_and(|(callee, _)| reads.contains(&callee)),
        };
        program[id].body.any(is_read) && reads.insert(id)
    });
    reads
}

fn keep_data(program: &Program, within: FunctionId, expr: &mut Expr) {
    match cells(expr, &mut Vec::new()) {
        Some(count) if WORTH_KEEPING.contains(&count) => keep(program, within, expr),
        Some(_) => {}
        None if expr.fails() => {}
        None => expr.each_child_mut(|child| keep_data(program, within, child)),
    }
}

/// The size of data that is written out in full. It may give names to its parts, which are `named`.
fn cells<'a>(expr: &'a Expr, named: &mut Vec<&'a Var>) -> Option<usize> {
    let mut total = match expr {
        Expr::Num(_) | Expr::Int(_) | Expr::Char(_) => 0,
        Expr::Var(var) if named.contains(&var) => 0,
        Expr::Text(text) => text.len(),
        Expr::List { items, .. } => items.len(),
        Expr::Construct { fields, .. } => fields.len().min(1),
        Expr::Let { var, .. } => {
            named.push(var);
            0
        }
        _ => return None,
    };
    let mut parts = Vec::new();
    expr.each_child(|part| parts.push(part));
    for part in parts {
        total += cells(part, named)?;
    }
    Some(total)
}

fn keep(program: &Program, within: FunctionId, expr: &mut Expr) {
    let (prim, site) = (Prim::Constant(program.type_of(expr)), program[within].site.clone());
    *expr = Expr::Prim { prim, args: vec![expr.take()], site };
}
