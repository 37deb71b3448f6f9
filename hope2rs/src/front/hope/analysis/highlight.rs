//! The class of each token and comment, for colouring.

use super::index::{self, Occurrence};
use super::indexer::Indexer;
use super::pass::Pass;
use super::{Class, Document};
use crate::base::source::{Loader, Span};
use crate::front::hope::syntax::{Token, TokenKind};

/// A coloured piece of one line.
pub(crate) struct Highlight {
    pub span: Span,
    pub class: Class,
    pub is_definition: bool,
}

/// A document's colours, in the order of the text. Brackets, commas and unknown names have none.
pub(crate) fn highlight(document: &Document, loader: &mut dyn Loader) -> Vec<Highlight> {
    let (mut pass, mut tokens) = (Pass::new(document, loader), Vec::new());
    let occurrences = Indexer::read(&mut pass, |_, step| tokens.extend_from_slice(&step.tokens));
    let text = pass.text();
    let whole = Span { file: pass.file(), start: 0, end: text.len() as u32 };
    let (mut found, mut end) = (Vec::new(), 0);
    for token in tokens {
        found.extend(comments(text, Span { start: end, end: token.span.start, ..whole }));
        found.extend(of_token(&token, &occurrences));
        end = token.span.end;
    }
    found.extend(comments(text, Span { start: end, ..whole }));
    found
}

fn of_token(Token { kind, span, .. }: &Token, occurrences: &[Occurrence]) -> Option<Highlight> {
    let mut is_definition = false;
    let class = match kind {
        TokenKind::Reserved("(" | ")" | "[" | "]" | "{" | "}" | "," | ";") => return None,
        TokenKind::Invalid { .. } | TokenKind::Attribute(_) => return None,
        // A field may be named by a keyword.
        TokenKind::Reserved(_) => match index::at(occurrences, span.start) {
            [Occurrence { span: name, target: Some(target), .. }, ..] if name == span => {
                target.class
            }
            _ => Class::Keyword,
        },
        TokenKind::Num(_) => Class::Number,
        TokenKind::Char(_) | TokenKind::Text(_) => Class::Text,
        TokenKind::Name(name) => {
            let found = index::at(occurrences, span.start).first();
            let occurrence = found.filter(|name| name.span.start == span.start)?;
            let target = occurrence.target?;
            is_definition = target.definition == occurrence.span;
            let is_word = name.starts_with(|first: char| first.is_alphabetic() || first == '_');
            if is_word { target.class } else { Class::Operator }
        }
    };
    Some(Highlight { span: *span, class, is_definition })
}

/// The comments between two tokens.
fn comments(text: &str, gap: Span) -> impl Iterator<Item = Highlight> {
    let mut next = gap.start;
    text[gap.start as usize..gap.end as usize].split('\n').filter_map(move |line| {
        let (start, end) = (next, next + line.len() as u32);
        next = end + 1;
        let span = Span {
            start: start + line.find('!').filter(|&at| line[..at].trim().is_empty())? as u32,
            end,
            ..gap
        };
        Some(Highlight { span, class: Class::Comment, is_definition: false })
    })
}
