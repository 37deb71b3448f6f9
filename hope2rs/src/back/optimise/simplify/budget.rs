//! The budget for all that adds code: inlining, specialising, fusing and rotating.
//!
//! It is counted in *cost*, which follows the number of tokens that a piece of Core will become.

use crate::core::{CallGraph, Expr, Function, Program};

/// What a program may gain, in per cent of its first cost. The emitter writes some code twice, and
/// the whole must stay within three times the plain Rust.
const GROWTH: usize = 160;
/// What a program may gain besides, since the smallest need more than their share to fuse at all. It
/// is at most a quarter of the cost, so that the ceiling stays below three times.
const HEAD_START: usize = 100;
/// What a large program may gain, unless half its cost is more. Past this, copies of combinators go
/// on adding to the build, and take little off the run.
const MOST_ADDED: usize = 7500;
/// What is set aside for copies of the library's functions, unless an eighth of the cost is less.
/// Callees are served first, and would leave nothing for the `foldl` of the outermost loop.
const RESERVE: usize = 600;

#[derive(Default, Clone, Copy)]
pub(super) struct Budget {
    /// The cost to which the program may be brought.
    ceiling: usize,
    /// What may yet be added in this round.
    pub left: usize,
    /// What is left of the reserve. It is not renewed.
    reserve: usize,
}

impl Budget {
    pub fn of(program: &Program) -> Budget {
        let cost = cost_of_program(program, &CallGraph::of(program));
        let added = (cost * GROWTH / 100 + HEAD_START.min(cost / 4)).min(MOST_ADDED.max(cost / 2));
        let reserve = RESERVE.min(cost / 8);
        Budget { ceiling: cost + added - reserve, left: added - reserve, reserve }
    }

    /// Gives up half of what is left.
    pub fn halve(&mut self) {
        self.ceiling -= self.left / 2;
        self.left -= self.left / 2;
    }

    /// Starts a round. The code that has gone out of use makes room for more.
    pub fn renew(&mut self, program: &Program, graph: &CallGraph) {
        self.left = self.ceiling.saturating_sub(cost_of_program(program, graph));
    }

    /// Takes this much, if there is so much left.
    pub fn spend(&mut self, cost: usize) -> bool {
        self.left.checked_sub(cost).map(|left| self.left = left).is_some()
    }

    /// As `spend`, from the reserve.
    pub fn spend_reserve(&mut self, cost: usize) -> bool {
        self.reserve.checked_sub(cost).map(|left| self.reserve = left).is_some()
    }
}

fn cost_of_program(program: &Program, graph: &CallGraph) -> usize {
    graph.functions().map(|id| cost_of_function(&program[id])).sum()
}

pub(super) fn cost_of_function(function: &Function) -> usize {
    cost_of_signature(function.params.len()) + cost(&function.body)
}

pub(super) fn cost_of_signature(params: usize) -> usize {
    6 + 3 * params
}

pub(in crate::back::optimise) fn cost(expr: &Expr) -> usize {
    let is_call = |expr: &Expr| matches!(expr, Expr::Call { .. } | Expr::Apply { .. });
    let mut cost = 0;
    expr.walk(&mut |node| {
        cost += match node {
            // A closure names each capture three times, and has a typed parameter.
            Expr::Partial { args, .. } => 7 + args.len(),
            Expr::Lambda { .. } => 7,
            Expr::Case { arms, .. } => 2 * arms.len(),
            Expr::Apply { arg, .. } if arg.is_atom() => 3,
            // Its argument is a thunk.
            Expr::Apply { .. } => 8,
            // So is each argument that is itself a call.
            Expr::Call { args, .. } => 2 + 6 * args.iter().filter(|&arg| is_call(arg)).count(),
            // Arithmetic that waits is a thunk and a speculation, each with its own captures.
            Expr::Construct { fields, .. } => {
                2 + 16 * fields.iter().filter(|field| matches!(field, Expr::Prim { .. })).count()
            }
            Expr::Let { .. } => 2,
            _ => 1,
        }
    });
    cost
}
