//! Rust values into Hope, and Hope values out.

mod lists;
mod traits;

pub use self::lists::Iter;
pub use self::traits::debug;

use crate::{Func, Lazy, List, Pair, Value};

/// A Rust value that can be an argument of a Hope function.
///
/// | Rust | Hope |
/// | --- | --- |
/// | any integer or float | `num` |
/// | `&str`, `String` | `list char` |
/// | `Vec`, array | `list` |
/// | tuple | pair |
/// | any [`Value`], or a [`Lazy`] one | itself |
pub trait IntoHope: Sized {
    /// The Hope type that it becomes.
    type Hope: Value;

    /// Converts it.
    fn into_hope(self) -> Self::Hope;

    /// Converts it, leaving unevaluated what is so.
    #[inline]
    fn into_lazy(self) -> Lazy<Self::Hope> {
        Lazy::ready(self.into_hope())
    }
}

/// A Rust closure or a [`Func`], as an argument of a Hope function.
pub trait IntoFunc<A: Value, B: Value> {
    /// Converts it.
    fn into_func(self) -> Func<A, B>;
}

impl<A: Value, B: Value> IntoFunc<A, B> for Func<A, B> {
    fn into_func(self) -> Self {
        self
    }
}

impl<A: Value, R: IntoHope, F: Fn(A) -> R + 'static> IntoFunc<A, R::Hope> for F {
    fn into_func(self) -> Func<A, R::Hope> {
        Func::new(self)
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

impl<T: Value> From<T> for Lazy<T> {
    fn from(value: T) -> Self {
        Lazy::ready(value)
    }
}

macro_rules! numbers_go_in {
    ($($number:ty)*) => {$(
        impl IntoHope for $number {
            type Hope = f64;

            #[inline]
            fn into_hope(self) -> f64 {
                self as f64
            }
        }
    )*};
}

numbers_go_in!(f32 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl IntoHope for &str {
    type Hope = List<char>;

    fn into_hope(self) -> List<char> {
        self.chars().collect()
    }
}

impl IntoHope for String {
    type Hope = List<char>;

    fn into_hope(self) -> List<char> {
        self.as_str().into_hope()
    }
}

impl<T: IntoHope> IntoHope for Vec<T> {
    type Hope = List<T::Hope>;

    fn into_hope(self) -> Self::Hope {
        self.into_iter().collect()
    }
}

impl<T: IntoHope, const N: usize> IntoHope for [T; N] {
    type Hope = List<T::Hope>;

    fn into_hope(self) -> Self::Hope {
        IntoIterator::into_iter(self).collect()
    }
}

impl<A: IntoHope, B: IntoHope> IntoHope for (A, B) {
    type Hope = Pair<A::Hope, B::Hope>;

    fn into_hope(self) -> Self::Hope {
        Pair(self.0.into_lazy(), self.1.into_lazy())
    }
}

impl<A: IntoHope, B: IntoHope> From<(A, B)> for Pair<A::Hope, B::Hope> {
    fn from(tuple: (A, B)) -> Self {
        tuple.into_hope()
    }
}

impl<A: Value, B: Value> From<Pair<A, B>> for (A, B) {
    fn from(pair: Pair<A, B>) -> Self {
        (pair.0.into_value(), pair.1.into_value())
    }
}
