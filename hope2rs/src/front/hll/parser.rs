//! Parses HLL by recursive descent.
//!
//! After a syntax error it resumes at the next `data`, `where` or `name =`. None of these can stand
//! inside an expression, so an unbalanced bracket spoils only its own definition.

use super::error::Error;
use super::lexer::{self, Kind, Token};
use super::syntax::{Branch, Data, Definition, Expr, ExprKind, Ident, Program, Type};
use crate::base::limits;
use crate::base::source::{FileId, Span};

pub(super) fn program<'a>(text: &'a str, file: FileId, errors: &mut Vec<Error>) -> Program<'a> {
    let mut parser = Parser::new(text, file, errors);
    let mut program = Program::default();
    while parser.at("data") {
        parser.data_into(&mut program);
    }
    if !parser.at_definition() {
        program.goal = Some(parser.or_broken(Parser::goal));
    }
    let mut where_is_due = program.goal.is_some();
    while parser.peek().kind != Kind::End {
        if parser.at("data") {
            parser.errors.push(Error::LateData(parser.peek().span));
            parser.data_into(&mut program);
        } else if parser.at("where") {
            if !std::mem::take(&mut where_is_due) {
                parser.errors.push(parser.unexpected("a definition"));
            }
            parser.advance();
        } else {
            program.definitions.extend(parser.recovering(Parser::definition));
        }
    }
    program
}

/// An argument of `run`.
pub(super) fn expression<'a>(text: &'a str, file: FileId, errors: &mut Vec<Error>) -> Expr<'a> {
    Parser::new(text, file, errors).or_broken(|parser| {
        let expr = parser.expr()?;
        parser.take(Kind::End, "the end of the argument").map(|_| expr)
    })
}

struct Parser<'a, 'e> {
    text: &'a str,
    tokens: Vec<Token<'a>>,
    next: usize,
    depth: usize,
    errors: &'e mut Vec<Error>,
}

type Parsed<T> = Result<T, Error>;

impl<'a, 'e> Parser<'a, 'e> {
    fn new(text: &'a str, file: FileId, errors: &'e mut Vec<Error>) -> Self {
        let tokens = lexer::tokens(text, file);
        Parser { text, tokens, next: 0, depth: 0, errors }
    }

    fn data_into(&mut self, program: &mut Program<'a>) {
        let start = self.next;
        match self.recovering(Parser::data) {
            Some(data) => program.data.push(data),
            None => {
                let tokens = self.tokens[start..self.next].iter();
                let names = tokens.filter(|token| token.kind == Kind::Upper);
                program.excused.extend(names.map(|token| token.text));
            }
        }
    }

    fn data(&mut self) -> Parsed<Data<'a>> {
        let doc = lexer::comment_above(self.text, self.advance().span);
        let name = self.take(Kind::Upper, "a type's name, with a capital letter")?;
        let params = self.variables();
        self.expect("=")?;
        let mut constructors = Vec::new();
        while constructors.is_empty() || self.eat("|") {
            let name = self.take(Kind::Upper, "a constructor, with a capital letter")?;
            constructors.push((name, self.type_atoms()?));
        }
        self.expect(";")?;
        Ok(Data { name, params, constructors, doc })
    }

    fn type_atoms(&mut self) -> Parsed<Vec<Type<'a>>> {
        let mut atoms = Vec::new();
        while self.at_name() || self.at("(") {
            atoms.push(self.type_atom()?);
        }
        Ok(atoms)
    }

    fn type_atom(&mut self) -> Parsed<Type<'a>> {
        if self.eat("(") {
            let inner = self.nested(1, Parser::ty)?;
            return self.expect(")").map(|()| inner);
        }
        Ok(match self.peek().kind {
            Kind::Upper => Type::Named(self.advance(), Vec::new()),
            _ => Type::Variable(self.take(Kind::Lower, "a type")?),
        })
    }

    fn ty(&mut self) -> Parsed<Type<'a>> {
        let left = match self.peek().kind {
            Kind::Upper => Type::Named(self.advance(), self.type_atoms()?),
            _ => self.type_atom()?,
        };
        if !self.eat("->") {
            return Ok(left);
        }
        Ok(Type::Function(Box::new(left), Box::new(self.nested(1, Parser::ty)?)))
    }

    fn goal(&mut self) -> Parsed<Expr<'a>> {
        if !self.at_atom() {
            return Err(self.unexpected("a goal or a definition"));
        }
        let goal = self.expr()?;
        match self.peek() {
            Token { kind: Kind::End, .. } | Token { text: "where" | "data", .. } => Ok(goal),
            Token { text: ";", span, .. } => Err(Error::SemicolonAfterGoal(span)),
            _ => Err(self.unexpected("`where` or the end of the file")),
        }
    }

    /// A definition whose name is clear keeps it, so that its uses are no further errors.
    fn definition(&mut self) -> Parsed<Definition<'a>> {
        let name = self.take(Kind::Lower, "a definition")?;
        let value = self.or_broken(|parser| {
            if parser.peek().kind == Kind::Lower {
                return Err(parser.parameters_before_equals(name));
            }
            parser.expect("=")?;
            let value = parser.expr()?;
            parser.expect(";").map(|()| value)
        });
        Ok(Definition { name, value, doc: lexer::comment_above(self.text, name.span) })
    }

    /// Skips Haskell's `f x y =`, whose end would otherwise look like a definition of `y`.
    fn parameters_before_equals(&mut self, name: Ident<'a>) -> Error {
        let error = self.unexpected("`=`");
        let mut params = Vec::new();
        while self.peek().kind == Kind::Lower {
            params.push(self.advance().text);
        }
        if !self.eat("=") {
            return error;
        }
        Error::Parameters { name: name.into(), params: params.join(" ") }
    }

    fn expr(&mut self) -> Parsed<Expr<'a>> {
        let start = self.peek().span;
        let kind = if self.peek().kind == Kind::Upper {
            ExprKind::Construct(self.advance(), self.atoms()?)
        } else {
            let head = self.atom()?;
            if !self.at_atom() {
                return Ok(head);
            }
            ExprKind::Apply(Box::new(head), self.atoms()?)
        };
        Ok(Expr { kind, span: self.since(start) })
    }

    fn atoms(&mut self) -> Parsed<Vec<Expr<'a>>> {
        let mut atoms = Vec::new();
        while self.at_atom() {
            // Each argument becomes one more level of application.
            self.nested(atoms.len(), |_| Ok(()))?;
            atoms.push(self.atom()?);
        }
        Ok(atoms)
    }

    fn atom(&mut self) -> Parsed<Expr<'a>> {
        if !self.at_atom() {
            return Err(self.unexpected("an expression"));
        }
        let Token { kind, text, span } = self.peek();
        let first = self.advance();
        let kind = match (kind, text) {
            (Kind::Lower, _) => ExprKind::Variable(first),
            (Kind::Upper, _) => ExprKind::Construct(first, Vec::new()),
            (_, "\\") => self.lambda()?,
            (_, "case") => self.nested(1, Parser::case)?,
            (_, "letrec") => self.nested(1, Parser::letrec)?,
            _ => {
                let inner = self.nested(1, Parser::expr)?;
                return self.expect(")").map(|()| inner);
            }
        };
        Ok(Expr { kind, span: self.since(span) })
    }

    fn lambda(&mut self) -> Parsed<ExprKind<'a>> {
        let params = self.variables();
        if params.is_empty() {
            return Err(self.unexpected("a variable"));
        }
        self.expect("->")?;
        let body = self.nested(params.len(), Parser::expr)?;
        Ok(ExprKind::Lambda(params, Box::new(body)))
    }

    fn case(&mut self) -> Parsed<ExprKind<'a>> {
        let subject = self.expr()?;
        self.expect("of")?;
        self.expect("{")?;
        let mut branches = Vec::new();
        while !self.eat("}") {
            if self.peek().kind == Kind::Lower && !self.at_definition() || self.at("_") {
                return Err(Error::RichPattern(self.peek().span));
            }
            let constructor = self.take(Kind::Upper, "a constructor or `}`")?;
            let variables = self.variables();
            if self.peek().kind == Kind::Upper || self.at("(") || self.at("_") {
                return Err(Error::RichPattern(self.peek().span));
            }
            self.expect("->")?;
            branches.push(Branch { constructor, variables, body: self.expr()? });
            self.expect(";")?;
        }
        Ok(ExprKind::Case(Box::new(subject), branches))
    }

    fn letrec(&mut self) -> Parsed<ExprKind<'a>> {
        let name = self.take(Kind::Lower, "a variable")?;
        if self.peek().kind == Kind::Lower {
            return Err(self.parameters_before_equals(name));
        }
        self.expect("=")?;
        let value = self.expr()?;
        self.expect("in")?;
        Ok(ExprKind::LetRec(name, Box::new(value), Box::new(self.expr()?)))
    }

    fn variables(&mut self) -> Vec<Ident<'a>> {
        std::iter::from_fn(|| (self.peek().kind == Kind::Lower).then(|| self.advance())).collect()
    }

    fn nested<T>(&mut self, levels: usize, parse: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth + levels > limits::NESTING {
            return Err(Error::TooDeep(self.peek().span));
        }
        self.depth += levels;
        let parsed = parse(self);
        self.depth -= levels;
        parsed
    }

    fn recovering<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        let parsed = parse(self).map_err(|error| self.errors.push(error)).ok();
        if parsed.is_none() {
            while !self.at_resumption() {
                self.advance();
            }
        }
        parsed
    }

    fn or_broken(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<Expr<'a>>) -> Expr<'a> {
        let span = self.peek().span;
        self.recovering(parse).unwrap_or(Expr { kind: ExprKind::Broken, span })
    }

    fn at_resumption(&self) -> bool {
        self.peek().kind == Kind::End || self.at("data") || self.at("where") || self.at_definition()
    }

    /// At `name =`, but not that of `letrec name =` or `data T name =`; or at Haskell's `f x y =`.
    fn at_definition(&self) -> bool {
        let (before, after) = self.tokens.split_at(self.next);
        if before.last().is_none_or(|token| token.text == ";") {
            let names = after.iter().take_while(|token| token.kind == Kind::Lower).count();
            let head =
                after[0].span.start as usize..after[names.saturating_sub(1)].span.end as usize;
            return names > 0 && after[names].text == "=" && !self.text[head].contains('\n');
        }
        let is_name = |token: &&Token| matches!(token.kind, Kind::Upper | Kind::Lower);
        let opener = || before.iter().rfind(|token| !is_name(token)).map(|token| token.text);
        after[0].kind == Kind::Lower
            && after[1].text == "="
            && !matches!(opener(), Some("letrec" | "data"))
    }

    fn at_atom(&self) -> bool {
        self.at_name() || matches!(self.peek().text, "(" | "\\" | "case" | "letrec")
    }

    fn at_name(&self) -> bool {
        matches!(self.peek().kind, Kind::Upper | Kind::Lower) && !self.at_definition()
    }

    fn at(&self, text: &str) -> bool {
        self.peek().text == text
    }

    fn eat(&mut self, text: &str) -> bool {
        self.at(text).then(|| self.advance()).is_some()
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) {
            return Ok(());
        }
        if text == ";" && (self.at_resumption() || self.at("}")) {
            let last = self.tokens[self.next - 1].span;
            return Err(Error::MissingSemicolon(Span { start: last.end, ..last }));
        }
        Err(self.unexpected(&format!("`{text}`")))
    }

    fn take(&mut self, kind: Kind, expected: &str) -> Parsed<Ident<'a>> {
        if self.peek().kind == kind { Ok(self.advance()) } else { Err(self.unexpected(expected)) }
    }

    fn unexpected(&self, expected: &str) -> Error {
        let Token { kind, text, span } = self.peek();
        match kind {
            Kind::Illegal => Error::Illegal(Ident { text, span }.into()),
            Kind::UnclosedComment => Error::UnclosedComment(span),
            _ => {
                Error::Unexpected { expected: expected.into(), found: Ident { text, span }.into() }
            }
        }
    }

    fn peek(&self) -> Token<'a> {
        self.tokens[self.next]
    }

    fn advance(&mut self) -> Ident<'a> {
        let Token { kind, text, span } = self.peek();
        self.next += usize::from(kind != Kind::End);
        Ident { text, span }
    }

    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.next - 1].span)
    }
}
