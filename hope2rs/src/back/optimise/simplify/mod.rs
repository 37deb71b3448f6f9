//! The simplifier: inlining, specialisation and the local rewrites that they lead to, after GHC's.
//!
//! ```text
//! let f = add_fn n in case (f 1, 2) of (x, _) => x      =>      1 + n
//! ```
//!
//! It rebuilds a function from the leaves up, so each rule looks at parts that are already simple.
//! Functions are taken callees first. What one pass over a function exposes, the next one finds.
//! All that adds code draws on one budget, in `Copies`.

mod bind;
mod budget;
mod call;
mod case;
mod fold;
mod fuse;
mod provenance;
mod specialise;
mod summary;

use std::rc::Rc;

pub(super) use budget::cost;
pub(super) use specialise::{Copies, unfold};

use super::{dead, float_in};
use crate::base::{Map, Set, reachable};
use crate::core::{CallGraph, Expr, FunctionId, Program, Var};
use bind::{Replacement, SharedCode};
use summary::Summary;

/// The most passes over one function in one round. What is left waits for the next round.
const PASSES: usize = 5;
/// The size to which inlining may bring a function. Past it, LLVM gains little and takes long.
const LARGEST: usize = 500;
/// How much code one pass over a function may inline, even if it then folds away. This bounds the
/// time: `twice twice twice twice succ 0` stays small all the way to its answer.
const FUEL: usize = 10 * LARGEST;

/// Runs a round, and says if anything changed. While it `is_early`, consumers stay small enough to
/// fuse.
pub(super) fn simplify(program: &mut Program, copies: &mut Copies, is_early: bool) -> bool {
    let graph = CallGraph::of(program);
    copies.budget.renew(program, &graph);
    // An export stays a plain call of its worker.
    let exports: Set<FunctionId> = program.exports.iter().map(|export| export.function).collect();
    let inlinable = &call::inlinable(program, &graph) - &copies.of_recursions;
    let first = program.roots().filter(|root| !copies.deferred.contains(root)).map(|root| root.0);
    let may_spend = reachable(first, |caller| graph.callees[caller].clone());
    let (mentions, summaries) = (graph.mentions(), Map::default());
    let mut round = Round {
        program,
        copies,
        is_early,
        inlinable,
        mentions,
        groups: graph.group_numbers(),
        summaries,
        unfinished: Set::default(),
    };
    let improved = graph.functions().filter(|id| !exports.contains(id)).map(|id| {
        let withheld = if may_spend.contains(&id.0) { 0 } else { round.copies.budget.left };
        round.copies.budget.left -= withheld;
        let changed = round.improve(id);
        round.copies.budget.left += withheld;
        changed
    });
    improved.fold(false, |any, this| any | this)
}

struct Round<'a> {
    program: &'a mut Program,
    copies: &'a mut Copies,
    is_early: bool,
    inlinable: Set<FunctionId>,
    /// How often each function was mentioned when the round began.
    mentions: Vec<usize>,
    groups: Vec<usize>,
    summaries: Map<FunctionId, Rc<Summary>>,
    /// The copies whose first simplification has not ended.
    unfinished: Set<FunctionId>,
}

impl Round<'_> {
    fn improve(&mut self, id: FunctionId) -> bool {
        let may_grow = !self.is_early
            || !self.program[id].body.any(|expr| expr.callee().is_some_and(|call| call.0 == id));
        for pass in 0..PASSES {
            let body = self.program[id].body.clone();
            let mut simplifier = Simplifier {
                round: self,
                within: id,
                uses: Map::default(),
                replacements: Map::default(),
                joins: Map::default(),
                built: Map::default(),
                matched: Vec::new(),
                may_grow,
                room: LARGEST.saturating_sub(body.size()),
                fuel: FUEL,
                depth: 0,
                changed: false,
            };
            simplifier.count_uses(&body);
            let mut body = simplifier.simplify(body);
            dead::sweep(&mut body);
            let changed = simplifier.changed | float_in::sink_lets(&mut body);
            self.program[id].body = body;
            self.summaries.swap_remove(&id);
            if !changed {
                return pass > 0;
            }
        }
        true
    }

    fn summary(&mut self, id: FunctionId) -> Rc<Summary> {
        self.summaries.entry(id).or_insert_with(|| Rc::new(Summary::of(self.program, id))).clone()
    }
}

struct Simplifier<'a, 'b> {
    round: &'a mut Round<'b>,
    within: FunctionId,
    /// How often each variable and label occurs in the code that is yet to be simplified.
    uses: Map<Var, usize>,
    replacements: Map<Var, Replacement>,
    /// The joins whose code goes in place of their jumps.
    joins: Map<Var, SharedCode>,
    /// The variables that are bound to a constructor or a `Partial` of atoms.
    built: Map<Var, Expr>,
    /// The variables that an enclosing `Case` has matched, each with what it was found to be.
    matched: Vec<(Var, Expr)>,
    may_grow: bool,
    /// How much larger the function may yet become.
    room: usize,
    /// What is left of `FUEL`.
    fuel: usize,
    /// How many inlined bodies enclose this point.
    depth: usize,
    changed: bool,
}

impl Simplifier<'_, '_> {
    fn simplify(&mut self, mut expr: Expr) -> Expr {
        match expr {
            Expr::Var(var) => self.variable(var),
            Expr::Let { var, value, body, .. } => {
                if self.uses_of(&var) == 0 {
                    return self.simplify(*body);
                }
                let value = self.simplify(*value);
                self.bind_all(vec![(var, value)], *body)
            }
            Expr::Case { subject, arms } => {
                let subject = self.simplify(*subject);
                self.case(subject, arms)
            }
            Expr::Join { label, params, shared, body } => self.join(label, params, *shared, *body),
            _ => {
                expr.each_child_mut(|child| *child = self.simplify(child.take()));
                self.rebuild(expr)
            }
        }
    }

    /// Rewrites an expression whose operands are simple.
    fn rebuild(&mut self, mut expr: Expr) -> Expr {
        let mut lets = Vec::new();
        if !matches!(expr, Expr::Prim { .. } | Expr::LetRec { .. }) {
            expr.each_child_mut(|operand| {
                bind::float_lets(operand, &mut lets);
                self.reuse(operand);
            });
        }
        let rebuilt = match expr {
            Expr::Call { .. } | Expr::Partial { .. } => self.call(expr),
            Expr::Apply { function, arg } => self.apply(*function, *arg),
            Expr::Jump { label, args } => self.jump(label, args),
            Expr::Prim { .. } | Expr::List { .. } | Expr::Text(_) => {
                fold::fold(self.round.program, expr)
            }
            other => other,
        };
        bind::under(lets, rebuilt)
    }

    fn count_uses(&mut self, expr: &Expr) {
        expr.walk(&mut |inner| match inner {
            Expr::Var(var) | Expr::Jump { label: var, .. } => {
                *self.uses.entry(var.clone()).or_default() += 1
            }
            _ => {}
        })
    }

    fn uses_of(&self, var: &Var) -> usize {
        self.uses.get(var).copied().unwrap_or(0)
    }

    /// What the expression is known to be: itself, or the constructor or `Partial` that it names.
    fn known<'e>(&'e self, expr: &'e Expr) -> &'e Expr {
        let Expr::Var(var) = expr else { return expr };
        let matched =
            || self.matched.iter().rev().find(|(other, _)| other == var).map(|(_, value)| value);
        self.built.get(var).or_else(matched).unwrap_or(expr)
    }
}
