//! Errors that come of a statement being grouped in another way than its author meant.

use super::Refused;
use crate::base::diagnostic::{Diagnostic, Fix};
use crate::base::source::Span;
use crate::front::hope::syntax::{Binding, Expr, ExprKind};

type Cure = (String, Option<Fix>);

/// An operator between its operands.
struct Infix<'a> {
    left: &'a Expr,
    operator: &'a Expr,
    right: &'a Expr,
}

impl Refused<'_> {
    /// The cure for a type error that parentheses would mend.
    pub(super) fn regrouped(&self, error: &Diagnostic) -> Option<Cure> {
        let mut cure = None;
        if error.message.starts_with("expected `") {
            self.each_expr(&mut |expr| {
                cure = cure.take().or_else(|| self.range_in_brackets(expr, error));
                cure = cure.take().or_else(|| self.precedence(expr, error));
            });
        }
        cure
    }

    /// `sum [1..5]`.
    fn range_in_brackets(&self, expr: &Expr, error: &Diagnostic) -> Option<Cure> {
        let ExprKind::List(items) = &*expr.kind else { return None };
        let last = items.last().filter(|last| last.span == error.span)?;
        infix(last).filter(|range| self.quote(range.operator.span) == "..")?;
        let range = format!("({})", self.quote(last.span));
        let help = format!("a range is already a list, and needs no brackets: write `{range}`");
        Some((help, (items.len() == 1).then_some(Fix::Replace(expr.span, range))))
    }

    fn precedence(&self, expr: &Expr, error: &Diagnostic) -> Option<Cure> {
        let Infix { left, operator, right } = infix(expr)?;
        let (name, fixity) = (self.quote(operator.span), |operator: &Expr| {
            self.env.names.fixities.find(operator.name()?, self.env, self.module)
        });
        let (reason, inside) = match (&*left.kind, &*right.kind, infix(right)) {
            // `x + 1 :: xs`.
            (_, _, Some(inner)) if error.span == right.span && self.is_bare(right) => {
                let (own, other) = (fixity(operator)?, fixity(inner.operator)?);
                let inner_name = self.quote(inner.operator.span);
                (own.level == other.level && !own.groups_right).then_some(())?;
                (
                    format!("`{inner_name}` binds tighter than `{name}`"),
                    self.written(left).to(self.written(inner.left)),
                )
            }
            // `f o g x`.
            (_, ExprKind::Apply(function, _), None)
                if name == "o" && error.span == right.span && self.is_bare(right) =>
            {
                (APPLICATION.into(), self.written(left).to(self.written(function)))
            }
            // `length x :: xs` and `not x = y`.
            (ExprKind::Apply(function, argument), ..)
                if error.span == argument.span && infix(left).is_none() && self.is_bare(left) =>
            {
                let is_list = name == "::" && error.message.starts_with("expected `list");
                let is_test = self.quote(function.span) == "not"
                    && (3..=4).contains(&fixity(operator)?.level);
                (is_list || is_test).then_some(())?;
                (APPLICATION.into(), self.written(argument).to(self.written(right)))
            }
            _ => return None,
        };
        let before = self.quote(Span { end: inside.start, ..expr.span });
        let after = self.quote(Span { start: inside.end, ..expr.span });
        let whole = format!("{before} ({}) {after}", self.quote(inside));
        let fix = Fix::Replace(inside, format!("({})", self.env.sources.text(inside)));
        Some((format!("{reason}: write `{}`", whole.trim()), Some(fix)))
    }

    /// Explains an unknown name that the statement binds in some other place.
    pub(super) fn out_of_reach(&self, error: &mut Diagnostic) {
        let (name, used) = (self.env.sources.text(error.span), error.span);
        if !error.message.starts_with("unknown name") {
            return;
        }
        let (mut binders, mut in_definitions) = (Vec::new(), Vec::new());
        self.each_expr(&mut |expr| {
            let ExprKind::Let(binding @ Binding { pattern, value, .. }) = &*expr.kind else {
                return;
            };
            in_definitions.extend(value.span.contains(used).then_some((binding, expr.span)));
            binders.extend(place_of(name, pattern).map(|place| (binding, place, expr.span)));
        });
        // A definition that names itself has a cure already.
        if binders.iter().any(|(binding, ..)| binding.value.span.contains(used)) {
            return;
        }
        let distance = |place: Span| place.start.abs_diff(used.start);
        let Some((binding, place, whole)) =
            binders.into_iter().min_by_key(|(_, place, _)| distance(*place))
        else {
            return;
        };
        let around = in_definitions.into_iter().rfind(|(_, outer)| outer.contains(whole));
        let help = match (binding.body_first, around.map(|(outer, _)| outer.body_first)) {
            (true, Some(true)) => "a `where` is seen only by what stands before it: swap the two",
            (true, Some(false)) => {
                "this `where` belongs to what follows `in`: put all of `let ... in ...` in parentheses"
            }
            (true, None) => {
                "a `where` is seen only by the expression just before it: put parentheses round all that needs it"
            }
            (false, _) => "a `let` is seen only by what follows its `in`: move it further out",
        };
        error.related.push((place, "it is defined here".into()));
        (error.help, error.fix, error.cause) = (Some(help.into()), None, None);
    }

    /// An expression's text with any parentheses round it, which its span leaves out.
    fn written(&self, expr: &Expr) -> Span {
        let mut span = expr.span;
        let mut first = self.tokens.partition_point(|token| token.span.start < span.start);
        let mut next = self.tokens.partition_point(|token| token.span.start < span.end);
        while first > 0
            && self.tokens[first - 1].is("(")
            && self.tokens.get(next).is_some_and(|next| next.is(")"))
        {
            span = self.tokens[first - 1].span.to(self.tokens[next].span);
            (first, next) = (first - 1, next + 1);
        }
        span
    }

    /// Whether an expression has no parentheses of its own.
    fn is_bare(&self, expr: &Expr) -> bool {
        self.written(expr) == expr.span
    }

    /// Some of the statement, on one line.
    fn quote(&self, span: Span) -> String {
        Vec::from_iter(self.env.sources.text(span).split_whitespace()).join(" ")
    }
}

const APPLICATION: &str = "application binds tighter than any operator";

fn infix(expr: &Expr) -> Option<Infix<'_>> {
    let ExprKind::Apply(operator, operands) = &*expr.kind else { return None };
    let ExprKind::Pair(left, right) = &*operands.kind else { return None };
    (left.span.start < operator.span.start).then_some(Infix { left, operator, right })
}

/// Where a pattern has a name.
fn place_of(name: &str, pattern: &Expr) -> Option<Span> {
    let mut place = pattern.name().filter(|own| ***own == *name).map(|_| pattern.span);
    pattern.kind.each_child(|child| place = place.or_else(|| place_of(name, child)));
    place
}
