//! The inexact functions.
//!
//! LLVM rewrites them when it sees a constant operand: `pow(8, x)` becomes `exp2(3 * x)`, which has
//! other digits. So it is not shown the operands.

use std::hint::black_box;

macro_rules! opaque {
    ($($name:ident = $method:ident($($operand:ident),+);)*) => {$(
        #[inline]
        pub fn $name($($operand: f64),+) -> f64 {
            f64::$method($(black_box($operand)),+)
        }
    )*};
}

opaque! {
    pow = powf(base, exponent);
    hypot = hypot(x, y);
    atan2 = atan2(y, x);
    exp = exp(x);
    log = ln(x);
    log10 = log10(x);
    sin = sin(x);
    cos = cos(x);
    tan = tan(x);
    asin = asin(x);
    acos = acos(x);
    atan = atan(x);
    sinh = sinh(x);
    cosh = cosh(x);
    tanh = tanh(x);
    asinh = asinh(x);
    acosh = acosh(x);
    atanh = atanh(x);
}
