//! What lowering adds so that a session can explain an evaluation.
//!
//! Each equation gets a tick, and each `NoMatch` gets the arguments of its match, to show them.

use super::Lowerer;
use super::tuples::Unboxed;
use crate::base::Name;
use crate::core::{Expr, Tick, Type, Var};
use crate::front::hope::environment::Checked;
#[cfg(feature = "session")]
use crate::{
    core::{Program, Ticks},
    front::hope::environment::{Command, Environment},
};

impl<'a> Lowerer<'a> {
    /// A program with just this command. With `labels`, every function knows how it prints.
    #[cfg(feature = "session")]
    pub fn with_ticks(
        env: &'a Environment,
        command: &'a Command,
        labels: bool,
    ) -> (Program, Ticks) {
        let mut lowerer = Lowerer::new(env, [command].into_iter());
        lowerer.labels |= labels;
        lowerer.ticks = Some(Ticks::default());
        lowerer.command(command);
        let ticks = lowerer.ticks.take().unwrap_or_default();
        (lowerer.finish(), ticks)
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
