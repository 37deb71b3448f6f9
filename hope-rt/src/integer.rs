//! Hope's `int`: arithmetic on `i64` that is checked in every profile.
//!
//! An operation that can fail gives an outcome. Compiled code fails `at` its site, or gives up a speculation,
//! and the session and the optimiser read the same outcome.

use crate::error::fail;

/// The result of an operation on integers.
#[must_use]
pub struct Checked(pub Result<i64, Fault>);

/// Why an operation on integers has no result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    Overflow,
    ByZero,
    OutOfRange,
}

impl Fault {
    pub fn message(self) -> &'static str {
        match self {
            Fault::Overflow => "integer overflow",
            Fault::ByZero => "attempt to divide by zero",
            Fault::OutOfRange => "value out of range",
        }
    }

    #[cold]
    #[inline(never)]
    fn raise(self, site: &str) -> ! {
        fail(self.message(), site)
    }
}

impl Checked {
    /// The result, or else a Hope error at this site.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(self, site: &str) -> i64 {
        match self.0 {
            Ok(result) => result,
            Err(fault) => fault.raise(site),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn ok(self) -> Option<i64> {
        self.0.ok()
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn fitting(result: Option<i64>) -> Checked {
    Checked(result.ok_or(Fault::Overflow))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn add(left: i64, right: i64) -> Checked {
    fitting(left.checked_add(right))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn subtract(left: i64, right: i64) -> Checked {
    fitting(left.checked_sub(right))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn multiply(left: i64, right: i64) -> Checked {
    fitting(left.checked_mul(right))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn abs(number: i64) -> Checked {
    fitting(number.checked_abs())
}

/// The quotient, rounded down.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn div(dividend: i64, divisor: i64) -> Checked {
    if divisor == 0 {
        return Checked(Err(Fault::ByZero));
    }
    let was_rounded_up = || dividend % divisor != 0 && (dividend < 0) != (divisor < 0);
    fitting(dividend.checked_div(divisor).map(|quotient| quotient - i64::from(was_rounded_up())))
}

/// The remainder, with the sign of the dividend.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn remainder(dividend: i64, divisor: i64) -> Checked {
    Checked(if divisor == 0 { Err(Fault::ByZero) } else { Ok(dividend.wrapping_rem(divisor)) })
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn shift_left(number: i64, places: i64) -> Checked {
    if !(0..64).contains(&places) {
        return Checked(Err(Fault::OutOfRange));
    }
    fitting(Some(number << places).filter(|shifted| shifted >> places == number))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn shift_right(number: i64, places: i64) -> Checked {
    Checked(if (0..64).contains(&places) { Ok(number >> places) } else { Err(Fault::OutOfRange) })
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn bit_and(left: i64, right: i64) -> i64 {
    left & right
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn bit_or(left: i64, right: i64) -> i64 {
    left | right
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn bit_xor(left: i64, right: i64) -> i64 {
    left ^ right
}

/// The `n` of a pattern `n + k` that has matched.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn reduce(matched: i64, k: i64) -> i64 {
    matched.wrapping_sub(k)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn of_num(number: f64) -> Checked {
    // The cast saturates, and the largest `i64` is no `f64`.
    let whole = number as i64;
    let is_exact = whole as f64 == number && whole != i64::MAX;
    Checked(if is_exact { Ok(whole) } else { Err(Fault::OutOfRange) })
}

/// The nearest `num`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn to_num(number: i64) -> f64 {
    number as f64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Lazy;

    fn edges() -> Vec<i64> {
        let middles = [i64::MIN, i64::MIN + (1 << 48), -(1 << 32), -5, 0, 5, 1 << 47, i64::MAX];
        middles.iter().flat_map(|middle| (-2..=2).map(|by| middle.saturating_add(by))).collect()
    }

    #[test]
    fn division_agrees_with_wider_arithmetic() {
        for a in edges() {
            assert_eq!(div(a, 0).0, Err(Fault::ByZero));
            assert_eq!(remainder(a, 0).0, Err(Fault::ByZero));
            for b in edges().into_iter().filter(|&b| b != 0) {
                let (wide_a, wide_b) = (i128::from(a), i128::from(b));
                let floor = (wide_a * wide_b.signum()).div_euclid(wide_b.abs());
                assert_eq!(div(a, b).ok(), i64::try_from(floor).ok(), "{a} div {b}");
                assert_eq!(remainder(a, b).ok().map(i128::from), Some(wide_a % wide_b));
            }
        }
    }

    #[test]
    fn a_shift_to_the_left_is_a_product() {
        for (a, places) in edges().into_iter().flat_map(|a| (0..64).map(move |by| (a, by))) {
            let product = i64::try_from(i128::from(a) << places).or(Err(Fault::Overflow));
            assert_eq!(shift_left(a, places).0, product, "{a} by {places}");
        }
        assert_eq!(shift_left(0, 64).0, Err(Fault::OutOfRange));
        assert_eq!(shift_right(0, -1).0, Err(Fault::OutOfRange));
    }

    #[test]
    fn only_a_whole_num_that_fits_is_an_int() {
        assert_eq!(of_num(-(2f64.powi(63))).0, Ok(i64::MIN));
        assert_eq!(of_num(-0.0).0, Ok(0));
        for number in [0.5, 2f64.powi(63), -1e19, f64::INFINITY, f64::NAN] {
            assert_eq!(of_num(number).0, Err(Fault::OutOfRange), "{number}");
        }
    }

    #[test]
    fn a_lazy_holds_every_int() {
        for number in edges() {
            for held in [Lazy::ready(number), Lazy::new(move || number)] {
                assert_eq!((held.clone().get(), held.into_value()), (number, number));
            }
        }
    }
}
