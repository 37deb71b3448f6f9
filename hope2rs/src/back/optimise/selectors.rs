//! Selector thunks (Wadler, "Fixing some space leaks with a garbage collector", 1987).
//!
//! A thunk that holds a lazy pair for the sake of one half keeps the other half alive too. So the
//! pair is split where its uses part, and each use gets only its half. The runtime updates both
//! halves when either is needed.
//!
//! ```text
//!                                            let before = fst p
//! f(length(fst p), g(snd p))           =>    let rest = snd p
//!                                            f(length before, g rest)
//! ```

use crate::base::Map;
use crate::core::{
    Arm, ConstructorId, EvalPosition, Expr, Pattern, Prim, Program, Type, TypeId, Var,
};

pub(super) fn split_lazy_pairs(program: &mut Program) {
    program.rewrite_bodies(|program, id, body| {
        for param in &program[id].params {
            split(program, &param.var, param.is_strict(), body);
        }
        visit(program, body);
    })
}

fn visit(program: &Program, expr: &mut Expr) {
    match expr {
        Expr::Let { var, strict, body, .. } => split(program, var, *strict, body),
        Expr::Lambda { param, body } => split(program, param, false, body),
        Expr::Join { params, shared, .. } => {
            params.iter().for_each(|param| split(program, &param.var, param.is_strict(), shared))
        }
        Expr::Case { arms, .. } => arms.iter_mut().for_each(|Arm { pattern, body }| {
            pattern.vars().iter().for_each(|var| split(program, var, false, body))
        }),
        _ => {}
    }
    expr.each_child_mut(|child| visit(program, child));
}

fn split(program: &Program, pair: &Var, is_evaluated: bool, scope: &mut Expr) {
    let ty = program.types.unfold(pair.ty()).unwrap_or_else(|| pair.ty().clone());
    let types = ty.arguments();
    if !ty.is(TypeId::PAIR) || is_numbers(program, &ty) && !passes_half_on(scope, pair) {
        return;
    }
    let mut users = Vec::new();
    program.each_part(scope, |part, when| users.extend(part.mentions(pair).then_some(when)));
    let are_alternatives =
        matches!(scope, Expr::Case { .. }) && users.iter().all(|&when| when == EvalPosition::Tail);
    if users.len() == 1 && users[0] != EvalPosition::OnCall || are_alternatives {
        return scope.each_child_mut(|part| split(program, pair, is_evaluated, part));
    }
    if ty != *pair.ty() {
        return unwrap_once(program, pair, &ty, is_evaluated, scope);
    }
    let selections = scope.count(|expr| fields_of(expr, pair).is_some());
    if selections < 2 {
        return;
    }
    // Some branch needs the whole pair, but another may not.
    if selections < scope.count(|expr| expr.is_var(pair)) {
        return scope.each_child_mut(|part| split(program, pair, is_evaluated, part));
    }
    let is_needed_first = begins_with(scope, pair);
    let halves = [0, 1].map(|side| Var::new(name_of_half(scope, pair, side), types[side].clone()));
    scope.rewrite(&mut |expr| {
        let mut names = Map::default();
        match expr {
            Expr::Let { var, strict: false, value, .. } => {
                let half = value.as_var().filter(|half| halves.contains(half));
                names.extend(half.map(|half| (var.clone(), half.clone())));
            }
            _ => names
                .extend(fields_of(expr, pair).into_iter().flatten().cloned().zip(halves.clone())),
        }
        if !names.is_empty() {
            *expr = match expr {
                Expr::Let { body, .. } => body.take(),
                Expr::Case { arms, .. } => arms[0].body.take(),
                _ => unreachable!("nothing else has names to replace"),
            };
            expr.substitute(&names);
        }
    });
    *scope = if is_evaluated || is_needed_first {
        let pattern = Pattern::Constructor(ConstructorId::PAIR, halves.to_vec());
        Expr::case(pair.into(), vec![Arm { pattern, body: scope.take() }])
    } else {
        halves.into_iter().enumerate().rfold(scope.take(), |body, (side, half)| {
            Expr::lazy_let(half, Expr::half(pair.into(), types, side), body)
        })
    };
}

/// Whether the first thing that the expression evaluates is the pair.
fn begins_with(expr: &Expr, pair: &Var) -> bool {
    match expr {
        Expr::Let { strict: false, body, .. } => begins_with(body, pair),
        Expr::Let { value: first, .. } | Expr::Case { subject: first, .. } => {
            begins_with(first, pair)
        }
        _ => expr.is_var(pair),
    }
}

/// Gives the pair inside a newtype one variable for all its uses, so that it can be split.
fn unwrap_once(program: &Program, newtype: &Var, ty: &Type, strict: bool, scope: &mut Expr) {
    let unwraps = |expr: &Expr| matches!(expr, Expr::Prim { prim: Prim::Cast(to), args, .. } if to == ty && args[0].is_var(newtype));
    let uses = scope.count(unwraps);
    if uses < 2 {
        return;
    }
    if uses < scope.count(|expr| expr.is_var(newtype)) {
        return scope.each_child_mut(|part| split(program, newtype, strict, part));
    }
    let (var, mut value) = (Var::new(newtype.name().clone(), ty.clone()), Box::new(newtype.into()));
    scope.rewrite(&mut |expr| {
        if unwraps(expr) {
            *value = std::mem::replace(expr, (&var).into());
        }
    });
    // `visit` comes to this binding next.
    *scope = Expr::Let { var, strict, value, body: Box::new(scope.take()) };
}

/// Whether a half is returned or stored as it is. Through a pair that is still whole, to evaluate
/// that half would be no tail call.
fn passes_half_on(scope: &Expr, pair: &Var) -> bool {
    let gives_half = |expr: &Expr| {
        let is_among = |fields: &[Var], leaf: &Expr| fields.iter().any(|field| leaf.is_var(field));
        fields_of(expr, pair)
            .is_some_and(|fields| expr.leaves().iter().any(|leaf| is_among(fields, leaf)))
    };
    let mut used_at_once = 0;
    scope.walk(&mut |expr| {
        used_at_once += match expr {
            Expr::Prim { args, .. } => args.iter().filter(|arg| gives_half(arg)).count(),
            Expr::Case { subject: first, .. } | Expr::Let { strict: true, value: first, .. } => {
                usize::from(gives_half(first))
            }
            _ => 0,
        }
    });
    scope.count(gives_half) > used_at_once
}

/// A tuple of scalars keeps too little to be worth splitting.
fn is_numbers(program: &Program, ty: &Type) -> bool {
    program.types.is_scalar(ty)
        || ty.is(TypeId::PAIR) && ty.arguments().iter().all(|half| is_numbers(program, half))
}

/// The variables of a `Case` that takes this pair apart.
fn fields_of<'e>(expr: &'e Expr, pair: &Var) -> Option<&'e [Var]> {
    let Expr::Case { subject, arms } = expr else { return None };
    Some(arms[0].pattern.vars()).filter(|fields| subject.is_var(pair) && !fields.is_empty())
}

fn name_of_half(scope: &Expr, pair: &Var, side: usize) -> String {
    let mut names = Vec::new();
    scope.walk(&mut |expr| match expr {
        Expr::Let { var, value, .. } if value.as_half() == Some((pair, side)) => names.push(var),
        _ => names.extend(fields_of(expr, pair).map(|fields| &fields[side])),
    });
    names.iter().map(|var| var.name().to_string()).find(|name| !name.is_empty()).unwrap_or_default()
}
