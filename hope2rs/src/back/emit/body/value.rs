//! Strict contexts: expressions that are evaluated where they stand.
//!
//! ```text
//! f(x) :: xs      =>      Cons(thunk(x, |x| f(x)), xs)           x + 1      =>      x.get() + 1.0
//! ```

use proc_macro2::Literal;
use quote::{ToTokens, quote};

use super::block::Flow;
use super::integers::integer;
use super::{Live, Writer};
use crate::back::emit::code::{Code, applied, string};
use crate::back::emit::conventions::Form;
use crate::core::{Expr, Prim};

impl Writer<'_> {
    /// Writes an expression as a `T`.
    pub(super) fn value(&mut self, expr: &Expr, after: &Live) -> Code {
        self.enclosed(expr, &Flow::VALUE, after)
    }

    /// One Rust expression, which is a block if need be.
    pub(super) fn enclosed(&mut self, expr: &Expr, flow: &Flow, after: &Live) -> Code {
        if self.is_leaf(expr, after) {
            return self.end(expr, flow, after);
        }
        let outer = self.scope.clone();
        let block = self.block(expr, flow, after);
        self.scope = outer;
        self.scope.keep_only(after);
        block.into_code()
    }

    /// Writes as a `T` an expression that has no statements or branches at its top.
    pub(super) fn leaf(&mut self, expr: &Expr, after: &Live) -> Code {
        if self.frame.is_attempt
            && let Some(code) = self.attempted(expr, after)
        {
            return code;
        }
        match expr {
            Expr::Var(var) => self.owned(var, Form::Value, after),
            Expr::Num(number) => Code::number(*number),
            Expr::Int(number) => integer(*number, Literal::i64_suffixed),
            Expr::Char(character) => Code::atom(Literal::character(*character).into_token_stream()),
            Expr::Text(text) => {
                let text = string(text);
                Code::atom(quote!(rt::text(#text)))
            }
            Expr::List { items, tail } => self.list(expr, items, tail, after),
            Expr::Construct { constructor, fields, .. } => {
                let fields = self.fields(fields, after);
                Code::atom(applied(&self.variant(*constructor), fields))
            }
            Expr::Call { function, .. } => {
                let call = self.call(expr, after);
                if self.cx.recursion.steps(*function) {
                    Code::atom(quote!(#call.finish()))
                } else {
                    call
                }
            }
            Expr::Prim { prim, args, site } => self.prim(prim, args, site, after),
            Expr::Lambda { param, body } => self.closure(expr, param, body, after),
            Expr::Apply { function, arg } => self.application(function, arg, quote!(apply), after),
            Expr::Case { .. } => self.connect(expr, after),
            _ => unreachable!("the optimiser leaves no `Partial`, and the rest are statements"),
        }
    }

    /// An argument or a definition, evaluated now if it is strict.
    pub(super) fn operand(&mut self, expr: &Expr, strict: bool, form: Form, after: &Live) -> Code {
        match (expr, form) {
            (_, Form::Value) => self.value(expr, after),
            // Whoever gets the cell will force it.
            (Expr::Var(_), Form::Lazy) => self.lazy(expr, after),
            // This is evaluated as it is looked up.
            (Expr::Prim { prim: Prim::Constant(_), .. }, Form::Lazy) => self.lazy(expr, after),
            (_, Form::Lazy) if strict && self.may_end_in_cell(expr) => self.cell(expr, after),
            (_, Form::Lazy) if strict => {
                let value = self.value(expr, after);
                self.ready(value)
            }
            (_, Form::Lazy) => self.lazy(expr, after),
        }
    }

    /// Whether a new cell might be only a copy of one that there already is.
    fn may_end_in_cell(&self, expr: &Expr) -> bool {
        let mut variables = expr.leaves().into_iter().filter_map(Expr::as_var);
        variables.any(|var| !self.is_scalar(var.ty()))
    }

    /// A value that a method can be called on, for which rustc must already know its type.
    pub(super) fn receiver(&mut self, expr: &Expr, after: &Live) -> Code {
        let value = self.value(expr, after);
        if self.is_evident(expr) {
            return value;
        }
        let ty = self.cx.ty(&self.cx.program.type_of(expr));
        Code::atom(quote!(rt::consume::<#ty>(#value)))
    }

    pub(super) fn ready(&self, value: Code) -> Code {
        Code::call(self.cx.names.short("ready"), &[value])
    }

    fn fields(&mut self, fields: &[Expr], after: &Live) -> Vec<Code> {
        self.in_order(fields, after, |this, at, after| this.lazy(&fields[at], after))
    }

    fn list(&mut self, whole: &Expr, items: &[Expr], tail: &Expr, after: &Live) -> Code {
        let list = self.cx.names.runtime("List");
        if whole.is_literal_list() {
            let items: Vec<Code> = items.iter().map(|item| self.leaf(item, after)).collect();
            return Code::atom(quote!(#list::literal(&[#(#items),*])));
        }
        let items = self.fields(items, &self.before(tail, after));
        let tail = self.lazy(tail, after);
        Code::atom(quote!(#list::prepend([#(#items),*], #tail)))
    }

    /// Whether the expression has its value at once, without a call or the forcing of a thunk.
    pub(super) fn is_instant(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Var(var) => {
                self.scope.bindings.get(var).is_some_and(|binding| binding.form == Form::Value)
            }
            Expr::Num(_) | Expr::Int(_) | Expr::Char(_) | Expr::Text(_) | Expr::Lambda { .. } => {
                true
            }
            Expr::List { .. } | Expr::Construct { .. } => true,
            Expr::Prim { prim: Prim::Compare | Prim::Test(_) | Prim::IsText(_), args, .. }
                if !self.is_scalar(&self.cx.program.type_of(&args[0])) =>
            {
                false
            }
            Expr::Prim { args, .. } => args.iter().all(|arg| self.is_instant(arg)),
            Expr::Let { strict, value, body, .. } => {
                (!strict || self.is_instant(value)) && self.is_instant(body)
            }
            Expr::Case { subject, arms } => {
                self.is_instant(subject) && arms.iter().all(|arm| self.is_instant(&arm.body))
            }
            _ => false,
        }
    }
}
