//! HLL's syntax tree. It borrows its names from the text.

use crate::base::source::Span;
use crate::base::{Map, Set};

#[derive(Debug, Default)]
pub(super) struct Program<'a> {
    pub data: Vec<Data<'a>>,
    pub goal: Option<Expr<'a>>,
    pub definitions: Vec<Definition<'a>>,
    /// The `Upper` names in each `data` that did not parse. Using one is no further error.
    pub excused: Set<&'a str>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Ident<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Debug)]
pub(super) struct Data<'a> {
    pub name: Ident<'a>,
    pub params: Vec<Ident<'a>>,
    pub constructors: Vec<(Ident<'a>, Vec<Type<'a>>)>,
    pub doc: Option<String>,
}

#[derive(Debug)]
pub(super) enum Type<'a> {
    Variable(Ident<'a>),
    Named(Ident<'a>, Vec<Type<'a>>),
    Function(Box<Type<'a>>, Box<Type<'a>>),
}

#[derive(Debug)]
pub(super) struct Definition<'a> {
    pub name: Ident<'a>,
    pub value: Expr<'a>,
    pub doc: Option<String>,
}

#[derive(Debug)]
pub(super) struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
}

#[derive(Debug)]
pub(super) enum ExprKind<'a> {
    Variable(Ident<'a>),
    Construct(Ident<'a>, Vec<Expr<'a>>),
    Apply(Box<Expr<'a>>, Vec<Expr<'a>>),
    Lambda(Vec<Ident<'a>>, Box<Expr<'a>>),
    Case(Box<Expr<'a>>, Vec<Branch<'a>>),
    LetRec(Ident<'a>, Box<Expr<'a>>, Box<Expr<'a>>),
    /// It has a syntax error, already reported.
    Broken,
}

#[derive(Debug)]
pub(super) struct Branch<'a> {
    pub constructor: Ident<'a>,
    pub variables: Vec<Ident<'a>>,
    pub body: Expr<'a>,
}

impl<'a> Expr<'a> {
    /// Every use of a name that nothing inside the expression binds, in the order of the text.
    pub fn free_uses(&self) -> Vec<Ident<'a>> {
        let mut uses = Vec::new();
        self.collect_free(&mut Vec::new(), &mut uses);
        uses
    }

    fn collect_free(&self, bound: &mut Vec<&'a str>, uses: &mut Vec<Ident<'a>>) {
        let mut under = |binders: &[Ident<'a>], expr: &Expr<'a>| {
            bound.extend(binders.iter().map(|binder| binder.text));
            expr.collect_free(bound, uses);
            bound.truncate(bound.len() - binders.len());
        };
        match &self.kind {
            ExprKind::Variable(name) => uses.extend((!bound.contains(&name.text)).then_some(name)),
            ExprKind::Construct(_, fields) => fields.iter().for_each(|field| under(&[], field)),
            ExprKind::Apply(function, args) => {
                under(&[], function);
                args.iter().for_each(|arg| under(&[], arg));
            }
            ExprKind::Lambda(params, body) => under(params, body),
            ExprKind::Case(subject, branches) => {
                under(&[], subject);
                branches.iter().for_each(|branch| under(&branch.variables, &branch.body));
            }
            ExprKind::LetRec(name, value, body) => {
                under(&[*name], value);
                under(&[*name], body);
            }
            ExprKind::Broken => {}
        }
    }
}

/// Each name that repeats an earlier one, after that earlier one.
pub(super) fn repeats<'a>(
    names: impl IntoIterator<Item = Ident<'a>>,
) -> impl Iterator<Item = (Ident<'a>, Ident<'a>)> {
    let mut seen = Map::default();
    names.into_iter().filter_map(move |name| {
        let first: Ident<'a> = *seen.entry(name.text).or_insert(name);
        (first.span != name.span).then_some((first, name))
    })
}
