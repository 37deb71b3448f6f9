//! The error function and its complement.
//!
//! Hope prints 15 digits, so nearly every bit shows. Both are therefore summed at twice the usual
//! precision and rounded once: by Taylor's series near 0, and by Laplace's continued fraction in
//! the tails.

use std::f64::consts::FRAC_2_SQRT_PI;

const TWO_OVER_ROOT_PI: Wide = Wide(FRAC_2_SQRT_PI, 1.533_545_961_316_588e-17);
const TAILS_START: f64 = 3.0;
/// From here on `erfc` is below the least positive number.
const TAILS_END: f64 = 28.0;

/// The error function.
pub fn erf(x: f64) -> f64 {
    if x.abs() >= TAILS_START { (1.0 - tail(x.abs())).copysign(x) } else { series(x).0.copysign(x) }
}

/// `1 - erf(x)`, without the loss of digits.
pub fn erfc(x: f64) -> f64 {
    if x >= TAILS_START {
        tail(x)
    } else if x <= -TAILS_START {
        2.0 - tail(-x)
    } else {
        series(-x).plus(Wide(1.0, 0.0)).0
    }
}

fn series(x: f64) -> Wide {
    let minus_square = Wide(-x, 0.0).times(Wide(x, 0.0));
    let (mut power, mut sum, mut n) = (Wide(x, 0.0), Wide(x, 0.0), 1.0);
    while power.0.abs() > 1e-26 * sum.0.abs() {
        power = power.times(minus_square).over(Wide(n, 0.0));
        sum = sum.plus(power.over(Wide(2.0 * n + 1.0, 0.0)));
        n += 1.0;
    }
    sum.times(TWO_OVER_ROOT_PI)
}

fn tail(x: f64) -> f64 {
    if x > TAILS_END {
        return 0.0;
    }
    let wide = Wide(x, 0.0);
    let deepen = |below, n| wide.plus(Wide(f64::from(n) / 2.0, 0.0).over(below));
    let fraction = (1..=60).rfold(wide, deepen);
    let square = wide.times(wide);
    let bell = (-square.0).exp();
    Wide(bell, -bell * square.1).times(TWO_OVER_ROOT_PI.over(fraction.plus(fraction))).0
}

/// The exact sum of a number and a much smaller correction.
#[derive(Clone, Copy)]
struct Wide(f64, f64);

impl Wide {
    fn sum(a: f64, b: f64) -> Wide {
        let sum = a + b;
        let from_b = sum - a;
        Wide(sum, (a - (sum - from_b)) + (b - from_b))
    }

    fn plus(self, other: Wide) -> Wide {
        let Wide(sum, error) = Wide::sum(self.0, other.0);
        Wide::sum(sum, error + self.1 + other.1)
    }

    fn times(self, other: Wide) -> Wide {
        let product = self.0 * other.0;
        let error = self.0.mul_add(other.0, -product);
        Wide::sum(product, error + self.0 * other.1 + self.1 * other.0)
    }

    fn over(self, other: Wide) -> Wide {
        let quotient = self.0 / other.0;
        let remainder = self.plus(other.times(Wide(-quotient, 0.0)));
        Wide::sum(quotient, remainder.0 / other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::super::number_to_text;
    use super::*;

    #[test]
    fn all_printed_digits_agree_with_the_c_library() {
        for (x, of_erf, of_erfc) in [
            (-0.0, "-0", "1"),
            (1e-20, "1.12837916709551e-20", "1"),
            (0.5, "0.520499877813047", "0.479500122186953"),
            (1.0, "0.842700792949715", "0.157299207050285"),
            (-1.5, "-0.966105146475311", "1.96610514647531"),
            (2.9, "0.999958902121901", "4.10978780994589e-05"),
            (3.0, "0.999977909503001", "2.20904969985854e-05"),
            (-3.5, "-0.999999256901628", "1.99999925690163"),
            (4.5, "0.999999999803384", "1.96616044154289e-10"),
            (10.0, "1", "2.08848758376254e-45"),
            (26.0, "1", "5.66319240885614e-296"),
            (30.0, "1", "0"),
            (f64::INFINITY, "1", "0"),
            (f64::NAN, "nan", "nan"),
        ] {
            assert_eq!([erf(x), erfc(x)].map(number_to_text), [of_erf, of_erfc], "{x}");
        }
    }
}
