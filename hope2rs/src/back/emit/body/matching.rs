//! Pattern matching: a `Case` as a `match`, an `if let` or a `let` with a pattern.
//!
//! ```text
//! case xs of x :: _ => e | _ => fail      =>      let Cons(x, _) = xs.into_value() else { fail };
//! ```

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::block::Flow;
use super::conditions::branches;
use super::scope::{Binding, Holding};
use super::{Live, Writer};
use crate::back::emit::code::{Code, Constructor, Level, applied};
use crate::back::emit::conventions::Form;
use crate::back::emit::statements::{Block, Local, Statement};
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
        // Rust allows no struct in braces after `match`.
        let has_braces = matches!(subject, Expr::Construct { constructor, .. }
            if !self.variant(*constructor).labels.is_empty());
        let is_plain = !has_braces && self.is_leaf(subject, &rest) && self.is_evident(subject);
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

        let rebound =
            subject.as_var().filter(|var| self.is_wanted_only_by_default(var, arms, pinned));
        rest.retain(|var| Some(var) != rebound);
        let stays = |var: &&Var| !self.scope.owns(var) || self.scope.outlives(var, &rest);
        let lender = subject.as_var().filter(|_| !self.is_scalar(&ty)).filter(stays);
        let is_cell = |var: &&Var| self.scope.is_cell(var);
        let value = match (lender, subject.as_var().filter(is_cell)) {
            (Some(var), _) => self.reference(var, Form::Value),
            (None, Some(var)) if !self.is_scalar(&ty) => {
                let value = self.opened(var);
                self.scope.bindings.shift_remove(var);
                value
            }
            _ => self.value(subject, &rest),
        };
        if let Some(var) = lender {
            self.scope.bindings[var].is_evaluated = true;
        }
        if let Some((then, otherwise)) = branches(arms) {
            return self.if_else(value, [then, otherwise], flow, after, out);
        }
        let variants = ty.head().map_or(0, |id| self.cx.variant_count(id));
        let is_owned = lender.is_none() && !self.is_scalar(&ty);
        if let Some((arm, way_out)) =
            self.only_way_on(arms, variants, flow, lender, &rest).filter(|_| rebound.is_none())
        {
            let outer = self.scope.clone();
            let otherwise = way_out.map(|way_out| match way_out.fails() {
                true => Block { statements: vec![], last: Some(self.leaf(way_out, &rest)) },
                false => self.block(way_out, &flow.returning(), after),
            });
            self.scope = outer;
            return self.unpack(arm, (value, lender), otherwise, flow, after, out);
        }
        let has_fields = |id: TypeId| {
            let matched = |at| {
                arms.iter()
                    .any(|arm| matches!(arm.pattern, Pattern::Constructor(id, _) if id.index == at))
            };
            let mut all = self.cx.program.types[id].constructors().iter().enumerate();
            all.any(|(at, constructor)| !constructor.fields.is_empty() && !matched(at))
        };
        let is_open = !matches!(arms[arms.len() - 1].pattern, Pattern::Any);
        let whole = (is_owned && !is_open && ty.head().is_none_or(has_fields))
            .then(|| Var::new("other", ty));
        let whole = rebound.cloned().or(whole);
        let outer = self.scope.clone();
        let written = arms.iter().map(|arm| {
            self.scope = outer.clone();
            self.arm(arm, lender, whole.as_ref(), flow, after)
        });
        let written: Vec<(TokenStream, Block)> = written.collect();
        self.scope = outer;
        Some(match_or_if_let(value, written, is_open && arms.len() < variants))
    }

    /// Whether only the default arm needs the subject again, and it can do without a cell. The match
    /// can then own the value, and that arm names it afresh.
    fn is_wanted_only_by_default(&self, var: &Var, arms: &[Arm], pinned: &Live) -> bool {
        let Some((Arm { pattern: Pattern::Any, body }, others)) = arms.split_last() else {
            return false;
        };
        let Binding { form, holding, .. } = &self.scope.bindings[var];
        let is_kept_by_loop = |leaf: &Expr| {
            self.frame.repeat.is_some()
                && leaf.callee().is_some_and(|(_, args)| args.iter().any(|arg| arg.is_var(var)))
        };
        *holding == Holding::Owned
            && !self.is_scalar(var.ty())
            && !self.scope.lenders().any(|lender| lender == var)
            && !pinned.contains(var)
            && body.mentions(var)
            && (*form == Form::Value || !self.cx.conventions.wants_cell(self.cx.program, body, var))
            && !body.leaves().into_iter().any(is_kept_by_loop)
            && others.iter().all(|arm| !arm.body.mentions(var))
    }

    /// The arm with fields, and the other if there is one, where that is a short way out.
    fn only_way_on<'e>(
        &self,
        arms: &'e [Arm],
        variants: usize,
        flow: &Flow,
        lender: Option<&Var>,
        needed: &Live,
    ) -> Option<(&'e Arm, Option<&'e Expr>)> {
        const LARGEST_WAY_OUT: usize = 2;
        let binds = |arm: &Arm| !arm.pattern.vars().is_empty();
        let is_way_out = |Arm { pattern, body }: &Arm| {
            let holds_nothing =
                lender.is_some() || variants == 2 && matches!(pattern, Pattern::Constructor(..));
            let is_idle = |var: &Var| body.mentions(var) || self.is_scalar(var.ty());
            let needs_no_drop =
                holds_nothing && needed.iter().all(is_idle) || self.is_instant(body);
            let is_short =
                (body.is_value() || body.as_var().is_some()) && body.size() <= LARGEST_WAY_OUT;
            body.fails() && body.free_vars().is_empty()
                || flow.is_tail && pattern.vars().is_empty() && is_short && needs_no_drop
        };
        match arms {
            [only] if variants == 1 => Some((only, None)),
            _ if self.frame.is_attempt => None,
            // Two short arms read better side by side.
            [arm, other] | [other, arm]
                if binds(arm)
                    && is_way_out(other)
                    && (other.body.fails()
                        || !self.is_leaf(&arm.body, needed)
                        || flow.falls_to.is_some()) =>
            {
                Some((arm, Some(&other.body)))
            }
            _ => None,
        }
    }

    /// A `let` with a pattern, and then the arm.
    fn unpack(
        &mut self,
        Arm { pattern, body }: &Arm,
        (value, lender): (Code, Option<&Var>),
        otherwise: Option<Block>,
        flow: &Flow,
        after: &Live,
        out: &mut Vec<Statement>,
    ) -> Option<Code> {
        let Pattern::Constructor(id, vars) = pattern else { unreachable!("it binds fields") };
        let fields = self.bind_fields(pattern, lender).into_iter().map(Some).collect();
        // What `_` leaves of a temporary goes with the statement.
        if !value.is_name() {
            let needed = self.needs(body);
            self.scope.bindings.retain(|var, _| !vars.contains(var) || needed.contains(var));
        }
        let otherwise = otherwise.map(|block| match block.statements.is_empty() {
            true => block.last.into_token_stream(),
            false => block.contents(),
        });
        out.push(Statement::Unpack { variant: self.variant(*id), fields, value, otherwise });
        self.write(body, flow, after, out)
    }

    /// Writes an arm. `whole` names a value that the match owns, so that a default arm can drop it.
    fn arm(
        &mut self,
        arm: &Arm,
        lender: Option<&Var>,
        whole: Option<&Var>,
        flow: &Flow,
        after: &Live,
    ) -> (TokenStream, Block) {
        let mut locals = self.bind_fields(&arm.pattern, lender);
        if let (Pattern::Any, Some(whole)) = (&arm.pattern, whole) {
            locals.push(self.bind(whole, Form::Value, Holding::Owned));
        }
        let body = self.block(&arm.body, flow, after);
        let pattern = match &arm.pattern {
            Pattern::Constructor(id, _) => {
                applied(&self.variant(*id), locals.iter().map(Local::pattern))
            }
            Pattern::Char(character) => Literal::character(*character).into_token_stream(),
            Pattern::Any => locals.first().map_or(quote!(_), Local::pattern),
        };
        (pattern, body)
    }

    /// A constructor, as the workers write it.
    pub(super) fn variant(&self, id: ConstructorId) -> Constructor {
        let path = match id {
            ConstructorId::NIL => self.cx.names.short("Nil"),
            ConstructorId::CONS => self.cx.names.short("Cons"),
            _ => self.cx.variant(id),
        };
        self.cx.constructor(id, path)
    }

    fn bind_fields(&mut self, pattern: &Pattern, lender: Option<&Var>) -> Vec<Local> {
        let Pattern::Constructor(constructor, vars) = pattern else { return Vec::new() };
        let bind = |(index, var)| {
            let field = |parent| Holding::Field { parent, constructor: *constructor, index };
            self.bind(var, Form::Lazy, lender.cloned().map_or(Holding::Owned, field))
        };
        vars.iter().enumerate().map(bind).collect()
    }
}

/// A `match` or an `if let`. It `has_phantom` if the arms leave out a variant that cannot be built.
fn match_or_if_let(value: Code, mut arms: Vec<(TokenStream, Block)>, has_phantom: bool) -> Code {
    if let ([(_, first), (pattern, second)], false) = (&arms[..], has_phantom)
        && second.is_empty()
        && !first.is_empty()
        && pattern.to_string() == "_"
    {
        let (pattern, body) = arms.swap_remove(0);
        let (value, body) = (value.at(Level::Comparison), body.contents());
        return Code::new(Level::Braced, quote!(if let #pattern = #value { #body }));
    }
    let diverges = arms.iter().all(|(_, body)| body.diverges());
    let (patterns, bodies): (Vec<_>, Vec<_>) =
        arms.into_iter().map(|(pattern, body)| (pattern, body.into_code())).unzip();
    let phantom = has_phantom.then(|| quote!(_ => rt::impossible()));
    Code::braced(quote!(match #value { #(#patterns => #bodies,)* #phantom }), diverges)
}
