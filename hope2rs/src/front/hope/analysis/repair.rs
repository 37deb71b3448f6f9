//! Error repair, after Burke and Fisher (1987): at each syntax error, try a few insertions and a
//! deletion, and keep the one after which the parser gets furthest.
//!
//! `--- f x <= let y == (x +` becomes `--- f x <= let y == (x + ?) in ?`, where each `?` is a hole.
//! The grammars need know nothing of this.

use crate::base::source::Span;
use crate::front::hope::syntax::{Parse, Statement, Token, TokenKind};

/// The name of a hole. No token spells it, and its span is empty.
pub(super) const HOLE: &str = "";

/// The tokens to try inserting. The first wins a tie, and any of them wins over a deletion.
const INSERTIONS: [&[&str]; 11] = [
    &[")"],
    &["]"],
    &["}"],
    &["else", HOLE],
    &["then", HOLE, "else", HOLE],
    &["in", HOLE],
    &["=>", HOLE],
    &["<=", HOLE],
    &["==", HOLE],
    &[":", HOLE],
    &[HOLE],
];

/// How many errors one statement may have, and still be taken for Hope.
const MOST_REPAIRS: usize = 40;

/// The bound that gives a long statement fewer repairs, since each parses it a dozen times.
const MOST_REPAIRS_TIMES_TOKENS: usize = 100_000;

type Grammar<'a> = &'a dyn Fn(&[Token]) -> Parse<Statement>;

pub(super) fn repair(tokens: &[Token], parse: Grammar) -> Option<Statement> {
    let start = Span { end: tokens.first()?.span.start, ..tokens[0].span };
    if let Ok(statement) = parse(tokens) {
        return Some(statement);
    }
    let readable = |token: &Token| match token.kind {
        TokenKind::Invalid { .. } => made_up(HOLE, token.span.after()),
        _ => token.clone(),
    };
    let mut tokens: Vec<Token> =
        tokens.iter().filter(|token| !token.is(";")).map(readable).collect();
    for _ in 0..MOST_REPAIRS.min(MOST_REPAIRS_TIMES_TOKENS / tokens.len().max(1)) {
        let Some(unread) = unread(&tokens, parse) else { break };
        let at = tokens.len() - unread;
        let place = tokens[..at].last().map_or(start, |token| token.span.after());
        let insert = |words: &&[&'static str]| {
            let inserted: Vec<Token> = words.iter().map(|word| made_up(word, place)).collect();
            [&tokens[..at], &inserted, &tokens[at..]].concat()
        };
        let deletion = (unread > 0).then(|| [&tokens[..at], &tokens[at + 1..]].concat());
        let candidates = INSERTIONS.iter().map(insert).chain(deletion);
        tokens = candidates.min_by_key(|candidate| self::unread(candidate, parse))?;
    }
    if tokens.is_empty() { None } else { parse(&tokens).ok() }
}

/// How many tokens there are from the first error on, or `None` if there is no error.
fn unread(tokens: &[Token], parse: Grammar) -> Option<usize> {
    tokens.first()?;
    // Inserted tokens share their places, so for this each gets its position for a span.
    let number = |(token, at): (&Token, u32)| Token {
        span: Span { start: at, end: at + 1, ..token.span },
        ..token.clone()
    };
    let numbered: Vec<Token> = tokens.iter().zip(0..).map(number).collect();
    Some(tokens.len().saturating_sub(parse(&numbered).err()?.span.start as usize))
}

fn made_up(word: &'static str, span: Span) -> Token {
    let kind = if word == HOLE { TokenKind::Name(HOLE.into()) } else { TokenKind::Reserved(word) };
    Token { kind, span, indent: None }
}
