//! Colours a line as it is typed.

use std::ops::Range;

use crate::base::source::Sources;
use crate::front::hope::syntax::{Lexer, Lexicon, Token, TokenKind};

/// The terminal's own colours, which suit its background.
const KEYWORD: &str = "35";
const NUMBER: &str = "36";
const TEXT: &str = "32";
const COMMENT: &str = "2";
const COMMAND: &str = "1";
const MATCHING: &str = "1;4;34";
const UNMATCHED: &str = "1;31";

/// A line with colours. A bracket at the cursor's offset or just before is marked, with its partner.
/// With `continues`, the line may close brackets that an earlier one opened.
pub(super) fn coloured(line: &str, cursor: Option<usize>, continues: bool) -> String {
    let named = line.trim_start().strip_prefix(':').filter(|_| !continues);
    let rest = named.map_or(line, |named| named.trim_start_matches(char::is_alphabetic));
    let start = line.len() - rest.len();
    let mut text = String::new();
    paint(&mut text, &line[..start], COMMAND);
    // The name of a file is not Hope.
    if named.is_some_and(|named| named.starts_with('l')) {
        return text + rest;
    }
    let file = Sources::default().add(String::new(), None, String::new());
    let tokens: Vec<Token> = Lexer::new(file, line, start, Lexicon::PLAIN).collect();
    let brackets = bracket_colours(&tokens, cursor, continues);
    let mut end = start;
    for (token, bracket) in tokens.iter().zip(brackets) {
        between_tokens(&mut text, &line[end..range(token).start]);
        paint(&mut text, &line[range(token)], bracket.unwrap_or(colour(token, line)));
        end = range(token).end;
    }
    between_tokens(&mut text, &line[end..]);
    text
}

fn colour(token: &Token, line: &str) -> &'static str {
    match token.kind {
        TokenKind::Reserved("(" | ")" | "[" | "]" | "," | ";") => "",
        TokenKind::Reserved(_) => KEYWORD,
        TokenKind::Num(_) => NUMBER,
        // A literal that is still being typed is not yet a token.
        _ if line[range(token)].starts_with(['"', '\'']) => TEXT,
        _ => "",
    }
}

fn bracket_colours(
    tokens: &[Token],
    cursor: Option<usize>,
    continues: bool,
) -> Vec<Option<&'static str>> {
    let (mut colours, mut open) = (vec![None; tokens.len()], Vec::new());
    let is_bracket = |token: &Token| matches!(token.reserved(), Some("(" | ")" | "[" | "]"));
    let at =
        |offset| tokens.iter().position(|token| is_bracket(token) && range(token).start == offset);
    let chosen = cursor.and_then(|cursor| at(cursor).or(at(cursor.checked_sub(1)?)));
    for (index, token) in tokens.iter().enumerate() {
        let opener = match token.reserved() {
            Some("(" | "[") => {
                open.push(index);
                continue;
            }
            Some(")") => "(",
            Some("]") => "[",
            _ => continue,
        };
        match open.pop() {
            Some(partner) if tokens[partner].is(opener) => {
                if chosen == Some(index) || chosen == Some(partner) {
                    (colours[index], colours[partner]) = (Some(MATCHING), Some(MATCHING));
                }
            }
            None if continues => {}
            _ => colours[index] = Some(UNMATCHED),
        }
    }
    colours
}

/// Adds the white space and the comments between two tokens.
fn between_tokens(text: &mut String, gap: &str) {
    let (space, comments) = gap.split_at(gap.find('!').unwrap_or(gap.len()));
    text.push_str(space);
    paint(text, comments, COMMENT);
}

fn paint(text: &mut String, part: &str, colour: &str) {
    if part.is_empty() || colour.is_empty() {
        return text.push_str(part);
    }
    text.extend(["\x1b[", colour, "m", part, "\x1b[0m"]);
}

fn range(token: &Token) -> Range<usize> {
    token.span.start as usize..token.span.end as usize
}
