//! The grammar of a statement.

use super::expr::{Grammar, Plain};
use super::split_attributes;
use super::{Ident, Notation, Parse, Parser, Statement, StatementKind, Token, TokenKind};
use crate::base::{Fixity, Name};

/// Passes over any attributes.
pub(crate) fn statement(tokens: &[Token], notation: &dyn Notation) -> Parse<Statement> {
    let fixity = |name: &str| notation.fixity(name);
    let parser = &mut Parser::new(tokens, &fixity)?;
    parser.notation = Some(notation);
    split_attributes(tokens).0.iter().for_each(|_| _ = parser.bump());
    let (start, is_empty) = (parser.here(), parser.at_end());
    let kind = match parser.definition()? {
        Some(definition) => definition,
        None => other(parser)?,
    };
    parser.finish()?;
    Ok(Statement { kind, span: if is_empty { start } else { parser.since(start) } })
}

/// Whether a reserved word can only start a statement.
pub(crate) fn is_keyword(word: &str) -> bool {
    let keywords = "--- abstype data dec display edit exit infix infixr module private pubconst \
                    pubfun pubtype save type typevar uses write";
    keywords.split(' ').any(|keyword| keyword == word)
}

/// The names that some tokens seem meant to define, even if they do not parse.
pub(crate) fn names_introduced(tokens: &[Token]) -> Vec<Name> {
    let mut is_defining = tokens.get(1).is_some_and(|second| second.is(":"));
    let mut names = Vec::new();
    for token in tokens {
        match token.reserved() {
            Some("abstype" | "data" | "dec" | "type" | "typevar") => is_defining = true,
            Some(":") if tokens[0].is("data") => {}
            Some(":" | "---") => is_defining = false,
            _ => names.extend(token.name().filter(|_| is_defining).cloned()),
        }
    }
    names
}

fn other(parser: &mut Parser) -> Parse<StatementKind> {
    let is_bare_declaration = match parser.reserved() {
        Some("(") => parser.sees(2, ")") && parser.sees(3, ":"),
        Some("nonop") => parser.sees(2, ":"),
        _ => parser.sees(1, ":") && parser.peek().is_some_and(|token| token.name().is_some()),
    };
    if is_bare_declaration {
        return parser.declaration();
    }
    let Some(keyword) = parser.reserved().filter(|&word| is_keyword(word) || word == "end") else {
        return if parser.at_end() { Ok(StatementKind::Nothing) } else { bare(parser) };
    };
    parser.bump();
    Ok(match keyword {
        "---" => parser.equation(Plain)?,
        "infix" | "infixr" => {
            let names = parser.separated(",", new_operator)?;
            let fixity = Fixity { level: parser.level()?, groups_right: keyword == "infixr" };
            StatementKind::Fixity(names, fixity)
        }
        "write" => parser.write(Plain)?,
        "private" => StatementKind::Private,
        "display" => StatementKind::Display,
        "exit" => StatementKind::Exit,
        "save" => StatementKind::Save(parser.id()?),
        "edit" => StatementKind::Edit(parser.try_id()),
        "module" => parser.id().map(|_| StatementKind::Nothing)?,
        "end" => StatementKind::Nothing,
        _ => parser.separated(",", Parser::name).map(|_| StatementKind::Nothing)?,
    })
}

/// An expression, or an equation without its `---`.
fn bare(parser: &mut Parser) -> Parse<StatementKind> {
    let left = Plain.tuple(parser)?;
    Ok(if parser.eat("<=") || parser.eat("==") {
        StatementKind::Equation { left, right: Plain.tuple(parser)? }
    } else {
        StatementKind::Show(left)
    })
}

/// Whether the name already has a fixity is for its scope to say.
fn new_operator(parser: &mut Parser) -> Parse<Ident> {
    parser.bare_name().ok_or_else(|| parser.expected("a name"))
}

impl Parser<'_> {
    /// What follows `---`.
    pub fn equation(&mut self, grammar: impl Grammar) -> Parse<StatementKind> {
        let (start, left) = (self.here(), grammar.expr(self)?);
        self.expect_sign("<=", start)?;
        Ok(StatementKind::Equation { left, right: grammar.tuple(self)? })
    }

    /// What follows `write`.
    pub fn write(&mut self, grammar: impl Grammar) -> Parse<StatementKind> {
        let list = grammar.expr(self)?;
        if !self.eat("to") {
            return Ok(StatementKind::Write { list, file: None });
        }
        let Some(TokenKind::Text(file)) = self.peek().map(|token| &token.kind) else {
            return Err(self.expected("a file name in double quotes"));
        };
        self.bump();
        Ok(StatementKind::Write { list, file: Some(file.clone()) })
    }
}
