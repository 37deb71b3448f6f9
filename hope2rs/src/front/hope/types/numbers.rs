//! Numerals and arithmetic, which serve both `num` and `int`.
//!
//! A `number` is an unknown that unifies only with those two, as in Elm. Whatever is still one at
//! the end of a statement is a `num`. In a program without `int` it is a `num` from the start.

use super::graph::Node;
use super::{Inference, Ty};
use crate::base::Set;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::core::TypeId;
use crate::front::hope::environment::{Function, NodeId};
use crate::front::hope::syntax::Numeral;

/// Where a clause has numbers, for the checks that wait until their types are known.
#[derive(Default)]
pub(super) struct Numbers {
    numerals: Vec<(Numeral, Span, Ty)>,
    pub patterns: Vec<(NodeId, Ty)>,
}

impl Inference<'_> {
    /// Whether a number here can be anything but a `num`.
    fn has_choice(&self) -> bool {
        self.graph.scope.env.has_int() || !self.graph.rigid_numbers.is_empty()
    }

    pub(super) fn numeral(&mut self, numeral: Numeral, span: Span) -> Ty {
        let ty = match numeral.is_digits && self.has_choice() {
            true => self.graph.number(),
            false => self.graph.named(TypeId::NUM, &[]),
        };
        self.numbers.numerals.push((numeral, span, ty));
        ty
    }

    /// A fresh copy of a function's type and its arguments, if it has a `number` to choose.
    pub(super) fn instantiate_general(&mut self, function: &Function) -> Option<(Ty, Vec<Ty>)> {
        let general = function.general.as_ref().filter(|_| self.has_choice())?;
        let variable = |at| match at < function.scheme.params.len() {
            true => self.graph.unknown(),
            false => self.graph.number(),
        };
        let args: Vec<Ty> = (0..general.params.len()).map(variable).collect();
        Some((self.graph.build(&general.ty, &args), args))
    }

    /// Decides the numbers that are left, and refuses each numeral that its type cannot hold.
    pub(super) fn decide_numbers(&mut self) {
        self.graph.default_numbers();
        let is_too_large =
            |(numeral, _, ty): &&(Numeral, _, _)| numeral.int.is_none() && self.may_be_int(*ty);
        let too_large = self.numbers.numerals.iter().find(is_too_large).map(|&(_, span, _)| {
            Diagnostic::error(span, "this numeral is too large for an `int`")
                .note(format!("the largest is {0}, and the least is `0 - {0} - 1`", i64::MAX))
        });
        self.errors.extend(too_large);
    }

    pub(super) fn int_patterns(&self) -> Set<NodeId> {
        let patterns = self.numbers.patterns.iter();
        patterns.filter(|(_, ty)| self.may_be_int(*ty)).map(|(id, _)| *id).collect()
    }

    pub(super) fn rounded_numerals(&self) -> Vec<(Span, f64)> {
        let numerals = self.numbers.numerals.iter();
        let rounded =
            numerals.filter(|(numeral, _, ty)| numeral.is_rounded && !self.is(*ty, TypeId::INT));
        rounded.map(|(numeral, span, _)| (*span, numeral.num)).collect()
    }

    fn may_be_int(&self, ty: Ty) -> bool {
        self.graph.is_number(ty) && !self.is(ty, TypeId::NUM)
    }

    pub(super) fn is(&self, ty: Ty, id: TypeId) -> bool {
        self.graph.head(ty).is_some_and(|head| head.id == id)
    }

    /// Whether both are numbers, and one is still free to be what the other is.
    pub(super) fn numbers_agree(&self, first: Ty, second: Ty) -> bool {
        let both = [first, second];
        both.iter().all(|&ty| self.graph.is_number(ty))
            && both.iter().any(|&ty| matches!(self.graph.node(ty), Node::Number))
    }

    /// The cure for one kind of number where another is expected.
    pub(super) fn number_cure(&self, expected: Ty, found: Ty) -> Option<&'static str> {
        if !self.graph.is_number(expected) || !self.graph.is_number(found) {
            return None;
        }
        Some(match (self.graph.head(expected), self.graph.head(found)) {
            (Some(wanted), Some(_)) if wanted.id == TypeId::NUM => {
                "`int` and `num` never mix: `to_num` converts, and `div` divides two `int`s"
            }
            (Some(_), Some(_)) => {
                "`int` and `num` never mix: `to_int` converts a whole number, as in `to_int(floor x)`"
            }
            _ => "a `number` may be a `num` or an `int`, so it has only what both of them have",
        })
    }
}
