//! Rust values into Hope, and Hope values out.

#[doc(hidden)]
pub mod calls;
mod derived;
pub mod dict;
mod from_hope;
mod functions;
mod lists;
pub mod maybe;
mod numbers;
mod opaque;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub mod serde;
pub mod sums;
#[cfg(test)]
mod tests;
mod traits;
mod tuples;

pub use self::derived::{hash, ordering};
pub use self::from_hope::{FromHope, Variable, eval};
pub use self::functions::IntoFunc;
pub use self::lists::Iter;
pub use self::opaque::Opaque;
pub use self::traits::debug;

use self::dict::Dict;
use self::maybe::Maybe;
use self::sums::Or;
use crate::{Array, Func, Lazy, List, Pair, Value};

/// A Rust value that can be an argument of a Hope function.
///
/// | Rust | Hope |
/// | --- | --- |
/// | any integer or float | `num`. An integer that an `f64` cannot hold exactly is a Hope error |
/// | `&str`, `String` | `list char` |
/// | `Vec`, array, slice | `list` |
/// | a range, or [`List::lazy`] of any iterator | `list`, taken as it is needed |
/// | tuple | pair |
/// | `Option`, `Result` | [`maybe`], [`OR`](sums) |
/// | any [`Value`], a [`Lazy`] one, or a reference to either | itself |
///
/// ```
/// use hope_rt::IntoHope;
///
/// let scores = vec![("Ada", 3), ("Alan", 2)].into_hope();
/// assert_eq!(format!("{scores:?}"), r#"[("Ada", 3), ("Alan", 2)]"#);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be passed to Hope",
    note = "an iterator goes in as `hope_rt::List::lazy(..)`, a closure as `hope_rt::Func::new(..)`, and any other value as `hope_rt::Opaque::new(..)`"
)]
pub trait IntoHope: Sized {
    /// The Hope type that the value becomes.
    type Hope: Value;

    /// The value as Hope has it.
    fn into_hope(self) -> Self::Hope;

    /// The value as a field or a lazy argument. What is unevaluated stays so.
    #[inline]
    fn into_lazy(self) -> Lazy<Self::Hope> {
        Lazy::ready(self.into_hope())
    }
}

impl<T: Value> IntoHope for T {
    type Hope = T;

    #[inline]
    fn into_hope(self) -> T {
        self
    }
}

impl<T: Value> IntoHope for Lazy<T> {
    type Hope = T;

    #[inline]
    fn into_hope(self) -> T {
        self.into_value()
    }

    #[inline]
    fn into_lazy(self) -> Self {
        self
    }
}

impl<T: Value> IntoHope for &Lazy<T> {
    type Hope = T;

    #[inline]
    fn into_hope(self) -> T {
        self.get()
    }

    #[inline]
    fn into_lazy(self) -> Lazy<T> {
        self.clone()
    }
}

impl<T: Value> From<T> for Lazy<T> {
    fn from(value: T) -> Self {
        Lazy::ready(value)
    }
}

macro_rules! references_go_in {
    ($($name:ident $(<$($param:ident),*>)?),*) => {$(
        impl$(<$($param: Value),*>)? IntoHope for &$name$(<$($param),*>)? {
            type Hope = $name$(<$($param),*>)?;

            #[inline]
            fn into_hope(self) -> Self::Hope {
                Clone::clone(self)
            }
        }
    )*};
}

references_go_in!(f64, char, bool, List<A>, Pair<A, B>, Func<A, B>, Maybe<A>, Or<A, B>, Dict<K, V>, Array<A>);
