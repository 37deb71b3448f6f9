//! Cuts HLL text into tokens, and drops its four kinds of comment.

use crate::base::source::{FileId, Span};

#[derive(Debug, Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Upper,
    Lower,
    /// A reserved word or a piece of punctuation, told apart by its text.
    Fixed,
    /// The parser reports this and the next, so that a definition gets at most one syntax error.
    Illegal,
    UnclosedComment,
    End,
}

const RESERVED: [&str; 6] = ["data", "where", "case", "of", "letrec", "in"];
const PUNCTUATION: [&str; 9] = ["->", "=", "|", ";", "(", ")", "{", "}", "\\"];
const LINE_COMMENTS: [&str; 2] = ["--", "//"];
const BLOCK_COMMENTS: [(&str, &str); 2] = [("{-", "-}"), ("/*", "*/")];

/// The last token is always `End`, and stands just after the one before it.
pub(super) fn tokens(text: &str, file: FileId) -> Vec<Token<'_>> {
    let token = |kind, start: usize, length: usize| {
        let span = Span { file, start: start as u32, end: (start + length) as u32 };
        Token { kind, text: &text[start..start + length], span }
    };
    let mut tokens = Vec::new();
    let mut rest = skip_blanks(text);
    while let Some((kind, length)) = first_token(rest) {
        tokens.push(token(kind, text.len() - rest.len(), length));
        rest = if kind == Kind::UnclosedComment { "" } else { skip_blanks(&rest[length..]) };
    }
    let end = tokens.last().map_or(0, |last| last.span.end as usize);
    tokens.push(token(Kind::End, end, 0));
    tokens
}

fn first_token(text: &str) -> Option<(Kind, usize)> {
    let first = text.chars().next()?;
    if first.is_alphabetic() {
        let length = text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len());
        let kind = match &text[..length] {
            word if RESERVED.contains(&word) => Kind::Fixed,
            _ if first.is_uppercase() => Kind::Upper,
            _ => Kind::Lower,
        };
        return Some((kind, length));
    }
    if let Some((open, _)) = BLOCK_COMMENTS.iter().find(|(open, _)| text.starts_with(open)) {
        return Some((Kind::UnclosedComment, open.len()));
    }
    Some(match PUNCTUATION.iter().find(|mark| text.starts_with(*mark)) {
        Some(mark) => (Kind::Fixed, mark.len()),
        None => (Kind::Illegal, first.len_utf8()),
    })
}

fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        match after_comment(text) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

fn after_comment(text: &str) -> Option<&str> {
    if LINE_COMMENTS.iter().any(|open| text.starts_with(open)) {
        return Some(text.split_once('\n').map_or("", |(_, rest)| rest));
    }
    BLOCK_COMMENTS
        .iter()
        .find_map(|(open, close)| Some(text.strip_prefix(open)?.split_once(close)?.1))
}

/// The line comments just above a declaration that starts its line.
pub(super) fn comment_above(text: &str, declaration: Span) -> Option<String> {
    let before = text[..declaration.start as usize].trim_end_matches([' ', '\t']);
    let lines = before.strip_suffix('\n')?.rsplit('\n').map_while(|line| {
        let comment = LINE_COMMENTS.iter().find_map(|open| line.trim().strip_prefix(open))?;
        Some(comment.strip_prefix(' ').unwrap_or(comment))
    });
    let mut lines: Vec<&str> = lines.collect();
    lines.reverse();
    (!lines.is_empty()).then(|| lines.join("\n"))
}
