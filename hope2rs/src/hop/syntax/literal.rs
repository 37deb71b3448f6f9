//! Reads the literal at the start of a text, and gives its value and its length.

use std::ops::Range;

use super::tree::Literal;
use crate::base::diagnostic::NOT_UTF8;
use crate::base::source::UNDECODED;

pub(super) struct Fault {
    /// Counted from the start of the literal.
    pub place: Range<usize>,
    pub message: String,
    pub help: Option<&'static str>,
}

pub(super) fn number(text: &str, faults: &mut Vec<Fault>) -> Option<(Literal, usize)> {
    let digits_at = |at: usize| text[at..].bytes().take_while(u8::is_ascii_digit).count();
    let sign = usize::from(text.starts_with('-'));
    let whole = sign + digits_at(sign);
    let has_point = text[whole..].starts_with('.');
    let mut end = if has_point { whole + 1 + digits_at(whole + 1) } else { whole };
    if end == sign + usize::from(has_point) {
        return None;
    }
    if text[end..].starts_with(['e', 'E']) {
        let exponent = end + 1 + usize::from(text[end + 1..].starts_with(['+', '-']));
        if digits_at(exponent) > 0 {
            end = exponent + digits_at(exponent);
        }
    }
    if end > whole {
        return Some((Literal::Float(text[..end].parse().ok()?), end));
    }
    let value = text[..end].parse().unwrap_or_else(|_| {
        let message = "this number does not fit in an `int`".into();
        faults.push(Fault { place: 0..end, message, help: Some("a final `.` makes it a `float`") });
        0
    });
    Some((Literal::Int(value), end))
}

/// `None` if it never ends.
pub(super) fn string(text: &str, faults: &mut Vec<Fault>) -> Option<(Literal, usize)> {
    let Some((codes, length)) = quoted(text, 1, '"', faults) else {
        let message = "this string never ends".into();
        *faults = vec![Fault { place: 0..1, message, help: None }];
        return None;
    };
    let string: Option<String> = codes.into_iter().map(char::from_u32).collect();
    if string.is_none() {
        let message = "a string can't hold a surrogate, which has no UTF-8 form".into();
        faults.push(Fault { place: 0..length, message, help: None });
    }
    Some((Literal::Text(string.unwrap_or_default().into()), length))
}

/// `'c'` or `b'c'`.
pub(super) fn character(text: &str, faults: &mut Vec<Fault>) -> (Literal, usize) {
    let is_byte = text.starts_with('b');
    let start = 1 + usize::from(is_byte);
    let found = quoted(text, start, '\'', faults);
    let length = found.as_ref().map_or(plain_end(text, start), |(_, length)| *length);
    let mut refuse = |message: &str, help| {
        faults.push(Fault { place: 0..length, message: message.into(), help });
        0
    };
    let code = match found.as_ref().map(|(codes, _)| &codes[..]) {
        Some(&[code]) if is_byte && code > 255 => {
            refuse("a byte's code point is at most 255", None)
        }
        Some(&[code]) => code,
        Some(_) => refuse("expected one character between these quotes", Some("a string has `\"`")),
        None => refuse("this character has no closing `'`", None),
    };
    let literal = match char::from_u32(code) {
        _ if is_byte => Literal::Byte(code as u8),
        Some(character) => Literal::Character(character),
        None => Literal::Int(code.into()),
    };
    (literal, length)
}

/// Where the letters and digits from `start` end.
fn plain_end(text: &str, start: usize) -> usize {
    text[start..]
        .find(|next: char| !next.is_alphanumeric())
        .map_or(text.len(), |length| start + length)
}

/// The code points from `at` to the closing quote, and the place after that.
fn quoted(
    text: &str,
    mut at: usize,
    quote: char,
    faults: &mut Vec<Fault>,
) -> Option<(Vec<u32>, usize)> {
    let mut codes = Vec::new();
    loop {
        let next = text[at..].chars().next()?;
        let (code, length) = match next {
            _ if next == quote => return Some((codes, at + 1)),
            '\n' if quote == '\'' && !codes.is_empty() => return None,
            '\\' => escape(&text[at..], quote)?,
            UNDECODED => (Err((NOT_UTF8.0, Some(NOT_UTF8.1))), next.len_utf8()),
            _ => (Ok(next.into()), next.len_utf8()),
        };
        codes.push(code.unwrap_or_else(|(message, help)| {
            faults.push(Fault { place: at..at + length, message: message.into(), help });
            0
        }));
        at += length;
    }
}

type Escape = Result<u32, (&'static str, Option<&'static str>)>;

fn escape(text: &str, quote: char) -> Option<(Escape, usize)> {
    const KNOWN: &str =
        r"the escapes are `\\ \n \r \t \0 \xHH \uHHHH \UHHHHHHHH` and the literal's own quote";
    let letter = text[1..].chars().next()?;
    let simple = |meaning: char| Some((Ok(meaning.into()), 2));
    let wanted = match letter {
        'n' => return simple('\n'),
        'r' => return simple('\r'),
        't' => return simple('\t'),
        '0' => return simple('\0'),
        'x' => 2,
        'u' => 4,
        'U' => 8,
        _ if letter == '\\' || letter == quote => return simple(letter),
        _ => return Some((Err(("unknown escape", Some(KNOWN))), 1 + letter.len_utf8())),
    };
    let digits = text[2..].bytes().take(wanted).take_while(u8::is_ascii_hexdigit).count();
    let code = match u32::from_str_radix(&text[2..2 + digits], 16) {
        Ok(0x11_0000..) if digits == wanted => Err(("the last code point is 10FFFF", None)),
        Ok(code) if digits == wanted => Ok(code),
        _ => Err(("this escape has too few hexadecimal digits", Some(KNOWN))),
    };
    Some((code, 2 + digits))
}
