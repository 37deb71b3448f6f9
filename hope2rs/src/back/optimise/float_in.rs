//! Let floating, inwards (Peyton Jones, Partain and Santos, 1996). A path that does not need a
//! binding then makes no thunk, and one that does may find that it can evaluate it at once.
//!
//! ```text
//! let y = f x in if c then y + 1 else 0      =>      if c then (let y = f x in y + 1) else 0
//! ```
//!
//! One half of a pair stays outside a thunk, which would otherwise hold the other half too. But a
//! thunk that uses both may as well hold the pair, and take it apart when it runs.

use crate::base::Map;
use crate::core::{Expr, Var};

/// The largest value that is copied into several branches: a call with a few computed arguments.
const LARGEST_COPIED: usize = 24;

/// Moves each binding inwards. Returns whether one went into a branch.
pub(super) fn sink_lets(body: &mut Expr) -> bool {
    let mut changed = false;
    body.rewrite(&mut |expr| {
        if sink_half(expr) {
            changed = true;
        } else if let Expr::Let { var, value, body, .. } = expr {
            let (var, value) = (var.clone(), value.take());
            *expr = body.take();
            if can_enter(&var, &value, expr) {
                changed = true;
                sink(var, value, expr);
            } else {
                *expr = Expr::lazy_let(var, value, expr.take());
            }
        }
    });
    changed
}

/// Moves the binding of half a pair into the one thunk that uses it, if that holds the rest of the
/// pair anyway.
fn sink_half(expr: &mut Expr) -> bool {
    let Expr::Let { var, value, body, .. } = expr else { return false };
    let Some((pair, side)) = value.as_half() else { return false };
    let other_half = match &**body {
        Expr::Let { var, value, .. } if value.as_half() == Some((pair, 1 - side)) => var.clone(),
        _ => pair.clone(),
    };
    let Some(thunk) = only_user(body, var) else { return false };
    if !thunk.mentions(pair) && !thunk.mentions(&other_half) {
        return false;
    }
    *thunk = Expr::lazy_let(var.clone(), value.take(), thunk.take());
    *expr = body.take();
    true
}

/// The thunk, in a chain of `Let`s, that has every use of a variable.
fn only_user<'e>(expr: &'e mut Expr, var: &Var) -> Option<&'e mut Expr> {
    let Expr::Let { value, body, .. } = expr else { return None };
    if !value.mentions(var) {
        return only_user(body, var);
    }
    // The simplifier would lift the binding off a constructor again.
    (!body.mentions(var) && !ends_built(value)).then_some(value)
}

fn ends_built(expr: &Expr) -> bool {
    if let Expr::Let { body, .. } = expr { ends_built(body) } else { expr.is_built() }
}

/// Whether the binding can get past at least one branching.
fn can_enter(var: &Var, value: &Expr, expr: &Expr) -> bool {
    match expr {
        Expr::Let { value: other, body, .. } => !other.mentions(var) && can_enter(var, value, body),
        Expr::Join { shared, body, .. } => shared.mentions(var) != body.mentions(var),
        Expr::Case { subject, arms } => {
            let users = || arms.iter().filter(|arm| arm.body.mentions(var)).count();
            !subject.mentions(var) && (value.size() <= LARGEST_COPIED || users() == 1)
        }
        _ => false,
    }
}

fn sink(var: Var, value: Expr, expr: &mut Expr) {
    if !can_enter(&var, &value, expr) {
        return *expr = Expr::lazy_let(var, value, expr.take());
    }
    match expr {
        Expr::Join { shared, .. } if shared.mentions(&var) => sink(var, value, shared),
        Expr::Let { body, .. } | Expr::Join { body, .. } => sink(var, value, body),
        Expr::Case { arms, .. } => {
            for arm in arms.iter_mut().filter(|arm| arm.body.mentions(&var)) {
                let twin = var.twin();
                arm.body.substitute(&Map::from_iter([(var.clone(), twin.clone())]));
                sink(twin, value.duplicate(), &mut arm.body);
            }
        }
        _ => unreachable!("nothing else can be entered"),
    }
}
