//! Inlining and beta reduction.
//!
//! ```text
//! apply(add_fn n, x)      =>      add_fn(n, x)      =>      x + n
//! ```

use super::Simplifier;
use super::bind::{Lets, under};
use super::budget::cost;
use super::fold::SHORT_LIST;
use super::summary::Usage;
use crate::back::optimise::constants::is_scalar_constant;
use crate::base::Set;
use crate::core::{CallGraph, ConstructorId, Expr, FunctionId, Prim, Program, Type};

/// The size of a body that is inlined even with no room left, if it makes one call at most.
const WRAPPER: usize = 2;
/// The size of a body that is inlined anywhere: about a line of Hope.
const SMALL: usize = 20;
/// The size that is inlined where an argument decides a branch or a call, so that much will go.
const PROMISING: usize = 60;
/// The size that is inlined at a function's only use, which adds no code. A larger one reads better
/// under its own name, and LLVM inlines it anyway.
const USED_ONCE: usize = 120;
/// The size that is inlined at the only use, if that may turn tail calls into a loop.
const CLOSES_LOOP: usize = 300;
/// The most code that a recursion may unwind to: a few steps of a small function.
const UNWOUND: usize = 100;
/// The most nested inlinings. Self-application can unfold for ever with no recursive function.
const DEEPEST: usize = 16;

/// The functions that may be inlined. Every cycle of calls keeps one that may not: its loop breaker.
pub(super) fn inlinable(program: &Program, graph: &CallGraph) -> Set<FunctionId> {
    let (mut inlinable, mut called_early) = (Set::default(), Set::<usize>::default());
    for id in graph.functions() {
        let callees = &graph.callees[id.0];
        // A cycle through a loop breaker needs no second one, so a breaker's calls do not count.
        if !called_early.contains(&id.0) && !callees.contains(&id.0) && !program.is_fixed(id) {
            inlinable.insert(id);
            called_early.extend(callees);
        }
    }
    inlinable
}

impl Simplifier<'_, '_> {
    /// Simplifies a `Call` or a `Partial` whose arguments are simple.
    pub(super) fn call(&mut self, mut call: Expr) -> Expr {
        loop {
            call = match call {
                Expr::Call { function, types, args } if self.should_inline(function, &args) => {
                    return self.inline(function, &types, args);
                }
                other => other,
            };
            if !self.specialise(&mut call) && !self.fuse(&mut call) {
                return self.call_of_case(call);
            }
            self.changed = true;
        }
    }

    pub(super) fn apply(&mut self, mut function: Expr, mut arg: Expr) -> Expr {
        if matches!((&function, self.known(&function)), (Expr::Var(_), Expr::Partial { .. })) {
            function = self.known(&function).clone();
        }
        let applied = match function {
            Expr::Partial { function, types, mut args } => {
                args.push(arg);
                self.call(self.round.program.call_or_partial(function, types, args))
            }
            Expr::Prim { prim: Prim::Describe(..), mut args, .. } => {
                self.apply(args.swap_remove(0), arg)
            }
            Expr::Call { function: callee, types, mut args } => {
                let Some((function, types)) = self.with_one_more_parameter(callee, &types) else {
                    return Expr::apply(Expr::Call { function: callee, types, args }, arg);
                };
                args.push(arg);
                self.call(Expr::Call { function, types, args })
            }
            Expr::Let { .. } | Expr::LetRec { .. } | Expr::Case { .. } | Expr::Join { .. } => {
                let (ty, mut lets) = (self.round.program.type_of(&function), Lets::new());
                self.name(&mut arg, &mut lets);
                function.map_leaves(&ty.arguments()[1], &mut |leaf| self.apply(leaf, arg.clone()));
                under(lets, function)
            }
            _ => return Expr::apply(function, arg),
        };
        self.changed = true;
        applied
    }

    fn should_inline(&mut self, function: FunctionId, args: &[Expr]) -> bool {
        if function == self.within || self.depth == DEEPEST || self.fuel == 0 {
            return false;
        }
        // It may have become recursive since the round began.
        if !self.round.inlinable.contains(&function) || self.round.summary(function).calls_itself {
            return self.unwinds(function, args);
        }
        let program = &*self.round.program;
        if is_scalar_constant(program, function, &program[function].body) {
            return false;
        }
        let calls = program[function]
            .body
            .count(|expr| matches!(expr, Expr::Call { .. } | Expr::Apply { .. }));
        let summary = self.round.summary(function);
        if summary.size <= WRAPPER && calls <= 1 {
            return true;
        }
        if self.is_only_use(function) {
            let limit = if self.may_close_loop(function) { CLOSES_LOOP } else { USED_ONCE };
            return summary.size <= limit.min(self.room);
        }
        let decides = |(arg, param): (&Expr, &Usage)| {
            param.is_inspected && !param.is_stored && self.known(arg).is_built()
        };
        let is_promising = args.iter().zip(&summary.params).any(decides);
        let limit = if is_promising { PROMISING } else { SMALL };
        summary.weight <= limit.min(self.room_in_budget())
    }

    pub(super) fn has_room_for(&mut self, function: FunctionId) -> bool {
        let room = SMALL.min(self.room_in_budget());
        self.depth < DEEPEST && self.fuel > 0 && self.round.summary(function).size <= room
    }

    /// The largest body that may be added here. A node costs about three.
    fn room_in_budget(&self) -> usize {
        self.room.min(self.round.copies.budget.left / 3)
    }

    fn may_close_loop(&self, function: FunctionId) -> bool {
        let group = |id: FunctionId| self.round.groups.get(id.0);
        let leaves = self.round.program[function].body.leaves();
        let mut callees = leaves.iter().filter_map(|leaf| leaf.callee());
        callees.any(|(callee, _)| callee == self.within || group(callee) == group(function))
    }

    fn is_only_use(&self, function: FunctionId) -> bool {
        self.round.mentions.get(function.0) == Some(&1) && self.depth == 0 && self.may_grow
    }

    /// Whether the call recurses over a small structure that is written out, which inlining uses up.
    fn unwinds(&mut self, function: FunctionId, args: &[Expr]) -> bool {
        if args.iter().all(|arg| written_depth(arg).is_none()) || !self.is_settled(function) {
            return false;
        }
        let summary = self.round.summary(function);
        args.iter().zip(&summary.params).any(|(arg, usage)| {
            let fits = |depth: usize| {
                self.depth + depth < DEEPEST && summary.size_of_arm * depth <= UNWOUND
            };
            // `"message" <> rest` is one thunk, and unwound it is a cell for each letter.
            let builds_text =
                summary.is_producer && matches!(arg, Expr::Text(text) if text.len() > SHORT_LIST);
            usage.shrinks
                && !builds_text
                && usage.is_matched_first
                && summary.size <= self.room_in_budget()
                && written_depth(arg).is_some_and(fits)
        })
    }

    pub(super) fn inline(&mut self, function: FunctionId, types: &[Type], args: Vec<Expr>) -> Expr {
        let (params, body) = self.round.program[function].instantiate(types);
        self.count_uses(&body);
        self.fuel = self.fuel.saturating_sub(1 + body.size());
        let room = self.room;
        self.room = self.room.saturating_sub(body.size());
        let replaced = 1 + args.iter().map(Expr::size).sum::<usize>();
        let is_free = self.is_only_use(function);
        if is_free {
            // Any other call of it must be in code that has been copied since the round began.
            self.round.mentions[function.0] += 1;
        }
        // A function argument may be a copy that `apply` has only just made, and not paid for.
        let paid = args.iter().filter(|arg| !matches!(arg, Expr::Partial { .. })).map(cost);
        let credit = self.round.copies.budget.left + 2 + paid.sum::<usize>();
        self.changed = true;
        self.depth += 1;
        let inlined = self.bind_all(params.into_iter().zip(args).collect(), body);
        self.depth -= 1;
        let size = inlined.size();
        self.room = (room + replaced).saturating_sub(size);
        if !is_free {
            let budget = &mut self.round.copies.budget;
            budget.left = budget.left.min(credit.saturating_sub(cost(&inlined)));
        }
        inlined
    }
}

/// How many constructors are written along the last field. A list counts only if it is whole.
fn written_depth(data: &Expr) -> Option<usize> {
    match data {
        Expr::Text(text) => Some(text.len()),
        Expr::List { items, tail } => Some(items.len() + written_depth(tail)?),
        Expr::Construct { constructor: ConstructorId::CONS, fields, .. } => {
            Some(1 + written_depth(&fields[1])?)
        }
        Expr::Construct { fields, .. } => {
            Some(1 + fields.last().and_then(written_depth).unwrap_or(0))
        }
        _ => None,
    }
}
