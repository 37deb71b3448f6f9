//! Numerals, characters and strings. Each function starts just after the first character.

use super::lexer::invalid;
use super::{Lexer, TokenKind};
use crate::base::diagnostic::Diagnostic;

pub(super) fn numeral(lexer: &mut Lexer, start: usize) -> TokenKind {
    let is_digit = |character: char| character.is_ascii_digit();
    lexer.pass_while(is_digit);
    for marks in [&["."][..], &["e", "E", "e+", "E+", "e-", "E-"]] {
        let has_digits = |mark: &&&str| {
            lexer.rest().strip_prefix(**mark).is_some_and(|it| it.starts_with(is_digit))
        };
        if let Some(mark) = marks.iter().find(has_digits) {
            lexer.advance(mark.len());
            lexer.pass_while(is_digit);
        }
    }
    TokenKind::Num(lexer.since(start).parse().expect("Rust reads every numeral of Hope"))
}

pub(super) fn character(lexer: &mut Lexer, start: usize) -> TokenKind {
    let is_empty = lexer.rest().starts_with('\'') && !lexer.rest().starts_with("''");
    if !is_empty
        && let Some(character) = element(lexer)
        && lexer.rest().starts_with('\'')
    {
        lexer.advance(1);
        return character.map_or_else(invalid, TokenKind::Char);
    }
    let swallowed_end = lexer.since(start) == "';";
    if !swallowed_end {
        lexer.pass_while(|character| !"'\n;".contains(character));
    }
    if swallowed_end || !lexer.rest().starts_with('\'') {
        let error = Diagnostic::error(lexer.span_from(start), "this character has no closing `'`");
        return TokenKind::Invalid { error: Box::new(error), ends_statement: swallowed_end };
    }
    lexer.advance(1);
    invalid(
        Diagnostic::error(lexer.span_from(start), "single quotes hold exactly one character")
            .help("write a string in double quotes"),
    )
}

pub(super) fn string(lexer: &mut Lexer, start: usize) -> TokenKind {
    let (mut text, mut fault) = (String::new(), None);
    while !lexer.rest().starts_with('"') {
        match element(lexer) {
            Some(Ok(character)) => text.push(character),
            Some(Err(error)) => fault = fault.or(Some(error)),
            None => return unclosed_string(lexer, start),
        }
    }
    lexer.advance(1);
    fault.map_or_else(|| TokenKind::Text(text.into()), invalid)
}

fn unclosed_string(lexer: &Lexer, start: usize) -> TokenKind {
    let written = lexer.since(start);
    let error = Diagnostic::error(lexer.span_from(start), "this string has no closing `\"`");
    let error = if written.contains(['”', '“']) {
        error.help("a curly quote does not close it: write the plain `\"`")
    } else {
        error.note("a string ends on the line where it starts; `\\n` stands for a line break")
    };
    TokenKind::Invalid { error: Box::new(error), ends_statement: written.contains(';') }
}

/// One character or escape, or `None` at the end of the line.
fn element(lexer: &mut Lexer) -> Option<Result<char, Diagnostic>> {
    let start = lexer.offset();
    let next = |lexer: &mut Lexer| if lexer.rest().starts_with('\n') { None } else { lexer.bump() };
    let first = next(lexer)?;
    if first != '\\' {
        return Some(Ok(first));
    }
    let code = if lexer.rest().starts_with(|digit: char| digit.is_digit(8)) {
        digits(lexer, 8, 3)
    } else {
        match next(lexer)? {
            'x' => digits(lexer, 16, 2),
            'X' => digits(lexer, 16, 4),
            other => "abtnvfr".find(other).map_or(other.into(), |index| 7 + index as u32),
        }
    };
    Some(char::from_u32(code).ok_or_else(|| {
        Diagnostic::error(lexer.span_from(start), "this code is a surrogate, not a character")
            .help("write the character itself")
    }))
}

fn digits(lexer: &mut Lexer, radix: u32, most: usize) -> u32 {
    let digits = lexer.rest().chars().take(most).map_while(|digit| digit.to_digit(radix));
    digits.inspect(|_| lexer.advance(1)).fold(0, |code, digit| code * radix + digit)
}
