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
        let first = free.iter().take_while(|(var, need)| self.leads(var, *need));
        Vec::from_iter(first).into_iter().rev().for_each(|(var, _)| self.unpack(var, expr));
    }

    fn binder(&mut self, expr: &mut Expr, demand: &Demand) {
        let mut first = demand.vars.iter().take_while(|(var, need)| self.leads(var, **need));
        if let Expr::Let { var, body, .. } = expr
            && first.any(|(needed, _)| needed == var)
        {
            self.unpack(var, body)
        }
    }
}

impl Unpacker<'_> {
    /// Whether a record may be evaluated ahead of this variable. The thunk of a number might hold a
    /// list that the record's evaluation walks, and would have let go of it.
    fn leads(&self, var: &Var, need: Need) -> bool {
        need < Need::AfterRelease && !self.types.is_scalar(var.ty())
    }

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
