//! Moves an error to the part of an equation that contradicts its declaration.
//!
//! In `(x, 1) :: encode xs`, reading from the left makes the pair decide the list's type, and blames
//! `encode xs` for having the declared one. So a faulty equation is inferred again, with the type
//! that is expected of each constructor known before its arguments are read.

use super::mismatch::Reason;
use super::{Inference, Ty};
use crate::core::TypeId;
use crate::front::hope::environment::{Term, Value};

impl Inference<'_> {
    /// Gives a constructor or `<>` of type `ty` the result that is expected of it after so many
    /// arguments, and says whether it has. Only the second reading does so.
    pub(super) fn expect_result(
        &mut self,
        head: &Term,
        ty: Ty,
        arguments: usize,
        expected: Ty,
    ) -> bool {
        let builds = |value: Value| {
            matches!(value, Value::Constructor(_)) || &**self.graph.scope.env.name_of(value) == "<>"
        };
        self.is_second_reading
            && self.uses.get(&head.id).is_some_and(|(value, _)| builds(*value))
            && (0..arguments)
                .try_fold(ty, |ty, _| self.graph.result_of(ty))
                .is_some_and(|result| self.graph.unify(expected, result))
    }

    /// Points from the errors since the `first` to the declaration that has led to them.
    pub(super) fn cite_declaration(&mut self, first: usize, reason: Reason) {
        let Reason::Declared(function) = reason else { return };
        for error in self.errors.split_off(first) {
            let is_cited =
                error.related.iter().any(|(span, _)| *span == self.graph.scope.env[function].span);
            self.errors.push(if is_cited {
                error
            } else {
                self.cite(error, Value::Function(function))
            });
        }
    }

    /// Makes one error of those since the `first`, if the halves of a pair are only in the wrong order.
    pub(super) fn blame_order(
        &mut self,
        first: usize,
        pair: &Term,
        halves: [&Term; 2],
        expected: Ty,
        reason: Reason,
    ) {
        if self.errors.len() != first + 2 {
            return;
        }
        let found = halves.map(|half| self.terms.iter().rfind(|(term, _)| term.id == half.id));
        let [Some(&(_, left)), Some(&(_, right))] = found else { return };
        let swapped = self.graph.named(TypeId::PAIR, &[right, left]);
        let is_whole = |at: usize| self.errors[first + at].span == halves[at].span;
        if is_whole(0) && is_whole(1) && self.graph.would_unify(expected, swapped) {
            self.errors.truncate(first);
            let found = self.graph.named(TypeId::PAIR, &[left, right]);
            self.mismatch(expected, found, pair.span, reason);
            if let Some(error) = self.errors.get_mut(first) {
                error.notes.retain(|note| note.starts_with('`'));
                error.help = Some("the two components are the wrong way round".into());
            }
        }
    }
}
