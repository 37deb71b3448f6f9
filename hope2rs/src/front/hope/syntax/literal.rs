//! Numerals, characters and strings. Each function starts just after the first character.

use super::lexer::invalid;
use super::{Lexer, Numeral, TokenKind};
use crate::base::diagnostic::{Diagnostic, not_utf8};
use crate::base::source::UNDECODED;

pub(super) fn numeral(lexer: &mut Lexer, start: usize) -> TokenKind {
    let is_digit = |character: char| character.is_ascii_digit();
    lexer.pass_while(is_digit);
    for marks in [&["."][..], &["e", "E", "e+", "E+", "e-", "E-"]] {
        let has_digits = |mark: &&&str| {
            lexer.rest().strip_prefix(**mark).is_some_and(|after| after.starts_with(is_digit))
        };
        if let Some(mark) = marks.iter().find(has_digits) {
            lexer.advance(mark.len());
            lexer.pass_while(is_digit);
        }
    }
    TokenKind::Num(Numeral::read(lexer.since(start)))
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
    let character = match first {
        '\\' if lexer.rest().starts_with(|digit: char| digit.is_digit(8)) => digits(lexer, 8, 3),
        '\\' => next(lexer).map(|letter| escape(lexer, letter))?,
        plain => Ok(plain),
    };
    let span = lexer.span_from(start);
    Some(match character {
        _ if lexer.since(start).ends_with(UNDECODED) => Err(not_utf8(span)),
        Ok(character) => Ok(character),
        Err(BadEscape::Unknown) => Err(Diagnostic::error(
            span,
            format!("unknown escape `{}`", lexer.since(start)),
        )
        .note(r"the escapes are `\a \b \f \n \r \t \v`, `\177`, `\x7f`, `\X20ac` and `\u{20ac}`")
        .help(r"a backslash itself is written `\\`")),
        Err(BadEscape::NoCharacter) => Err(Diagnostic::error(span, "no character has this code")
            .note("a code is at most 10ffff, and not a surrogate, from d800 to dfff")),
    })
}

enum BadEscape {
    Unknown,
    NoCharacter,
}

/// What a backslash means before `letter`, which has been passed.
fn escape(lexer: &mut Lexer, letter: char) -> Result<char, BadEscape> {
    match (letter, "abtnvfr".find(letter)) {
        (_, Some(index)) => Ok(char::from(7 + index as u8)),
        ('x', _) => digits(lexer, 16, 2),
        ('X', _) => digits(lexer, 16, 4),
        ('u', _) => braced(lexer),
        _ if letter.is_alphanumeric() => Err(BadEscape::Unknown),
        _ => Ok(letter),
    }
}

/// The character whose code is the next digits, of which there must be at least one.
fn digits(lexer: &mut Lexer, radix: u32, most: usize) -> Result<char, BadEscape> {
    let rest = lexer.rest();
    let count = rest.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
    lexer.advance(count);
    with_code(&rest[..count], radix)
}

/// As in Rust: up to six hexadecimal digits in braces, with any `_`s after the first.
fn braced(lexer: &mut Lexer) -> Result<char, BadEscape> {
    let inside = lexer.rest().strip_prefix('{').ok_or(BadEscape::Unknown)?;
    let after = inside.trim_start_matches(|next: char| next.is_ascii_hexdigit() || next == '_');
    let digits = inside[..inside.len() - after.len()].replace('_', "");
    if !after.starts_with('}') || inside.starts_with('_') || digits.len() > 6 {
        return Err(BadEscape::Unknown);
    }
    lexer.advance(inside.len() - after.len() + "{}".len());
    with_code(&digits, 16)
}

fn with_code(digits: &str, radix: u32) -> Result<char, BadEscape> {
    let code = u32::from_str_radix(digits, radix).or(Err(BadEscape::Unknown))?;
    char::from_u32(code).ok_or(BadEscape::NoCharacter)
}
