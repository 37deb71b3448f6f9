//! The operations on numbers and characters that can fail.

use crate::error::fail;
use crate::number::LARGEST_EXACT;

/// Adding this to a smaller number that is not negative rounds it to a whole number.
const TWO_TO_52: f64 = 4_503_599_627_370_496.0;

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn divide(dividend: f64, divisor: f64, site: &str) -> f64 {
    if divisor == 0.0 {
        fail("attempt to divide by zero", site)
    }
    dividend / divisor
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn div(dividend: f64, divisor: f64, site: &str) -> f64 {
    floor(divide(dividend, divisor, site))
}

/// On a plain x86-64, `f64::floor` is a call.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn floor(number: f64) -> f64 {
    if cfg!(all(target_arch = "x86_64", not(target_feature = "sse4.1")))
        && is_below(number, TWO_TO_52)
    {
        let nearest = nearest_whole(number);
        return nearest - if nearest > number { 1.0 } else { 0.0 };
    }
    number.floor()
}

/// The exact remainder, with the sign of the dividend. `fmod` is slow, so whole divisors avoid it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn modulo(dividend: f64, divisor: f64, site: &str) -> f64 {
    remainder(dividend, divisor, dividend / divisor, site)
}

/// As `modulo`, for a literal divisor other than zero, whose reciprocal costs nothing.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn modulo_literal(dividend: f64, divisor: f64) -> f64 {
    // To divide by a power of two is exact, so the quotient needs no check.
    let is_power_of_two = divisor >= 1.0 && divisor.is_finite() && divisor.to_bits() << 12 == 0;
    if !is_power_of_two {
        let reciprocal_or_more = f64::from_bits((1.0 / divisor.abs()).to_bits() + 1);
        remainder(dividend, divisor.abs(), dividend * reciprocal_or_more, "")
    } else if is_below(dividend, f64::INFINITY) {
        dividend - floor(dividend * (1.0 / divisor)) * divisor
    } else {
        general_modulo(dividend, divisor, "")
    }
}

/// The quotient's whole part must not be too small. If it is right, the multiple is exact, and so
/// is the rest. It is seldom too large, and then the rest is negative.
#[cfg_attr(not(debug_assertions), inline(always))]
fn remainder(dividend: f64, divisor: f64, quotient: f64, site: &str) -> f64 {
    if is_below(dividend, LARGEST_EXACT) && floor(divisor) >= divisor {
        let rest = dividend - floor(quotient) * divisor;
        if rest >= 0.0 {
            return rest;
        }
    }
    general_modulo(dividend, divisor, site)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn nearest_whole(number: f64) -> f64 {
    number + TWO_TO_52 - TWO_TO_52
}

/// Whether a number is from 0 up to the limit. As bits, every negative number is larger, and so are -0 and NaN.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_below(number: f64, limit: f64) -> bool {
    number.to_bits() < limit.to_bits()
}

#[cold]
#[inline(never)]
fn general_modulo(dividend: f64, divisor: f64, site: &str) -> f64 {
    if divisor == 0.0 {
        fail("attempt to divide by zero", site)
    }
    let whole = |number: f64| Some(number as i64).filter(|&n| n as f64 == number && n != i64::MAX);
    match (whole(dividend.abs()), whole(divisor.abs())) {
        (Some(a), Some(b)) => ((a % b) as f64).copysign(dividend),
        _ => dividend % divisor,
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn ord(character: char) -> f64 {
    f64::from(u32::from(character))
}

#[inline]
pub fn chr(code: f64, site: &str) -> char {
    try_chr(code).unwrap_or_else(|| fail("value out of range", site))
}

// These are for `Lazy::attempt`, which gives up where the others would fail.

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn try_chr(code: f64) -> Option<char> {
    if code > -1.0 { char::from_u32(code as u32) } else { None }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn try_divide(dividend: f64, divisor: f64) -> Option<f64> {
    (divisor != 0.0).then(|| dividend / divisor)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn try_div(dividend: f64, divisor: f64) -> Option<f64> {
    try_divide(dividend, divisor).map(floor)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn try_modulo(dividend: f64, divisor: f64) -> Option<f64> {
    (divisor != 0.0).then(|| modulo(dividend, divisor, ""))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn give_up<T>() -> Option<T> {
    None
}

/// Hope's `>`, which unlike Rust's holds when either side is NaN.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn greater(left: f64, right: f64) -> bool {
    !f64::le(&left, &right)
}

/// Hope's `>=`, which unlike Rust's holds when either side is NaN.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn at_least(left: f64, right: f64) -> bool {
    !f64::lt(&left, &right)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn modulo_agrees_with_fmod_to_the_bit() {
        let small = [0.0, 5e-324, 0.1, 0.5, 1.0, 2.0, 3.0, 7.0, 49.0, 1e9 + 7.0];
        let edges =
            [TWO_TO_52 - 0.5, TWO_TO_52 - 1.0, TWO_TO_52, LARGEST_EXACT - 1.0, LARGEST_EXACT];
        let large = [LARGEST_EXACT + 2.0, 2f64.powi(63), 1e300, f64::MAX, f64::INFINITY, f64::NAN];
        let numbers = small.iter().chain(&edges).chain(&large).flat_map(|&n| [n, -n]);
        let numbers: Vec<f64> = numbers.collect();
        for &a in &numbers {
            for &b in numbers.iter().filter(|&&b| b != 0.0) {
                let (ours, fmod) = (modulo(a, b, ""), a % b);
                let same = ours.to_bits() == fmod.to_bits() || ours.is_nan() && fmod.is_nan();
                assert!(same, "{a} mod {b} gave {ours}, not {fmod}");
                let literal = modulo_literal(a, b);
                let same = literal.to_bits() == fmod.to_bits() || literal.is_nan() && fmod.is_nan();
                assert!(same, "{a} mod the literal {b} gave {literal}, not {fmod}");
            }
        }
    }

    #[test]
    fn the_quick_ways_are_exact_on_both_sides_of_every_multiple() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut below_a_power_of_two =
            |most: u32| (random.u64(..1 << most) >> random.u32(..most)) as f64;
        for round in 0..100_000 {
            let size = below_a_power_of_two(53) + 1.0;
            let multiple = (2.0 * below_a_power_of_two(53) / size).floor() * size;
            let near = multiple + [0.0, size / 2.0, 1.0, -1.0][round % 4];
            let divisor = if round % 3 == 0 { -size } else { size };
            for a in [near.next_down(), near, near.next_up()] {
                let fmod = (a % divisor).to_bits();
                assert_eq!(modulo(a, divisor, "").to_bits(), fmod, "{a} mod {divisor}");
                assert_eq!(modulo_literal(a, divisor).to_bits(), fmod, "{a} mod {divisor}");
                assert_eq!(floor(a).to_bits(), a.floor().to_bits(), "floor {a}");
            }
        }
    }

    #[test]
    fn chr_drops_a_fraction_and_refuses_what_is_no_character() {
        assert_eq!(chr(65.9, ""), 'A');
        for code in [-1.0, 55296.0, 2e6, 1e30, f64::NAN] {
            let error = crate::catch(|| chr(code, "")).unwrap_err();
            assert_eq!(error.message(), "value out of range");
        }
    }
}
