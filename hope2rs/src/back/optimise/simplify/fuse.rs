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
use super::summary::Usage;
use crate::core::{Expr, Program};

/// In a larger function, one cell is a small part of the work.
const LARGEST_FUSED: usize = 150;

impl Simplifier<'_, '_> {
    pub(super) fn fuse(&mut self, call: &mut Expr) -> bool {
        let Expr::Call { function, args, .. } = &*call else { return false };
        for (at, arg) in args.iter().enumerate() {
            let Expr::Call { function: producer, types, .. } = arg else { continue };
            if self.round.unfinished.contains(producer)
                || self.round.program.shared.contains(producer)
            {
                continue;
            }
            let (outer, inner) = (self.round.summary(*function), self.round.summary(*producer));
            let usage = &outer.params[at];
            let fits =
                usage.is_consumed && inner.is_producer && (usage.is_matched_first || !inner.skips);
            if fits
                && inner.size + outer.size.max(outer.size_of_arm * inner.constructor_leaves)
                    <= LARGEST_FUSED
            {
                let mut shapes = vec![Shape::Any; args.len()];
                shapes[at] = Shape::Produced(*producer, types.clone());
                return self.redirect(call, shapes);
            }
        }
        false
    }
}

/// The arguments are variables, but for the producer's call at position `at`.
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
            Expr::Call { args, .. } if args.get(at).is_some_and(|arg| arg.is_var(&param)) => {
                args[at] = call.clone()
            }
            _ => {}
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
