//! Rust values at the Hope type that a declaration asks for.

use super::depth::Guarded;
use crate::error::raise;
use crate::{Error, Lazy, List, Value};

/// A Rust value that can be passed where the Hope type `H` is declared.
///
/// It covers what [`IntoHope`](crate::IntoHope) does, and leaves the choice to the declaration:
///
/// | Rust | Hope |
/// | --- | --- |
/// | any integer | `int` or `num`, if that holds it exactly |
/// | a map | `dict`, or a `list` of pairs |
/// | a type under `#[hope_macros::types]`, or described by `#[rust(path)] data` | its `data` |
/// | a reference | what it refers to |
///
/// ```
/// use hope_rt::{Lazy, List, ToHope};
///
/// let ids: Lazy<List<i64>> = [7_u64, 1 << 60].to_hope();
/// assert_eq!(format!("{ids:?}"), "[7, 1152921504606846976]");
/// assert!(ToHope::<i64>::try_to_hope(&u64::MAX).is_err());
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be passed to Hope as `{H}`",
    note = "a struct or an enum crosses if its module has `#[hope_macros::types]`, or if `#[rust(path)] data` describes it"
)]
pub trait ToHope<H: Value> {
    /// The value as Hope has it.
    ///
    /// # Errors
    /// If it does not fit.
    fn try_to_hope(&self) -> Result<Lazy<H>, Error>;

    /// The value as Hope has it. One that does not fit is a Hope error.
    #[inline]
    fn to_hope(&self) -> Lazy<H> {
        self.try_to_hope().unwrap_or_else(|error| raise(error))
    }

    /// A list of such values. A number overrides this, so as to stay packed until it is read.
    #[doc(hidden)]
    #[inline]
    fn slice_to_hope(items: &[Self]) -> Result<Lazy<List<H>>, Error>
    where
        Self: Sized,
    {
        super::collections::try_list_of_slice(items)
    }

    /// Converts the value, and then drops it however deep it is.
    #[doc(hidden)]
    #[inline]
    fn give_to_hope(self) -> Result<Lazy<H>, Error>
    where
        Self: Sized,
    {
        Guarded::consume(self, Self::try_to_hope)
    }

    /// As `slice_to_hope`, for items that are given away. A record overrides this, so as to be
    /// converted as it is read.
    #[doc(hidden)]
    #[inline]
    fn vec_to_hope(items: Vec<Self>) -> Result<Lazy<List<H>>, Error>
    where
        Self: Sized,
    {
        Guarded::consume(items, |items| Self::slice_to_hope(items))
    }

    /// The value, if it is text. Rust can put such keys in order, and they then stay packed.
    #[doc(hidden)]
    #[inline]
    fn text_for_hope(&self) -> Option<&str> {
        None
    }
}

/// A Rust type that `H` stands for in a described type. Each has just one, so rustc can tell that
/// an `Expr<u32>` is an `Expr int`.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be a type's argument in Hope as `{H}`")]
pub trait Counterpart<H> {}

/// An argument as Hope has it. One that does not fit is a Hope error.
#[inline]
pub fn pass<H: Value, T: ToHope<H>>(argument: T) -> Lazy<H> {
    argument.give_to_hope().unwrap_or_else(|error| raise(error))
}

impl<H: Value, T: ToHope<H> + ?Sized> ToHope<H> for &T {
    #[inline]
    fn try_to_hope(&self) -> Result<Lazy<H>, Error> {
        T::try_to_hope(self)
    }
}

impl<H, T: Counterpart<H> + ?Sized> Counterpart<H> for &T {}

impl<H: Value> ToHope<H> for Lazy<H> {
    #[inline]
    fn try_to_hope(&self) -> Result<Lazy<H>, Error> {
        Ok(self.clone())
    }
}

impl<H: Value> Counterpart<H> for Lazy<H> {}
