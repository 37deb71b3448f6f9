//! The instructions that explain an evaluation: where it is, and what it is matching.

use std::rc::Rc;

use super::super::Trace;
use super::super::code::{Match, Op, Operand};
use super::super::failure::is_in_users_function;
use super::{Next, Translator};
use crate::core::{ConstructorId, Expr, Site, Tick};

impl Translator<'_, '_> {
    /// The right side of an equation.
    pub(super) fn equation(&mut self, tick: &Tick, body: &Expr, next: Next) {
        let outer = std::mem::replace(&mut self.out.site, self.whole.site(&tick.site));
        let is_shown = |trace: &Trace| trace.shows_library || is_in_users_function(&tick.site);
        if let Some(trace) = self.whole.trace.filter(is_shown) {
            let given = self.given(&tick.arguments, true);
            self.out.push(Op::Trace(given, (trace.equation)(tick.sides).into()));
        }
        self.eval(body, next);
        self.out.site = outer;
    }

    pub(super) fn mismatch(&mut self, arguments: &[Expr], site: &Rc<Site>) {
        // The match of a function's equations shares the function's own site.
        let is_call = Rc::ptr_eq(site, &self.whole.program[self.whole.function].site);
        let op = Op::Mismatch(self.given(arguments, is_call), self.whole.site(site));
        self.out.push(op);
    }

    /// Comes before a tail call.
    pub(super) fn leave(&mut self) {
        let site = self.out.site;
        if self.whole.places[site as usize].as_deref().is_some_and(is_in_users_function) {
            self.out.push(Op::Leave(site));
        }
    }

    fn given(&self, arguments: &[Expr], is_call: bool) -> Box<Match> {
        let function = is_call.then(|| self.whole.program[self.whole.function].name.clone());
        let arguments = arguments.iter().map(|argument| self.components(argument)).collect();
        Box::new(Match { function, arguments })
    }

    /// The tuple is not built, since that would keep its components alive.
    fn components(&self, tuple: &Expr) -> Vec<Operand> {
        match tuple {
            Expr::Var(var) => vec![self.variables[var]],
            Expr::Construct { constructor: ConstructorId::PAIR, fields, .. } => {
                fields.iter().flat_map(|half| self.components(half)).collect()
            }
            _ => unreachable!("an argument is held in variables"),
        }
    }
}
