//! Common subexpression elimination, for structures that are compared twice.
//!
//! ```text
//! if x < y then a                    let! order = compare(x, y)
//! else if x = y then b else c   =>   if order = LESS then a else if order = EQUAL then b else c
//! ```

use crate::core::{Comparison, ConstructorId, Expr, Prim, Program, Type, TypeId, Var};

pub(super) fn compare_once(program: &mut Program) {
    for id in program.ids() {
        let mut body = program[id].body.take();
        visit(program, &mut body);
        program[id].body = body;
    }
}

fn visit(program: &Program, expr: &mut Expr) {
    if let Expr::Case { subject, .. } = &*expr
        && let Expr::Prim { prim: Prim::Test(_), args, site } = &**subject
        && let [Expr::Var(left), Expr::Var(right)] = &args[..]
        && !program.types.is_scalar(left.ty())
        && !program.types.may_be_number(left.ty())
        && expr.count(|inner| test_of(inner, left, right).is_some()) > 1
    {
        let compare = Expr::Prim { prim: Prim::Compare, args: args.clone(), site: site.clone() };
        let (left, right) = (left.clone(), right.clone());
        let order = Var::new("order", Type::named(TypeId::RELATION, []));
        expr.rewrite(&mut |inner| {
            if let Some(test) = test_of(inner, &left, &right)
                && let Expr::Prim { prim, args, .. } = inner
            {
                let (test, index) = in_terms_of_order(test);
                let constructor = ConstructorId { owner: TypeId::RELATION, index };
                let relation = Expr::Construct { constructor, types: vec![], fields: vec![] };
                (*prim, *args) = (Prim::Test(test), vec![(&order).into(), relation]);
            }
        });
        *expr = Expr::strict_let(order, compare, expr.take());
    }
    expr.each_child_mut(|child| visit(program, child));
}

/// The test that an expression makes of two variables. One for equality may have them turned round.
fn test_of(expr: &Expr, left: &Var, right: &Var) -> Option<Comparison> {
    let Expr::Prim { prim: Prim::Test(test), args, .. } = expr else { return None };
    let has = |first, second| args[0].is_var(first) && args[1].is_var(second);
    let is_symmetric = matches!(test, Comparison::Equal | Comparison::NotEqual);
    (has(left, right) || is_symmetric && has(right, left)).then_some(*test)
}

/// A test against one of `LESS`, `EQUAL` and `GREATER`, by its index.
fn in_terms_of_order(test: Comparison) -> (Comparison, usize) {
    match test {
        Comparison::Less => (Comparison::Equal, 0),
        Comparison::Equal => (Comparison::Equal, 1),
        Comparison::Greater => (Comparison::Equal, 2),
        Comparison::AtLeast => (Comparison::NotEqual, 0),
        Comparison::NotEqual => (Comparison::NotEqual, 1),
        Comparison::AtMost => (Comparison::NotEqual, 2),
    }
}
