//! The grammar of expressions, which also reads patterns and left-hand sides.
//!
//! From the weakest level: comma, `where`, operators, application. `lambda`, `mu`, `let` and `if`
//! start an operand, and take all that they can to their right.

use super::{Binding, Branch, Expr, ExprKind, Parse, Parser, Side, powers};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;

/// Paterson's grammar, which is as the trait gives it, and named fields.
#[derive(Clone, Copy)]
pub(super) struct Plain;

impl Grammar for Plain {
    fn atom(self, parser: &mut Parser) -> Parse<Option<Expr>> {
        parser.atom_with_fields()
    }
}

/// A `where` or `whererec` that awaits its body.
pub(crate) struct Qualifier {
    pattern: Expr,
    value: Expr,
    recursive: bool,
}

/// One method for each rule, so that a dialect can replace some. Those that take `start` are called
/// just after their first token.
pub(crate) trait Grammar: Copy {
    fn tuple(self, parser: &mut Parser) -> Parse<Expr> {
        let components = parser.separated(",", |parser| self.expr(parser))?;
        parser.tuple_of(components)
    }

    fn expr(self, parser: &mut Parser) -> Parse<Expr> {
        let (start, body) = (parser.here(), self.unqualified(parser)?);
        let qualifiers = self.qualifiers(parser)?;
        parser.qualify(start, body, qualifiers)
    }

    fn qualifiers(self, parser: &mut Parser) -> Parse<Vec<Qualifier>> {
        let mut qualifiers = Vec::new();
        while let Some(word @ ("where" | "whererec")) = parser.reserved() {
            parser.bump();
            let pattern = parser.nested(|parser| self.pattern(parser, "=="))?;
            let value = self.unqualified(parser)?;
            qualifiers.push(Qualifier { pattern, value, recursive: word == "whererec" });
        }
        Ok(qualifiers)
    }

    /// All that binds tighter than `where`.
    fn unqualified(self, parser: &mut Parser) -> Parse<Expr> {
        self.operators(parser, 0)
    }

    /// Takes the operators that bind at least as tightly as `least`.
    fn operators(self, parser: &mut Parser, least: u8) -> Parse<Expr> {
        parser.nested(|parser| {
            let opens_brackets = parser.previous().is_some_and(|token| token.is("("));
            let (start, mut left) = (parser.here(), self.operand(parser)?);
            loop {
                left = self.after_operand(parser, start, left, least)?;
                let Some((operator, fixity)) = parser.operator(0) else { return Ok(left) };
                let (power, right_power) = powers(fixity);
                if power < least || (opens_brackets && parser.sees(1, ")")) {
                    return Ok(left);
                }
                if parser.sees(1, ")") {
                    return Err(loose_section(operator.span));
                }
                parser.bump();
                let right = self.operators(parser, right_power)?;
                left = parser.infix(start, operator, left, right)?;
            }
        })
    }

    fn operand(self, parser: &mut Parser) -> Parse<Expr> {
        self.application(parser)
    }

    /// Where postfix operators would come.
    fn after_operand(self, _: &mut Parser, _start: Span, operand: Expr, _least: u8) -> Parse<Expr> {
        Ok(operand)
    }

    fn application(self, parser: &mut Parser) -> Parse<Expr> {
        let start = parser.here();
        let mut function = self.atom(parser)?.ok_or_else(|| parser.expected("an expression"))?;
        while let Some(arg) = self.argument(parser)? {
            function = parser.node(start, ExprKind::Apply(function, arg))?;
        }
        Ok(function)
    }

    fn argument(self, parser: &mut Parser) -> Parse<Option<Expr>> {
        self.atom(parser)
    }

    fn atom(self, parser: &mut Parser) -> Parse<Option<Expr>> {
        self.common_atom(parser)
    }

    fn common_atom(self, parser: &mut Parser) -> Parse<Option<Expr>> {
        if let Some(atom) = parser.try_id().map(Expr::of_name).or_else(|| parser.literal()) {
            return Ok(Some(atom));
        }
        let Some(word @ ("(" | "[" | "if" | "lambda" | "mu" | "let" | "letrec")) =
            parser.reserved()
        else {
            return Ok(None);
        };
        let start = parser.bump();
        Ok(Some(match word {
            "(" => self.enclosed().parenthesised(parser, start)?,
            "[" => self.enclosed().list(parser, start, "]")?,
            "if" => self.conditional(parser, start)?,
            "lambda" => self.lambda(parser, start)?,
            "mu" => self.branch(parser).and_then(|it| parser.node(start, ExprKind::Mu(it)))?,
            _ => self.local_definition(parser, start, Self::expr)?,
        }))
    }

    /// The grammar between a pair of brackets or keywords.
    fn enclosed(self) -> Self {
        self
    }

    fn parenthesised(self, parser: &mut Parser, start: Span) -> Parse<Expr> {
        let section = if let Some((operator, _)) = parser.operator(0) {
            parser.bump();
            ExprKind::Section { operator, operand: self.expr(parser)?, side: Side::Right }
        } else {
            let inner = self.tuple(parser)?;
            let Some((operator, _)) = parser.operator(0) else {
                parser.close(")", start)?;
                return Ok(inner.enclosed(parser.since(start)));
            };
            parser.bump();
            ExprKind::Section { operator, operand: inner, side: Side::Left }
        };
        parser.close(")", start)?;
        parser.node(start, section)
    }

    fn list(self, parser: &mut Parser, start: Span, closer: &str) -> Parse<Expr> {
        let items = match parser.sees(0, closer) {
            true => Vec::new(),
            false => parser.separated(",", |parser| self.expr(parser))?,
        };
        parser.close(closer, start)?;
        parser.node(start, ExprKind::List(items))
    }

    fn conditional(self, parser: &mut Parser, start: Span) -> Parse<Expr> {
        let condition = self.condition(parser)?;
        parser.close("then", start)?;
        self.outcomes(parser, start, condition)
    }

    fn condition(self, parser: &mut Parser) -> Parse<Expr> {
        self.expr(parser)
    }

    /// What follows `then`.
    fn outcomes(self, parser: &mut Parser, start: Span, condition: Expr) -> Parse<Expr> {
        let then = self.enclosed().tuple(parser)?;
        parser.close("else", start)?;
        let otherwise = self.unqualified(parser)?;
        parser.node(start, ExprKind::If { condition, then, otherwise })
    }

    fn lambda(self, parser: &mut Parser, start: Span) -> Parse<Expr> {
        let branches = parser.separated("|", |parser| self.branch(parser))?;
        parser.eat("end");
        parser.node(start, ExprKind::Lambda(branches))
    }

    /// Takes the sign that follows it too.
    fn pattern(self, parser: &mut Parser, sign: &str) -> Parse<Expr> {
        let (start, pattern) = (parser.here(), self.tuple(parser)?);
        parser.expect_sign(sign, start).map(|()| pattern)
    }

    fn branch(self, parser: &mut Parser) -> Parse<Branch> {
        let pattern = self.pattern(parser, "=>")?;
        Ok(Branch { pattern, body: self.expr(parser)? })
    }

    fn local_definition(
        self,
        parser: &mut Parser,
        start: Span,
        body: fn(Self, &mut Parser) -> Parse<Expr>,
    ) -> Parse<Expr> {
        let recursive = parser.previous().is_some_and(|keyword| keyword.is("letrec"));
        let pattern = self.pattern(parser, "==")?;
        let value = self.enclosed().tuple(parser)?;
        parser.close("in", start)?;
        let binding =
            Binding { pattern, value, body: body(self, parser)?, recursive, body_first: false };
        parser.node(start, ExprKind::Let(binding))
    }
}

impl Parser<'_> {
    pub fn qualify(&self, start: Span, body: Expr, qualifiers: Vec<Qualifier>) -> Parse<Expr> {
        qualifiers.into_iter().try_fold(body, |body, Qualifier { pattern, value, recursive }| {
            self.node(
                start,
                ExprKind::Let(Binding { pattern, value, body, recursive, body_first: true }),
            )
        })
    }
}

fn loose_section(operator: Span) -> Box<Diagnostic> {
    Diagnostic::error(operator, "this operator has no right operand")
        .help("for a section, put all that stands before the operator in parentheses of its own")
        .into()
}
