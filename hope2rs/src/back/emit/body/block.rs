//! Bindings and join points, as the statements of a block.
//!
//! ```text
//! join k(y) = y + 1 in if c then k(2) else 0      =>      let y = if c { 2.0 } else { return 0.0 };
//!                                                         y + 1.0
//! ```
//!
//! A join is a `let`: its body gives the parameters, and the shared code follows. So a jump to the
//! nearest join is just a value, and it is the other leaves that must `return` or `break`.

use std::cell::Cell;
use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Lifetime;

use super::scope::Holding;
use super::{Live, Writer};
use crate::back::emit::code::{Code, Level, tuple};
use crate::back::emit::conventions::Form;
use crate::back::emit::statements::{Block, Statement};
use crate::core::{Expr, Param, Site, Var};

/// What becomes of the leaves of an expression.
#[derive(Clone)]
pub(super) struct Flow {
    exit: Exit,
    /// What follows the block, if a jump or a loop can get there without saying so.
    pub falls_to: Option<Label>,
    /// Whether the leaves end the function.
    pub is_tail: bool,
    /// Whether each leaf gives a `Lazy<T>` and not a `T`.
    gives_cell: bool,
}

#[derive(Clone)]
enum Exit {
    Value,
    Return,
    Break(Label),
}

impl Flow {
    pub const VALUE: Flow =
        Flow { exit: Exit::Value, falls_to: None, is_tail: false, gives_cell: false };
    pub const CELL: Flow =
        Flow { exit: Exit::Value, falls_to: None, is_tail: false, gives_cell: true };
    pub const TAIL: Flow =
        Flow { exit: Exit::Value, falls_to: None, is_tail: true, gives_cell: false };

    pub fn in_loop(label: &Label) -> Flow {
        Flow { exit: Exit::Return, falls_to: Some(label.clone()), ..Flow::TAIL }
    }

    /// The flow of a leaf that ends the function from the middle of a block.
    pub fn returning(&self) -> Flow {
        Flow { exit: Exit::Return, falls_to: None, ..*self }
    }

    pub fn leave_with(&self, value: Code) -> Code {
        match &self.exit {
            Exit::Value => value,
            Exit::Return => Code::new(Level::Exit, quote!(return #value)),
            Exit::Break(label) => Code::break_to(label, Some(value)),
        }
    }
}

/// A label that is declared only if something mentions it.
#[derive(Clone)]
pub(super) struct Label(Rc<(Lifetime, Cell<bool>)>);

impl Label {
    pub fn new(name: &str) -> Label {
        Label(Rc::new((Lifetime::new(&format!("'{name}"), Span::call_site()), Cell::new(false))))
    }

    pub fn declaration(&self) -> Option<TokenStream> {
        self.0.1.get().then(|| quote!(#self:))
    }

    fn around(&self, block: Block) -> Code {
        let Some(label) = self.declaration() else { return block.into_code() };
        let contents = block.contents();
        Code::new(Level::Braced, quote!(#label { #contents }))
    }
}

impl PartialEq for Label {
    fn eq(&self, other: &Label) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl ToTokens for Label {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.1.set(true);
        self.0.0.to_tokens(tokens)
    }
}

#[derive(Clone)]
pub(super) struct JoinPoint {
    /// What the shared code needs, other than its parameters.
    pub needs: Live,
    params: Vec<Param>,
    label: Label,
}

impl Writer<'_> {
    pub(super) fn block(&mut self, expr: &Expr, flow: &Flow, after: &Live) -> Block {
        let mut statements = Vec::new();
        let last = self.write(expr, flow, after, &mut statements);
        self.scope.keep_only(after);
        Block { statements, last }
    }

    /// Adds the expression's statements to a block, and returns the end of that block.
    pub(super) fn write(
        &mut self,
        expr: &Expr,
        flow: &Flow,
        after: &Live,
        out: &mut Vec<Statement>,
    ) -> Option<Code> {
        self.release(expr, after, expr.fails() || flow.is_tail && self.ends_at_once(expr), out);
        if let Some((pair, halves, body)) = self.both_halves(expr) {
            let mut rest = self.before(body, after);
            rest.retain(|var| !halves.contains(&var));
            self.end_borrows(&pair.into(), &rest, &self.pinned(body, after), out);
            let pair = self.owned(pair, Form::Lazy, &rest);
            let locals = halves.map(|half| self.bind(half, Form::Lazy, Holding::Owned)).into();
            out.push(Statement::Let {
                locals,
                ty: None,
                value: Code::atom(quote!(#pair.halves())),
            });
            return self.write(body, flow, after, out);
        }
        match expr {
            Expr::Let { var, strict, value, body } => {
                let mut rest = self.before(body, after);
                rest.swap_remove(var);
                self.end_borrows(value, &rest, &self.pinned(body, after), out);
                self.define(var, *strict, value, &rest, out);
                self.write(body, flow, after, out)
            }
            Expr::LetRec { bindings, body, site } => {
                self.tie_knots(bindings, site, &self.before(body, after), out);
                self.write(body, flow, after, out)
            }
            Expr::Case { subject, arms } if !self.is_connective(expr, flow, after) => {
                self.case(subject, arms, &self.pinned(expr, after), flow, after, out)
            }
            Expr::Join { .. } => self.join(expr, flow, after, out),
            Expr::Jump { label, args } => self.jump(label, args, flow, after),
            leaf => {
                self.end_borrows(leaf, after, after, out);
                if flow.is_tail {
                    return self.tail(leaf, flow, out);
                }
                Some(flow.leave_with(self.end(leaf, flow, after)))
            }
        }
    }

    /// The pair, the two variables and their scope, where `selectors` has split a lazy pair.
    fn both_halves<'e>(&self, expr: &'e Expr) -> Option<(&'e Var, [&'e Var; 2], &'e Expr)> {
        let half = |expr: &'e Expr| match expr {
            Expr::Let { var, strict: false, value, body } => Some((value.as_half()?, var, &**body)),
            _ => None,
        };
        let ((pair, 0), left, inner) = half(expr)? else { return None };
        let (selection, right, body) = half(inner)?;
        let is_cell = self.scope.is_cell(pair) && !self.frame.is_attempt;
        (is_cell && selection == (pair, 1)).then_some((pair, [left, right], body))
    }

    /// What a leaf gives, if it does not end its function.
    pub(super) fn end(&mut self, leaf: &Expr, flow: &Flow, after: &Live) -> Code {
        match leaf {
            Expr::Var(var) if flow.gives_cell => self.owned(var, Form::Lazy, after),
            _ if flow.gives_cell && !leaf.fails() => {
                let value = self.leaf(leaf, after);
                self.ready(value)
            }
            _ => self.leaf(leaf, after),
        }
    }

    pub(super) fn define(
        &mut self,
        var: &Var,
        strict: bool,
        value: &Expr,
        rest: &Live,
        out: &mut Vec<Statement>,
    ) {
        let is_alias = value.leaves().iter().any(|leaf| leaf.as_var().is_some());
        // A speculation puts nothing off, so what it computes needs no cell.
        let is_computed = self.frame.is_attempt && !is_alias;
        let strict = strict || is_computed;
        // A single store can make the cell itself, on the path that needs it.
        let is_value = is_computed || strict && self.cx.conventions.stores(var) < 2;
        let form = if is_value { Form::Value } else { Form::Lazy };
        let is_call = matches!(value, Expr::Call { .. } | Expr::Apply { .. });
        if !strict && is_call && !self.is_worth_attempting(value) {
            self.put_off.insert(var.clone());
        }
        let ty = (!self.is_evident(value)).then(|| self.held(var.ty(), form));
        let value = self.operand(value, strict, form, rest);
        self.scope
            .bindings
            .retain(|var, binding| binding.holding != Holding::Copied || rest.contains(var));
        self.free_names(rest);
        out.push(Statement::Let { locals: vec![self.bind(var, form, Holding::Owned)], ty, value });
        self.scope.bindings[var].is_evaluated |= strict && !is_alias;
    }

    /// Forgets the references that are no longer needed, so that `let x = x.get()` can hide one.
    fn free_names(&mut self, needed: &Live) {
        let wanted = self.scope.with_lenders(needed);
        self.scope
            .bindings
            .retain(|var, binding| binding.holding == Holding::Owned || wanted.contains(var));
    }

    fn tie_knots(
        &mut self,
        bindings: &[(Var, Expr)],
        site: &Site,
        rest: &Live,
        out: &mut Vec<Statement>,
    ) {
        let (lazy, site) = (self.cx.names.runtime("Lazy"), self.cx.site(site));
        let (mut rest, mut knots) = (rest.clone(), Vec::new());
        for (var, _) in bindings {
            let (knot, ty) = (self.bind(var, Form::Lazy, Holding::Owned), self.cx.ty(var.ty()));
            let value = Code::atom(quote!(#lazy::<#ty>::knot()));
            out.push(Statement::Let { locals: vec![knot.clone()], ty: None, value });
            rest.insert(var.clone());
            knots.push(knot);
        }
        let values: Vec<&Expr> = bindings.iter().map(|(_, value)| value).collect();
        let values = self.in_order(&values, &rest, |this, at, after| this.lazy(values[at], after));
        let ties = knots.iter().zip(values).map(|(knot, value)| quote!(#knot.tie(#value, #site);));
        out.extend(ties.map(Statement::Plain));
    }

    fn join(
        &mut self,
        expr: &Expr,
        flow: &Flow,
        after: &Live,
        out: &mut Vec<Statement>,
    ) -> Option<Code> {
        let Expr::Join { label: name, params, shared, body } = expr else { return None };
        let exit = match &flow.exit {
            Exit::Value if flow.is_tail => Exit::Return,
            Exit::Value => return Some(self.join_for_value(expr, flow, after)),
            other => other.clone(),
        };
        let mut needs = self.needs(shared);
        needs.retain(|var| params.iter().all(|param| param.var != *var));
        let (label, outer) = (self.new_label("shared"), self.scope.clone());
        let join = JoinPoint { needs: needs.clone(), params: params.clone(), label: label.clone() };
        self.joins.insert(name.clone(), join);
        let inner = Flow { exit, falls_to: Some(label.clone()), ..*flow };
        let value = label.around(self.block(body, &inner, after));
        self.joins.pop();

        self.scope = outer;
        needs.extend(after.iter().cloned());
        self.scope.keep_only(&needs);
        if params.is_empty() {
            out.push(Statement::of(value));
        } else {
            let ty =
                tuple(params.iter().map(|param| self.held(param.ty(), self.form_of_join(param))));
            let bind =
                |param: &Param| self.bind(&param.var, self.form_of_join(param), Holding::Owned);
            out.push(Statement::Let {
                locals: params.iter().map(bind).collect(),
                ty: Some(ty),
                value,
            });
        }
        self.write(shared, flow, after, out)
    }

    fn join_for_value(&mut self, join: &Expr, flow: &Flow, after: &Live) -> Code {
        let label = self.new_label("done");
        let flow = Flow { exit: Exit::Break(label.clone()), falls_to: None, ..*flow };
        label.around(self.block(join, &flow, after))
    }

    fn jump(&mut self, label: &Var, args: &[Expr], flow: &Flow, after: &Live) -> Option<Code> {
        let JoinPoint { mut needs, params, label } = self.joins[label].clone();
        needs.extend(after.iter().cloned());
        let args = self.in_order(args, &needs, |this, at, after| {
            this.operand(&args[at], params[at].is_strict(), this.form_of_join(&params[at]), after)
        });
        let value = match &args[..] {
            [] => None,
            [only] => Some(only.clone()),
            _ => Some(Code::atom(tuple(args))),
        };
        if flow.falls_to.as_ref() == Some(&label) {
            return value;
        }
        Some(Code::break_to(label, value))
    }

    fn form_of_join(&self, param: &Param) -> Form {
        let is_stored = self.cx.conventions.stores(&param.var) > 0;
        if param.is_strict() && !is_stored { Form::Value } else { Form::Lazy }
    }

    fn new_label(&mut self, name: &str) -> Label {
        self.frame.labels += 1;
        Label::new(&format!("{name}_{}", self.frame.labels))
    }
}
