//! Rust's numbers as a `num` or an `int`, and back. No integer is ever rounded or wrapped.
//!
//! All is `#[inline]`, so that only the conversions that a crate uses are ever compiled.

use std::any::type_name;
use std::convert::TryFrom;
use std::fmt::Display;

use super::collections::unconverted;
use super::{CallArgument, Counterpart};
use crate::error::raise;
use crate::number::{LARGEST_EXACT, number_to_text};
use crate::{Error, FromHope, IntoHope, Lazy, List, ToHope, eval};

/// The float that is `nearest` to an integer of this `size`, if the two are equal.
#[inline]
pub(super) fn exactly(integer: impl Display, size: u128, nearest: f64) -> Result<f64, Error> {
    let digits = u128::BITS.saturating_sub(size.leading_zeros() + size.trailing_zeros());
    if size <= LARGEST_EXACT as u128 || digits <= f64::MANTISSA_DIGITS {
        return Ok(nearest);
    }
    Err(Error::conversion(format_args!(
        "a `num` cannot hold {} exactly, since it is beyond 2^53; declare it as an `int`",
        integer
    )))
}

#[cold]
fn misfit<T>(number: impl Display, fault: &str) -> Result<T, Error> {
    Err(Error::conversion(format_args!("{} {} `{}`", number, fault, type_name::<T>())))
}

const OUT_OF_RANGE: &str = "is out of the range of";

/// A Rust number that may fit the Hope type `H`.
trait Number<H>: Copy {
    fn fit(self) -> Result<H, Error>;
}

/// A list of numbers that are checked now, and converted as they are read.
fn checked_list<H: crate::Value, N: Number<H> + ToHope<H> + 'static>(
    numbers: Vec<N>,
) -> Result<List<H>, Error> {
    numbers.iter().try_for_each(|number| number.fit().map(drop))?;
    Ok(unconverted(numbers))
}

macro_rules! numbers_fit {
    ($($number:ty => $hope:ty: $fit:expr;)*) => {$(
        impl Number<$hope> for $number {
            #[inline]
            fn fit(self) -> Result<$hope, Error> {
                let fit: fn(Self) -> Result<$hope, Error> = $fit;
                fit(self)
            }
        }

        impl ToHope<$hope> for $number {
            #[inline]
            fn try_to_hope(&self) -> Result<Lazy<$hope>, Error> {
                self.fit().map(Lazy::ready)
            }

            #[inline]
            fn slice_to_hope(numbers: &[Self]) -> Result<Lazy<List<$hope>>, Error> {
                Self::vec_to_hope(numbers.to_vec())
            }

            #[inline]
            fn vec_to_hope(numbers: Vec<Self>) -> Result<Lazy<List<$hope>>, Error> {
                checked_list(numbers).map(Lazy::ready)
            }
        }
    )*};
}

/// Each of these is by default a `num`.
macro_rules! numbers_go_in {
    ($($number:ty { $($more:item)* })*) => {$(
        impl IntoHope for $number {
            type Hope = f64;

            #[inline]
            fn into_hope(self) -> f64 {
                self.fit().unwrap_or_else(|error| raise(error))
            }

            #[inline]
            fn vec_into_hope(numbers: Vec<Self>) -> List<f64> {
                checked_list(numbers).unwrap_or_else(|error| raise(error))
            }

            $($more)*
        }

        impl IntoHope for &$number {
            type Hope = f64;

            #[inline]
            fn into_hope(self) -> f64 {
                (*self).into_hope()
            }
        }
    )*};
}

numbers_fit!(f32 => f64: |number| Ok(number.into()); f64 => f64: Ok;);
numbers_go_in!(f32 {} f64 {});

impl Counterpart<f64> for f32 {}

impl From<f32> for Lazy<f64> {
    #[inline]
    fn from(number: f32) -> Self {
        number.into_lazy()
    }
}

impl FromHope<f64> for f32 {
    #[inline]
    fn from_lazy(number: Lazy<f64>) -> Result<f32, Error> {
        let number = number.get();
        let overflows = number.is_finite() && (number as f32).is_infinite();
        if overflows { misfit(number_to_text(number), OUT_OF_RANGE) } else { Ok(number as f32) }
    }
}

/// Each of these converts to and from a `num`.
macro_rules! integers_are_nums {
    ($($integer:ident { $($more:item)* })*) => {$(
        numbers_fit!($integer => f64: |integer| {
            exactly(integer, integer.abs_diff(0) as u128, integer as f64)
        };);
        numbers_go_in!($integer { $($more)* });

        impl From<$integer> for Lazy<f64> {
            #[inline]
            fn from(integer: $integer) -> Self {
                integer.into_lazy()
            }
        }

        impl FromHope<f64> for $integer {
            #[inline]
            fn from_hope(value: impl IntoHope<Hope = f64>) -> Result<Self, Error> {
                match value.as_int() {
                    Some(int) => eval(|| int),
                    None => eval(|| value.into_lazy()),
                }
            }

            #[inline]
            fn from_lazy(number: Lazy<f64>) -> Result<Self, Error> {
                let number = number.get();
                // Both ends are powers of two, or zero, and so exact.
                let fault = if !($integer::MIN as f64..$integer::MAX as f64 + 1.0).contains(&number) {
                    OUT_OF_RANGE
                } else if number.fract() != 0.0 {
                    "is not whole, and so is no"
                } else if number.abs() > LARGEST_EXACT {
                    "is beyond 2^53 and may have been rounded, and so is no"
                } else {
                    return Ok(number as $integer);
                };
                misfit(number_to_text(number), fault)
            }
        }
    )*};
}

/// Each of these converts to and from an `int` too.
macro_rules! integers_are_ints {
    ($($integer:ident)*) => {$(
        integers_are_nums!($integer {});
        numbers_fit!($integer => i64: |integer| {
            let too_large = |_| Error::conversion(format_args!("{} {} `int`", integer, OUT_OF_RANGE));
            i64::try_from(integer).map_err(too_large)
        };);

        impl Counterpart<i64> for $integer {}

        impl CallArgument<i64> for $integer {
            #[inline]
            fn into_call_argument(self) -> Lazy<i64> {
                self.to_hope()
            }
        }

        impl From<$integer> for Lazy<i64> {
            #[inline]
            fn from(integer: $integer) -> Self {
                integer.to_hope()
            }
        }

        impl FromHope<i64> for $integer {
            #[inline]
            fn from_lazy(int: Lazy<i64>) -> Result<Self, Error> {
                let int = int.into_value();
                $integer::try_from(int).or_else(|_| misfit(int, OUT_OF_RANGE))
            }
        }
    )*};
}

integers_are_ints!(i8 i16 i32 i128 isize u8 u16 u32 u64 u128 usize);
integers_are_nums!(i64 {
    #[inline]
    fn as_int(&self) -> Option<i64> {
        Some(*self)
    }
});
numbers_fit!(i64 => i64: Ok;);

/// Each of these is a Hope value itself.
macro_rules! numbers_are_values {
    ($($number:ty)*) => {$(
        impl Counterpart<$number> for $number {}

        impl FromHope<$number> for $number {
            #[inline]
            fn from_lazy(number: Lazy<Self>) -> Result<Self, Error> {
                Ok(number.into_value())
            }
        }
    )*};
}

numbers_are_values!(f64 i64);
