//! Arity raising (eta expansion): a function that only puts a function value together gets one more
//! parameter. A call of the old one is then a `Partial`, which the simplifier can see through.
//!
//! ```text
//! several p = some p <|> return []      =>      several p text = (some p <|> return []) text
//! ```
//!
//! The putting together is repeated at each application, so it must involve no work that sharing
//! could have saved.

use super::simplify::Copies;
use crate::base::Set;
use crate::core::{CallGraph, Expr, FunctionId, Param, Prim, Program, Var};

pub(super) fn raise_arities(program: &mut Program, copies: &mut Copies) -> bool {
    // A constant that names itself is a knot, so as to share its work. It may prove to have none.
    let knots: Vec<_> = program.ids().filter_map(|id| Some((id, untie(program, id)?))).collect();
    let graph = CallGraph::of(program);
    let roots: Set<FunctionId> = program.roots().collect();
    let is_candidate = |&id: &FunctionId| {
        !roots.contains(&id) && !program.is_fixed(id) && is_partial(&program[id].body)
    };
    let mut raised: Set<FunctionId> = graph.functions().filter(is_candidate).collect();
    graph.fixpoint(|id| {
        raised.contains(&id)
            && !is_free(program, &program[id].body, &raised)
            && raised.swap_remove(&id)
    });

    for (id, knot) in knots.into_iter().filter(|(id, _)| !raised.contains(id)) {
        program[id].body = knot;
    }
    for id in program.ids() {
        let function = &mut program[id];
        function.body.rewrite(&mut |expr| match expr {
            Expr::Call { function, types, args } if raised.contains(function) => {
                let (types, args) = (std::mem::take(types), std::mem::take(args));
                *expr = Expr::Partial { function: *function, types, args };
            }
            _ => {}
        });
        if raised.contains(&id) {
            let param = Var::new("", function.result.arguments()[0].clone());
            function.result = function.result.arguments()[1].clone();
            function.body = Expr::apply(function.body.take(), (&param).into());
            function.params.push(Param::lazy(param));
        }
    }
    copies.retire_applications_of(&raised, program);
    !raised.is_empty()
}

/// Has a function that is only a knot call itself instead, and returns its old body.
fn untie(program: &mut Program, id: FunctionId) -> Option<Expr> {
    let function = &mut program[id];
    let Expr::LetRec { bindings, body, .. } = &function.body else { return None };
    let [(knot, value)] = &bindings[..] else { return None };
    let mut value = (function.params.is_empty() && body.is_var(knot) && is_partial(value))
        .then(|| value.clone())?;
    let call = Expr::Call { function: id, types: function.own_types(), args: Vec::new() };
    value.rewrite(&mut |expr| {
        if expr.is_var(knot) {
            *expr = call.clone()
        }
    });
    Some(std::mem::replace(&mut function.body, value))
}

/// Whether every leaf is a `Partial` or fails. A call could start a loop, which is work. So could a
/// variable: a chain of thunks is run once, but a chain of raised calls every time.
fn is_partial(body: &Expr) -> bool {
    let (leaves, is_partial) = (body.leaves(), |leaf: &&Expr| matches!(leaf, Expr::Partial { .. }));
    leaves.iter().any(is_partial) && leaves.iter().all(|leaf| is_partial(leaf) || leaf.fails())
}

fn is_free(program: &Program, body: &Expr, raised: &Set<FunctionId>) -> bool {
    !body.any(|expr| match expr {
        Expr::Call { function, .. } => !raised.contains(function),
        Expr::Prim { prim: Prim::Test(_), args, .. } => {
            !program.types.is_scalar(&program.type_of(&args[0]))
        }
        Expr::Prim { prim, .. } => {
            !prim.always_fails()
                && !matches!(prim, Prim::Add | Prim::Subtract | Prim::Multiply | Prim::Int(_))
        }
        Expr::Apply { .. } | Expr::LetRec { .. } | Expr::List { .. } => true,
        _ => false,
    })
}
