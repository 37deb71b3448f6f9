//! Speculative evaluation (Ennals and Peyton Jones, 2003): thunks that are tried at once.
//!
//! ```text
//! tail xs      =>      Lazy::attempt(xs, |xs| Some(match xs.peek()? { ... }), |xs| ...)
//! ```
//!
//! `tail xs`, or the sum of two vectors, costs less than its thunk if all that it looks at is
//! already evaluated. Whether that is so shows only on the way. So such code is written twice: once
//! to read through borrowed cells and give up at the first that is not ready, or at anything that
//! would fail, and once as the thunk that is made then. A small function that such code calls gets a
//! copy of the first kind, `…_try`.

use proc_macro2::TokenStream;
use quote::quote;

use super::block::Flow;
use super::scope::{Holding, Scope};
use super::{Frame, Live, Writer};
use crate::back::emit::code::{Code, Level, captures};
use crate::back::emit::conventions::Form;
use crate::back::emit::statements::Local;
use crate::back::emit::variants::Variant;
use crate::core::{Expr, Prim};

/// The size of the largest thunk whose code is written twice.
const LARGEST: usize = 40;

impl Writer<'_> {
    pub(super) fn is_worth_attempting(&self, expr: &Expr) -> bool {
        let (program, speculable) = (self.cx.program, &self.cx.conventions.speculable);
        // What this function has only just put off is unlikely to be ready.
        let is_put_off = |read: &Expr| read.as_var().is_some_and(|var| self.put_off.contains(var));
        let reads_what_is_put_off = |inner: &Expr| match inner {
            Expr::Case { subject, .. } => is_put_off(subject),
            Expr::Call { args, .. } => args.iter().any(is_put_off),
            _ => false,
        };
        (program.is_optimised || expr.is_int_arithmetic())
            && expr.size() <= LARGEST
            && speculable.includes(program, expr)
            && !expr.any(reads_what_is_put_off)
    }

    /// The copy of a function that speculations call.
    pub(super) fn attempting_worker(&mut self, variant: &Variant) -> TokenStream {
        let (cx, id) = (self.cx, variant.function);
        let function = &cx.program[id];
        let mut params = Vec::new();
        for (at, param) in function.params.iter().enumerate() {
            let form = cx.conventions.speculable.form(id, at);
            let local = self.bind(&param.var, form, Holding::Lent);
            let is_lent = self.scope.bindings[&param.var].holding == Holding::Lent;
            let (reference, ty) = (is_lent.then(|| quote!(&)), self.held(param.ty(), form));
            params.push((local, quote!(#reference #ty)));
        }
        let value = self.value(&function.body, &Live::default());
        let (names, types): (Vec<_>, Vec<_>) =
            params.into_iter().map(|(local, ty)| (local.parameter(), ty)).unzip();
        let (name, generics) = (&variant.name, cx.generics(function.type_params.len()));
        let option = cx.names.prelude(quote!(option), "Option");
        let some = cx.names.prelude(quote!(option::Option), "Some");
        let result = cx.ty(&function.result);
        quote!(fn #name #generics(#(#names: #types),*) -> #option<#result> { #some(#value) })
    }

    fn attempted_call(&mut self, call: &Expr, after: &Live) -> Code {
        let Expr::Call { function, types, args } = call else { unreachable!("it is a call") };
        let (cx, mut live) = (self.cx, after.clone());
        live.extend(args.iter().filter_map(Expr::as_var).cloned());
        let args = self.in_order(args, &live, |this, at, after| {
            let (arg, form) = (&args[at], cx.conventions.speculable.form(*function, at));
            let is_copied = this.is_scalar(cx.program[*function].params[at].ty());
            let temporary = match (arg, form) {
                (_, Form::Value) if is_copied => return this.value(arg, after),
                (Expr::Var(var), _) if form == Form::Value || this.scope.is_cell(var) => {
                    return this.reference(var, form);
                }
                (_, Form::Value) => this.value(arg, after),
                (_, Form::Lazy) => this.lazy(arg, after),
            };
            let temporary = temporary.at(Level::Prefix);
            Code::new(Level::Prefix, quote!(&#temporary))
        });
        let name = self.variants.attempting(cx, *function);
        let turbofish = (!self.are_types_evident(call)).then(|| cx.turbofish(types));
        Code::atom(quote!(#name #turbofish(#(#args),*)?))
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

    /// A call, or a primitive that could fail, as an attempt writes it.
    pub(super) fn attempted(&mut self, expr: &Expr, after: &Live) -> Option<Code> {
        if let Expr::Call { .. } = expr {
            return Some(self.attempted_call(expr, after));
        }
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
