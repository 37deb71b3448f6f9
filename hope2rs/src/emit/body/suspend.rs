//! Code that runs later: thunks and closures.
//!
//! A thunk costs more than a little arithmetic. So an expression that is cheap and cannot fail is
//! computed at once, if the variables that it reads turn out to be evaluated.

use proc_macro2::TokenStream;
use quote::quote;

use super::block::Flow;
use super::scope::{Holding, Scope};
use super::{Frame, Live, Writer};
use crate::core::{Arm, ConstructorId, Expr, Pattern, Prim, Type, Var};
use crate::emit::code::{Code, Local, captures, string};
use crate::emit::conventions::Form;

impl Writer<'_> {
    /// A `Lazy<T>`.
    pub(super) fn lazy(&mut self, expr: &Expr, after: &Live) -> Code {
        let lazy = self.cx.names.runtime("Lazy");
        match expr {
            Expr::Var(var) => return self.owned(var, Form::Lazy, after),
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
        let conditions = self.cx.program.cheap_if(expr).map(|needs| {
            let is_lazy = |var: &&Var| self.scope.bindings[*var].form == Form::Lazy;
            let local = |var: &Var| self.scope.bindings[var].local.clone();
            let ready =
                needs.evaluated.iter().filter(is_lazy).map(local).map(|it| quote!(#it.is_ready()));
            let divisors = needs.not_zero.iter().map(|var| (is_lazy(&var), local(var)));
            let divisors =
                divisors.map(
                    |(is_lazy, it)| {
                        if is_lazy { quote!(#it.get() != 0.0) } else { quote!(#it != 0.0) }
                    },
                );
            ready.chain(divisors).collect::<Vec<_>>()
        });
        if conditions.as_ref().is_some_and(Vec::is_empty) {
            let value = self.value(expr, after);
            return self.ready(value);
        }
        let (captured, code) = self.suspended(expr, None, expr, Frame::default(), after);
        Code::atom(match conditions {
            Some(conditions) => quote!(#lazy::cheap(#(#conditions)&&*, #captured, #code)),
            None => quote!(#lazy::thunk(#captured, #code)),
        })
    }

    /// A `Lazy<T>` that is already evaluated. Where it stands for a thunk, it is plain data.
    pub(super) fn constant(&mut self, value: &Expr, ty: &Type) -> Code {
        let ty = (!self.is_evident(value)).then(|| self.cx.ty(ty)).into_iter();
        let outer = (std::mem::take(&mut self.scope), std::mem::take(&mut self.frame));
        let value = self.block(value, &Flow::TAIL, &Live::default()).into_code();
        (self.scope, self.frame) = outer;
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
        let mut inner = Scope::default();
        let (mut values, mut locals) = (Vec::new(), Vec::new());
        let (free, mut live) = (whole.free_vars(), self.before(whole, after));
        for var in &free {
            let mut binding = self.scope.bindings[var].clone();
            if !after.contains(var) {
                live.swap_remove(var);
            }
            values.push(self.owned(var, binding.form, &live));
            binding.local = Local::new(binding.local.name().clone());
            if binding.holding != Holding::Copied {
                binding.holding = Holding::Owned;
            }
            locals.push(binding.local.clone());
            inner.bindings.insert(var.clone(), binding);
        }
        let outer =
            (std::mem::replace(&mut self.scope, inner), std::mem::replace(&mut self.frame, frame));
        // rustc warns of a label that hides another, even from inside a closure.
        self.frame.labels = outer.1.labels;
        let param = param
            .map(|var| (self.bind(var, Form::Lazy, Holding::Owned), self.cx.lazy_ty(var.ty())));
        let body = self.block(body, &Flow::TAIL, &Live::default()).into_code();
        (self.scope, self.frame) = outer;
        let param = param.map(|(local, ty)| {
            let name = local.pattern();
            quote!(, #name: #ty)
        });
        let pattern = captures(locals.iter().map(Local::pattern));
        (captures(values), quote!(|#pattern #param| #body))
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
