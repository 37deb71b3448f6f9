//! The body of a worker: code generation with precise reference counting, after Perceus (Reinking,
//! Xie, de Moura and Leijen, 2021), where Rust's moves and drops do the counting.
//!
//! ```text
//! case xs of x :: rest => f(x, x)      =>      Cons(x, rest) => { drop(rest); f(x.clone(), x) }
//! ```
//!
//! Each expression is written knowing which variables are still needed `after` it. That decides
//! between moving and cloning, and lets a variable be dropped as soon as its branch has no use for
//! it, so that nothing keeps the consumed part of a stream alive.

mod block;
mod call;
mod conditions;
mod describe;
mod inference;
mod integers;
mod matching;
mod ownership;
mod prim;
mod scope;
mod speculable;
mod speculation;
mod suspend;
mod value;

use std::borrow::Borrow;

use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
use super::code::{Code, Level};
use super::conventions::Form;
use super::statements::{Block, Local, Statement};
use super::variants::{Variant, Variants};
use crate::base::{Map, Set};
use crate::core::{Expr, FunctionId, Param, Type, Var};
use block::{Flow, JoinPoint, Label};
use scope::{Holding, Scope};
pub(super) use speculable::Speculable;

/// A set of variables that are still needed.
type Live = Set<Var>;

struct Writer<'a> {
    cx: &'a Context<'a>,
    variants: &'a mut Variants,
    scope: Scope,
    joins: Map<Var, JoinPoint>,
    /// The variables that are bound to thunks for calls.
    put_off: Set<Var>,
    frame: Frame,
}

/// The function or closure that `return` leaves.
#[derive(Default)]
struct Frame {
    /// The worker that is being written, or `None` for a closure.
    function: Option<FunctionId>,
    /// Whether the code lies on a cycle of tail calls, and so returns a `Step`.
    steps: bool,
    /// Whether the code is a speculation, which gives up rather than force a thunk or fail.
    is_attempt: bool,
    /// Whether the code defines a constant, so that less code matters more than quick code.
    runs_once: bool,
    repeat: Option<Loop>,
    /// How many labelled blocks have been opened.
    labels: usize,
}

/// A worker that calls itself in tail position.
struct Loop {
    variant: Variant,
    params: Vec<Local>,
    assigned: Vec<bool>,
    label: Label,
    repeats: bool,
}

pub(super) fn worker(cx: &Context, variants: &mut Variants, variant: &Variant) -> TokenStream {
    let (id, function) = (variant.function, &cx.program[variant.function]);
    let frame = match variant.is_attempt {
        true => Frame { is_attempt: true, ..Frame::default() },
        false => Frame { function: Some(id), steps: cx.recursion.steps(id), ..Frame::default() },
    };
    let mut writer = Writer {
        cx,
        variants,
        scope: Scope::default(),
        joins: Map::default(),
        put_off: Set::default(),
        frame,
    };
    if variant.is_attempt {
        return writer.attempting_worker(variant);
    }
    let locals = writer.bind_params(variant);
    let may_go_deep = cx.recursion.nests(id) && !writer.is_instant(&function.body);
    let mut body = writer.whole_body(variant, &locals);
    if may_go_deep {
        body.statements.insert(0, Statement::Plain(writer.stack_check(variant, &locals)));
    }

    let assigned = writer.frame.repeat.as_ref().map(|repeat| &repeat.assigned);
    let params =
        function.params.iter().zip(&locals).enumerate().map(|(position, (param, local))| {
            let mutable = assigned.is_some_and(|assigned| assigned[position]).then(|| quote!(mut));
            let reference = variant.borrowed.contains(&position).then(|| quote!(&));
            let ty = cx.program.as_declared(id, Some(param.var.name()), param.ty());
            let (name, ty) =
                (local.parameter(), writer.held(ty, cx.conventions.form(id, position)));
            quote!(#mutable #name: #reference #ty)
        });
    let (name, generics) = (&variant.name, cx.generics(function.type_params.len()));
    let result = cx.ty(cx.program.as_declared(id, None, &function.result));
    let step = cx.names.short("Step");
    let result = if cx.recursion.steps(id) { quote!(#step<#result>) } else { result };
    let body = body.contents();
    quote!(fn #name #generics(#(#params),*) -> #result { #body })
}

impl Writer<'_> {
    fn bind_params(&mut self, variant: &Variant) -> Vec<Local> {
        let params = self.cx.program[variant.function].params.iter().enumerate();
        let bind = |(position, param): (usize, &Param)| {
            let form = self.cx.conventions.form(variant.function, position);
            let is_lent = variant.borrowed.contains(&position);
            self.bind(&param.var, form, if is_lent { Holding::Lent } else { Holding::Owned })
        };
        params.map(bind).collect()
    }

    fn whole_body(&mut self, variant: &Variant, params: &[Local]) -> Block {
        let (body, none) = (&self.cx.program[variant.function].body, &Live::default());
        if self.cx.program.shared.contains(&variant.function) {
            let value = self.block(body, &Flow::TAIL, none).into_code();
            return Block {
                statements: vec![],
                last: Some(Code::atom(quote!(rt::shared(|| #value)))),
            };
        }
        if !body.leaves().iter().any(|leaf| self.cx.program.loops(variant.function, leaf)) {
            return self.block(body, &Flow::TAIL, none);
        }
        let (label, assigned) = (Label::new("again"), vec![false; params.len()]);
        self.scope.reserve(params);
        let (variant, params) = (variant.clone(), params.to_vec());
        self.frame.repeat =
            Some(Loop { variant, params, assigned, label: label.clone(), repeats: false });
        let scope = self.scope.clone();
        let block = self.block(body, &Flow::in_loop(&label), none);
        // Every call of itself may have gone to another variant.
        if !self.frame.repeat.as_ref().is_some_and(|repeat| repeat.repeats) {
            self.scope = scope;
            return self.block(body, &Flow::TAIL, none);
        }
        let (label, contents) = (label.declaration(), block.contents());
        let unread = self.assigned_but_unread(body);
        let last =
            Code::new(Level::Braced, quote!(#label loop { #(let _ = &#unread;)* #contents }));
        Block { statements: vec![], last: Some(last) }
    }

    /// The parameters of a loop that get new values for nothing, which rustc would warn of.
    fn assigned_but_unread(&self, body: &Expr) -> Vec<Local> {
        let Some(Loop { variant, params, assigned, .. }) = &self.frame.repeat else {
            return vec![];
        };
        let (program, function) = (self.cx.program, variant.function);
        let mut calls = body.leaves();
        calls.retain(|leaf| program.loops(function, leaf));
        let is_unread = |&at: &usize| {
            let var = &program[function].params[at].var;
            let mentions = body.count(|expr| expr.is_var(var));
            let passed_on = calls.iter().filter_map(|call| call.callee());
            mentions == passed_on.filter(|(_, args)| args[at].is_var(var)).count()
        };
        let unread = (0..params.len()).filter(|&at| assigned[at]).filter(is_unread);
        unread.map(|at| params[at].clone()).collect()
    }

    /// A function's look at the stack. Thunks look too, but know no name to report.
    fn stack_check(&self, variant: &Variant, params: &[Local]) -> TokenStream {
        let function = &self.cx.program[variant.function];
        let (name, site) = (&variant.name, self.cx.site(&function.site));
        let params_mention =
            |index| function.params.iter().any(|param| param.ty().mentions_param(index));
        let inferred = (0..function.type_params.len()).all(params_mention);
        let turbofish = (!inferred).then(|| self.cx.turbofish(&function.own_types()));
        quote!(rt::check_stack!(#site, #name #turbofish(#(#params),*));)
    }

    fn held(&self, ty: &Type, form: Form) -> TokenStream {
        match form {
            Form::Lazy => self.cx.lazy_ty(ty),
            Form::Value => self.cx.ty(ty),
        }
    }

    fn is_scalar(&self, ty: &Type) -> bool {
        self.cx.program.types.is_scalar(ty)
    }

    /// The variables that an expression needs, with those of the code that it jumps to.
    fn needs(&self, expr: &Expr) -> Live {
        let mut needs = Live::default();
        for var in expr.free_vars() {
            match self.joins.get(&var) {
                Some(join) => needs.extend(join.needs.iter().cloned()),
                None => drop(needs.insert(var)),
            }
        }
        needs
    }

    /// What is needed before the expression, if `after` is needed after it.
    fn before(&self, expr: &Expr, after: &Live) -> Live {
        let mut live = after.clone();
        live.extend(self.needs(expr));
        live
    }

    /// Writes operands that Rust evaluates from left to right.
    fn in_order<T>(
        &mut self,
        operands: &[impl Borrow<Expr>],
        after: &Live,
        mut write: impl FnMut(&mut Self, usize, &Live) -> T,
    ) -> Vec<T> {
        let (mut live, mut lengths) = (after.clone(), Vec::new());
        for operand in operands.iter().rev() {
            lengths.push(live.len());
            live.extend(self.needs(operand.borrow()));
        }
        let each = lengths.into_iter().rev().enumerate().map(|(position, length)| {
            live.truncate(length);
            write(self, position, &live)
        });
        each.collect()
    }
}
