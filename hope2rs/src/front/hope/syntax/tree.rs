//! The syntax tree. It mirrors the source, less its parentheses.

use std::rc::Rc;

use super::Numeral;
use crate::base::source::Span;
use crate::base::{Fixity, Name};

/// A set in braces is this name applied to a list. No token spells it.
pub(crate) const SET_OF: &str = "{,}";

#[derive(Debug, Clone)]
pub(crate) struct Ident {
    pub name: Name,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub(crate) struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub(crate) enum StatementKind {
    /// The text of `#[...]`. The parser makes none: it is kept just before its definition.
    Attribute(Rc<str>),
    Typevar(Vec<Ident>),
    Fixity(Vec<Ident>, Fixity),
    /// A name may be a Rust path, such as `crate::ast`.
    Uses(Vec<Ident>),
    Private,
    Abstype(Vec<Head>),
    Synonym(Head, Type),
    /// Each alternative reads as a type whose outermost name is the constructor.
    Data(Head, Vec<Type>),
    Dec(Vec<Ident>, Type),
    Equation {
        left: Expr,
        right: Expr,
    },
    Show(Expr),
    Write {
        list: Expr,
        file: Option<Rc<str>>,
    },
    Display,
    Save(Ident),
    Edit(Option<Ident>),
    Exit,
    /// An empty statement, or one kept for other implementations, such as `module m`.
    Nothing,
}

/// The left side of a type's definition.
#[derive(Debug, Clone)]
pub(crate) struct Head {
    pub name: Ident,
    pub params: Vec<Ident>,
    /// `t(a, b)` or `a op b`, rather than `t a b`.
    pub tupled: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Type {
    pub kind: TypeKind,
    pub span: Span,
    /// The name before it, if it is a named field of a constructor.
    pub label: Option<Ident>,
    pub(super) depth: usize,
}

#[derive(Debug, Clone)]
pub(crate) enum TypeKind {
    /// A type or a variable, with any arguments. An operator's two are tupled.
    Named {
        name: Ident,
        args: Vec<Type>,
        tupled: bool,
    },
    Mu(Ident, Box<Type>),
}

/// An expression, a pattern or a left-hand side. A clone shares the tree.
#[derive(Debug, Clone)]
pub(crate) struct Expr {
    pub kind: Rc<ExprKind>,
    pub span: Span,
    pub(super) depth: usize,
}

#[derive(Debug)]
pub(crate) enum ExprKind {
    Name(Name),
    Num(Numeral),
    Char(char),
    Text(Rc<str>),
    Pair(Expr, Expr),
    List(Vec<Expr>),
    /// `a op b` is `op` applied to a pair.
    Apply(Expr, Expr),
    /// `(operand op)` has its operand on the left.
    Section {
        operator: Ident,
        operand: Expr,
        side: Side,
    },
    If {
        condition: Expr,
        then: Expr,
        otherwise: Expr,
    },
    Lambda(Vec<Branch>),
    Mu(Branch),
    Let(Binding),
    /// A constructor with its fields by name: `point(x == 1, y == 2)`.
    Record(Ident, Vec<Field>),
    /// `e.x`.
    Select(Expr, Ident),
    /// `(.x)`.
    Selector(Ident),
    /// `e.(x == 1)`.
    Update(Expr, Vec<Field>),
}

/// `name == value`.
#[derive(Debug)]
pub(crate) struct Field {
    pub name: Ident,
    pub value: Expr,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

#[derive(Debug)]
pub(crate) struct Branch {
    pub pattern: Expr,
    pub body: Expr,
}

#[derive(Debug)]
pub(crate) struct Binding {
    pub pattern: Expr,
    pub value: Expr,
    pub body: Expr,
    /// `letrec` or `whererec`.
    pub recursive: bool,
    /// `where` or `whererec`.
    pub body_first: bool,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Expr {
        let mut depth = 0;
        kind.each_child(|child| depth = depth.max(child.depth));
        Expr { kind: Rc::new(kind), span, depth: depth + 1 }
    }

    pub fn of_name(Ident { name, span }: Ident) -> Expr {
        Expr::new(ExprKind::Name(name), span)
    }

    /// A tuple takes in the parentheses around it.
    pub fn enclosed(self, span: Span) -> Expr {
        if matches!(*self.kind, ExprKind::Pair(..)) { Expr { span, ..self } } else { self }
    }

    pub fn name(&self) -> Option<&Name> {
        match &*self.kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The left side of an equation as the name that it defines, if it has one, and its patterns.
    pub fn left_side(&self) -> (Option<Ident>, Vec<&Expr>) {
        let (head, mut patterns) = self.spine();
        if let ExprKind::If { condition, then, otherwise } = &*head.kind {
            patterns.splice(..0, [condition, then, otherwise]);
            return (Some(Ident { name: "if_then_else".into(), span: head.span }), patterns);
        }
        (head.name().map(|name| Ident { name: name.clone(), span: head.span }), patterns)
    }

    /// `f a b` as `f` and `[a, b]`.
    pub fn spine(&self) -> (&Expr, Vec<&Expr>) {
        let (mut head, mut args) = (self, Vec::new());
        while let ExprKind::Apply(function, arg) = &*head.kind {
            args.push(arg);
            head = function;
        }
        args.reverse();
        (head, args)
    }
}

impl ExprKind {
    pub fn each_child<'a>(&'a self, visit: impl FnMut(&'a Expr)) {
        use ExprKind::*;
        match self {
            Name(_) | Num(_) | Char(_) | Text(_) | Selector(_) => {}
            Pair(left, right) | Apply(left, right) => [left, right].into_iter().for_each(visit),
            List(items) => items.iter().for_each(visit),
            Section { operand, .. } | Select(operand, _) => [operand].into_iter().for_each(visit),
            Record(_, fields) => fields.iter().map(|field| &field.value).for_each(visit),
            Update(subject, fields) => {
                [subject].into_iter().chain(fields.iter().map(|field| &field.value)).for_each(visit)
            }
            If { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().for_each(visit)
            }
            Lambda(all) => all.iter().flat_map(|one| [&one.pattern, &one.body]).for_each(visit),
            Mu(Branch { pattern, body }) => [pattern, body].into_iter().for_each(visit),
            Let(Binding { pattern, value, body, .. }) => {
                [pattern, value, body].into_iter().for_each(visit)
            }
        }
    }
}
