//! Splits text into tokens. A faulty literal still gives a token, so that parsing goes on.

use super::literal::{self, Fault};
use super::tree::Literal;
use crate::base::diagnostic::{Diagnostic, not_utf8};
use crate::base::limits;
use crate::base::source::{FileId, Span, UNDECODED};

const PUNCTUATION: [&str; 10] = ["->", "(", ")", "{", "}", "[", "]", "::", ":", ","];

const KEYWORDS: [&str; 19] = [
    "fn",
    "struct",
    "global",
    "import",
    "if",
    "else",
    "while",
    "for",
    "to",
    "let",
    "size_of",
    "cast_to",
    "alloc",
    "zalloc",
    "alloc_arr",
    "zalloc_arr",
    "assert",
    "abort",
    "call",
];

#[derive(Debug, Clone)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Kind {
    Literal(Literal),
    /// A keyword or punctuation.
    Reserved(&'static str),
    Plain,
    Symbolic,
    End,
}

/// The tokens, of which the last is `End`; or `None` if a fault leaves the rest without meaning.
pub(super) fn tokens(file: FileId, text: &str, errors: &mut Vec<Diagnostic>) -> Option<Vec<Token>> {
    let span = |start: usize, end: usize| Span { file, start: start as u32, end: end as u32 };
    let (mut tokens, mut at) = (Vec::new(), 0);
    loop {
        at = text.len() - skip_blanks(&text[at..]).len();
        let Some(first) = text[at..].chars().next() else { break };
        if tokens.len() == limits::FILE_TOKENS {
            let message = format!("this file has more than {} tokens", limits::FILE_TOKENS);
            errors.push(Diagnostic::error(span(at, at), message));
            return None;
        }
        let mut faults = Vec::new();
        let token = next(&text[at..], &mut faults);
        errors.extend(faults.into_iter().take(limits::ERRORS).map(|fault| {
            let Fault { place, message, help } = fault;
            let error = Diagnostic::error(span(at + place.start, at + place.end), message);
            Diagnostic { help: help.map(String::from), ..error }
        }));
        let length = match token {
            Some((Kind::End, _)) => return None,
            Some((kind, length)) => {
                tokens.push(Token { kind, span: span(at, at + length) });
                length
            }
            None => {
                let message = format!("unexpected character U+{:04X}", u32::from(first));
                let place = span(at, at + first.len_utf8());
                errors.push(if first == UNDECODED {
                    not_utf8(place)
                } else {
                    Diagnostic::error(place, message)
                });
                first.len_utf8()
            }
        };
        if errors.len() >= limits::ERRORS {
            return None;
        }
        at += length;
    }
    let end = tokens.last().map_or(span(0, 0), |last| last.span.after());
    tokens.push(Token { kind: Kind::End, span: end });
    Some(tokens)
}

fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if !text.starts_with("//") {
            return text;
        }
        text = text.split_once('\n').map_or("", |(_, rest)| rest);
    }
}

/// The first token and its length. A string that never ends gives `End`.
fn next(text: &str, faults: &mut Vec<Fault>) -> Option<(Kind, usize)> {
    if let Some((number, length)) = literal::number(text, faults) {
        return Some((Kind::Literal(number), length));
    }
    if let Some(mark) = punctuation(text) {
        return Some((Kind::Reserved(mark), mark.len()));
    }
    if text.starts_with('"') {
        let string = literal::string(text, faults);
        return Some(
            string.map_or((Kind::End, 0), |(string, length)| (Kind::Literal(string), length)),
        );
    }
    if text.starts_with('\'') || text.starts_with("b'") {
        let (character, length) = literal::character(text, faults);
        return Some((Kind::Literal(character), length));
    }
    let kind = match &text[..plain_length(text)] {
        "" => return symbolic(text),
        "true" => Kind::Literal(Literal::Bool(true)),
        "false" => Kind::Literal(Literal::Bool(false)),
        word => KEYWORDS
            .into_iter()
            .find(|keyword| *keyword == word)
            .map_or(Kind::Plain, Kind::Reserved),
    };
    Some((kind, plain_length(text)))
}

fn punctuation(text: &str) -> Option<&'static str> {
    PUNCTUATION.into_iter().find(|mark| text.starts_with(mark))
}

fn plain_length(text: &str) -> usize {
    if text.starts_with(|first: char| first.is_ascii_digit()) {
        return 0;
    }
    text.find(|next| !is_plain(next)).unwrap_or(text.len())
}

fn symbolic(text: &str) -> Option<(Kind, usize)> {
    let ends_run = |&(at, next): &(usize, char)| {
        !is_symbol(next) || text[at..].starts_with("//") || punctuation(&text[at..]).is_some()
    };
    let (run, rest) =
        text.split_at(text.char_indices().find(ends_run).map_or(text.len(), |(end, _)| end));
    let field = if run.bytes().all(|byte| byte == b'.') { plain_length(rest) } else { 0 };
    (!run.is_empty()).then_some((Kind::Symbolic, run.len() + field))
}

fn is_plain(character: char) -> bool {
    character.is_alphabetic() || character.is_ascii_digit() || character == '_'
}

fn is_symbol(character: char) -> bool {
    let is_invisible = character.is_control()
        || character.is_whitespace()
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(character, '\u{2060}'..='\u{206f}' | '\u{feff}');
    !is_invisible && !is_plain(character) && !matches!(character, '"' | '\'')
}
