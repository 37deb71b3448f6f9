//! Local type inference, as rustc will do it: whether an expression's type shows in the expression
//! alone. Where it does not, the type is written out.
//!
//! ```text
//! let n = 1.0;                     let xs: List<f64> = Nil;
//! ```

use super::Writer;
use crate::core::{Expr, Prim, Type, TypeId};

impl Writer<'_> {
    pub(super) fn is_evident(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Construct { constructor, types, fields } => {
                let declared = &self.cx.program.types.constructor(*constructor).fields;
                self.are_inferred(types.len(), declared.iter(), fields)
            }
            Expr::List { items, tail } => {
                self.is_evident(tail) || items.iter().any(|item| self.is_evident(item))
            }
            Expr::Prim { prim: Prim::Cast(ty), args, .. } => {
                ty.is(TypeId::ERASED) || self.is_evident(&args[0])
            }
            Expr::Prim { prim: Prim::Describe(..), args, .. } => self.is_evident(&args[0]),
            Expr::Prim { prim, .. } => !prim.always_fails(),
            Expr::Lambda { body, .. } => self.is_evident(body),
            Expr::Let { .. } | Expr::LetRec { .. } | Expr::Case { .. } | Expr::Join { .. } => {
                expr.leaves().into_iter().any(|leaf| self.is_evident(leaf))
            }
            _ => true,
        }
    }

    /// Whether a call's type arguments follow from its arguments.
    pub(super) fn are_types_evident(&self, call: &Expr) -> bool {
        let Expr::Call { function, types, args } = call else { return true };
        self.are_inferred(
            types.len(),
            self.cx.program[*function].params.iter().map(|param| param.ty()),
            args,
        )
    }

    fn are_inferred<'t>(
        &self,
        count: usize,
        declared: impl Iterator<Item = &'t Type>,
        args: &[Expr],
    ) -> bool {
        let mut open: Vec<usize> = (0..count).collect();
        for (ty, arg) in declared.zip(args) {
            if open.iter().any(|&index| ty.mentions_param(index)) && self.is_evident(arg) {
                open.retain(|&index| !ty.mentions_param(index));
            }
        }
        open.is_empty()
    }
}
