//! The notations that the syntax tree does not tell apart, since each is just an application.

use crate::base::Name;
use crate::base::source::Span;
use crate::front::hope::syntax::{Expr, ExprKind, SET_OF};

pub(super) enum Application<'e> {
    /// `{a, b}`.
    Set(&'e [Expr]),
    /// `a op b` or `f(a, b)`.
    Binary {
        name: &'e Name,
        span: Span,
        operands: [&'e Expr; 2],
    },
    Other,
}

impl<'e> Application<'e> {
    pub fn of(function: &'e Expr, argument: &'e Expr) -> Self {
        match (function.name(), &*argument.kind) {
            (Some(name), ExprKind::List(items)) if **name == *SET_OF => Application::Set(items),
            (Some(name), ExprKind::Pair(left, right)) => {
                Application::Binary { name, span: function.span, operands: [left, right] }
            }
            _ => Application::Other,
        }
    }
}
