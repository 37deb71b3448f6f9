//! The library's `accumulate`, which evaluates as much of its state as the state's type asks for.
//!
//! ```text
//! accumulate (s: num # num, f) xs      =>      accumulate_with(\(!a, !b) => true, s, f, xs)
//! ```
//!
//! So the optimiser sees each part being evaluated, and an endless pair, such as a `seq`, is told
//! from a tuple. Only at a type variable is the value itself asked.

use std::rc::Rc;

use super::prim;
use crate::core::{
    Arm, Builtin, ConstructorId, Expr, Pattern, Prim, Site, Type, TypeId, Types, Var,
};

/// A function that evaluates a state and each part of its tuple, and gives `true`.
pub(super) fn evaluator(types: &Types, state: &Type, site: &Rc<Site>) -> Expr {
    let state = Var::new("state", state.clone());
    let body = evaluate(types, &state, &mut Vec::new(), site, Expr::bool(true));
    Expr::lambda(state, body)
}

/// Evaluates a part of the state before `then`. `outer` are the types of the pairs that hold it.
fn evaluate(types: &Types, part: &Var, outer: &mut Vec<Type>, site: &Rc<Site>, then: Expr) -> Expr {
    let ty = types.expose(part.ty());
    if ty.head().is_none() {
        let call = prim(Prim::Builtin(Builtin::EvaluateTuple, Some(ty)), vec![part.into()], site);
        return Expr::strict_let(Var::new("", Type::bool()), call, then);
    }
    if !ty.is(TypeId::PAIR) || outer.contains(&ty) {
        return Expr::strict_let(part.twin(), part.into(), then);
    }
    let halves: Vec<Var> = ty.arguments().iter().map(|half| Var::new("", half.clone())).collect();
    outer.push(ty);
    let body = halves.iter().rfold(then, |then, half| evaluate(types, half, outer, site, then));
    outer.pop();
    let pattern = Pattern::Constructor(ConstructorId::PAIR, halves);
    Expr::case(part.into(), vec![Arm { pattern, body }])
}
