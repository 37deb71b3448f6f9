//! Closure conversion: thunks and lambdas, each with the tuple of what it captures.
//!
//! ```text
//! f(x, y)      =>      thunk((x, y), |(x, y)| f(x, y))
//! n + 1        =>      cheap(n, |n| n + 1.0)
//! ```
//!
//! A thunk costs more than a little arithmetic. So an expression that is cheap and cannot fail is
//! computed at once, if the variables that it reads turn out to be evaluated.

use std::mem;

use proc_macro2::TokenStream;
use quote::quote;

use super::block::Flow;
use super::scope::{Holding, Scope};
use super::{Frame, Live, Writer};
use crate::back::emit::code::{Code, captures, string};
use crate::back::emit::conventions::Form;
use crate::back::emit::spelling::identifier;
use crate::back::emit::statements::Local;
use crate::core::{Conditions, Expr, Prim, Type, Var};

impl Writer<'_> {
    /// Writes an expression as a `Lazy<T>`.
    pub(super) fn lazy(&mut self, expr: &Expr, after: &Live) -> Code {
        let lazy = self.cx.names.runtime("Lazy");
        match expr {
            Expr::Var(var) => return self.owned(var, Form::Lazy, after),
            _ if self.frame.is_attempt => return self.cell(expr, after),
            Expr::Text(text) => return lazy_text(text),
            Expr::Prim { prim: Prim::Constant(ty), args, .. } => {
                return self.constant(&args[0], ty);
            }
            _ => {}
        }
        if let Some((pair, side)) = expr.as_half().filter(|(pair, _)| self.scope.is_cell(pair)) {
            let (pair, side) =
                (self.owned(pair, Form::Lazy, after), identifier(["left", "right"][side]));
            return Code::atom(quote!(#pair.#side()));
        }
        let needs = self.cx.program.cheap_if(expr);
        let is_met = |needs: &Conditions| {
            needs.not_zero.is_empty() && !needs.evaluated.iter().any(|var| self.scope.is_cell(var))
        };
        if needs.as_ref().is_some_and(is_met) {
            let value = self.value(expr, after);
            let has_cell = matches!(expr, Expr::Construct { fields, .. } if !fields.is_empty());
            if self.frame.runs_once && has_cell {
                return Code::call(quote!(rt::kept), &[value]);
            }
            return self.ready(value);
        }
        if needs.is_some_and(|needs| self.is_plain_arithmetic(expr, &needs)) {
            return self.arithmetic(expr, after);
        }
        let steps = self.cx.recursion.tails.cycle_of_code(expr).is_some();
        let attempt = self.is_worth_attempting(expr).then(|| self.attempt(expr)).into_iter();
        let thunk = match (attempt.len(), steps) {
            (0, false) if self.only_converts(expr) => quote!(#lazy::converted),
            (0, false) => self.cx.names.short("thunk"),
            (0, true) => quote!(#lazy::stepping),
            (_, false) => quote!(#lazy::attempt),
            (_, true) => quote!(#lazy::attempt_step),
        };
        let frame = Frame { steps, ..Frame::default() };
        let (captured, code) = self.suspended(expr, None, expr, frame, after);
        Code::atom(quote!(#thunk(#captured, #(#attempt,)* #code)))
    }

    /// Whether the expression is the value of a cell, at another spelling of its type.
    fn only_converts(&self, expr: &Expr) -> bool {
        let program = self.cx.program;
        match expr {
            Expr::Var(var) => self.scope.is_cell(var),
            Expr::Prim { prim: Prim::Cast(to), args, .. } => {
                !to.holds_erased()
                    && !program.type_of(&args[0]).holds_erased()
                    && self.only_converts(&args[0])
            }
            Expr::Call { function, args, .. } if program.conversions.contains(function) => {
                args.first().is_some_and(|value| self.only_converts(value))
            }
            _ => false,
        }
    }

    /// Whether the expression cannot fail, and evaluates each of a few variables in turn.
    fn is_plain_arithmetic(&self, expr: &Expr, needs: &Conditions) -> bool {
        /// The runtime's `Operands` has tuples up to this size.
        const MOST_OPERANDS: usize = 4;
        let is_plain = |inner: &Expr| {
            inner.is_atom() || matches!(inner, Expr::Prim { .. } | Expr::Let { strict: true, .. })
        };
        needs.not_zero.is_empty()
            && needs.evaluated.len() <= MOST_OPERANDS
            && !expr.any(|inner| !is_plain(inner))
    }

    fn arithmetic(&mut self, expr: &Expr, after: &Live) -> Code {
        let (mut inner, operands) = self.capture(expr, after);
        for binding in inner.bindings.values_mut() {
            (binding.form, binding.holding) = (Form::Value, Holding::Copied);
        }
        let locals: Vec<Local> =
            inner.bindings.values().map(|binding| binding.local.clone()).collect();
        let body = self.nested(inner, Frame::default(), |this| this.result(expr));
        let parameters = captures(locals.iter().map(Local::pattern));
        let cheap = self.cx.names.short("cheap");
        Code::atom(quote!(#cheap(#operands, |#parameters| #body)))
    }

    /// A `Lazy<T>` that is already evaluated. Where it stands for a thunk, it is plain data.
    pub(super) fn constant(&mut self, value: &Expr, ty: &Type) -> Code {
        if let Expr::Text(text) = value {
            return lazy_text(text);
        }
        let ty = (!self.is_evident(value)).then(|| self.cx.ty(ty)).into_iter();
        let frame = Frame { runs_once: true, ..Frame::default() };
        let value = self.nested(Scope::default(), frame, |this| this.result(value));
        Code::atom(quote!(rt::constant #(::<#ty, _>)* (|| #value)))
    }

    pub(super) fn closure(
        &mut self,
        lambda: &Expr,
        param: &Var,
        body: &Expr,
        after: &Live,
    ) -> Code {
        let steps = self.cx.recursion.tails.cycle_of_code(lambda).is_some();
        let frame = Frame { steps, ..Frame::default() };
        let (captured, code) = self.suspended(lambda, Some(param), body, frame, after);
        let func = self.cx.names.runtime("Func");
        let make = if steps { quote!(stepping) } else { quote!(closure) };
        Code::atom(quote!(#func::#make(#captured, #code)))
    }

    /// The tuple of what `whole` captures, and a Rust closure that takes it.
    fn suspended(
        &mut self,
        whole: &Expr,
        param: Option<&Var>,
        body: &Expr,
        frame: Frame,
        after: &Live,
    ) -> (TokenStream, TokenStream) {
        let (inner, values) = self.capture(whole, after);
        let locals: Vec<Local> =
            inner.bindings.values().map(|binding| binding.local.clone()).collect();
        let (param, body) = self.nested(inner, frame, |this| {
            let bind =
                |var| (this.bind(var, Form::Lazy, Holding::Owned), this.cx.lazy_ty(var.ty()));
            (param.map(bind), this.result(body))
        });
        let param = param.map(|(local, ty)| {
            let name = local.pattern();
            quote!(, #name: #ty)
        });
        let pattern = captures(locals.iter().map(Local::pattern));
        (values, quote!(|#pattern #param| #body))
    }

    /// The scope inside a closure, and the tuple of what it captures.
    fn capture(&mut self, whole: &Expr, after: &Live) -> (Scope, TokenStream) {
        let mut live = self.before(whole, after);
        let inner = Scope::of_captures(&self.scope, &whole.free_vars(), Holding::Owned);
        let mut values = Vec::new();
        for (var, binding) in &inner.bindings {
            if !after.contains(var) {
                live.swap_remove(var);
            }
            values.push(self.owned(var, binding.form, &live));
        }
        (inner, captures(values))
    }

    /// Writes the inside of a Rust closure.
    pub(super) fn nested<T>(
        &mut self,
        scope: Scope,
        frame: Frame,
        write: impl FnOnce(&mut Self) -> T,
    ) -> T {
        // rustc warns of a label that hides another, even from inside a closure.
        let frame = Frame { labels: self.frame.labels, ..frame };
        let outer = (mem::replace(&mut self.scope, scope), mem::replace(&mut self.frame, frame));
        let written = write(self);
        (self.scope, self.frame) = outer;
        written
    }

    /// The whole body of a closure.
    fn result(&mut self, body: &Expr) -> Code {
        self.block(body, &Flow::TAIL, &Live::default()).into_code()
    }
}

/// A string literal as a `Lazy`. The runtime keeps it by itself, as it does a constant.
fn lazy_text(text: &str) -> Code {
    let text = string(text);
    Code::atom(quote!(rt::lazy_text(#text)))
}
