//! Borrowing for lookups: a record's key is compared where it lies, and only a hit takes it apart.
//!
//! ```text
//! case entry of (k, v) =>               case entry of (k, _) =>
//!   if x = k then v else next      =>     if x = k then (case entry of (_, v) => v) else next
//! ```
//!
//! The record is then still needed after the comparison, so the emitter lends its key. A miss, which
//! is the usual outcome, counts none of its fields.

use crate::base::Map;
use crate::core::{Arm, Expr, Pattern, Prim, Program, Types, Var};

pub(super) fn compare_keys_in_place(program: &mut Program) {
    for function in &mut program.functions {
        function.body.rewrite(&mut |expr| _ = match_again(&program.types, expr));
    }
}

fn match_again(types: &Types, expr: &mut Expr) -> Option<()> {
    let Expr::Case { subject, arms } = expr else { return None };
    let record = subject.as_var()?;
    let [Arm { pattern: Pattern::Constructor(constructor, fields), body }] = &mut arms[..] else {
        return None;
    };
    if body.mentions(record) {
        return None;
    }
    let Expr::Case { subject: test, arms: outcomes } = body else { return None };
    let Expr::Prim { prim: Prim::Test(_), args, .. } = &**test else { return None };
    let (key, wanted) = match (args[0].as_var()?, args[1].as_var()?) {
        (left, right) if fields.contains(left) => (left, right),
        (left, right) => (right, left),
    };
    let uses_fields = |arm: &Arm| fields.iter().any(|field| arm.body.mentions(field));
    // The comparison must keep nothing alive that it would have let go.
    let is_kept =
        |var: &Var| types.is_scalar(var.ty()) || outcomes.iter().any(|arm| arm.body.mentions(var));
    let keeps_no_more = is_kept(wanted) && fields.iter().all(|it| it == key || is_kept(it));
    let has_miss = !outcomes.iter().all(uses_fields);
    if !(fields.contains(key) && !fields.contains(wanted) && keeps_no_more && has_miss) {
        return None;
    }
    for hit in outcomes.iter_mut().filter(|arm| uses_fields(arm)) {
        let twins: Vec<Var> = fields.iter().map(Var::twin).collect();
        hit.body.substitute(&Map::from_iter(fields.iter().cloned().zip(twins.clone())));
        let arm = Arm { pattern: Pattern::Constructor(*constructor, twins), body: hit.body.take() };
        hit.body = Expr::case(record.into(), vec![arm]);
    }
    Some(())
}
