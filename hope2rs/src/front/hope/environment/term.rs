//! Expressions and patterns whose names have been resolved.

use std::rc::Rc;

use super::Value;
use crate::base::Name;
use crate::base::source::Span;
use crate::front::hope::syntax::{self, Ident, Numeral};

/// An equation, or a top-level expression.
pub(crate) struct Clause {
    /// The left side, or the whole of an expression.
    pub span: Span,
    pub patterns: Vec<Pattern>,
    pub body: Term,
    pub locals: Vec<Local>,
    /// Standard input, if a top-level expression uses it.
    pub input: Option<LocalId>,
    /// The Rust variables that a macro's last expression uses, in order of first use.
    pub rust_variables: Vec<LocalId>,
    /// Every `NodeId` is below this.
    pub nodes: usize,
}

pub(crate) struct Local {
    pub name: Name,
    pub span: Span,
    pub is_used: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct LocalId(pub usize);

/// Identifies a term or a pattern within its clause.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct NodeId(pub usize);

pub(crate) struct Term {
    pub kind: TermKind,
    pub span: Span,
    pub id: NodeId,
}

pub(crate) enum TermKind {
    Local(LocalId),
    /// The meanings of a name. Types decide between them if there are several.
    Global(Vec<Value>),
    Num(Numeral),
    Char(char),
    Text(Rc<str>),
    Pair(Box<Term>, Box<Term>),
    List(Vec<Term>),
    Apply(Box<Term>, Box<Term>),
    /// The condition and the two branches.
    If(Box<[Term; 3]>),
    /// `source` is the lambda or the section as written.
    Lambda {
        branches: Vec<Branch>,
        source: syntax::Expr,
    },
    Let(Box<Term>, Box<Branch>),
    /// The pattern holds only variables and pairs, as that of `Mu` does.
    LetRec(Box<Term>, Box<Branch>),
    Mu(Box<Branch>),
    /// `e.x`. The type of `e` decides whose field it is.
    Select(Box<Term>, Ident),
    /// `e.(x == 1)`.
    Update(Box<Term>, Vec<(Ident, Term)>),
    /// Already reported. It has any type, and is never lowered.
    Faulty,
}

pub(crate) struct Branch {
    pub pattern: Pattern,
    pub body: Term,
}

pub(crate) struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
    pub id: NodeId,
}

pub(crate) enum PatternKind {
    Any,
    Variable(LocalId),
    Pair(Box<Pattern>, Box<Pattern>),
    /// The meanings of a name, and a pattern for each curried argument. The one function that may
    /// be among them is Standard's `succ`.
    Constructor(Vec<Value>, Vec<Pattern>),
    List(Vec<Pattern>),
    Char(char),
    Text(Rc<str>),
    Num(Numeral),
    /// `all & p`.
    Whole(LocalId, Box<Pattern>),
    /// `p + k`, with `k` whole.
    Plus(Box<Pattern>, Numeral),
}

impl Term {
    /// `f a b` as `f` and `[a, b]`.
    pub fn spine(&self) -> (&Term, Vec<&Term>) {
        let (mut head, mut args) = (self, Vec::new());
        while let TermKind::Apply(function, arg) = &head.kind {
            args.push(&**arg);
            head = function;
        }
        args.reverse();
        (head, args)
    }
}
