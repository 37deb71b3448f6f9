//! Type inference.
//!
//! Types are nodes of a graph, and unification merges nodes. There is no occurs check, so a cycle
//! in the graph is a regular type. Each node remembers the synonym under which it was written.
//! Nothing local is generalised, so a clause is inferred in one pass and then *settled* into the
//! finite types of Core.

mod blame;
mod fields;
mod graph;
mod infer;
mod mismatch;
mod numbers;
mod overloading;
mod print;
mod settle;
mod sketch;
mod test;

use graph::{Graph, Ty};
use infer::{Inference, OpenUse};
pub(crate) use overloading::would_unify;
use print::Printer;
#[cfg(feature = "session")]
pub(crate) use sketch::Sketch;
pub(crate) use sketch::sketch;
pub(crate) use test::test;

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::{Name, limits};
use crate::core::{Type, TypeId};
use crate::front::hope::environment::{Clause, Cycles, FunctionRef, Scheme, Typing, Value};
use crate::front::hope::resolve::Scope;
use infer::Order;

/// A typing, and the synonyms that it mentions.
pub(crate) type Inferred = Result<(Typing, Cycles), Vec<Diagnostic>>;

pub(crate) fn equation(scope: Scope, function: FunctionRef, clause: &Clause) -> Inferred {
    let read = |is_second_reading| {
        let mut inference = Inference::new(scope, clause, Order::Reading);
        inference.is_second_reading = is_second_reading;
        inference.equation(function);
        inference.finish().map(|()| inference)
    };
    // The second reading counts only if it finds the fault further left.
    let best = |first: Vec<Diagnostic>| {
        let is_earlier = |second: &Vec<Diagnostic>| second[0].span.end <= first[0].span.start;
        read(true).err().filter(is_earlier).unwrap_or(first)
    };
    settle::typing(read(false).map_err(best)?)
}

/// The operand of `write`, or a macro's last expression.
pub(crate) fn expression(scope: Scope, clause: &Clause, must_be_list: bool) -> Inferred {
    let mut inference = Inference::new(scope, clause, Order::Reading);
    inference.expression(must_be_list);
    inference.finish()?;
    settle::typing(inference)
}

/// A top-level expression, and its type as it is to be printed.
pub(crate) fn shown(
    scope: Scope,
    clause: &Clause,
) -> Result<(Typing, Cycles, String), Vec<Diagnostic>> {
    let mut inference = Inference::new(scope, clause, Order::Reference);
    let ty = inference.expression(false);
    if let Err(errors) = inference.finish() {
        return Err(expression(scope, clause, false).err().unwrap_or(errors));
    }
    let text =
        Printer::new(&inference.graph).whole(ty).ok_or_else(|| vec![too_large(clause.span)])?;
    settle::typing(inference).map(|(typing, cycles)| (typing, cycles, text))
}

/// A declared type, with its variables under their own names.
pub(crate) fn show(scope: Scope, ty: &Type, params: &[Name]) -> String {
    let mut graph = Graph::new(scope);
    let variables = graph.rigid(params);
    let ty = graph.build(ty, &variables);
    let mut printer = Printer::new(&graph);
    printer.whole(ty).unwrap_or_else(|| printer.brief(ty))
}

/// `name : type`.
pub(crate) fn signature(scope: Scope, value: Value) -> String {
    format!("{} : {}", scope.env.name_of(value), type_text(scope, value))
}

pub(crate) fn type_text(scope: Scope, value: Value) -> String {
    if let Value::Function(id) = value
        && let Some(general) = scope.env[id].general.as_ref().filter(|_| scope.env.has_int())
    {
        return show(scope, &general.ty, &general.params);
    }
    let params = match value {
        Value::Function(id) => &scope.env[id].scheme.params,
        Value::Constructor(id) => &scope.env.types[id.owner].params,
    };
    show(scope, scope.env.type_of(value).0, params)
}

/// The outermost name in the type of each of a clause's variables, with synonyms expanded.
pub(crate) fn heads_of_locals(
    scope: Scope,
    function: Option<FunctionRef>,
    clause: &Clause,
) -> Vec<Option<TypeId>> {
    let mut inference = Inference::new(scope, clause, Order::Reading);
    inference.clause(function);
    inference.decide_fields();
    inference.choose_meanings();
    inference.locals.iter().map(|&ty| Some(inference.graph.head(ty)?.id)).collect()
}

/// The arguments at which `general` is `specific`, if there are any.
pub(crate) fn instance(
    scope: Scope,
    general: (&Type, usize),
    specific: &Scheme,
) -> Option<(Vec<Type>, Cycles)> {
    let mut graph = Graph::new(scope);
    let variables = graph.rigid(&specific.params);
    let specific = graph.build(&specific.ty, &variables);
    let (general, arguments) = graph.instantiate(general);
    graph.unify(general, specific).then(|| settle::types(graph, &arguments))
}

/// Refuses a type that is too large once its synonyms are expanded.
pub(crate) fn check_size(
    scope: Scope,
    ty: (&Type, usize),
    span: Span,
) -> Result<(), Box<Diagnostic>> {
    let mut graph = Graph::new(scope);
    let (ty, _) = graph.instantiate(ty);
    if graph.is_within_limits([ty]).is_ok() { Ok(()) } else { Err(too_large(span).into()) }
}

pub(crate) fn too_large(span: Span) -> Diagnostic {
    let limit = format!(
        "the limits are {} names and {} levels, with synonyms written out",
        limits::TYPE_SIZE,
        limits::TYPE_DEPTH
    );
    Diagnostic::error(span, "the type here is too large")
        .note(limit)
        .help("a `data` type counts as one name, whatever it holds")
}
