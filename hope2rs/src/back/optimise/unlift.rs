//! Lambda dropping, the reverse of `lift`: turns each `Partial` back into a lambda, with the
//! function's body in it if nothing else uses that.
//!
//! ```text
//! map(add_fn n, xs)      =>      map(\x => x + n, xs)
//! ```

use crate::base::Set;
use crate::core::{CallGraph, Expr, FunctionId, Program, Type, Var};

pub(super) fn restore_lambdas(program: &mut Program) {
    let graph = CallGraph::of(program);
    let mentions = graph.mentions();
    let mut restored = Set::default();
    for id in graph.functions() {
        let mut body = program[id].body.take();
        saturate(program, &mut body);
        body.rewrite(&mut |expr| {
            if let Expr::Partial { function, .. } = expr {
                let is_only_use = mentions[function.0] == 1 && restored.contains(function);
                *expr = lambda(program, expr.take(), is_only_use);
            }
        });
        // Lambdas that nest without end would be copied again at every level.
        if body.size() < LARGEST_INLINED {
            restored.insert(id);
        }
        program[id].body = body;
    }
}

/// The most nodes of a function that goes back into its lambda. `outline` would cut a larger one.
const LARGEST_INLINED: usize = 400;

fn saturate(program: &Program, body: &mut Expr) {
    body.rewrite(&mut |expr| {
        if let Expr::Apply { function, arg } = expr
            && let Expr::Partial { function, types, args } = &mut **function
        {
            args.push(arg.take());
            *expr = program.call_or_partial(*function, std::mem::take(types), std::mem::take(args));
        }
    })
}

fn lambda(program: &Program, partial: Expr, inline: bool) -> Expr {
    let Expr::Partial { function, types, args } = partial else { return partial };
    let (params, mut body) = match inline {
        true => program[function].instantiate(&types),
        false => forwarding(program, function, types),
    };
    body =
        params[args.len()..].iter().cloned().rfold(body, |body, param| Expr::lambda(param, body));
    let (atoms, shared): (Vec<_>, Vec<_>) =
        params.into_iter().zip(args).partition(|(_, arg)| arg.is_atom());
    body.rewrite(&mut |expr| {
        if let Some((_, atom)) = atoms.iter().find(|(param, _)| expr.is_var(param)) {
            *expr = atom.clone();
        }
    });
    shared.into_iter().rfold(body, |body, (param, arg)| Expr::lazy_let(param, arg, body))
}

/// New parameters for a function, and a call of it on them.
fn forwarding(program: &Program, function: FunctionId, types: Vec<Type>) -> (Vec<Var>, Expr) {
    let params = program[function].fresh_params(&types);
    let args = params.iter().map(Expr::from).collect();
    (params, Expr::Call { function, types, args })
}
