//! The free variables of expressions.

use super::{Expr, Var};
use crate::base::{Map, Set};

/// How many nodes a question may have to walk before it comes to a remembered answer.
#[cfg(feature = "session")]
const STRIDE: usize = 64;

/// Answers for some of the parts of an expression, so that asking about each link of a long chain
/// does not walk the rest of the chain each time.
#[derive(Default)]
pub(crate) struct FreeVars(Map<*const Expr, Set<Var>>);

impl FreeVars {
    #[cfg(feature = "session")]
    /// The answers for an expression, which must not change or move while they are in use.
    pub fn within(whole: &Expr) -> FreeVars {
        let mut this = FreeVars::default();
        this.remember(whole);
        this
    }

    /// Remembers some parts of an expression, and returns how many nodes a walk of it now takes.
    #[cfg(feature = "session")]
    fn remember(&mut self, expr: &Expr) -> usize {
        let mut nodes = 1;
        expr.each_child(|child| nodes += self.remember(child));
        if nodes < STRIDE {
            return nodes;
        }
        self.0.insert(expr, self.of(expr));
        1
    }

    /// The variables and labels that are used in a part but bound outside, in order of first use.
    pub fn of(&self, part: &Expr) -> Set<Var> {
        let mut free = Set::default();
        self.collect(part, &mut Set::default(), &mut free);
        free
    }

    fn collect<'a>(&self, expr: &'a Expr, bound: &mut Set<&'a Var>, free: &mut Set<Var>) {
        if let Some(known) = self.0.get(&std::ptr::from_ref(expr)) {
            return free.extend(known.iter().filter(|var| !bound.contains(var)).cloned());
        }
        match expr {
            Expr::Var(var) | Expr::Jump { label: var, .. } if !bound.contains(var) => {
                free.insert(var.clone());
            }
            _ => expr.each_binder(|var| _ = bound.insert(var)),
        }
        expr.each_child(|child| self.collect(child, bound, free));
    }
}

impl Expr {
    /// The variables and labels that are used here but bound outside, in order of first use.
    pub fn free_vars(&self) -> Set<Var> {
        FreeVars::default().of(self)
    }
}
