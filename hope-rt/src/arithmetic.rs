//! The operations on numbers and characters that can fail.

use crate::error::fail;

/// Adding this to a smaller number that is not negative leaves its whole part in the low bits.
const TWO_TO_52: f64 = 4_503_599_627_370_496.0;

#[inline(always)]
pub fn divide(dividend: f64, divisor: f64, site: &str) -> f64 {
    if divisor == 0.0 {
        fail("attempt to divide by zero", site)
    }
    dividend / divisor
}

#[inline(always)]
pub fn div(dividend: f64, divisor: f64, site: &str) -> f64 {
    divide(dividend, divisor, site).floor()
}

/// The exact remainder, with the sign of the dividend. `fmod` is slow, so whole numbers avoid it.
#[inline(always)]
pub fn modulo(dividend: f64, divisor: f64, site: &str) -> f64 {
    match (natural(dividend), natural(divisor)) {
        (Some(dividend), Some(divisor)) if divisor != 0 => (dividend % divisor) as i64 as f64,
        _ => general_modulo(dividend, divisor, site),
    }
}

/// A whole number from 0 to below 2^52, as an integer.
#[inline(always)]
fn natural(number: f64) -> Option<u64> {
    let shifted = number + TWO_TO_52;
    // As bits, every negative number is larger, and so are -0 and NaN.
    let is_natural = number.to_bits() < TWO_TO_52.to_bits() && shifted - TWO_TO_52 == number;
    is_natural.then(|| shifted.to_bits() & ((1 << 52) - 1))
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

#[inline(always)]
pub fn ord(character: char) -> f64 {
    f64::from(u32::from(character))
}

#[inline]
pub fn chr(code: f64, site: &str) -> char {
    let character = if code > -1.0 { char::from_u32(code as u32) } else { None };
    character.unwrap_or_else(|| fail("value out of range", site))
}

/// Hope's `>`, which unlike Rust's holds when either side is NaN.
#[inline(always)]
pub fn greater(left: f64, right: f64) -> bool {
    !f64::le(&left, &right)
}

/// Hope's `>=`, which unlike Rust's holds when either side is NaN.
#[inline(always)]
pub fn at_least(left: f64, right: f64) -> bool {
    !f64::lt(&left, &right)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn modulo_agrees_with_fmod_to_the_bit() {
        let edges = [0.0, 0.5, 1.0, 2.0, 7.0, 1e9 + 7.0, TWO_TO_52 - 0.5, TWO_TO_52 - 1.0];
        let large = [TWO_TO_52, 2.0 * TWO_TO_52 + 2.0, 2f64.powi(63), 1e300, f64::INFINITY];
        let numbers: Vec<f64> = edges.iter().chain(&large).flat_map(|&n| [n, -n]).collect();
        for &a in &numbers {
            for &b in numbers.iter().filter(|&&b| b != 0.0) {
                let (ours, fmod) = (modulo(a, b, ""), a % b);
                let same = ours.to_bits() == fmod.to_bits() || ours.is_nan() && fmod.is_nan();
                assert!(same, "{a} mod {b} gave {ours}, not {fmod}");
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
