//! Rust's numbers as a `num`, and back. No integer is ever rounded, in either direction.

use std::any::type_name;
use std::fmt::Display;

use crate::error::raise;
use crate::number::{LARGEST_EXACT, number_to_text};
use crate::{Error, FromHope, IntoHope, Lazy};

/// The float that is `nearest` to an integer of this `size`, if the two are equal.
#[inline]
pub(super) fn exactly(integer: impl Display, size: u128, nearest: f64) -> Result<f64, Error> {
    let digits = u128::BITS.saturating_sub(size.leading_zeros() + size.trailing_zeros());
    if size <= LARGEST_EXACT as u128 || digits <= f64::MANTISSA_DIGITS {
        return Ok(nearest);
    }
    Err(Error::conversion(format_args!(
        "a `num` cannot hold {} exactly, since it is beyond 2^53; pass it as text, or as an `Opaque`",
        integer
    )))
}

#[cold]
fn misfit<T>(number: f64, fault: &str) -> Result<T, Error> {
    let number = number_to_text(number);
    Err(Error::conversion(format_args!("{} {} `{}`", number, fault, type_name::<T>())))
}

macro_rules! numbers_go_in {
    ($($number:ty: $convert:expr;)*) => {$(
        impl IntoHope for $number {
            type Hope = f64;

            #[inline]
            fn into_hope(self) -> f64 {
                let convert: fn(Self) -> f64 = $convert;
                convert(self)
            }
        }

        impl IntoHope for &$number {
            type Hope = f64;

            #[inline]
            fn into_hope(self) -> f64 {
                (*self).into_hope()
            }
        }

        impl From<$number> for Lazy<f64> {
            fn from(number: $number) -> Self {
                number.into_lazy()
            }
        }
    )*};
}

numbers_go_in!(f32: f64::from;);

impl FromHope<f64> for f32 {
    fn from_lazy(number: Lazy<f64>) -> Result<f32, Error> {
        let number = number.get();
        let overflows = number.is_finite() && (number as f32).is_infinite();
        if overflows { misfit(number, "is out of the range of") } else { Ok(number as f32) }
    }
}

macro_rules! integers {
    ($($integer:ident)*) => {$(
        numbers_go_in!($integer: |integer| {
            let size = integer.abs_diff(0) as u128;
            exactly(integer, size, integer as f64).unwrap_or_else(|error| raise(error))
        };);

        impl FromHope<f64> for $integer {
            #[inline]
            fn from_lazy(number: Lazy<f64>) -> Result<Self, Error> {
                let number = number.get();
                // Both ends are powers of two, or zero, and so exact.
                if !($integer::MIN as f64..$integer::MAX as f64 + 1.0).contains(&number) {
                    misfit(number, "is out of the range of")
                } else if number.fract() != 0.0 {
                    misfit(number, "is not whole, and so is no")
                } else if number.abs() > LARGEST_EXACT {
                    misfit(number, "is beyond 2^53 and may have been rounded, and so is no")
                } else {
                    Ok(number as $integer)
                }
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
