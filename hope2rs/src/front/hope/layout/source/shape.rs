//! The concrete syntax of a statement: its tree, with the parentheses and the choices of notation
//! that the parser has dropped. They are found again by walking the tree and the tokens together.
//!
//! A shape holds no text. It accounts for a run of tokens, which `style` takes in order.

use crate::base::Fixity;
use crate::base::source::Span;
use crate::front::hope::layout::form::Application;
use crate::front::hope::syntax::{
    Binding, Branch, Expr, ExprKind, Field, Side, StatementKind, Token, Type, TypeKind,
};

/// The form of a statement. Any tokens that it leaves over, such as the `;`, are plain words.
#[derive(PartialEq)]
pub(super) enum Outline {
    Words,
    /// A statement with a syntax error, or `exit` with all that follows it.
    Verbatim,
    Uses,
    Expression(Shape),
    Equation {
        has_dashes: bool,
        left: Shape,
        right: Shape,
    },
    /// Some words, and then a type or an expression: `dec f :`, `data t ==` or `write`.
    Headed(usize, Shape),
}

/// The form of an expression or a type.
#[derive(PartialEq)]
pub(super) enum Shape {
    /// A name or a literal, of this many tokens: `(+)` has three.
    Atom(usize),
    /// Items between commas, in parentheses.
    Round(Vec<Shape>),
    /// Items between commas, in square brackets or braces.
    List(Vec<Shape>),
    /// Items between commas, in no brackets.
    Tuple(Vec<Shape>),
    Section(Side, Box<Shape>),
    /// A field's name, a sign, and its value or its type.
    Field(Box<Shape>),
    /// A subject, a `.`, and a name or some fields.
    Dotted(Box<[Shape; 2]>),
    /// `(.x)`.
    Selector,
    /// Things side by side, as a function and its arguments are.
    Call(Role, Vec<Shape>),
    /// Operands, between operators of one level.
    Chain(Vec<Shape>),
    /// The three parts of a conditional as they are written. In 1980 the `if` need not come first.
    If {
        starts_with_if: bool,
        parts: Box<[Shape; 3]>,
    },
    /// A `lambda` or a `mu`.
    Lambda {
        branches: Vec<[Shape; 2]>,
        has_end: bool,
    },
    Let(Box<[Shape; 3]>),
    Where(Box<Shape>, Vec<[Shape; 2]>),
}

/// A chain that ends in a lambda of one branch, such as `item >>= lambda x => rest`.
#[derive(Clone, Copy)]
pub(super) struct Bind<'a> {
    /// The operands before the lambda.
    pub operands: &'a [Shape],
    /// Whether the lambda is in parentheses.
    pub is_enclosed: bool,
    pub pattern: &'a Shape,
    pub body: &'a Shape,
}

impl<'a> Bind<'a> {
    pub fn of(chain: &'a [Shape]) -> Option<Bind<'a>> {
        let (last, operands) = chain.split_last()?;
        let (lambda, is_enclosed) = match last {
            Shape::Round(items) if items.len() == 1 => (&items[0], true),
            _ => (last, false),
        };
        let Shape::Lambda { branches, has_end: false } = lambda else { return None };
        let [[pattern, body]] = &branches[..] else { return None };
        (!operands.is_empty()).then_some(Bind { operands, is_enclosed, pattern, body })
    }

    /// The bind that is the body of this one.
    pub fn next(self) -> Option<Bind<'a>> {
        if let Shape::Chain(chain) = self.body { Bind::of(chain) } else { None }
    }
}

/// Whether a call is of a value or of a type.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Value,
    Type,
}

/// The outline of a statement without its attributes.
pub(super) fn outline(
    tokens: &[Token],
    fixities: &[Option<Fixity>],
    tree: Option<&StatementKind>,
) -> Outline {
    let mut walk = Walk { tokens, fixities, closers: closers(tokens), at: 0 };
    match tree {
        Some(StatementKind::Show(expr)) => Outline::Expression(walk.expr(expr)),
        Some(StatementKind::Equation { left, right }) => {
            let has_dashes = walk.eat("---");
            Outline::Equation { has_dashes, left: walk.expr(left), right: walk.after_word(right) }
        }
        Some(StatementKind::Write { list, .. }) => {
            Outline::Headed(walk.past("write"), walk.expr(list))
        }
        Some(StatementKind::Dec(_, ty)) => Outline::Headed(walk.past(":"), walk.ty(ty, Role::Type)),
        Some(StatementKind::Synonym(_, ty)) => {
            Outline::Headed(walk.past("=="), walk.ty(ty, Role::Type))
        }
        Some(StatementKind::Data(_, alternatives)) => {
            let words = walk.past("==");
            let shapes =
                walk.separated(alternatives, |walk, alternative| walk.ty(alternative, Role::Value));
            Outline::Headed(words, Shape::Chain(shapes))
        }
        _ if tokens.first().is_some_and(|first| first.is("uses")) => Outline::Uses,
        _ => Outline::Words,
    }
}

/// For each `(`, the offset of its `)`.
fn closers(tokens: &[Token]) -> Vec<Option<u32>> {
    let (mut closers, mut open) = (vec![None; tokens.len()], Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        if token.is("(") {
            open.push(index);
        } else if let Some(opener) = open.pop_if(|_| token.is(")")) {
            closers[opener] = Some(token.span.start);
        }
    }
    closers
}

struct Walk<'a> {
    tokens: &'a [Token],
    fixities: &'a [Option<Fixity>],
    closers: Vec<Option<u32>>,
    at: usize,
}

impl Walk<'_> {
    fn eat(&mut self, word: &str) -> bool {
        let is_next = self.tokens.get(self.at).is_some_and(|token| token.is(word));
        self.at += usize::from(is_next);
        is_next
    }

    /// Moves past the first such word, and counts the tokens so far.
    fn past(&mut self, word: &str) -> usize {
        self.at = self.tokens.iter().position(|token| token.is(word)).map_or(0, |at| at + 1);
        self.at
    }

    fn atom(&mut self, span: Span) -> Shape {
        let rest = self.tokens[self.at..].iter();
        let length = rest.take_while(|token| token.span.end <= span.end).count();
        self.at += length;
        Shape::Atom(length)
    }

    /// Whether the next token is a `(` that opens before this offset and closes after it.
    fn encloses(&self, offset: u32) -> bool {
        self.tokens[self.at].span.start < offset && self.closers[self.at] > Some(offset)
    }

    fn level(&self, operator: Span) -> Option<u8> {
        let index = self.tokens.partition_point(|token| token.span.start < operator.start);
        self.fixities[index].map(|fixity| fixity.level)
    }

    fn between_words<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.at += 1;
        let inside = inside(self);
        self.at += 1;
        inside
    }

    fn separated<T, S>(&mut self, items: &[T], each: impl Fn(&mut Self, &T) -> S) -> Vec<S> {
        let item = |(index, item)| {
            self.at += usize::from(index > 0);
            each(self, item)
        };
        items.iter().enumerate().map(item).collect()
    }

    fn after_word(&mut self, expr: &Expr) -> Shape {
        self.at += 1;
        self.expr(expr)
    }

    fn is_parenthesised(&self, expr: &Expr) -> bool {
        // The span of a pair may start inside the parentheses of its first component.
        self.encloses(match &*expr.kind {
            ExprKind::Pair(_, right) => right.span.start,
            _ => expr.span.start,
        })
    }

    fn expr(&mut self, expr: &Expr) -> Shape {
        if self.is_parenthesised(expr) {
            return match self.between_words(|walk| walk.expr(expr)) {
                Shape::Tuple(components) => Shape::Round(components),
                inner => Shape::Round(vec![inner]),
            };
        }
        match &*expr.kind {
            ExprKind::Name(_) | ExprKind::Num(_) | ExprKind::Char(_) | ExprKind::Text(_) => {
                self.atom(expr.span)
            }
            ExprKind::Pair(left, right) => match (self.expr(left), self.after_word(right)) {
                (first, Shape::Tuple(rest)) => Shape::Tuple(prepend(first, rest)),
                (first, second) => Shape::Tuple(vec![first, second]),
            },
            ExprKind::List(items) => self.list(items),
            ExprKind::Apply(function, argument) => self.application(function, argument),
            ExprKind::Section { operand, side, .. } => self.between_words(|walk| {
                walk.at += usize::from(*side == Side::Right);
                let operand = walk.expr(operand);
                walk.at += usize::from(*side == Side::Left);
                Shape::Section(*side, operand.into())
            }),
            ExprKind::If { condition, then, otherwise } => {
                let mut first_two = [condition, then];
                first_two.sort_by_key(|part| part.span.start);
                let starts_with_if = expr.span.start < first_two[0].span.start && self.eat("if");
                let first = self.expr(first_two[0]);
                let parts = [first, self.after_word(first_two[1]), self.after_word(otherwise)];
                Shape::If { starts_with_if, parts: parts.into() }
            }
            ExprKind::Record(constructor, fields) => {
                Shape::Call(Role::Value, vec![self.atom(constructor.span), self.fields(fields)])
            }
            ExprKind::Select(subject, field) => self.dotted(subject, |walk| walk.atom(field.span)),
            ExprKind::Update(subject, fields) => self.dotted(subject, |walk| walk.fields(fields)),
            ExprKind::Selector(_) => {
                self.atom(expr.span);
                Shape::Selector
            }
            ExprKind::Lambda(branches) => self.lambda(branches, expr.span),
            ExprKind::Mu(branch) => self.lambda(std::slice::from_ref(branch), expr.span),
            ExprKind::Let(Binding { pattern, value, body, body_first: false, .. }) => {
                Shape::Let([pattern, value, body].map(|part| self.after_word(part)).into())
            }
            ExprKind::Let(Binding { pattern, value, body, .. }) => {
                let (body, mut clauses) = match self.expr(body) {
                    Shape::Where(body, clauses) => (body, clauses),
                    body => (body.into(), Vec::new()),
                };
                clauses.push([pattern, value].map(|part| self.after_word(part)));
                Shape::Where(body, clauses)
            }
        }
    }

    fn dotted(&mut self, subject: &Expr, rest: impl FnOnce(&mut Self) -> Shape) -> Shape {
        let subject = self.expr(subject);
        self.at += 1;
        Shape::Dotted([subject, rest(self)].into())
    }

    fn fields(&mut self, fields: &[Field]) -> Shape {
        let field = |walk: &mut Self, field: &Field| walk.field(|walk| walk.expr(&field.value));
        Shape::Round(self.between_words(|walk| walk.separated(fields, field)))
    }

    fn field(&mut self, rest: impl FnOnce(&mut Self) -> Shape) -> Shape {
        self.at += 2;
        Shape::Field(rest(self).into())
    }

    fn list(&mut self, items: &[Expr]) -> Shape {
        Shape::List(self.between_words(|walk| walk.separated(items, Walk::expr)))
    }

    fn lambda(&mut self, branches: &[Branch], span: Span) -> Shape {
        let branch =
            |Branch { pattern, body }: &Branch| [pattern, body].map(|part| self.after_word(part));
        let branches = branches.iter().map(branch).collect();
        let is_inside = self.tokens.get(self.at).is_some_and(|next| span.contains(next.span));
        Shape::Lambda { branches, has_end: is_inside && self.eat("end") }
    }

    fn application(&mut self, function: &Expr, argument: &Expr) -> Shape {
        if let Some((operator, operands)) = infix(function, argument) {
            let mut chain = Vec::new();
            self.operands(self.level(operator), operands, &mut chain);
            return Shape::Chain(chain);
        }
        if let Application::Set(items) = Application::of(function, argument) {
            return self.list(items);
        }
        // A postfix operator comes after its argument.
        let mut parts = [function, argument];
        parts.sort_by_key(|part| part.span.start);
        let mut call = match self.expr(parts[0]) {
            Shape::Call(_, earlier) => earlier,
            first => vec![first],
        };
        call.push(self.expr(parts[1]));
        Shape::Call(Role::Value, call)
    }

    fn operands(&mut self, level: Option<u8>, operands: [&Expr; 2], chain: &mut Vec<Shape>) {
        for (index, operand) in operands.into_iter().enumerate() {
            self.at += index;
            if let ExprKind::Apply(function, argument) = &*operand.kind
                && let Some((operator, inner)) = infix(function, argument)
                && self.level(operator) == level
                && !self.is_parenthesised(operand)
            {
                self.operands(level, inner, chain);
            } else {
                chain.push(self.expr(operand));
            }
        }
    }

    /// The shape of a type. A constructor is written as one, but plays the role of a value.
    fn ty(&mut self, ty: &Type, role: Role) -> Shape {
        let (TypeKind::Named { name, .. } | TypeKind::Mu(name, _)) = &ty.kind;
        if self.encloses(name.span.start) {
            return Shape::Round(vec![self.between_words(|walk| walk.ty(ty, role))]);
        }
        let part = |walk: &mut Self, part: &Type| match part.label {
            Some(_) => walk.field(|walk| walk.ty(part, Role::Type)),
            None => walk.ty(part, Role::Type),
        };
        match &ty.kind {
            TypeKind::Mu(_, body) => {
                let variable = self.between_words(|walk| walk.atom(name.span));
                Shape::Lambda { branches: vec![[variable, part(self, body)]], has_end: false }
            }
            TypeKind::Named { args, .. } if args.is_empty() => self.atom(name.span),
            TypeKind::Named { args, .. } if is_infix_type(ty) => {
                let mut chain = Vec::new();
                self.type_operands(self.level(name.span), args, &mut chain);
                Shape::Chain(chain)
            }
            TypeKind::Named { args, tupled: true, .. } => {
                let name = self.atom(name.span);
                let args = self.between_words(|walk| walk.separated(args, part));
                Shape::Call(Role::Value, vec![name, Shape::Round(args)])
            }
            TypeKind::Named { args, .. } => {
                let name = self.atom(name.span);
                Shape::Call(role, prepend(name, args.iter().map(|arg| part(self, arg))))
            }
        }
    }

    fn type_operands(&mut self, level: Option<u8>, operands: &[Type], chain: &mut Vec<Shape>) {
        for (index, operand) in operands.iter().enumerate() {
            self.at += index;
            if let TypeKind::Named { name, args, .. } = &operand.kind
                && is_infix_type(operand)
                && self.level(name.span) == level
                && !self.encloses(name.span.start)
            {
                self.type_operands(level, args, chain);
            } else {
                chain.push(self.ty(operand, Role::Type));
            }
        }
    }
}

/// The operator and operands of an application, if the one is written between the others.
fn infix<'e>(function: &'e Expr, argument: &'e Expr) -> Option<(Span, [&'e Expr; 2])> {
    match Application::of(function, argument) {
        Application::Binary { span, operands: [left, right], .. }
            if (left.span.start..right.span.start).contains(&span.start) =>
        {
            Some((span, [left, right]))
        }
        _ => None,
    }
}

fn is_infix_type(ty: &Type) -> bool {
    let TypeKind::Named { name, args, .. } = &ty.kind else { return false };
    args.first().is_some_and(|left| left.span.start < name.span.start)
}

fn prepend(first: Shape, rest: impl IntoIterator<Item = Shape>) -> Vec<Shape> {
    [first].into_iter().chain(rest).collect()
}
