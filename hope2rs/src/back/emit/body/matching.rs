//! `Case`, as `match`, `if`, `&&`, `||` or a `let` with a pattern.

use proc_macro2::Literal;
use quote::{ToTokens, quote};

use super::block::Flow;
use super::scope::{Binding, Holding};
use super::{Live, Writer};
use crate::back::emit::code::{Block, Code, Level, Local, Statement, applied};
use crate::back::emit::conventions::Form;
use crate::core::{Arm, ConstructorId, Expr, Pattern, TypeId, Var};

impl Writer<'_> {
    pub(super) fn case(
        &mut self,
        subject: &Expr,
        arms: &[Arm],
        pinned: &Live,
        flow: &Flow,
        after: &Live,
        out: &mut Vec<Statement>,
    ) -> Option<Code> {
        let mut rest = after.clone();
        arms.iter().for_each(|arm| rest.extend(self.needs(&arm.body)));
        let (ty, fields) =
            (self.cx.program.type_of(subject), arms.iter().flat_map(|arm| arm.pattern.vars()));
        for field in fields {
            rest.swap_remove(field);
        }
        let is_plain = self.is_leaf(subject, &rest) && self.is_evident(subject);
        let named = (!is_plain).then(|| Var::new("", ty.clone()));
        if subject.as_var().is_none() {
            self.end_borrows(subject, &rest, pinned, out);
        }
        if let [Arm { pattern: Pattern::Any, body }] = arms {
            self.define(&Var::new("", ty), true, subject, &rest, out);
            return self.write(body, flow, after, out);
        }
        if let Some(var) = &named {
            self.define(var, true, subject, &rest, out);
        }
        let named = named.map(Expr::Var);
        let subject = named.as_ref().unwrap_or(subject);

        let stays = |var: &&Var| {
            self.scope.bindings[*var].holding != Holding::Owned || self.scope.outlives(var, &rest)
        };
        let lender = subject.as_var().filter(|_| !self.is_scalar(&ty)).filter(stays);
        let is_cell = |var: &&Var| self.scope.bindings[*var].form == Form::Lazy;
        let value = match (lender, subject.as_var().filter(is_cell)) {
            (Some(var), _) => self.reference(var, Form::Value),
            (None, Some(var)) if !self.is_scalar(&ty) => {
                let value = self.opened(var);
                self.scope.bindings.shift_remove(var);
                value
            }
            _ => self.value(subject, &rest),
        };
        if let Some((then, otherwise)) = branches(arms) {
            return Some(self.if_else(value, then, otherwise, flow, after));
        }
        let variants = ty.head().map_or(0, |id| self.cx.variant_count(id));
        match arms {
            [Arm { pattern: Pattern::Constructor(id, _), body }] if variants == 1 => {
                let fields =
                    self.bind_fields(&arms[0].pattern, lender).into_iter().map(Some).collect();
                out.push(Statement::Unpack {
                    variant: self.cx.variant(*id),
                    fields,
                    value,
                    refutable: false,
                });
                self.write(body, flow, after, out)
            }
            _ => {
                let is_owned = lender.is_none() && !self.is_scalar(&ty);
                let whole = is_owned.then(|| Var::new("other", ty));
                let outer = self.scope.clone();
                let written = arms.iter().map(|arm| {
                    self.scope = outer.clone();
                    self.arm(arm, lender, whole.as_ref(), flow, after)
                });
                let written: Vec<_> = written.collect();
                self.scope = outer;
                let is_open =
                    arms.len() < variants && !matches!(arms[arms.len() - 1].pattern, Pattern::Any);
                let phantom = is_open.then(|| quote!(_ => rt::impossible()));
                Some(Code::new(Level::Braced, quote!(match #value { #(#written,)* #phantom })))
            }
        }
    }

    /// `whole` names a value that the match owns, so that a default arm can drop it.
    fn arm(
        &mut self,
        arm: &Arm,
        lender: Option<&Var>,
        whole: Option<&Var>,
        flow: &Flow,
        after: &Live,
    ) -> proc_macro2::TokenStream {
        let mut locals = self.bind_fields(&arm.pattern, lender);
        if let (Pattern::Any, Some(whole)) = (&arm.pattern, whole) {
            locals.push(self.bind(whole, Form::Value, Holding::Owned));
        }
        let body = self.block(&arm.body, flow, after).into_code();
        let pattern = match &arm.pattern {
            Pattern::Constructor(id, _) => {
                applied(&self.cx.variant(*id), locals.iter().map(Local::pattern))
            }
            Pattern::Char(character) => Literal::character(*character).into_token_stream(),
            Pattern::Any => locals.first().map_or(quote!(_), Local::pattern),
        };
        quote!(#pattern => #body)
    }

    fn bind_fields(&mut self, pattern: &Pattern, lender: Option<&Var>) -> Vec<Local> {
        let Pattern::Constructor(constructor, vars) = pattern else { return Vec::new() };
        let bind = |(index, var)| {
            let field =
                |it: &Var| Holding::Field { parent: it.clone(), constructor: *constructor, index };
            self.bind(var, Form::Lazy, lender.map_or(Holding::Owned, field))
        };
        vars.iter().enumerate().map(bind).collect()
    }

    fn if_else(
        &mut self,
        test: Code,
        then: &Expr,
        otherwise: &Expr,
        flow: &Flow,
        after: &Live,
    ) -> Code {
        let outer = self.scope.clone();
        let [then, otherwise] = [then, otherwise].map(|branch| {
            let block = self.block(branch, flow, after);
            self.scope = outer.clone();
            block
        });
        if then.is_empty() && otherwise.is_empty() {
            return Code::new(Level::Braced, quote!({ let _ = #test; }));
        }
        let (test, then, otherwise) = match then.is_empty() && !otherwise.is_empty() {
            true => (negation(test), otherwise, then),
            false => (test, then, otherwise),
        };
        let (then, otherwise) = (then.contents(), else_branch(otherwise));
        Code::new(Level::Braced, quote!(if #test { #then } #otherwise))
    }

    /// Whether the Rust for an expression is free of statements and branches at its top.
    pub(super) fn is_leaf(&self, expr: &Expr, after: &Live) -> bool {
        match expr {
            Expr::Let { .. } | Expr::LetRec { .. } | Expr::Join { .. } => false,
            Expr::Case { .. } => self.is_connective(expr, &Flow::VALUE, after),
            _ => true,
        }
    }

    /// Whether a `Case` can be written as `&&`, `||` or `!`.
    pub(super) fn is_connective(&self, expr: &Expr, flow: &Flow, after: &Live) -> bool {
        let Some((left, connective)) = connective(expr) else { return false };
        let (Connective::And(right) | Connective::Or(right)) = connective else {
            return self.is_leaf(left, after) && self.is_evident(left);
        };
        let needs = self.needs(right);
        // Where the right side is skipped, nothing could drop what it would have moved.
        let lingers = |var: &Var| {
            let is_owned = |it: &Binding| it.holding == Holding::Owned;
            !after.contains(var)
                && !self.is_scalar(var.ty())
                && self.scope.bindings.get(var).is_some_and(is_owned)
        };
        let is_call = |leaf: &&Expr| matches!(leaf, Expr::Call { .. } | Expr::Apply { .. });
        let keeps_flow = if flow.is_tail {
            !right.leaves().iter().any(is_call)
        } else {
            !needs.iter().any(lingers)
        };
        let live = if flow.is_tail { self.before(expr, after) } else { after.clone() };
        keeps_flow
            && !matches!(right, Expr::Jump { .. })
            && self.is_leaf(right, &live)
            && self.is_leaf(left, &self.before(right, &live))
    }

    pub(super) fn connect(&mut self, expr: &Expr, after: &Live) -> Code {
        let (left, connective) = connective(expr).expect("it is a connective");
        let (operator, level, right) = match connective {
            Connective::Not => return negation(self.value(left, after)),
            Connective::And(right) => (quote!(&&), Level::And, right),
            Connective::Or(right) => (quote!(||), Level::Or, right),
        };
        let left = self.leaf(left, &self.before(right, after));
        Code::binary(left, operator, level, self.leaf(right, after))
    }
}

enum Connective<'a> {
    Not,
    And(&'a Expr),
    Or(&'a Expr),
}

fn connective(expr: &Expr) -> Option<(&Expr, Connective<'_>)> {
    let Expr::Case { subject, arms } = expr else { return None };
    let (then, otherwise) = branches(arms)?;
    let connective = match (then.as_bool(), otherwise.as_bool()) {
        (Some(false), Some(true)) => Connective::Not,
        (_, Some(false)) => Connective::And(then),
        (Some(true), _) => Connective::Or(otherwise),
        _ => return None,
    };
    Some((subject, connective))
}

/// The arms of a `Case` on a `bool`: first the one for true.
fn branches(arms: &[Arm]) -> Option<(&Expr, &Expr)> {
    match arms {
        [Arm { pattern: Pattern::Constructor(id, _), body }, other] if id.owner == TypeId::BOOL => {
            Some(if *id == ConstructorId::TRUE { (body, &other.body) } else { (&other.body, body) })
        }
        _ => None,
    }
}

fn negation(test: Code) -> Code {
    let test = test.at(Level::Prefix);
    Code::new(Level::Prefix, quote!(!#test))
}

fn else_branch(block: Block) -> Option<proc_macro2::TokenStream> {
    if block.is_empty() {
        return None;
    }
    let is_if = block.statements.is_empty() && block.last.as_ref().is_some_and(Code::is_if);
    let contents = block.contents();
    Some(if is_if { quote!(else #contents) } else { quote!(else { #contents }) })
}
