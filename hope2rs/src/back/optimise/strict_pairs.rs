//! Makes a call before the pair that is built from its result, if each half would wait for it.
//!
//! ```text
//! let p = totals(xs) in (fst p + x, snd p + 1)      =>      case totals(xs) of (s, n) => (s + x, n + 1)
//! ```
//!
//! Pairs are irrefutable, so one is evaluated only for the sake of a half. What both halves begin
//! with can therefore be done first. A recursion of this kind then builds no chain of thunks.

use crate::base::Map;
use crate::core::{Arm, ConstructorId, Expr, Pattern, Program, TypeId, Var};

pub(super) fn call_before_pairing(program: &mut Program) -> bool {
    if may_force_pair(program) {
        return false;
    }
    let mut changed = false;
    program.rewrite_bodies(|program, _, body| {
        body.rewrite(&mut |expr| {
            let Expr::Let { var, value, body, .. } = expr else { return };
            if var.ty().is(TypeId::PAIR) && value.has_call() && both_wait(program, var, body) {
                let halves = var.ty().arguments().iter().map(|ty| Var::new("", ty.clone()));
                let pattern = Pattern::Constructor(ConstructorId::PAIR, halves.collect());
                **body = Expr::case((&*var).into(), vec![Arm { pattern, body: body.take() }]);
                changed = true;
            }
        })
    });
    changed
}

pub(super) fn may_force_pair(program: &Program) -> bool {
    program.functions.iter().any(|function| function.body.any(|expr| forces_pair(program, expr)))
}

/// Whether the expression may evaluate a pair and neither of its halves, as `force` does.
fn forces_pair(program: &Program, expr: &Expr) -> bool {
    let Expr::Case { subject, arms } = expr else { return false };
    let may_be_pair = |id| id == TypeId::PAIR || program.types[id].constructors().is_empty();
    matches!(arms[0].pattern, Pattern::Any) && {
        let ty = program.type_of(subject);
        !program.types.is_scalar(&ty) && ty.head().is_none_or(may_be_pair)
    }
}

/// Whether the expression only builds a pair, and each half of that waits for a half of `inner`.
fn both_wait(program: &Program, inner: &Var, whole: &Expr) -> bool {
    let (mut lets, mut expr) = (Lets::default(), whole);
    while let Expr::Let { var, value, body, .. } = expr {
        lets.insert(var, value);
        expr = body;
    }
    let Expr::Construct { constructor: ConstructorId::PAIR, fields, .. } = expr else {
        return false;
    };
    // Any other structure would be kept during the call, though the half that has it may be dropped.
    let holds_no_more = |var: &Var| var == inner || program.types.is_scalar(var.ty());
    whole.free_vars().iter().all(holds_no_more)
        && fields.iter().all(|half| begins_with(inner, half, false, &mut lets.clone()))
}

type Lets<'a> = Map<&'a Var, &'a Expr>;

/// Whether the expression begins by evaluating a half of the pair, while something `waits` for that.
/// To return the half is not enough: that is a tail call, and takes no stack.
fn begins_with<'a>(pair: &Var, expr: &'a Expr, waits: bool, lets: &mut Lets<'a>) -> bool {
    match expr {
        Expr::Var(var) => {
            lets.swap_remove(var).is_some_and(|value| begins_with(pair, value, waits, lets))
        }
        Expr::Let { var, value, body, .. } => {
            lets.insert(var, value);
            begins_with(pair, body, waits, lets)
        }
        Expr::Case { subject, .. } if subject.is_var(pair) => waits,
        Expr::Case { subject, .. } => begins_with(pair, subject, true, lets),
        Expr::Prim { prim, args, .. } if (0..args.len()).all(|at| prim.evaluates(at)) => {
            // To compute an earlier operand may be to test for an `error`.
            let is_given = |arg: &&Expr| {
                arg.is_atom() && arg.as_var().is_none_or(|var| !lets.contains_key(var))
            };
            let first = args.iter().find(|arg| !is_given(arg));
            first.is_some_and(|arg| begins_with(pair, arg, true, lets))
        }
        _ => false,
    }
}
