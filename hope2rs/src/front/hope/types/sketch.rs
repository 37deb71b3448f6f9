//! What inference can tell of a clause whether or not it has errors.

use super::infer::Order;
use super::{Inference, Printer};
use crate::base::Map;
use crate::base::source::Span;
use crate::core::TypeId;
use crate::front::hope::environment::{Clause, FunctionRef, Value};
use crate::front::hope::resolve::Scope;

#[derive(Default)]
pub(crate) struct Sketch {
    /// The type of each variable, by the span of the pattern that binds it.
    pub variables: Map<Span, String>,
    /// The meaning chosen for an overloaded name, by the span of the name or of its pattern.
    #[cfg_attr(not(feature = "session"), expect(dead_code, reason = "only an editor asks"))]
    pub meanings: Map<Span, Value>,
    /// The type that is selected from, by the span of the name of each field.
    #[cfg_attr(not(feature = "session"), expect(dead_code, reason = "only an editor asks"))]
    pub subjects: Map<Span, TypeId>,
    /// The types agree, and none was too large to print whole.
    pub is_sound: bool,
}

/// Without a function, the clause is an expression, or an equation that has no declaration.
pub(crate) fn sketch(scope: Scope, function: Option<FunctionRef>, clause: &Clause) -> Sketch {
    let mut inference = Inference::new(scope, clause, Order::Reading);
    inference.clause(function);
    let open: Vec<_> = inference.open.iter().map(|it| (it.span, it.id)).collect();
    inference.decide_fields();
    inference.choose_meanings();
    inference.decide_numbers();
    inference.graph.shorten_links();
    let chosen = |(span, id)| Some((span, inference.uses.get(&id)?.0));
    let mut printer = Printer::new(&inference.graph);
    let (mut variables, mut is_sound) = (Map::default(), inference.errors.is_empty());
    for (local, &ty) in clause.locals.iter().zip(&inference.locals) {
        let whole = printer.whole(ty);
        is_sound &= whole.is_some();
        variables.insert(local.span, whole.unwrap_or_else(|| printer.brief(ty)));
    }
    let head = |(&span, &ty)| Some((span, inference.graph.head(ty)?.id));
    let subjects = inference.accesses.subjects.iter().filter_map(head).collect();
    Sketch {
        variables,
        subjects,
        meanings: open.into_iter().filter_map(chosen).collect(),
        is_sound,
    }
}
