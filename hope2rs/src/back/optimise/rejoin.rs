//! Puts a pair in the place of one that is built from its two halves.
//!
//! ```text
//! let n = fst p in let s = snd p in gaps((n, s) :: rest)      =>      gaps(p :: rest)
//! ```
//!
//! The pair then need not be split, which would take a thunk for each half. Pairs are irrefutable, so
//! the two differ only to `force`.

use super::strict_pairs::may_force_pair;
use crate::base::Map;
use crate::core::{ConstructorId, Expr, Program, Var};

pub(super) fn rejoin_halves(program: &mut Program) -> bool {
    if may_force_pair(program) {
        return false;
    }
    let mut changed = false;
    program.rewrite_bodies(|_, _, body| changed |= rejoin(body, &mut Map::default()));
    changed
}

/// `halves` has the pair and the side of each variable that is bound to a half.
fn rejoin(expr: &mut Expr, halves: &mut Map<Var, (Var, usize)>) -> bool {
    if let Expr::Let { var, value, .. } = expr
        && let Some((pair, side)) = value.as_half()
    {
        halves.insert(var.clone(), (pair.clone(), side));
    }
    let mut changed = false;
    expr.each_child_mut(|child| changed |= rejoin(child, halves));
    let half = |field: &Expr| match field.as_half() {
        Some((pair, side)) => Some((pair.clone(), side)),
        None => halves.get(field.as_var()?).cloned(),
    };
    if let Expr::Construct { constructor: ConstructorId::PAIR, fields, .. } = expr
        && let (Some((pair, 0)), Some((same, 1))) = (half(&fields[0]), half(&fields[1]))
        && pair == same
    {
        *expr = Expr::Var(pair);
        return true;
    }
    changed
}
