//! A number as it is written, which may yet be a `num` or an `int`.

use std::fmt;

use hope_rt::internal::number_to_text;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Numeral {
    /// Its value as a `num`.
    pub num: f64,
    /// Its value as an `int`, if it is all digits and fits.
    pub int: Option<i64>,
    /// It has no point and no exponent.
    pub is_digits: bool,
    /// It is all digits, and `num` is only near to it.
    pub is_rounded: bool,
}

impl Numeral {
    pub(super) fn read(text: &str) -> Numeral {
        let num: f64 = text.parse().expect("Rust reads every numeral of Hope");
        let is_digits = text.bytes().all(|byte| byte.is_ascii_digit());
        let is_rounded =
            is_digits && num != 0.0 && format!("{num:.0}") != text.trim_start_matches('0');
        Numeral { num, int: text.parse().ok(), is_digits, is_rounded }
    }
}

impl fmt::Display for Numeral {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.int {
            Some(int) => int.fmt(formatter),
            None => number_to_text(self.num).fmt(formatter),
        }
    }
}
