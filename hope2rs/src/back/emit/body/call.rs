//! Calls, and tail-call elimination. A tail call is a turn of a loop, a step that a trampoline may
//! take over, or a plain call.
//!
//! ```text
//! count(n, rest)      =>      (n, xs) = (n + 1.0, rest.into_value());       a call of itself
//! odd(n - 1)          =>      rt::tail(n - 1.0, |n| odd(n))                 on a cycle of functions
//! back                =>      back.tail()                                   on a cycle through thunks
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::block::Flow;
use super::scope::Holding;
use super::{Live, Writer};
use crate::back::emit::code::{Code, Level, captures, tuple};
use crate::back::emit::conventions::Form;
use crate::back::emit::statements::{Local, Statement};
use crate::core::{Expr, FunctionId, Param, Prim};

impl Writer<'_> {
    /// Writes a call, which gives a `Step` if the callee does.
    pub(super) fn call(&mut self, call: &Expr, after: &Live) -> Code {
        let (callee, args) = self.callee_and_arguments(call, |_, _| true, after);
        Code::call(callee, &args)
    }

    pub(super) fn application(
        &mut self,
        function: &Expr,
        arg: &Expr,
        method: TokenStream,
        after: &Live,
    ) -> Code {
        let callee = self.receiver(function, &self.before(arg, after)).at(Level::Atom);
        let arg = self.lazy(arg, after);
        Code::atom(quote!(#callee.#method(#arg)))
    }

    /// Whether nothing is evaluated from here to the end of the function, or of this turn of its loop.
    pub(super) fn ends_at_once(&self, expr: &Expr) -> bool {
        match (expr, self.frame.function) {
            (Expr::Call { function, args, .. }, Some(id)) if self.cx.program.loops(id, expr) => {
                let variant = self.frame.repeat.as_ref().map(|repeat| &repeat.variant);
                let mut passed = self.cx.program[*function].params.iter().zip(args);
                variant.is_none_or(|variant| variant.borrowed.is_empty())
                    && self.scope.lenders().next().is_none()
                    && passed.all(|(param, arg)| !param.is_strict() || self.is_instant(arg))
            }
            _ => self.is_instant(expr),
        }
    }

    /// Writes a leaf that ends its function.
    pub(super) fn tail(
        &mut self,
        leaf: &Expr,
        flow: &Flow,
        out: &mut Vec<Statement>,
    ) -> Option<Code> {
        let own = self.frame.repeat.as_ref().map(|repeat| &repeat.variant);
        let own = own.filter(|variant| self.cx.program.loops(variant.function, leaf));
        if let (Some(variant), Some((_, args))) = (own, leaf.callee()) {
            let mut still_lent = variant.borrowed.clone();
            still_lent.retain(|&at| self.stays_within(at, &args[at]));
            if still_lent == variant.borrowed {
                return self.repeat(leaf, flow, out);
            }
            // Each such call goes to a variant that borrows less, so they cannot pile up.
            let (callee, args) =
                self.callee_and_arguments(leaf, |_, at| still_lent.contains(&at), &Live::default());
            return Some(flow.leave_with(Code::call(callee, &args)));
        }
        let none = &Live::default();
        let (steps, recursion) = (self.frame.steps, &self.cx.recursion);
        let continues = steps && recursion.tails.continues(leaf);
        let code = match leaf {
            Expr::Apply { function, arg } if continues => {
                self.application(function, arg, quote!(tail_apply), none)
            }
            Expr::Var(var) if continues && self.scope.bindings[var].is_own_cell() => {
                let cell = self.owned(var, Form::Lazy, none);
                Code::atom(quote!(#cell.tail()))
            }
            Expr::Call { function, .. } if steps && recursion.steps(*function) => {
                let may_bounce = |caller| recursion.may_bounce(caller, *function);
                match self.frame.function.is_some_and(may_bounce) {
                    true => self.step(leaf, *function),
                    false => self.call(leaf, none),
                }
            }
            _ if steps && !leaf.fails() => {
                Code::call(self.cx.names.short("Done"), &[self.leaf(leaf, none)])
            }
            _ => self.leaf(leaf, none),
        };
        Some(flow.leave_with(code))
    }

    fn step(&mut self, call: &Expr, function: FunctionId) -> Code {
        let (callee, args) = self.callee_and_arguments(call, |_, _| false, &Live::default());
        let mut names: Vec<Local> = Vec::new();
        for param in &self.cx.program[function].params {
            names.push(self.new_local(self.cx.name_hint(&param.var), &names));
        }
        let (args, pattern) = (captures(args), captures(&names));
        Code::atom(quote!(rt::tail(#args, |#pattern| #callee(#(#names),*))))
    }

    fn callee_and_arguments(
        &mut self,
        call: &Expr,
        may_lend: impl Fn(&Self, usize) -> bool,
        after: &Live,
    ) -> (TokenStream, Vec<Code>) {
        let Expr::Call { function, types, args } = call else { unreachable!("it is a call") };
        let conventions = &self.cx.conventions;
        let is_offered = |&at: &usize| {
            let can_lend = |var| self.can_lend(var, conventions.form(*function, at), after);
            let is_kept = matches!(args[at], Expr::Prim { prim: Prim::Constant(_), .. });
            may_lend(self, at)
                && conventions.is_traversed(*function, at)
                && (is_kept || args[at].as_var().is_some_and(can_lend))
        };
        let offered: Vec<usize> = (0..args.len()).filter(is_offered).collect();
        let variant = self.variants.request(self.cx, *function, offered);
        let turbofish = (!self.are_types_evident(call)).then(|| self.cx.turbofish(types));
        let name = &variant.name;
        (quote!(#name #turbofish), self.arguments(*function, args, &variant.borrowed, after))
    }

    fn arguments(
        &mut self,
        function: FunctionId,
        args: &[Expr],
        borrowed: &[usize],
        after: &Live,
    ) -> Vec<Code> {
        let mut live = after.clone();
        live.extend(borrowed.iter().filter_map(|&at| args[at].as_var()).cloned());
        self.in_order(args, &live, |this, at, after| {
            this.argument(function, args, at, borrowed, after)
        })
    }

    fn argument(
        &mut self,
        function: FunctionId,
        args: &[Expr],
        at: usize,
        borrowed: &[usize],
        after: &Live,
    ) -> Code {
        let (arg, param) = (&args[at], &self.cx.program[function].params[at]);
        let form = self.cx.conventions.form(function, at);
        let is_thunk = arg.as_var().is_some_and(|var| !self.scope.bindings[var].is_evaluated);
        let is_overtaken = param.is_strict() && is_thunk && self.works_later(function, args, at);
        match arg {
            Expr::Var(var) if borrowed.contains(&at) => self.reference(var, form),
            _ if borrowed.contains(&at) => match (self.lazy(arg, after), form) {
                (constant, Form::Lazy) => Code::new(Level::Prefix, quote!(&#constant)),
                (constant, Form::Value) => Code::atom(quote!(#constant.force())),
            },
            Expr::Var(_) if form == Form::Lazy && is_overtaken => {
                let cell = self.lazy(arg, after);
                Code::atom(quote!(#cell.evaluated()))
            }
            _ => self.operand(arg, param.is_strict(), form, after),
        }
    }

    /// Whether a later argument may run through a structure. A cell is otherwise left for the
    /// callee to force.
    fn works_later(&self, function: FunctionId, args: &[Expr], at: usize) -> bool {
        let mut later = self.cx.program[function].params.iter().zip(args).skip(at + 1);
        later.any(|(param, arg)| param.is_strict() && self.is_scalar(param.ty()) && arg.has_call())
    }

    /// Whether the argument is borrowed from the loop's own parameter at that position, and so has
    /// the right lifetime to replace it.
    fn stays_within(&self, at: usize, arg: &Expr) -> bool {
        let (Some(repeat), Some(var)) = (&self.frame.repeat, arg.as_var()) else { return false };
        let function = repeat.variant.function;
        let root = self.scope.root(var);
        *root == self.cx.program[function].params[at].var
            && self.scope.bindings[root].holding == Holding::Lent
            && self.can_lend(var, self.cx.conventions.form(function, at), &Live::default())
    }

    /// `n + 1`, as the next value of `n`, is `+=` and `1`.
    fn update<'e>(&self, param: &Param, next: &'e Expr) -> Option<(TokenStream, &'e Expr)> {
        let Expr::Prim { prim, args, .. } = next else { return None };
        let operator = match prim {
            Prim::Add => quote!(+=),
            Prim::Subtract => quote!(-=),
            _ => return None,
        };
        // rustc warns of a variable that is only ever updated.
        let body = &self.cx.program[self.frame.function?].body;
        let is_read = body.any(
            |inner| matches!(inner, Expr::Case { subject, .. } if subject.mentions(&param.var)),
        );
        let is_simple =
            is_read && param.is_strict() && args[0].is_var(&param.var) && args[1].is_atom();
        is_simple.then_some((operator, &args[1]))
    }

    fn repeat(&mut self, call: &Expr, flow: &Flow, out: &mut Vec<Statement>) -> Option<Code> {
        let (function, args) = call.callee()?;
        let (params, borrowed) = (
            &self.cx.program[function].params,
            self.frame.repeat.as_ref()?.variant.borrowed.clone(),
        );
        let is_kept = |&at: &usize| args[at].is_var(&params[at].var);
        let (kept, changed): (Vec<usize>, Vec<usize>) = (0..args.len()).partition(is_kept);
        let kept: Live = kept.into_iter().map(|at| params[at].var.clone()).collect();
        let update = match changed[..] {
            [only] => self.update(&params[only], &args[only]),
            _ => None,
        };
        let new: Vec<&Expr> = changed.iter().map(|&at| &args[at]).collect();
        let operator = update.as_ref().map_or(quote!(=), |(operator, _)| operator.clone());
        let values = self.in_order(&new, &kept, |this, at, after| match update {
            Some((_, operand)) => this.value(operand, after),
            None => this.argument(function, args, changed[at], &borrowed, after),
        });
        if !changed.is_empty() {
            let places = &self.frame.repeat.as_ref()?.params;
            let places = tuple(changed.iter().map(|&at| &places[at]));
            let values = tuple(values);
            out.push(Statement::Plain(quote!(#places #operator #values;)));
        }

        let repeat = self.frame.repeat.as_mut()?;
        repeat.repeats = true;
        changed.iter().for_each(|&at| repeat.assigned[at] = true);
        let label = &repeat.label;
        (flow.falls_to.as_ref() != Some(label))
            .then(|| Code::new(Level::Exit, quote!(continue #label)))
    }
}
