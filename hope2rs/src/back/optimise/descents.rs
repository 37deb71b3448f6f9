//! Case floating, for a recursion that chooses which field to go down into.
//!
//! ```text
//! find(k, if k < j then l else r)      =>      if k < j then find(k, l) else find(k, r)
//! ```
//!
//! Each call then passes a field, which the emitter can lend.

use crate::core::{Expr, Program, Var};

/// Of the other arguments together, which each branch repeats.
const LARGEST_REPEATED: usize = 8;

pub(super) fn choose_before_calling(program: &mut Program) {
    for id in program.ids() {
        let mut body = program[id].body.take();
        let function = &program[id];
        body.map_leaves(&function.result, &mut |mut leaf| {
            let Expr::Call { function: callee, args, .. } = &mut leaf else { return leaf };
            if *callee != id {
                return leaf;
            }
            let is_choice = |&at: &usize| {
                let param = &function.params[at];
                param.is_strict() && !program.types.is_scalar(param.ty()) && chooses(&args[at])
            };
            let Some(at) = (0..args.len()).find(is_choice) else {
                return leaf;
            };
            let others = args.iter().enumerate().filter(|it| it.0 != at).map(|it| it.1);
            if !others.clone().all(|arg| is_arithmetic(program, arg))
                || others.map(Expr::size).sum::<usize>() > LARGEST_REPEATED
            {
                return leaf;
            }
            let mut choice = args[at].take();
            choice.map_leaves(&function.result, &mut |field| {
                let mut call = leaf.clone();
                if let Expr::Call { args, .. } = &mut call {
                    args[at] = field;
                }
                call
            });
            choice
        });
        program[id].body = body;
    }
}

/// Whether it is a test that gives one of two variables.
fn chooses(expr: &Expr) -> bool {
    matches!(expr, Expr::Case { arms, .. }
        if arms.len() == 2 && arms.iter().all(|arm| arm.body.as_var().is_some()))
}

/// It binds no variable, so it may be copied. It walks no structure, so it may wait for the test.
fn is_arithmetic(program: &Program, expr: &Expr) -> bool {
    let is_scalar = |var: &Var| program.types.is_scalar(var.ty());
    expr.is_atom()
        || !expr.any(|it| match it {
            Expr::Var(var) => !is_scalar(var),
            Expr::Prim { prim, args, .. } => program.cost_of(prim, args).is_none(),
            _ => !it.is_atom(),
        })
}
