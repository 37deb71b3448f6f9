//! Interprocedural constant propagation: replaces a parameter by the constant that every call passes.
//!
//! ```text
//! satisfy(c, text) = ... d = c ...      =>      satisfy(_, text) = ... d = '(' ...
//! satisfy('(', text)
//! ```
//!
//! Specialising leaves many of these: what a function argument had captured is handed down through
//! every level of the copy.

use crate::base::{Map, Set};
use crate::core::{CallGraph, Expr, FunctionId, Program, Var};

/// What is known of the values of one parameter.
#[derive(Clone)]
enum Values {
    None,
    Just(Expr),
    Several,
}

pub(super) fn substitute_constant_parameters(program: &mut Program) -> bool {
    let order: Vec<FunctionId> = CallGraph::of(program).functions().collect();
    let constants = solve(program, &order);
    let mut changed = false;
    for id in order {
        program[id].body.rewrite(&mut |expr| {
            if let Some(Values::Just(constant)) = expr.as_var().and_then(|var| constants.get(var)) {
                *expr = constant.clone();
                changed = true;
            }
        });
    }
    changed
}

fn solve(program: &Program, order: &[FunctionId]) -> Map<Var, Values> {
    let params = |id: FunctionId| program[id].params.iter().map(|param| &param.var);
    let mut values: Map<Var, Values> =
        order.iter().flat_map(|&id| params(id)).map(|var| (var.clone(), Values::None)).collect();
    let mut passed_to = Map::<&Var, Set<&Var>>::default();
    let mut news: Vec<(&Var, Values)> =
        program.roots().flat_map(params).map(|param| (param, Values::Several)).collect();
    for &id in order {
        program[id].body.walk(&mut |expr| {
            let Some((callee, args)) = expr.callee() else { return };
            for (at, param) in params(callee).enumerate() {
                match args.get(at) {
                    Some(Expr::Var(var)) if values.contains_key(var) => {
                        passed_to.entry(var).or_default().insert(param);
                    }
                    Some(arg) if is_constant(arg, param) => {
                        news.push((param, Values::Just(arg.clone())))
                    }
                    _ => news.push((param, Values::Several)),
                }
            }
        });
    }
    while let Some((param, new)) = news.pop() {
        let merged = match (&values[param], new) {
            (Values::Several, _) => continue,
            (Values::Just(old), Values::Just(new)) if is_same(old, &new) => continue,
            (Values::None, Values::Just(new)) if is_constant(&new, param) => Values::Just(new),
            _ => Values::Several,
        };
        news.extend(passed_to.get(param).into_iter().flatten().map(|&next| (next, merged.clone())));
        values[param] = merged;
    }
    values
}

/// Whether an argument is a literal that has the parameter's type, wherever it is written.
fn is_constant(arg: &Expr, param: &Var) -> bool {
    let mut is_generic = false;
    param.ty().walk(&mut |ty| is_generic |= ty.head().is_none());
    let is_literal =
        matches!(arg, Expr::Num(_) | Expr::Int(_) | Expr::Char(_) | Expr::Construct { .. });
    is_literal && arg.is_atom() && !is_generic
}

fn is_same(left: &Expr, right: &Expr) -> bool {
    match (left, right) {
        (Expr::Num(left), Expr::Num(right)) => left.to_bits() == right.to_bits(),
        (Expr::Int(left), Expr::Int(right)) => left == right,
        (Expr::Char(left), Expr::Char(right)) => left == right,
        (Expr::Construct { constructor: left, .. }, Expr::Construct { constructor: right, .. }) => {
            left == right
        }
        _ => false,
    }
}
