//! Numbers to text as C's `%.15g`, but for whole ones that it would round, and back as C's `atof`.

use std::fmt::Write;

use super::LARGEST_EXACT;

const DIGITS: i32 = 15;

/// The printed form of a number.
pub fn number_to_text(number: f64) -> String {
    let mut text = String::new();
    push_number(&mut text, number);
    text
}

/// Appends the printed form of a number.
pub fn push_number(text: &mut String, number: f64) {
    if number.is_nan() {
        return text.push_str("nan");
    }
    if number.is_sign_negative() {
        text.push('-');
    }
    let size = number.abs();
    let is_whole = size <= LARGEST_EXACT && size as u64 as f64 == size;
    // Fifteen digits keep a sixteenth only if it is zero. Writing to a string cannot fail.
    let _ = if is_whole && (size < 1e15 || size % 10.0 != 0.0) {
        write!(text, "{}", size as u64)
    } else if size.is_infinite() {
        write!(text, "inf")
    } else {
        let scientific = format!("{size:.*e}", DIGITS as usize - 1);
        let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
        match exponent.parse().unwrap_or(0) {
            exponent @ -4..DIGITS => {
                let plain = format!("{size:.*}", (DIGITS - 1 - exponent) as usize);
                write!(text, "{}", without_trailing_zeros(&plain))
            }
            exponent => write!(text, "{}e{exponent:+03}", without_trailing_zeros(mantissa)),
        }
    };
}

fn without_trailing_zeros(digits: &str) -> &str {
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
}

/// The longest number at the start of `text`, after any white space; 0 if there is none.
pub fn text_to_number(text: &str) -> f64 {
    let text = text.trim_start_matches([' ', '\t', '\n', '\x0b', '\x0c', '\r']);
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let after = |word: &str| {
        let (start, rest) = unsigned.split_at_checked(word.len())?;
        start.eq_ignore_ascii_case(word).then_some(rest)
    };
    let size = (after("inf").map(|_| f64::INFINITY))
        .or_else(|| after("nan").map(|_| f64::NAN))
        .or_else(|| hexadecimal(after("0x")?))
        .or_else(|| decimal(unsigned));
    size.map_or(0.0, |size| if text.starts_with('-') { -size } else { size })
}

fn decimal(text: &str) -> Option<f64> {
    let (whole, fraction, exponent) = numeral(text, 10, ['e', 'E'])?;
    format!("0{whole}.{fraction}0e{exponent}").parse().ok()
}

fn hexadecimal(text: &str) -> Option<f64> {
    let (whole, fraction, exponent) = numeral(text, 16, ['p', 'P'])?;
    let mut exponent = exponent - 4 * fraction.len() as i64;
    let mut mantissa = 0u64;
    for digit in whole.chars().chain(fraction.chars()).filter_map(|digit| digit.to_digit(16)) {
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | u64::from(digit);
        } else {
            // Digits that do not fit still break a tie in rounding.
            mantissa |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    // In two steps, since the power of two alone may be out of range.
    let exponent = exponent.clamp(-2000, 2000) as i32;
    Some(mantissa as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2))
}

/// The digits before and after the point, and the exponent.
fn numeral(text: &str, radix: u32, marks: [char; 2]) -> Option<(&str, &str, i64)> {
    let (whole, rest) = split_digits(text, radix);
    let (fraction, rest) =
        rest.strip_prefix('.').map_or(("", rest), |rest| split_digits(rest, radix));
    let exponent = rest.strip_prefix(marks).map_or(0, |signed| {
        let (digits, _) = split_digits(signed.strip_prefix(['+', '-']).unwrap_or(signed), 10);
        let append = |size: i64, digit: u8| (size * 10 + i64::from(digit - b'0')).min(1 << 30);
        let size = digits.bytes().fold(0, append);
        if signed.starts_with('-') { -size } else { size }
    });
    (whole.len() + fraction.len() > 0).then_some((whole, fraction, exponent))
}

fn split_digits(text: &str, radix: u32) -> (&str, &str) {
    text.split_at(text.find(|character: char| !character.is_digit(radix)).unwrap_or(text.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_print_with_fifteen_digits() {
        for (number, text) in [
            (0.1 + 0.2, "0.3"),
            (-0.0, "-0"),
            (1e15, "1e+15"),
            (1e15 + 1.0, "1000000000000001"),
            (-LARGEST_EXACT, "-9007199254740992"),
            (LARGEST_EXACT + 2.0, "9.00719925474099e+15"),
            (999_999_999_999_999.0, "999999999999999"),
            (999_999_999_999_999.9, "1e+15"),
            (100_000_000_000_000.25, "100000000000000"),
            (0.0001, "0.0001"),
            (0.00001, "1e-05"),
            (-1.0 / 3.0, "-0.333333333333333"),
            (1.5e300, "1.5e+300"),
            (5e-324, "4.94065645841247e-324"),
            (f64::NEG_INFINITY, "-inf"),
            (-f64::NAN, "nan"),
        ] {
            assert_eq!(number_to_text(number), text);
        }
    }

    #[test]
    fn the_longest_number_is_read() {
        for (text, number) in [
            (" \n-12abc", "-12"),
            (".5", "0.5"),
            ("+5.e2", "500"),
            ("1e", "1"),
            ("1e-", "1"),
            ("1e99999999999999999999", "inf"),
            ("0x10", "16"),
            ("0X1.8p-1", "0.75"),
            ("0x1p-1074", "4.94065645841247e-324"),
            ("-0xg", "-0"),
            ("-Infinity", "-inf"),
            ("NaN", "nan"),
            ("-.", "0"),
            ("éé", "0"),
            ("", "0"),
        ] {
            assert_eq!(number_to_text(text_to_number(text)), number, "{text}");
        }
    }
}
