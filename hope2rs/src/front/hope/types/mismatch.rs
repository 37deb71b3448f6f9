//! The errors of inference.

use super::graph::Node;
use super::{Inference, Printer, Ty, signature};
use crate::base::diagnostic::{Diagnostic, count};
use crate::base::source::Span;
use crate::base::{Set, limits};
use crate::core::TypeId;
use crate::front::hope::environment::{FunctionRef, NodeId, Term, TermKind, Value};

/// Why a type is expected.
#[derive(Clone, Copy)]
pub(super) enum Reason {
    None,
    Declared(FunctionRef),
    /// Of the function or constructor that this node names.
    Argument(NodeId),
    /// Of the local function at this place.
    LocalArgument(Span),
    Condition,
    /// It replaces the field that is named here.
    Field(Span),
    /// An earlier branch or element has it.
    Like(Span),
    /// The value must suit this pattern.
    Pattern(Span),
}

impl Inference<'_> {
    pub(super) fn is_unknown(&self, ty: Ty) -> bool {
        matches!(self.graph.node(ty), Node::Unknown)
    }

    pub(super) fn argument_of(&self, function: &Term) -> Reason {
        match function.kind {
            TermKind::Global(_) => Reason::Argument(function.id),
            TermKind::Local(_) => Reason::LocalArgument(function.span),
            _ => Reason::None,
        }
    }

    pub(super) fn mismatch(&mut self, expected: Ty, found: Ty, span: Span, reason: Reason) {
        if self.errors.len() >= limits::ERRORS_IN_A_STATEMENT {
            return;
        }
        let mut printer = Printer::new(&self.graph);
        let (wanted, got) = (printer.brief(expected), printer.brief(found));
        let mut error = Diagnostic::error(span, format!("expected `{wanted}`, found `{got}`"));
        error = match reason {
            Reason::None => error,
            Reason::Declared(function) => self.cite(error, Value::Function(function)),
            Reason::Argument(id) => match self.uses.get(&id) {
                Some(&(value, _)) => {
                    let name = self.graph.scope.env.name_of(value);
                    let role = if self.graph.scope.fixity(name).is_some() { "an operand" } else { "an argument" };
                    self.cite(error.label(format!("in {role} of `{name}`")), value)
                }
                None => error,
            },
            Reason::LocalArgument(function) => error
                .related(function, format!("this takes `{wanted}`"))
                .note("a local variable has one type wherever it is used; only a `dec` is polymorphic"),
            Reason::Condition => error.label("a condition must be a truth value"),
            Reason::Field(name) => error.related(name, "it must have the type of this field"),
            Reason::Like(first) => error.related(first, "it must have the same type as this"),
            Reason::Pattern(pattern) => error.related(pattern, "it must have the type of this pattern"),
        };
        error.notes.extend(self.explain(expected, found));
        error.help = self.cure(expected, found, matches!(reason, Reason::Argument(_)));
        self.errors.push(error);
    }

    /// Points to a value's declaration, or quotes it if that is in no file of the user's.
    pub(super) fn cite(&self, error: Diagnostic, value: Value) -> Diagnostic {
        let (scope, span) = (self.graph.scope, self.graph.scope.env.span_of(value));
        let signature = signature(scope, value);
        if span.file == error.span.file && span.end <= error.span.start {
            error.related(span, format!("`{signature}`"))
        } else {
            error.note(format!("`{signature}`"))
        }
    }

    /// Says why two types differ, where their names do not show it.
    fn explain(&self, expected: Ty, found: Ty) -> Option<String> {
        let (graph, scope) = (&self.graph, self.graph.scope);
        let (first, second) = self.first_difference(expected, found)?;
        if let (Node::Rigid(index), _) | (_, Node::Rigid(index)) =
            (graph.node(first), graph.node(second))
        {
            let name = &graph.rigid_names[*index];
            let range =
                if graph.rigid_numbers.contains(index) { "`num` or `int`" } else { "any type" };
            return Some(format!("the declaration promises that `{name}` may be {range}"));
        }
        let ids = [graph.head(first)?.id, graph.head(second)?.id];
        let [one, other] = ids.map(|id| &scope.env.types[id].name);
        if one == other {
            let [here, there] = ids.map(|id| scope.env.sources.place(scope.env.facts[&id].span));
            return Some(format!(
                "two types are called `{one}`: one from {here}, and one from {there}"
            ));
        }
        ids.into_iter().filter(|id| !id.is_built_in()).find_map(|id| {
            let (name, facts) = (&scope.env.types[id].name, &scope.env.facts[&id]);
            if scope.is_opaque(id) {
                Some(format!(
                    "the module `{}` keeps the definition of `{name}` private",
                    scope.env[facts.module].name
                ))
            } else {
                (!facts.complete)
                    .then(|| format!("`{name}` is abstract until a `data` or `type` defines it"))
            }
        })
    }

    fn first_difference(&self, expected: Ty, found: Ty) -> Option<(Ty, Ty)> {
        let (mut seen, mut pending) = (Set::default(), vec![(expected, found)]);
        while let Some((first, second)) = pending.pop() {
            let pair = (self.graph.root(first), self.graph.root(second));
            if pair.0 == pair.1
                || self.is_unknown(first)
                || self.is_unknown(second)
                || self.numbers_agree(first, second)
                || !seen.insert(pair)
            {
                continue;
            }
            match (self.graph.head(first), self.graph.head(second)) {
                (Some(a), Some(b)) if a.id == b.id && seen.len() < 1000 => {
                    pending.extend(a.args.iter().copied().zip(b.args.iter().copied()).rev())
                }
                _ => return Some(pair),
            }
        }
        None
    }

    fn cure(&mut self, expected: Ty, found: Ty, is_argument: bool) -> Option<String> {
        let difference = self.first_difference(expected, found);
        if let Some(cure) = difference.and_then(|(wanted, got)| self.number_cure(wanted, got)) {
            return Some(cure.into());
        }
        let [expected, found] = [expected, found].map(|ty| match self.graph.node(ty) {
            Node::Number => self.graph.named(TypeId::NUM, &[]),
            _ => ty,
        });
        let (wanted, got) = (self.graph.head(expected)?.clone(), self.graph.head(found)?.clone());
        let is_char = |ty| self.graph.head(ty).is_some_and(|head| head.id == TypeId::CHAR);
        let cure = match (wanted.id, got.id) {
            (TypeId::CHAR, TypeId::LIST) if is_char(got.args[0]) => {
                "a character is written in single quotes"
            }
            (TypeId::LIST, TypeId::CHAR) if is_char(wanted.args[0]) => {
                "a string is written in double quotes, or as a list: `[c]`"
            }
            (TypeId::LIST, TypeId::NUM) if is_char(wanted.args[0]) => {
                "`num2str` gives a number's text"
            }
            (TypeId::LIST, TypeId::INT) if is_char(wanted.args[0]) => {
                "`show`, of the module `text`, gives an `int`'s text"
            }
            (TypeId::FUNCTION, TypeId::FUNCTION) => return None,
            (_, TypeId::FUNCTION) if self.graph.would_unify(expected, got.args[1]) => {
                "this is a function that still needs an argument"
            }
            (TypeId::PAIR, _) if is_argument && self.graph.would_unify(wanted.args[0], found) => {
                "a tuple is one argument, written in parentheses with commas: `f(a, b)`"
            }
            (_, TypeId::PAIR) if is_argument && self.graph.would_unify(expected, got.args[0]) => {
                "a function of type `a -> b -> c` takes its arguments one after another: `f a b`"
            }
            (TypeId::LIST, _)
                if !self.is_unknown(wanted.args[0])
                    && self.graph.would_unify(wanted.args[0], found) =>
            {
                "the list of just this element is written `[x]`"
            }
            _ => return None,
        };
        Some(cure.into())
    }

    pub(super) fn not_a_function(&mut self, head: &Term, args: &[&Term], taken: usize, ty: Ty) {
        if self.errors.len() >= limits::ERRORS_IN_A_STATEMENT {
            return;
        }
        let shown = Printer::new(&self.graph).brief(ty);
        let (applied, extra) = (
            args[..taken].last().map_or(head.span, |last| head.span.to(last.span)),
            args[taken].span,
        );
        let mut error = Diagnostic::error(applied, format!("expected a function, found `{shown}`"))
            .related(extra, "it is applied to this");
        if let Some(&(value, _)) = self.uses.get(&head.id) {
            error = self.cite(error, value);
        }
        let file = self.graph.scope.env.sources.file(extra.file);
        if file.line(extra.start) > file.line(applied.end) {
            error =
                error.help("a `;`, a comma or an operator may be missing at the end of the line");
        }
        self.errors.push(error);
    }

    pub(super) fn too_many_patterns(&mut self, function: FunctionRef, allowed: usize) {
        let (name, patterns) = (&self.graph.scope.env[function].name, &self.clause.patterns);
        let (given, allowed_text) = (count(patterns.len(), "argument"), count(allowed, "argument"));
        let message =
            format!("this equation has {given}, but the type of `{name}` allows {allowed_text}");
        let error = Diagnostic::error(patterns[allowed].span, message);
        self.errors.push(self.cite(error, Value::Function(function)));
    }

    pub(super) fn not_a_list(&mut self, ty: Ty) {
        let message =
            format!("`write` needs a list, found `{}`", Printer::new(&self.graph).brief(ty));
        let error = Diagnostic::error(self.clause.body.span, message);
        self.errors.push(error.help("to print one value, put it in a list: `write [x];`"));
    }
}
