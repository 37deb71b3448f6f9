//! Deforestation (Wadler, 1990): fuses a function that takes a structure apart with the one that
//! builds it, so that the structure is never made.
//!
//! ```text
//! sum(map_f(xs))      =>      sum_map(xs) = case xs of nil => 0 | x :: rest => f x + sum_map(rest)
//! ```
//!
//! The fused function is the producer's body with the consumer applied to each leaf. At a leaf that
//! is a constructor the consumer is unfolded, and the two cancel. What is left of them is again
//! `sum(map_f(rest))`, which is a call of the fused function.

use super::Simplifier;
use super::bind::under;
use super::specialise::{CallShape, Shape, unfold};
use super::summary::{Summary, Usage};
use crate::core::{Arm, Expr, FunctionId, Program, Var};

/// The size of the largest fused function. In a larger, one cell is a small part of the work.
const LARGEST_FUSED: usize = 150;

impl Simplifier<'_, '_> {
    pub(super) fn fuse(&mut self, call: &mut Expr) -> bool {
        let Expr::Call { function, args, .. } = &*call else { return false };
        for (at, arg) in args.iter().enumerate() {
            let Expr::Call { function: producer, types, .. } = arg else { continue };
            if self.is_settled(*producer)
                && fit(&self.round.summary(*function), at, &self.round.summary(*producer))
            {
                let mut shapes = vec![Shape::Any; args.len()];
                shapes[at] = Shape::Produced(*producer, types.clone());
                return self.redirect(call, shapes);
            }
        }
        false
    }

    /// Whether a match on this call of a producer gives the rest of the structure to a consumer. With
    /// the producer unfolded once, those two can fuse.
    pub(super) fn feeds_a_consumer(&mut self, producer: FunctionId, arms: &[Arm]) -> bool {
        if producer == self.within || !self.is_settled(producer) {
            return false;
        }
        let inner = self.round.summary(producer);
        let (may_unfold, mut takers) = (inner.is_producer && !inner.skips, Vec::new());
        for Arm { pattern, body } in arms.iter().filter(|_| may_unfold) {
            let is_rest = |var: &Var| pattern.vars().contains(var) && self.uses_of(var) > 0;
            body.walk(&mut |expr| {
                let Expr::Call { function, args, .. } = expr else { return };
                let rests = (0..args.len()).filter(|&at| args[at].as_var().is_some_and(is_rest));
                takers.extend(rests.map(|at| (*function, at)));
            });
        }
        takers.into_iter().any(|(consumer, at)| {
            self.is_settled(consumer) && fit(&self.round.summary(consumer), at, &inner)
        })
    }

    /// Whether the body of the function may be unfolded.
    pub(super) fn is_settled(&self, function: FunctionId) -> bool {
        !self.round.unfinished.contains(&function) && !self.round.program.is_fixed(function)
    }
}

fn fit(consumer: &Summary, at: usize, producer: &Summary) -> bool {
    let usage = &consumer.params[at];
    let unfolded = consumer.size.max(consumer.size_of_arm * producer.constructor_leaves);
    usage.is_consumed
        && producer.is_producer
        && (usage.is_matched_first || !producer.skips)
        && producer.size + unfolded <= LARGEST_FUSED
}

/// The body of a fused function. The arguments are variables, but for the producer's call at `at`.
pub(super) fn fused_body(
    program: &Program,
    consumer: &CallShape,
    mut args: Vec<Expr>,
    at: usize,
    usage: &Usage,
) -> Expr {
    let (function, types) = (consumer.function, &consumer.types);
    let Expr::Call { function: producer, types: its_types, args: its_args } = args[at].take()
    else {
        unreachable!("the shape is that of a call")
    };
    let mut produced = unfold(program, producer, &its_types, its_args.clone());
    // A consumer that may not need the structure must be the one to start.
    if !usage.is_matched_first {
        let (mut params, mut body) = program[function].instantiate(types);
        let (param, call) = (
            params.remove(at),
            Expr::Call { function: producer, types: its_types, args: its_args },
        );
        body.rewrite(&mut |expr| match expr {
            Expr::Case { subject, .. } if subject.is_var(&param) => {
                **subject = produced.duplicate()
            }
            _ => expr.each_child_mut(|child| {
                if child.is_var(&param) {
                    *child = call.clone();
                }
            }),
        });
        args.remove(at);
        return under(params.into_iter().zip(args).collect(), body);
    }
    produced.map_leaves(&program[function].result.instantiate(types), &mut |leaf| {
        let (mut args, is_built) = (args.clone(), matches!(leaf, Expr::Construct { .. }));
        args[at] = leaf;
        if is_built {
            unfold(program, function, types, args)
        } else {
            Expr::Call { function, types: types.clone(), args }
        }
    });
    produced
}
