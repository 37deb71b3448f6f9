//! Named fields. A constructor with its fields by name becomes one with them in order.
//!
//! Whose field a selection or an update means is left to inference.

use super::expr::Resolver;
use super::{Kind, Resolution, Scope, unknown};
use crate::base::diagnostic::{Diagnostic, nearest};
use crate::base::source::Span;
use crate::base::{Fixity, Name, Set};
use crate::core::{ConstructorId, TypeId};
use crate::front::hope::environment::{Branch, Pattern, PatternKind, Term, TermKind, Value};
use crate::front::hope::syntax::{Expr, Field, Ident, Notation};

impl<'a> Scope<'a> {
    /// The types that have a visible field of this name.
    pub fn owners(self, field: &str) -> Vec<TypeId> {
        self.env.names.fields.visible(field, self.env, self.module).map(|(_, id)| id).collect()
    }

    pub fn field_names(self) -> impl Iterator<Item = &'a Name> {
        self.env.names.fields.names().filter(move |name| !self.owners(name).is_empty())
    }

    /// The constructor of this name, if its fields have names.
    fn record(self, name: &str) -> Option<ConstructorId> {
        let [Value::Constructor(id)] = self.constructors(name)[..] else { return None };
        (!self.env.types.constructor(id).labels.is_empty()).then_some(id)
    }
}

impl Notation for Scope<'_> {
    fn fixity(&self, name: &str) -> Option<Fixity> {
        Scope::fixity(*self, name)
    }

    fn selects(&self, word: &str, is_joined: bool) -> bool {
        // Where `.` has no meaning of its own, a misspelt field is better reported as one.
        let is_meant =
            || self.field_names().next().is_some() || self.env.failed_names.contains_key(word);
        !self.owners(word).is_empty()
            || is_joined
                && self.meanings(".").is_empty()
                && Scope::fixity(*self, ".").is_none()
                && is_meant()
    }

    fn opens_record(&self, constructor: &str, field: &str) -> bool {
        let is_refused = self.env.failed_names.contains_key(constructor);
        let is_function = matches!(self.meanings(constructor)[..], [Value::Function(_)]);
        self.record(constructor).is_some()
            || is_refused
            || !is_function && !self.owners(field).is_empty()
    }
}

/// The error for a field that is not among those of a type or a constructor.
pub(crate) fn no_such_field<'n>(
    owner: &str,
    field: &Ident,
    known: impl Iterator<Item = &'n Name> + Clone,
) -> Diagnostic {
    let error = Diagnostic::error(field.span, format!("{owner} has no field `{}`", field.name));
    match nearest(&field.name, known.clone().map(|name| &**name)) {
        Some(near) => error.help(format!("did you mean `{near}`?")).replace(field.span, near),
        None if known.clone().next().is_none() => error,
        None => error.note(format!("it has {}", quoted(known))),
    }
}

pub(crate) fn quoted<'n>(names: impl Iterator<Item = &'n Name>) -> String {
    Vec::from_iter(names.map(|name| format!("`{name}`"))).join(", ")
}

impl Resolver<'_> {
    pub(super) fn record(&mut self, head: &Ident, fields: &[Field], span: Span) -> TermKind {
        let errors = self.errors.len();
        let Some((id, values)) = self.in_order(head, fields, span, Self::term) else {
            return TermKind::Faulty;
        };
        let labels = self.scope.env.types.constructor(id).labels.iter().zip(&values);
        let missing =
            quoted(labels.filter(|(_, value)| value.is_none()).map(|(label, _)| &label.name));
        if !missing.is_empty() && self.errors.len() == errors {
            let error = Diagnostic::error(span, format!("this `{}` lacks {missing}", head.name));
            self.errors.push(error.note("only a pattern may leave fields out"));
        }
        let values = values
            .into_iter()
            .map(|value| value.unwrap_or_else(|| self.node(TermKind::Faulty, span)));
        let values: Vec<Term> = values.collect();
        let pair =
            |right: Term, left: Term| self.node(TermKind::Pair(left.into(), right.into()), span);
        let tuple = values.into_iter().rev().reduce(pair).expect("a record has a field");
        let constructor = self.node(TermKind::Global(vec![Value::Constructor(id)]), head.span);
        TermKind::Apply(constructor.into(), tuple.into())
    }

    /// Resolves a pattern whose variables are numbered from `first`.
    pub(super) fn record_pattern(
        &mut self,
        head: &Ident,
        fields: &[Field],
        span: Span,
        first: usize,
    ) -> PatternKind {
        let resolve = |this: &mut Self, expr: &Expr| this.pattern(expr, first);
        let Some((id, parts)) = self.in_order(head, fields, span, resolve) else {
            return PatternKind::Any;
        };
        let mut node = |kind| Pattern { kind, span, id: self.next_id() };
        let parts: Vec<Pattern> =
            parts.into_iter().map(|part| part.unwrap_or_else(|| node(PatternKind::Any))).collect();
        let pair =
            |right: Pattern, left: Pattern| node(PatternKind::Pair(left.into(), right.into()));
        let tuple = parts.into_iter().rev().reduce(pair);
        PatternKind::Constructor(vec![Value::Constructor(id)], Vec::from_iter(tuple))
    }

    pub(super) fn select(&mut self, subject: Term, field: &Ident) -> TermKind {
        self.mention(field, Resolution::Field(None));
        TermKind::Select(subject.into(), field.clone())
    }

    /// `(.x)` becomes `lambda e => e.x`.
    pub(super) fn selector(&mut self, field: &Ident, span: Span) -> Branch {
        let (pattern, subject) = self.hidden_parameter(span);
        let select = self.select(subject, field);
        Branch { pattern, body: self.node(select, span) }
    }

    pub(super) fn update(&mut self, subject: &Expr, fields: &[Field]) -> TermKind {
        let subject = self.term(subject);
        self.refuse_repeats(fields);
        let replacement = |Field { name, value }: &Field| {
            self.mention(name, Resolution::Field(None));
            (name.clone(), self.term(value))
        };
        TermKind::Update(subject.into(), fields.iter().map(replacement).collect())
    }

    /// The constructor, and what is written for each of its fields.
    fn in_order<T>(
        &mut self,
        head: &Ident,
        fields: &[Field],
        span: Span,
        mut resolve: impl FnMut(&mut Self, &Expr) -> T,
    ) -> Option<(ConstructorId, Vec<Option<T>>)> {
        let (scope, name) = (self.scope, &head.name);
        let values: Vec<T> = fields.iter().map(|field| resolve(self, &field.value)).collect();
        let Some(id) = scope.record(name) else {
            self.mention(head, Resolution::Values(scope.meanings(name), span));
            self.errors.push(match scope.constructors(name).is_empty() {
                true => unknown(scope, Kind::Constructor, head, &[]),
                false => Diagnostic::error(span, format!("the fields of `{name}` have no names"))
                    .help("give them by position; the test for equality is `=`"),
            });
            return None;
        };
        self.mention(head, Resolution::Values(vec![Value::Constructor(id)], span));
        self.refuse_repeats(fields);
        let constructor = scope.env.types.constructor(id);
        let mut ordered: Vec<Option<T>> = constructor.labels.iter().map(|_| None).collect();
        for (field, value) in fields.iter().zip(values) {
            self.mention(&field.name, Resolution::Field(Some(id.owner)));
            let known = constructor.labels.iter().map(|label| &label.name);
            match constructor.position_of(&field.name.name) {
                Some(at) => ordered[at] = Some(value),
                None => self.errors.push(no_such_field(&format!("`{name}`"), &field.name, known)),
            }
        }
        Some((id, ordered))
    }

    fn refuse_repeats(&mut self, fields: &[Field]) {
        let mut seen = Set::default();
        let repeated =
            fields.iter().map(|field| &field.name).filter(|name| !seen.insert(&name.name));
        self.errors.extend(repeated.map(|Ident { name, span }| {
            Diagnostic::error(*span, format!("the field `{name}` is named twice here"))
        }));
    }
}
