//! Where a statement ends, and what it says.

use super::grammar::{Edinburgh, Operator, Operators};
use crate::base::Fixity;
use crate::base::diagnostic::Diagnostic;
use crate::front::hope::syntax::{
    self, Grammar, Ident, Lexer, Lexicon, Parse, Parser, StatementKind, Token, TokenKind,
};

pub(crate) const LEXICON: Lexicon = Lexicon { punctuation: "()[]{},;", ..Lexicon::PLAIN };

pub(super) enum Statement {
    Empty,
    Module(Ident),
    End,
    Export(Exported, Vec<Ident>),
    Operators(Vec<Ident>, Operator),
    Common(syntax::Statement),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exported {
    Types,
    Values,
}

/// The tokens of the next statement, and whether something other than the end of the text ends it.
pub(super) fn cut(lexer: Lexer, operators: Operators) -> (Vec<Token>, bool) {
    let (mut tokens, mut open) = (Vec::new(), 0_usize);
    for token in lexer.map(reserve) {
        let starts_anew = token.reserved().is_some_and(is_keyword)
            || (open == 0 && token.indent == Some(0) && starts_expression(&token, operators));
        if starts_anew && !tokens.is_empty() {
            return (tokens, true);
        }
        match token.reserved() {
            Some("(" | "[" | "{") => open += 1,
            Some(")" | "]" | "}") => open = open.saturating_sub(1),
            _ => {}
        }
        let is_last = token.ends_statement() || token.is("end");
        tokens.push(token);
        if is_last {
            return (tokens, true);
        }
    }
    (tokens, false)
}

/// This dialect reserves two more words.
pub(crate) fn reserve(token: Token) -> Token {
    let mut words = ["prefix", "postfix"].into_iter();
    let word = words.find(|word| token.name().is_some_and(|name| **name == **word));
    Token { kind: word.map_or(token.kind, TokenKind::Reserved), ..token }
}

fn is_keyword(word: &str) -> bool {
    syntax::is_keyword(word) || matches!(word, "end" | "prefix" | "postfix")
}

fn starts_expression(token: &Token, operators: Operators) -> bool {
    match &token.kind {
        TokenKind::Name(name) => matches!(operators(name), None | Some(Operator::Prefix(_))),
        TokenKind::Reserved(word) => {
            matches!(*word, "(" | "[" | "{" | "if" | "lambda" | "mu" | "let" | "letrec" | "nonop")
        }
        _ => true,
    }
}

pub(super) fn parse(tokens: &[Token], operators: Operators) -> Parse<Statement> {
    let infix = |name: &str| operators(name)?.infix();
    let (parser, grammar) = (&mut Parser::new(tokens, &infix)?, Edinburgh::new(operators));
    let start = parser.here();
    let statement = match own(parser)? {
        Some(statement) => statement,
        None => {
            let kind = common(parser, grammar)?;
            Statement::Common(syntax::Statement { kind, span: parser.since(start) })
        }
    };
    parser.finish().map_err(|error| match (&statement, parser.reserved()) {
        (
            Statement::Common(syntax::Statement { kind: StatementKind::Show(_), .. }),
            Some(":" | "<="),
        ) => error.help("in this dialect `dec` and `---` cannot be left out").into(),
        _ => error,
    })?;
    Ok(statement)
}

/// The statements that Paterson's Hope lacks, or reads differently.
fn own(parser: &mut Parser) -> Parse<Option<Statement>> {
    if parser.at_end() {
        return Ok(Some(Statement::Empty));
    }
    let is_own = |word: &&str| {
        "module end pubtype pubconst pubfun infix infixr prefix postfix private save edit"
            .split(' ')
            .any(|it| it == *word)
    };
    let Some(keyword) = parser.reserved().filter(is_own) else { return Ok(None) };
    let span = parser.bump();
    Ok(Some(match keyword {
        "module" => Statement::Module(parser.id()?),
        "end" => Statement::End,
        "pubtype" => Statement::Export(Exported::Types, parser.separated(",", name)?),
        "pubconst" | "pubfun" => Statement::Export(Exported::Values, parser.separated(",", name)?),
        "private" | "save" | "edit" => {
            let error = Diagnostic::error(span, format!("the dialect of 1980 has no `{keyword}`"));
            let help = "a module hides all that its `pubtype` and `pubconst` do not name";
            return Err(if keyword == "private" { error.help(help) } else { error }.into());
        }
        _ => {
            let (names, level) = (parser.separated(",", name)?, parser.level()?);
            let operator = match keyword {
                "prefix" => Operator::Prefix(level),
                "postfix" => Operator::Postfix(level),
                _ => Operator::Infix(Fixity { level, groups_right: keyword == "infixr" }),
            };
            Statement::Operators(names, operator)
        }
    }))
}

/// A name of any fixity, perhaps in parentheses.
fn name(parser: &mut Parser) -> Parse<Ident> {
    let is_enclosed = parser.eat("(");
    let name = parser.name()?;
    if is_enclosed { parser.expect(")").map(|()| name) } else { Ok(name) }
}

fn common(parser: &mut Parser, grammar: Edinburgh) -> Parse<StatementKind> {
    if parser.eat("dec") {
        let names = parser.separated(",", name)?;
        parser.expect(":")?;
        return Ok(StatementKind::Dec(names, parser.ty()?));
    }
    if let Some(definition) = parser.definition()? {
        Ok(definition)
    } else if parser.eat("---") {
        parser.equation(grammar)
    } else if parser.eat("write") {
        parser.write(grammar)
    } else if parser.eat("display") {
        Ok(StatementKind::Display)
    } else if parser.eat("exit") {
        Ok(StatementKind::Exit)
    } else {
        grammar.tuple(parser).map(StatementKind::Show)
    }
}
