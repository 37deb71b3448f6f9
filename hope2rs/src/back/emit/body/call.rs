//! Calls, and the three kinds of tail call: a turn of a loop, a step, and a plain call.

use proc_macro2::TokenStream;
use quote::quote;

use super::block::Flow;
use super::scope::Holding;
use super::{Live, Writer};
use crate::back::emit::code::{Code, Level, Local, Statement, captures, tuple};
use crate::back::emit::conventions::Form;
use crate::back::emit::recursion::loops;
use crate::core::{Expr, FunctionId, Prim};

impl Writer<'_> {
    /// Gives a `Step` if the callee does.
    pub(super) fn call(&mut self, call: &Expr, after: &Live) -> Code {
        let (callee, args) = self.callee_and_arguments(call, |_, _| true, after);
        Code::atom(quote!(#callee(#(#args),*)))
    }

    pub(super) fn application(
        &mut self,
        function: &Expr,
        arg: &Expr,
        after: &Live,
    ) -> (TokenStream, Code) {
        (self.receiver(function, &self.before(arg, after)), self.lazy(arg, after))
    }

    /// A leaf that ends its function.
    pub(super) fn tail(
        &mut self,
        leaf: &Expr,
        flow: &Flow,
        out: &mut Vec<Statement>,
    ) -> Option<Code> {
        let own = self.frame.repeat.as_ref().map(|repeat| &repeat.variant);
        let own = own.filter(|variant| loops(self.cx.program, variant.function, leaf));
        if let (Some(variant), Some((_, args))) = (own, leaf.callee()) {
            let mut still_lent = variant.borrowed.clone();
            still_lent.retain(|&at| self.stays_within(at, &args[at]));
            if still_lent == variant.borrowed {
                return self.repeat(leaf, flow, out);
            }
            // Each such call goes to a variant that borrows less, so they cannot pile up.
            let (callee, args) =
                self.callee_and_arguments(leaf, |_, at| still_lent.contains(&at), &Live::default());
            return Some(flow.leave_with(Code::atom(quote!(#callee(#(#args),*)))));
        }
        let none = &Live::default();
        let stays_on_cycle =
            self.frame.cycle.is_some() && self.cx.recursion.cycle_of_leaf(leaf) == self.frame.cycle;
        let code = match leaf {
            Expr::Apply { function, arg } if stays_on_cycle => {
                let (function, arg) = self.application(function, arg, none);
                Code::atom(quote!(#function.tail_apply(#arg)))
            }
            // Whoever applied the closure has just looked at the stack.
            Expr::Call { .. } if stays_on_cycle && self.frame.is_closure => self.call(leaf, none),
            Expr::Call { function, .. } if stays_on_cycle => self.step(leaf, *function),
            _ if self.frame.cycle.is_some() => {
                let value = self.leaf(leaf, none);
                Code::atom(quote!(rt::Step::Done(#value)))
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
            this.argument(function, at, &args[at], borrowed, after)
        })
    }

    fn argument(
        &mut self,
        function: FunctionId,
        at: usize,
        arg: &Expr,
        borrowed: &[usize],
        after: &Live,
    ) -> Code {
        let form = self.cx.conventions.form(function, at);
        match arg {
            Expr::Var(var) if borrowed.contains(&at) => self.reference(var, form),
            _ if borrowed.contains(&at) => match (self.lazy(arg, after), form) {
                (constant, Form::Lazy) => Code::new(Level::Prefix, quote!(&#constant)),
                (constant, Form::Value) => Code::atom(quote!(#constant.force())),
            },
            _ => self.operand(arg, self.cx.program[function].params[at].is_strict(), form, after),
        }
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

    fn repeat(&mut self, call: &Expr, flow: &Flow, out: &mut Vec<Statement>) -> Option<Code> {
        let (function, args) = call.callee()?;
        let (params, borrowed) = (
            &self.cx.program[function].params,
            self.frame.repeat.as_ref()?.variant.borrowed.clone(),
        );
        let is_kept = |&at: &usize| args[at].is_var(&params[at].var);
        let (kept, changed): (Vec<usize>, Vec<usize>) = (0..args.len()).partition(is_kept);
        let kept: Live = kept.into_iter().map(|at| params[at].var.clone()).collect();
        let new: Vec<Expr> = changed.iter().map(|&at| args[at].clone()).collect();
        let values = self.in_order(&new, &kept, |this, at, after| {
            this.argument(function, changed[at], &new[at], &borrowed, after)
        });

        let repeat = self.frame.repeat.as_mut()?;
        repeat.repeats = true;
        changed.iter().for_each(|&at| repeat.assigned[at] = true);
        if !changed.is_empty() {
            let (places, values) =
                (tuple(changed.iter().map(|&at| &repeat.params[at])), tuple(values));
            out.push(Statement::Plain(quote!(#places = #values;)));
        }
        let label = &repeat.label;
        (flow.falls_to.as_ref() != Some(label))
            .then(|| Code::new(Level::Exit, quote!(continue #label)))
    }
}
