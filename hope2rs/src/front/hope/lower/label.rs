//! Tells functions how to print. A program that can print none gets no labels.

use std::rc::Rc;

use super::expr::Frame;
use super::{Lowerer, prim};
use crate::base::Map;
use crate::base::source::Span;
use crate::core::{Expr, Label, Prim, Site, Type, TypeId, Types};
use crate::front::hope::environment::{LocalId, ModuleId, Term, TermKind};
use crate::front::hope::{layout, syntax};

/// Whether a value of the type might have a function anywhere inside.
pub(super) fn may_hold_function(types: &Types, ty: &Type) -> bool {
    types.held_by(ty.heads()).contains(&TypeId::FUNCTION)
}

pub(super) fn described(
    function: Expr,
    ty: Type,
    label: Label,
    values: Vec<Expr>,
    site: &Rc<Site>,
) -> Expr {
    let args = std::iter::once(function).chain(values).collect();
    prim(Prim::Describe(Rc::new(label), ty), args, site)
}

impl Frame<'_, '_> {
    /// `function` is the lambda `term`, which was written as `source`.
    pub(super) fn label(&self, function: Expr, term: &Term, source: &syntax::Expr) -> Expr {
        let (Lowerer { env, .. }, clause) = (&*self.lowerer, &self.checked.clause);
        let (mut uses, mut values) = (Map::default(), Vec::new());
        find_uses(term, &mut uses);
        let is_outside = |local: &LocalId| {
            clause.input == Some(*local) || !source.span.contains(clause.locals[local.0].span)
        };
        // Inside its own definition, the value of a function would never finish printing.
        let is_own = |local: &LocalId| {
            self.locals[local].vars().iter().any(|var| {
                self.being_defined.contains(var) && env.types.expose(var.ty()).is(TypeId::FUNCTION)
            })
        };
        let mut capture = |span: Span| {
            let local = uses.get(&span).filter(|local| is_outside(local) && !is_own(local));
            values.extend(local.map(|local| self.locals[local].expr()));
            local.is_some()
        };
        let fixity =
            |name: &str| env.names.fixities.find(name, env, self.lowerer.module_of(source.span));
        let label = layout::label(source, &fixity, &mut capture);
        described(function, self.type_of(term), label, values, &self.site(source.span))
    }
}

impl Lowerer<'_> {
    /// A file that is no module's is one of the several that a session has read.
    fn module_of(&self, span: Span) -> ModuleId {
        let modules = &self.env.modules;
        let own = modules.iter().position(|module| module.file == Some(span.file));
        ModuleId(own.or_else(|| modules.iter().position(|module| module.is_main)).unwrap_or(0))
    }
}

fn find_uses(term: &Term, uses: &mut Map<Span, LocalId>) {
    let mut visit = |term: &Term| find_uses(term, uses);
    match &term.kind {
        TermKind::Local(local) => drop(uses.insert(term.span, *local)),
        TermKind::Pair(left, right) | TermKind::Apply(left, right) => {
            [&**left, right].into_iter().for_each(visit)
        }
        TermKind::List(items) => items.iter().for_each(visit),
        TermKind::If(parts) => parts.iter().for_each(visit),
        TermKind::Lambda { branches, .. } => branches.iter().for_each(|branch| visit(&branch.body)),
        TermKind::Let(value, branch) | TermKind::LetRec(value, branch) => {
            [&**value, &branch.body].into_iter().for_each(visit)
        }
        TermKind::Select(subject, _) => visit(subject),
        TermKind::Update(subject, fields) => {
            [&**subject].into_iter().chain(fields.iter().map(|(_, value)| value)).for_each(visit)
        }
        TermKind::Mu(branch) => visit(&branch.body),
        TermKind::Global(_)
        | TermKind::Num(_)
        | TermKind::Char(_)
        | TermKind::Text(_)
        | TermKind::Faulty => {}
    }
}
