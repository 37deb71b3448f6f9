//! Cuts text into tokens.

use super::attributes::{inner_attributes, outer_attribute};
use super::{Token, TokenKind, literal, strays};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{FileId, Span};

/// What varies between the users of the lexer.
#[derive(Clone, Copy)]
pub(crate) struct Lexicon {
    /// Characters that are tokens by themselves.
    pub punctuation: &'static str,
    /// Whether `$name` is one name, as it is in a macro.
    pub rust_variables: bool,
}

impl Lexicon {
    pub const PLAIN: Lexicon = Lexicon { punctuation: "()[],;", rust_variables: false };
}

pub(crate) struct Lexer<'a> {
    file: FileId,
    text: &'a str,
    at: usize,
    lexicon: Lexicon,
    /// Nothing but attributes has come since the last statement.
    at_statement: bool,
}

impl<'a> Lexer<'a> {
    /// Starts between two statements. A `#!` line, and attributes of the whole text, give no token.
    pub fn new(file: FileId, text: &'a str, at: usize, lexicon: Lexicon) -> Self {
        let mut lexer = Lexer { file, text, at, lexicon, at_statement: true };
        if at == 0 {
            match inner_attributes(text).last() {
                Some(last) => lexer.at = last.end,
                None if text.starts_with("#!") => lexer.pass_while(|character| character != '\n'),
                None => {}
            }
        }
        lexer
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn offset(&self) -> usize {
        self.at
    }

    pub(super) fn advance(&mut self, bytes: usize) {
        self.at += bytes;
    }

    pub(super) fn bump(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|character| self.at += character.len_utf8())
    }

    pub(super) fn pass_while(&mut self, keep: impl Fn(char) -> bool) {
        self.at = self.text.len() - self.rest().trim_start_matches(keep).len();
    }

    pub(super) fn span_from(&self, start: usize) -> Span {
        Span { file: self.file, start: start as u32, end: self.at as u32 }
    }

    pub(super) fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.at]
    }

    fn before(&self, offset: usize) -> &'a str {
        &self.text[..offset]
    }

    fn skip_space(&mut self) {
        self.pass_while(is_space);
        while self.rest().starts_with('!') {
            self.pass_while(|character| character != '\n');
            self.pass_while(is_space);
        }
    }

    fn indent(&self) -> Option<usize> {
        let before = self.before(self.at);
        let line_start = before.trim_end_matches(|c| c != '\n' && is_space(c));
        let is_first = line_start.is_empty() || line_start.ends_with('\n');
        is_first.then(|| before[line_start.len()..].chars().count())
    }

    fn kind(&mut self, first: char, start: usize) -> TokenKind {
        let punctuation = self.lexicon.punctuation;
        if let Some(at) = punctuation.find(first) {
            return TokenKind::Reserved(&punctuation[at..=at]);
        }
        if first == '#'
            && self.at_statement
            && let Some(attribute) = outer_attribute(self, start)
        {
            return attribute;
        }
        match first {
            '0'..='9' => return literal::numeral(self, start),
            '\'' => return literal::character(self, start),
            '"' => return literal::string(self, start),
            _ if starts_word(first) || self.is_rust_variable(&self.text[start..]) => {
                self.pass_while(continues_word);
                self.pass_while(|character| character == '\'');
            }
            _ if is_symbol(first) => {
                while self.rest().starts_with(|next| is_symbol(next) && !punctuation.contains(next))
                    && !self.is_rust_variable(self.rest())
                {
                    self.at += 1;
                }
            }
            _ => return strays::stray(self, first, start),
        }
        TokenKind::of_word(self.since(start))
    }

    fn is_rust_variable(&self, text: &str) -> bool {
        self.lexicon.rust_variables
            && text.strip_prefix('$').is_some_and(|name| name.starts_with(starts_word))
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        self.skip_space();
        let (start, indent) = (self.at, self.indent());
        let first = self.bump()?;
        let kind = self.kind(first, start);
        let token = Token { kind, span: self.span_from(start), indent };
        self.at_statement = token.ends_statement() || matches!(token.kind, TokenKind::Attribute(_));
        Some(token)
    }
}

pub(super) fn invalid(error: Diagnostic) -> TokenKind {
    TokenKind::Invalid { error: Box::new(error), ends_statement: false }
}

/// A byte order mark turns up inside files that have been joined.
fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

fn starts_word(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

/// An accent may be saved as a mark of its own after its letter.
fn continues_word(character: char) -> bool {
    starts_word(character)
        || character.is_ascii_digit()
        || unicode_ident::is_xid_continue(character)
}

fn is_symbol(character: char) -> bool {
    character.is_ascii_punctuation() && !"_!'\"".contains(character)
}
