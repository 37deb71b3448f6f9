//! The words of Hope.

use std::rc::Rc;

use super::{Ident, Numeral};
use crate::base::Name;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;

#[derive(Debug, Clone)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// How many characters stand before it, if it is the first on its line.
    pub indent: Option<usize>,
}

#[derive(Debug, Clone)]
pub(crate) enum TokenKind {
    Name(Name),
    /// Punctuation or a reserved word, in its main spelling.
    Reserved(&'static str),
    Num(Numeral),
    Char(char),
    Text(Rc<str>),
    /// What stands between `#[` and `]`, at the start of a statement.
    Attribute(Rc<str>),
    /// Text that is no token. An unclosed literal may have swallowed the statement's `;`.
    Invalid {
        error: Box<Diagnostic>,
        ends_statement: bool,
    },
}

#[rustfmt::skip]
const RESERVED: [&str; 38] = [
    "++", "---", ":", "<=", "==", "=>", "|",
    "abstype", "data", "dec", "display", "edit", "else", "end", "exit", "if", "in", "infix",
    "infixr", "lambda", "let", "letrec", "module", "mu", "nonop", "private", "pubconst", "pubfun",
    "pubtype", "save", "then", "to", "type", "typevar", "uses", "where", "whererec", "write",
];

impl TokenKind {
    pub(super) fn of_word(word: &str) -> TokenKind {
        let reserved = match word {
            "\\" => Some("lambda"),
            "use" => Some("uses"),
            "infixrl" => Some("infixr"),
            _ => RESERVED.into_iter().find(|&reserved| reserved == word),
        };
        reserved.map_or_else(|| TokenKind::Name(word.into()), TokenKind::Reserved)
    }
}

impl Token {
    pub fn reserved(&self) -> Option<&'static str> {
        match self.kind {
            TokenKind::Reserved(word) => Some(word),
            _ => None,
        }
    }

    pub fn is(&self, word: &str) -> bool {
        self.reserved() == Some(word)
    }

    pub fn name(&self) -> Option<&Name> {
        match &self.kind {
            TokenKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The name that it is, with its place.
    pub fn ident(&self) -> Option<Ident> {
        Some(Ident { name: self.name()?.clone(), span: self.span })
    }

    pub fn ends_statement(&self) -> bool {
        self.is(";") || matches!(self.kind, TokenKind::Invalid { ends_statement: true, .. })
    }

    /// For "found ..." in a message.
    pub fn describe(&self) -> String {
        match &self.kind {
            TokenKind::Name(name) => format!("`{name}`"),
            TokenKind::Reserved(word) => format!("`{word}`"),
            TokenKind::Num(_) => "a number".into(),
            TokenKind::Char(_) => "a character".into(),
            TokenKind::Text(_) => "a string".into(),
            TokenKind::Attribute(_) => "an attribute".into(),
            TokenKind::Invalid { .. } => "text that is not Hope".into(),
        }
    }
}
