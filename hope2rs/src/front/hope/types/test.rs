//! The type of a `#[test]`: a `bool`, or a function of any arguments to one.

use super::infer::Order;
use super::{Inference, Inferred, Printer, settle};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::core::TypeId;
use crate::front::hope::environment::Clause;
use crate::front::hope::resolve::Scope;

/// Infers a test, in whose arguments any type variable becomes `num`.
pub(crate) fn test(scope: Scope, clause: &Clause) -> Inferred {
    let mut inference = Inference::new(scope, clause, Order::Reading);
    let whole = inference.expression(false);
    let graph = &mut inference.graph;
    let results = std::iter::successors(Some(whole), |&ty| graph.result_of(ty));
    let result = results.take(limits::TYPE_DEPTH).last().unwrap_or(whole);
    let (truth, number) = (graph.named(TypeId::BOOL, &[]), graph.named(TypeId::NUM, &[]));
    if !graph.unify(truth, result) && inference.errors.is_empty() {
        let message = format!(
            "a test is a `bool` or a function to `bool`, but this is `{}`",
            Printer::new(graph).brief(whole)
        );
        let error = Diagnostic::error(clause.body.span, message);
        return Err(vec![
            error.help("compare it with what it should be, as in `#[test] f 3 = 6;`"),
        ]);
    }
    for ty in settle::reachable(&inference.graph, &[whole]) {
        if inference.is_unknown(ty) {
            inference.graph.unify(number, ty);
        }
    }
    inference.finish()?;
    settle::typing(inference)
}
