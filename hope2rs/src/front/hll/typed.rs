//! HLL after inference: every name is resolved, and every type that Core needs is at hand.

use super::unify::{Scheme, Ty};
use crate::base::source::Span;
use crate::core::ConstructorId;

/// A top-level definition, or the goal.
#[derive(Debug)]
pub(super) struct Binding<'a> {
    pub name: &'a str,
    pub span: Span,
    pub scheme: Scheme,
    /// The goal's is a function of its free variables.
    pub value: Term<'a>,
    pub doc: Option<String>,
    /// For the goal alone, its number of free variables.
    pub goal_arity: Option<usize>,
}

/// A local variable, which the span of its binding identifies.
#[derive(Debug, Clone, Copy)]
pub(super) struct Local<'a> {
    pub name: &'a str,
    pub span: Span,
    pub ty: Ty,
}

#[derive(Debug)]
pub(super) enum Term<'a> {
    /// A monomorphic variable. A `letrec`'s name is one inside its own value.
    Local(Span),
    /// A `letrec`'s name after `in`, with a type for each of its generics.
    Instance(Span, Vec<Ty>),
    /// A binding by its position. Inside its own group it has no types of its own.
    Global(usize, Option<Vec<Ty>>),
    Construct(ConstructorId, Vec<Ty>, Vec<Term<'a>>),
    Apply(Box<Term<'a>>, Vec<Term<'a>>),
    Lambda(Local<'a>, Box<Term<'a>>),
    Case {
        subject: Box<Term<'a>>,
        branches: Vec<Branch<'a>>,
        ty: Ty,
        span: Span,
    },
    LetRec {
        local: Local<'a>,
        generics: Vec<Ty>,
        value: Box<Term<'a>>,
        body: Box<Term<'a>>,
    },
    /// It has an error, so the program is never lowered.
    Broken,
}

#[derive(Debug)]
pub(super) struct Branch<'a> {
    pub constructor: ConstructorId,
    pub variables: Vec<Local<'a>>,
    pub body: Term<'a>,
}

impl<'a> Term<'a> {
    /// The variables of the lambdas at its head, and what lies under them.
    pub fn under_lambdas(&self) -> (Vec<Local<'a>>, &Term<'a>) {
        let (mut params, mut body) = (Vec::new(), self);
        while let Term::Lambda(param, inner) = body {
            params.push(*param);
            body = inner;
        }
        (params, body)
    }
}
