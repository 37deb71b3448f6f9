//! Where expressions differ from Paterson's: conditionals, unary operators, sets, and the reach of
//! `where` and `let` over a tuple.

use crate::base::Fixity;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::front::hope::syntax::{self, Expr, ExprKind, Grammar, Ident, Parse, Parser, SET_OF};

/// A unary operator has a level too.
#[derive(Clone, Copy)]
pub(super) enum Operator {
    Infix(Fixity),
    Prefix(u8),
    Postfix(u8),
}

impl Operator {
    pub fn infix(self) -> Option<Fixity> {
        if let Operator::Infix(fixity) = self { Some(fixity) } else { None }
    }
}

pub(super) type Operators<'a> = &'a dyn Fn(&str) -> Option<Operator>;

#[derive(Clone, Copy)]
pub(super) struct Edinburgh<'a> {
    operators: Operators<'a>,
    /// Here a `then` or an `else` belongs to the conditional outside.
    in_condition: bool,
}

impl<'a> Edinburgh<'a> {
    pub fn new(operators: Operators<'a>) -> Self {
        Edinburgh { operators, in_condition: false }
    }

    /// The unary operator at some distance ahead.
    fn unary(self, parser: &Parser, distance: usize) -> Option<(Expr, Operator)> {
        let token = parser.ahead(distance)?;
        let operator = (self.operators)(token.name()?).filter(|it| it.infix().is_none())?;
        Some((Expr::of_name(Ident { name: token.name()?.clone(), span: token.span }), operator))
    }
}

/// A unary operator binds like an infix one that groups to the left.
fn powers(level: u8) -> (u8, u8) {
    syntax::powers(Fixity::left(level))
}

impl Grammar for Edinburgh<'_> {
    fn tuple(self, parser: &mut Parser) -> Parse<Expr> {
        let (start, mut components) = (parser.here(), Vec::new());
        loop {
            if matches!(parser.reserved(), Some("let" | "letrec")) {
                let keyword = parser.bump();
                components.push(
                    parser.nested(|parser| self.local_definition(parser, keyword, Self::tuple))?,
                );
                return parser.tuple_of(components);
            }
            let (first, component) = (parser.here(), self.unqualified(parser)?);
            let qualifiers = self.qualifiers(parser)?;
            if !parser.sees(0, ",") {
                components.push(component);
                return parser.qualify(start, parser.tuple_of(components)?, qualifiers);
            }
            components.push(parser.qualify(first, component, qualifiers)?);
            parser.bump();
        }
    }

    fn unqualified(self, parser: &mut Parser) -> Parse<Expr> {
        let (start, first) = (parser.here(), self.operators(parser, 0)?);
        let Some(keyword @ ("if" | "then")) = parser.reserved().filter(|_| !self.in_condition)
        else {
            return Ok(first);
        };
        let opener = parser.bump();
        parser.nested(|parser| {
            if keyword == "then" {
                return self.outcomes(parser, start, first);
            }
            let condition = self.condition(parser)?;
            parser.close("else", opener).map_err(|error| match parser.reserved() {
                Some("then") => error.help("an `if` after an operand has no `then`; as an argument, a conditional needs parentheses").into(),
                _ => error,
            })?;
            let otherwise = self.unqualified(parser)?;
            parser.node(start, ExprKind::If { condition, then: first, otherwise })
        })
    }

    fn condition(self, parser: &mut Parser) -> Parse<Expr> {
        Edinburgh { in_condition: true, ..self }.expr(parser)
    }

    fn enclosed(self) -> Self {
        Edinburgh { in_condition: false, ..self }
    }

    fn operand(self, parser: &mut Parser) -> Parse<Expr> {
        if self.in_condition && parser.sees(0, "if") {
            return Err(Diagnostic::error(
                parser.here(),
                "a conditional needs parentheses to be a condition",
            )
            .into());
        }
        let Some((function, Operator::Prefix(level))) = self.unary(parser, 0) else {
            return self.application(parser);
        };
        let start = parser.bump();
        let operand = self.operators(parser, powers(level).1)?;
        parser.node(start, ExprKind::Apply(function, operand))
    }

    fn after_operand(
        self,
        parser: &mut Parser,
        start: Span,
        mut operand: Expr,
        least: u8,
    ) -> Parse<Expr> {
        loop {
            match self.unary(parser, 0) {
                Some((function, Operator::Postfix(level))) if powers(level).0 >= least => {
                    parser.bump();
                    operand = parser.node(start, ExprKind::Apply(function, operand))?;
                }
                Some((function, Operator::Prefix(_))) => {
                    let error = Diagnostic::error(
                        function.span,
                        "a prefix operator cannot follow an operand",
                    );
                    return Err(error
                        .help("put it in parentheses, with its own operand if it has one")
                        .into());
                }
                _ => return Ok(operand),
            }
        }
    }

    fn argument(self, parser: &mut Parser) -> Parse<Option<Expr>> {
        if parser.sees(0, "if") { Ok(None) } else { self.atom(parser) }
    }

    fn atom(self, parser: &mut Parser) -> Parse<Option<Expr>> {
        if parser.sees(0, "{") {
            let start = parser.bump();
            let elements = self.enclosed().list(parser, start, "}")?;
            let set_of = Expr::of_name(Ident { name: SET_OF.into(), span: start });
            return parser.node(start, ExprKind::Apply(set_of, elements)).map(Some);
        }
        if let Some((function, _)) =
            self.unary(parser, 1).filter(|_| parser.sees(0, "(") && parser.sees(2, ")"))
        {
            (0..3).for_each(|_| _ = parser.bump());
            return Ok(Some(function));
        }
        if self.unary(parser, 0).is_some() { Ok(None) } else { self.common_atom(parser) }
    }
}
