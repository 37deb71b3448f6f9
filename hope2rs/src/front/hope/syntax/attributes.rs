//! Attributes, which are written as in Rust: `#[...]` before a statement, and `#![...]` at the head
//! of a text. No statement of plain Hope starts in either way.

use std::ops::Range;

use super::lexer::{Lexer, invalid};
use super::{Token, TokenKind};
use crate::base::diagnostic::Diagnostic;

/// The place of each `#![...]` that opens a text. Comments may stand among them.
pub(crate) fn inner_attributes(text: &str) -> Vec<Range<usize>> {
    let (mut found, mut rest) = (Vec::new(), text);
    loop {
        let start = text.len() - rest.len();
        if let Some(length) = rest.strip_prefix("#![").and_then(length_inside) {
            found.push(start..start + length + "#![]".len());
            rest = &rest[length + "#![]".len()..];
        } else if rest.starts_with('!') || start == 0 && rest.starts_with("#!") {
            rest = rest.trim_start_matches(|character| character != '\n');
        } else if rest.starts_with(char::is_whitespace) {
            rest = rest.trim_start();
        } else {
            return found;
        }
    }
}

/// The attributes that open a statement, and the rest of it.
pub(crate) fn split_attributes(tokens: &[Token]) -> (&[Token], &[Token]) {
    let is_attribute = |token: &&Token| matches!(token.kind, TokenKind::Attribute(_));
    tokens.split_at(tokens.iter().take_while(is_attribute).count())
}

impl Token {
    /// Whether the token is `#[test]`.
    pub fn marks_test(&self) -> bool {
        matches!(&self.kind, TokenKind::Attribute(text) if text.trim() == "test")
    }
}

/// Takes the rest of an attribute, if the `#` at `start` opens one.
pub(super) fn outer_attribute(lexer: &mut Lexer, start: usize) -> Option<TokenKind> {
    let inside = lexer.rest().trim_start_matches(' ').strip_prefix('[')?;
    lexer.advance(lexer.rest().len() - inside.len());
    let Some(length) = length_inside(inside) else {
        return Some(invalid(Diagnostic::error(lexer.span_from(start), "this `#[` has no `]`")));
    };
    lexer.advance(length + 1);
    Some(TokenKind::Attribute(inside[..length].into()))
}

/// No path or list of traits comes near this, and it keeps a text full of `#[` quick to read.
const LONGEST_ATTRIBUTE: usize = 2_000;

/// The bytes before the `]` that closes an open bracket.
fn length_inside(text: &str) -> Option<usize> {
    let mut depth = 1;
    text.bytes().take(LONGEST_ATTRIBUTE).position(|byte| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        depth == 0
    })
}
