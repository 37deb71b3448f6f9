//! Speculative evaluation (Ennals and Peyton Jones, 2003): thunks that are tried at once.
//!
//! ```text
//! tail xs      =>      Lazy::attempt(xs, |xs| Some(match xs.peek()? { ... }), |xs| ...)
//! ```
//!
//! `tail xs`, or the sum of two vectors, costs less than its thunk if all that it looks at is
//! already evaluated. Whether that is so shows only on the way. So such code is written twice: once
//! to read through borrowed cells and give up at the first that is not ready, or at anything that
//! would fail, and once as the thunk that is made then.

use proc_macro2::TokenStream;
use quote::quote;

use super::block::Flow;
use super::scope::{Holding, Scope};
use super::{Frame, Live, Writer};
use crate::back::emit::code::{Code, captures};
use crate::back::emit::statements::Local;
use crate::core::{Expr, Prim};

/// The most nodes, and new cells, of a speculation: the work lost if its value is never needed.
const LARGEST: usize = 40;
const MOST_CELLS: usize = 4;

impl Writer<'_> {
    pub(super) fn is_worth_attempting(&self, expr: &Expr) -> bool {
        let allocates =
            |inner: &Expr| matches!(inner, Expr::Construct { fields, .. } if !fields.is_empty());
        (self.cx.program.is_optimised || expr.is_int_arithmetic())
            && expr.size() <= LARGEST
            && expr.count(allocates) <= MOST_CELLS
            && expr.leaves().iter().any(|leaf| !leaf.fails())
            && self.is_quick(expr)
    }

    fn is_quick(&self, expr: &Expr) -> bool {
        let mut is_quick = match expr {
            _ if expr.fails() => return true,
            Expr::Var(_) | Expr::Num(_) | Expr::Int(_) | Expr::Char(_) => true,
            Expr::Construct { .. } | Expr::Let { .. } => true,
            // What this function has only just put off is unlikely to be ready.
            Expr::Case { subject, .. } => {
                subject.as_var().is_none_or(|var| !self.put_off.contains(var))
            }
            Expr::Prim { prim, args, .. } => self.cx.program.cost_of(prim, args).is_some(),
            _ => false,
        };
        expr.each_child(|child| is_quick = is_quick && self.is_quick(child));
        is_quick
    }

    /// A Rust closure that takes a reference to what the expression captures, and may give its cell.
    pub(super) fn attempt(&mut self, expr: &Expr) -> TokenStream {
        let inner = Scope::of_captures(&self.scope, &expr.free_vars(), Holding::Lent);
        let bound: Vec<(Local, bool)> = (inner.bindings.values())
            .map(|binding| (binding.local.clone(), binding.holding == Holding::Copied))
            .collect();
        let frame = Frame { is_attempt: true, ..Frame::default() };
        let cell = self.nested(inner, frame, |this| this.cell(expr, &Live::default()));

        let patterns = bound.iter().map(|(local, _)| local.pattern());
        let pattern = if bound.iter().any(|(local, is_copy)| *is_copy && local.is_used()) {
            let modes = bound
                .iter()
                .map(|(local, is_copy)| (!is_copy && local.is_used()).then(|| quote!(ref)));
            let fields = captures(modes.zip(patterns).map(|(mode, name)| quote!(#mode #name)));
            quote!(&#fields)
        } else {
            captures(patterns)
        };
        let some = self.cx.names.prelude(quote!(option::Option), "Some");
        quote!(|#pattern| #some(#cell))
    }

    /// A `Lazy<T>`, found now. Where the expression ends in a variable, it is that variable's cell.
    pub(super) fn cell(&mut self, expr: &Expr, after: &Live) -> Code {
        self.enclosed(expr, &Flow::CELL, after)
    }

    /// The primitives that could fail, as an attempt writes them.
    pub(super) fn attempted_prim(&mut self, expr: &Expr, after: &Live) -> Option<Code> {
        let Expr::Prim { prim, args, .. } = expr else { return None };
        let function = match (prim, &args[..]) {
            _ if prim.always_fails() => return Some(Code::atom(quote!(rt::give_up()?))),
            (_, [_, Expr::Num(divisor)]) if *divisor != 0.0 => return None,
            (Prim::Divide, _) => quote!(try_divide),
            (Prim::Div, _) => quote!(try_div),
            (Prim::Mod, _) => quote!(try_modulo),
            (Prim::Chr, _) => quote!(try_chr),
            _ => return None,
        };
        let args = self.operands(args, after);
        Some(Code::atom(quote!(rt::#function(#(#args),*)?)))
    }
}
