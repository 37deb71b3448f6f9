//! Code that runs later: thunks and closures.
//!
//! A thunk costs more than a little arithmetic. So an expression that is cheap and cannot fail is
//! computed at once, if the variables that it reads turn out to be evaluated.

use std::mem;

use proc_macro2::TokenStream;
use quote::quote;

use super::block::Flow;
use super::scope::{Binding, Holding, Scope};
use super::{Frame, Live, Writer};
use crate::back::emit::code::{Code, Local, captures, string};
use crate::back::emit::conventions::Form;
use crate::core::{Arm, Conditions, ConstructorId, Expr, Pattern, Prim, Type, Var};

impl Writer<'_> {
    /// A `Lazy<T>`.
    pub(super) fn lazy(&mut self, expr: &Expr, after: &Live) -> Code {
        let lazy = self.cx.names.runtime("Lazy");
        match expr {
            Expr::Var(var) => return self.owned(var, Form::Lazy, after),
            _ if self.frame.is_attempt => return self.cell(expr, after),
            Expr::Text(text) => {
                let text = string(text);
                return Code::atom(quote!(rt::lazy_text(#text)));
            }
            Expr::Prim { prim: Prim::Constant(ty), args, .. } => {
                return self.constant(&args[0], ty);
            }
            _ => {}
        }
        if let Some((pair, side)) =
            as_half(expr).filter(|it| self.scope.bindings[it.0].form == Form::Lazy)
        {
            let pair = self.owned(pair, Form::Lazy, after);
            return Code::atom(quote!(#pair.#side()));
        }
        let conditions = self.cx.program.cheap_if(expr).map(|needs| self.tests_of(&needs));
        if conditions.as_ref().is_some_and(Vec::is_empty) {
            let value = self.value(expr, after);
            return self.ready(value);
        }
        let attempt =
            (conditions.is_none() && self.is_worth_attempting(expr)).then(|| self.attempt(expr));
        let (captured, code) = self.suspended(expr, None, expr, Frame::default(), after);
        Code::atom(match (conditions, attempt) {
            (Some(conditions), _) => quote!(#lazy::cheap(#(#conditions)&&*, #captured, #code)),
            (None, Some(attempt)) => quote!(#lazy::attempt(#captured, #attempt, #code)),
            (None, None) => quote!(#lazy::thunk(#captured, #code)),
        })
    }

    /// What has to be tested at run time for the conditions to hold.
    fn tests_of(&self, conditions: &Conditions) -> Vec<TokenStream> {
        let binding = |var: &Var| &self.scope.bindings[var];
        let cells = conditions.evaluated.iter().map(binding).filter(|it| it.form == Form::Lazy);
        let ready = cells.map(|Binding { local, .. }| quote!(#local.is_ready()));
        let divisors = conditions.not_zero.iter().map(binding);
        let not_zero = divisors.map(|Binding { local, form, .. }| match form {
            Form::Lazy => quote!(#local.get() != 0.0),
            Form::Value => quote!(#local != 0.0),
        });
        ready.chain(not_zero).collect()
    }

    /// A `Lazy<T>` that is already evaluated. Where it stands for a thunk, it is plain data.
    pub(super) fn constant(&mut self, value: &Expr, ty: &Type) -> Code {
        let ty = (!self.is_evident(value)).then(|| self.cx.ty(ty)).into_iter();
        let value = self.nested(Scope::default(), Frame::default(), |this| this.result(value));
        Code::atom(quote!(rt::constant #(::<#ty, _>)* (|| #value)))
    }

    pub(super) fn closure(
        &mut self,
        lambda: &Expr,
        param: &Var,
        body: &Expr,
        after: &Live,
    ) -> Code {
        let recursion = &self.cx.recursion;
        let continues = |cycle: &usize| {
            body.leaves().iter().any(|it| recursion.cycle_of_leaf(it) == Some(*cycle))
        };
        let cycle = recursion.cycle_of_values().filter(continues);
        let frame = Frame { cycle, is_closure: true, ..Frame::default() };
        let (captured, code) = self.suspended(lambda, Some(param), body, frame, after);
        let func = self.cx.names.runtime("Func");
        let make = if cycle.is_some() { quote!(stepping) } else { quote!(closure) };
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
        let (free, mut live) = (whole.free_vars(), self.before(whole, after));
        let inner = Scope::of_captures(&self.scope, &free, Holding::Owned);
        let locals: Vec<Local> = inner.bindings.values().map(|it| it.local.clone()).collect();
        let mut values = Vec::new();
        for (var, binding) in &inner.bindings {
            if !after.contains(var) {
                live.swap_remove(var);
            }
            values.push(self.owned(var, binding.form, &live));
        }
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
        (captures(values), quote!(|#pattern #param| #body))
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

/// The pair that an expression only selects from, and the method that does so.
fn as_half(expr: &Expr) -> Option<(&Var, TokenStream)> {
    let Expr::Case { subject, arms } = expr else { return None };
    let [Arm { pattern: Pattern::Constructor(ConstructorId::PAIR, halves), body }] = &arms[..]
    else {
        return None;
    };
    let side = halves.iter().position(|half| body.is_var(half))?;
    Some((subject.as_var()?, if side == 0 { quote!(left) } else { quote!(right) }))
}
