//! Takes a pair apart as soon as it is certain to be evaluated.
//!
//! Pairs are irrefutable, so `f x + y where (x, y) == p` selects each half by a thunk of its own.
//! With a `Case` on `p` above them, the simplifier replaces those by the fields. Any type with one
//! constructor is treated alike.

use super::demand::{Demand, Listener, Strictness};
use crate::core::{Arm, CallGraph, ConstructorId, Expr, Pattern, Program, Types, Var};

pub(super) fn unpack_early(program: &mut Program) -> bool {
    let graph = CallGraph::of(program);
    let mut strictness = Strictness::of(program, &graph);
    let mut unpacker = Unpacker { types: &program.types, changed: false };
    for id in graph.functions() {
        strictness.visit(&mut program.functions[id.0].body, &mut unpacker);
    }
    unpacker.changed
}

struct Unpacker<'a> {
    types: &'a Types,
    changed: bool,
}

impl Listener for Unpacker<'_> {
    fn scope(&mut self, expr: &mut Expr, demand: &Demand) {
        demand.vars.iter().for_each(|var| self.unpack(var, expr));
    }

    fn binder(&mut self, expr: &mut Expr, demand: &Demand) {
        match expr {
            Expr::Let { var, body, .. } if demand.vars.contains(var) => self.unpack(var, body),
            _ => {}
        }
    }
}

impl Unpacker<'_> {
    fn unpack(&mut self, var: &Var, scope: &mut Expr) {
        let Some(owner) = var.ty().head().filter(|&id| self.types[id].constructors().len() == 1)
        else {
            return;
        };
        if scope.count(|it| matches!(it, Expr::Case { subject, .. } if subject.is_var(var))) < 2 {
            return;
        }
        let constructor = ConstructorId { owner, index: 0 };
        let fields = self.types.field_types(constructor, var.ty().arguments());
        let pattern = Pattern::Constructor(
            constructor,
            fields.into_iter().map(|ty| Var::new("", ty)).collect(),
        );
        *scope = Expr::case(var.into(), vec![Arm { pattern, body: scope.take() }]);
        self.changed = true;
    }
}
