//! Eta reduction: a nest of lambdas that only hands its arguments to a function becomes a `Partial`.
//!
//! ```text
//! \x => \y => f(a, x, y)      =>      f a
//! ```
//!
//! The front end writes such a nest for each partial call. Lifted, each would be a function of its
//! own, with its own closures and its own copies of what it is passed to. A single lambda costs
//! little, and stays: it lends the name of its owner to those copies.

use crate::core::{Expr, Program, Var};

pub(super) fn reduce_lambdas(program: &mut Program) {
    program.functions.iter_mut().for_each(|function| visit(&mut function.body));
}

fn visit(expr: &mut Expr) {
    // A recursive local function is lifted, where a `Partial` would need a knot.
    if let Expr::LetRec { bindings, body, .. } = expr {
        bindings.iter_mut().for_each(|(_, value)| value.each_child_mut(visit));
        return visit(body);
    }
    match reduced(expr) {
        Some(partial) => *expr = partial,
        None => expr.each_child_mut(visit),
    }
}

fn reduced(mut expr: &Expr) -> Option<Expr> {
    let mut params: Vec<&Var> = Vec::new();
    while let Expr::Lambda { param, body } = expr {
        params.push(param);
        expr = body;
    }
    let Expr::Call { function, types, args } = expr else { return None };
    let (first, last) = args.split_at(args.len().checked_sub(params.len())?);
    let is_known = |arg: &Expr| arg.is_atom() && !params.iter().any(|param| arg.is_var(param));
    let is_handed_on = last.iter().zip(&params).all(|(arg, param)| arg.is_var(param));
    (params.len() > 1 && is_handed_on && first.iter().all(is_known)).then(|| Expr::Partial {
        function: *function,
        types: types.clone(),
        args: first.to_vec(),
    })
}
