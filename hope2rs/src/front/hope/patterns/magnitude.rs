//! The numbers that patterns test for.

use std::fmt;

use hope_rt::internal::number_to_text;

use crate::front::hope::syntax::Numeral;

/// A number that is not negative. All those at one position are of one kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Magnitude {
    /// The bits of a `num`, which sort as the numbers do.
    Num(u64),
    /// A sum of `int` numerals, which may be more than any `int`.
    Int(u64),
}

impl Magnitude {
    pub fn zero(is_int: bool) -> Magnitude {
        if is_int { Magnitude::Int(0) } else { Magnitude::Num(0) }
    }

    pub fn of_num(number: f64) -> Magnitude {
        Magnitude::Num(number.to_bits())
    }

    pub fn as_num(self) -> f64 {
        match self {
            Magnitude::Num(bits) => f64::from_bits(bits),
            Magnitude::Int(number) => number as f64,
        }
    }

    /// The same number as an `int`, unless it is too large.
    pub fn as_int(self) -> Option<i64> {
        let Magnitude::Int(number) = self else { return None };
        number.try_into().ok()
    }

    pub(super) fn plus(self, numeral: Numeral) -> Magnitude {
        match self {
            Magnitude::Num(_) => Magnitude::of_num(self.as_num() + numeral.num),
            Magnitude::Int(_) => self.step(numeral.int.expect("a numeral fits its type")),
        }
    }

    pub(super) fn step(self, by: i64) -> Magnitude {
        match self {
            Magnitude::Num(_) => Magnitude::of_num(self.as_num() + by as f64),
            Magnitude::Int(number) => Magnitude::Int(number.saturating_add_signed(by)),
        }
    }

    /// Zero, and a number on each side of a test for being above this one.
    pub(super) fn samples(self, only_whole: bool) -> [Magnitude; 3] {
        let number = self.as_num();
        match self {
            Magnitude::Int(_) => [Magnitude::Int(0), self, self.step(1)],
            _ if only_whole => [0.0, number.floor(), number.floor() + 1.0].map(Magnitude::of_num),
            _ => [0.0, number, number.next_up()].map(Magnitude::of_num),
        }
    }
}

impl fmt::Display for Magnitude {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Magnitude::Num(_) => number_to_text(self.as_num()).fmt(formatter),
            Magnitude::Int(number) => number.fmt(formatter),
        }
    }
}
