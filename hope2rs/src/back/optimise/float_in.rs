//! Let floating, inwards (Peyton Jones, Partain and Santos, 1996). A path that does not need a
//! binding then makes no thunk, and one that does may find that it can evaluate it at once.
//!
//! ```text
//! let y = f x in if c then y + 1 else 0      =>      if c then (let y = f x in y + 1) else 0
//! ```

use crate::base::Map;
use crate::core::{Expr, Var};

/// The largest value that is copied into several branches: a call with a few computed arguments.
const LARGEST_COPIED: usize = 24;

/// Moves each binding inwards. Returns whether one went into a branch.
pub(super) fn sink_lets(body: &mut Expr) -> bool {
    let mut changed = false;
    body.rewrite(&mut |expr| {
        if let Expr::Let { var, value, body, .. } = expr {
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
