//! Let to case: takes a pair apart as soon as it is certain to be evaluated.
//!
//! ```text
//! f(fst p) + snd p      =>      case p of (x, y) => f x + y
//! ```
//!
//! Pairs are irrefutable, so each half is selected by a thunk of its own. With a `Case` on `p` above
//! them, the simplifier replaces those by the fields. Any type with one constructor is treated alike.

use super::strictness::{Demand, Exceptions, Listener, Need, Strictness};
use crate::core::{Arm, CallGraph, ConstructorId, Expr, Pattern, Program, TypeId, Types, Var};

pub(super) fn unpack_early(program: &mut Program) -> bool {
    let graph = CallGraph::of(program);
    // A record that is only returned may be a tail call, which a `Case` above it would spoil.
    let mut exceptions = Exceptions::default();
    for id in graph.functions() {
        program[id].body.walk(&mut |expr| {
            let record = expr.as_var().filter(|var| record_type(&program.types, var).is_some());
            exceptions.returned.extend(record.cloned());
        });
    }
    let mut strictness = Strictness::of(program, &graph, &exceptions);
    let mut unpacker = Unpacker { types: &program.types, changed: false };
    for id in graph.functions() {
        strictness.visit(id, &mut program.functions[id.0].body, &mut unpacker);
    }
    unpacker.changed
}

struct Unpacker<'a> {
    types: &'a Types,
    changed: bool,
}

impl Listener for Unpacker<'_> {
    fn scope(&mut self, expr: &mut Expr, free: &[(Var, Need)]) {
        let strict = free.iter().rev().filter(|(_, need)| *need < Need::AfterRelease);
        strict.for_each(|(var, _)| self.unpack(var, expr));
    }

    fn binder(&mut self, expr: &mut Expr, demand: &Demand) {
        match expr {
            Expr::Let { var, body, .. } if demand.may_hasten(var) => self.unpack(var, body),
            _ => {}
        }
    }
}

impl Unpacker<'_> {
    fn unpack(&mut self, var: &Var, scope: &mut Expr) {
        let Some(owner) = record_type(self.types, var) else {
            return;
        };
        if scope.count(|expr| matches!(expr, Expr::Case { subject, .. } if subject.is_var(var))) < 2
        {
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

fn record_type(types: &Types, var: &Var) -> Option<TypeId> {
    var.ty().head().filter(|&id| types[id].constructors().len() == 1)
}
