//! Outlining of what inlining has nested too deeply to be read.
//!
//! ```text
//! case (case ... (case ...)) of ...      =>      case value_part(text) of ...
//! ```
//!
//! Chains of combinators nest a few levels for each link, and their Rust is then mostly indentation.
//! No turn of a loop is ever moved, so the cost is at most a call.

use super::outline::{call_for_jump, extract};
use crate::core::{Expr, FunctionId, Program, Timing, TypeId, Var};

/// In branches, closures and blocks. People seldom write more.
const DEEPEST: usize = 10;
/// A part that is cut out starts this far in or more, and has this many levels or more.
const CUT: usize = 4;

pub(super) fn outline_what_is_deep(program: &mut Program) {
    // The parts join the end of the list, and are cut in their turn.
    let mut within = FunctionId(0);
    while within.0 < program.functions.len() {
        let mut body = program[within].body.take();
        flatten(program, within, &mut body, 0, true);
        program[within].body = body;
        within.0 += 1;
    }
}

fn flatten(
    program: &mut Program,
    within: FunctionId,
    expr: &mut Expr,
    level: usize,
    is_tail: bool,
) {
    if level + depth(program, expr) <= DEEPEST {
        return;
    }
    if level >= CUT && depth(program, expr) >= CUT && stands_alone(expr, within, is_tail) {
        return *expr = extract(program, within, expr.take(), &[]);
    }
    if let Expr::Join { label, params, shared, body } = expr
        && stands_alone(shared, within, is_tail)
    {
        let params: Vec<Var> = params.iter().map(|param| param.var.clone()).collect();
        let call = extract(program, within, shared.take(), &params);
        body.rewrite(&mut |inner| match inner {
            Expr::Jump { label: target, args } if target == label => {
                *inner = call_for_jump(&call, args)
            }
            _ => {}
        });
        *expr = body.take();
        return flatten(program, within, expr, level, is_tail);
    }
    let places = parts(program, expr).into_iter().map(|(_, timing, levels)| (timing, levels));
    let mut parts = Vec::from_iter(places).into_iter();
    expr.each_child_mut(|part| {
        let (timing, levels) = parts.next().expect("there is one for each child");
        flatten(program, within, part, level + levels, is_tail && timing == Timing::Tail)
    });
}

fn depth(program: &Program, expr: &Expr) -> usize {
    let depths =
        parts(program, expr).into_iter().map(|(part, _, levels)| levels + depth(program, part));
    depths.max().unwrap_or(0)
}

/// Each child, with how much further in its Rust stands.
fn parts<'a>(program: &Program, expr: &'a Expr) -> Vec<(&'a Expr, Timing, usize)> {
    let mut parts = Vec::new();
    program.each_part(expr, |part, timing| {
        let is_nested = match (expr, timing) {
            (Expr::Case { subject, arms }, Timing::Tail) => {
                let is_else = parts.len() == 2 && program.type_of(subject).is(TypeId::BOOL);
                arms.len() > 1 && !is_else
            }
            (Expr::Join { .. }, _) => parts.len() == 1,
            (_, Timing::Tail) => false,
            (_, Timing::First) => matches!(part, Expr::Let { .. } | Expr::Join { .. }),
            _ => !part.is_atom() && !part.is_built(),
        };
        parts.push((part, timing, usize::from(is_nested)));
    });
    parts
}

/// Whether it ends in no jump to a label outside it, and in no tail call of its own function.
fn stands_alone(expr: &Expr, within: FunctionId, is_tail: bool) -> bool {
    let free = expr.free_vars();
    let loops = |leaf: &&Expr| leaf.callee().is_some_and(|(callee, _)| callee == within);
    let leaves = |it: &Expr| matches!(it, Expr::Jump { label, .. } if free.contains(label));
    !(expr.any(leaves) || is_tail && expr.leaves().iter().any(loops))
}
