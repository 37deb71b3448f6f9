//! The grammar of expressions, which also reads patterns and left-hand sides.
//!
//! From the weakest level: comma, `where`, operators, application. `lambda`, `mu`, `let` and `if`
//! start an operand, and take all that they can to their right.

use super::{Binding, Branch, Expr, ExprKind, Parse, Parser, Side};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

pub(super) fn tuple(parser: &mut Parser) -> Parse<Expr> {
    let components = parser.separated(",", expr)?;
    parser.tuple_of(components)
}

pub(super) fn expr(parser: &mut Parser) -> Parse<Expr> {
    let mut body = operators(parser, 0)?;
    while let Some(word @ ("where" | "whererec")) = parser.reserved() {
        parser.bump();
        let pattern = parser.nested(tuple)?;
        parser.expect("==")?;
        let (start, value) = (body.span, operators(parser, 0)?);
        let recursive = word == "whererec";
        let binding = Binding { pattern, value, body, recursive, body_first: true };
        body = parser.node(start, ExprKind::Let(binding))?;
    }
    Ok(body)
}

/// Takes the operators that bind at least as tightly as `least`.
fn operators(parser: &mut Parser, least: u8) -> Parse<Expr> {
    parser.nested(|parser| {
        let opens_brackets = parser.previous().is_some_and(|token| token.is("("));
        let mut left = application(parser)?;
        while let Some((operator, fixity)) = parser.operator(0) {
            let (power, right_power) = fixity.powers();
            if power < least || (opens_brackets && parser.sees(1, ")")) {
                break;
            }
            if parser.sees(1, ")") {
                return Err(loose_section(operator.span));
            }
            parser.bump();
            let right = operators(parser, right_power)?;
            left = parser.infix(operator, left, right)?;
        }
        Ok(left)
    })
}

fn loose_section(operator: Span) -> Box<Diagnostic> {
    Diagnostic::error(operator, "this operator has no right operand")
        .help("for a section, put all that stands before the operator in parentheses of its own")
        .into()
}

fn application(parser: &mut Parser) -> Parse<Expr> {
    let mut function = operand(parser)?.ok_or_else(|| parser.expected("an expression"))?;
    while let Some(arg) = operand(parser)? {
        function = parser.node(function.span, ExprKind::Apply(function, arg))?;
    }
    Ok(function)
}

fn operand(parser: &mut Parser) -> Parse<Option<Expr>> {
    if let Some(atom) = parser.try_id().map(Expr::of_name).or_else(|| parser.literal()) {
        return Ok(Some(atom));
    }
    let rule = match parser.reserved() {
        Some("(") => parenthesised,
        Some("[") => list,
        Some("if") => conditional,
        Some("lambda") => lambda,
        Some("mu") => mu,
        Some("let" | "letrec") => local_definition,
        _ => return Ok(None),
    };
    let start = parser.bump();
    rule(parser, start).map(Some)
}

fn parenthesised(parser: &mut Parser, start: Span) -> Parse<Expr> {
    let section = if let Some((operator, _)) = parser.operator(0) {
        parser.bump();
        ExprKind::Section { operator, operand: expr(parser)?, side: Side::Right }
    } else {
        let inner = tuple(parser)?;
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

fn list(parser: &mut Parser, start: Span) -> Parse<Expr> {
    let items = if parser.sees(0, "]") { Vec::new() } else { parser.separated(",", expr)? };
    parser.close("]", start)?;
    parser.node(start, ExprKind::List(items))
}

fn conditional(parser: &mut Parser, start: Span) -> Parse<Expr> {
    let condition = expr(parser)?;
    parser.close("then", start)?;
    let then = tuple(parser)?;
    parser.close("else", start)?;
    let otherwise = operators(parser, 0)?;
    parser.node(start, ExprKind::If { condition, then, otherwise })
}

fn lambda(parser: &mut Parser, start: Span) -> Parse<Expr> {
    let branches = parser.separated("|", branch)?;
    parser.eat("end");
    parser.node(start, ExprKind::Lambda(branches))
}

fn mu(parser: &mut Parser, start: Span) -> Parse<Expr> {
    let branch = branch(parser)?;
    parser.node(start, ExprKind::Mu(branch))
}

fn branch(parser: &mut Parser) -> Parse<Branch> {
    let pattern = tuple(parser)?;
    parser.expect("=>")?;
    Ok(Branch { pattern, body: expr(parser)? })
}

fn local_definition(parser: &mut Parser, start: Span) -> Parse<Expr> {
    let recursive = parser.previous().is_some_and(|keyword| keyword.is("letrec"));
    let pattern = tuple(parser)?;
    parser.expect("==")?;
    let value = tuple(parser)?;
    parser.close("in", start)?;
    let binding = Binding { pattern, value, body: expr(parser)?, recursive, body_first: false };
    parser.node(start, ExprKind::Let(binding))
}
