//! What lowering adds so that a session can explain an evaluation.
//!
//! Each equation gets a tick, and each `NoMatch` gets the arguments of its match, to show them.

use super::Lowerer;
use super::tuples::Unboxed;
use crate::base::Name;
use crate::core::{Expr, Tick, Type, Var};
#[cfg(feature = "session")]
use crate::core::{Program, Ticks};
use crate::front::hope::environment::Checked;

impl<'a> Lowerer<'a> {
    /// The program that `lower` makes, with its ticks.
    #[cfg(feature = "session")]
    pub fn with_ticks(self, lower: impl Fn(&mut Self)) -> (Program, Ticks) {
        self.with_labels_if_shown(|mut lowerer| {
            lowerer.ticks = Some(Ticks::default());
            lower(&mut lowerer);
            let ticks = lowerer.ticks.take().unwrap_or_default();
            (lowerer.finish(), ticks)
        })
    }

    /// Tells every function how it prints, whether or not a command prints one.
    #[cfg(feature = "session")]
    pub fn label_functions(&mut self) {
        self.labels = true;
    }

    pub(super) fn tick(
        &mut self,
        function: &Name,
        Checked { clause, .. }: &Checked,
        arguments: &[Unboxed],
        body: Expr,
    ) -> Expr {
        let site = self.ticks.is_some().then(|| self.site(function, clause.span));
        let (Some(site), Some(ticks)) = (site, &mut self.ticks) else { return body };
        let (var, sides) = (Var::new("", Type::num()), [clause.span, clause.body.span]);
        let arguments = arguments.iter().map(Unboxed::expr).collect();
        ticks.insert(var.clone(), Tick { site, sides, arguments });
        Expr::lazy_let(var, Expr::Num(0.0), body)
    }
}
