//! Hope values as ordinary Rust ones.

use super::IntoHope;
use super::maybe::Maybe;
use super::sums::Or;
use crate::cell::returning;
use crate::{Array, Error, Lazy, List, Pair, Value, catch};

/// Calls Hope, evaluates as much of the result as a `T` holds, and converts it.
///
/// ```
/// use hope_rt::{List, eval};
///
/// let squares: Vec<u32> = eval(|| List::lazy((1..4).map(|n| n * n)))?;
/// assert_eq!(squares, [1, 4, 9]);
/// assert!(eval::<u8>(|| 2.5).is_err());
/// # Ok::<(), hope_rt::Error>(())
/// ```
///
/// # Errors
/// If an argument or the result does not fit, or there is a Hope error at any point.
pub fn eval<T>(call: impl Call<T>) -> Result<T, Error> {
    returning(catch(|| call.convert()))?
}

/// A closure with no parameter, whose result converts to a `T`. With the other types out of sight,
/// `eval::<T>` can be written.
#[diagnostic::on_unimplemented(message = "`eval` takes a closure, as in `eval(|| f(x))`")]
pub trait Call<T> {
    fn convert(self) -> Result<T, Error>;
}

impl<F: FnOnce() -> R, R: IntoHope, T: FromHope<R::Hope>> Call<T> for F {
    fn convert(self) -> Result<T, Error> {
        T::from_lazy(self().into_lazy())
    }
}

/// A Rust type that a value of the Hope type `H` can be converted to.
///
/// | Hope | Rust |
/// | --- | --- |
/// | `num` | `f64`, `f32`, or any integer, if the number is whole, in range and not beyond 2^53 |
/// | `list char` | `String` |
/// | `list a` | `Vec` |
/// | a pair | a tuple |
/// | [`maybe a`](crate::maybe), [`a OR b`](crate::sums) | `Option`, `Result` |
/// | any type | itself, or a [`Lazy`] one, which is left unevaluated |
///
/// ```
/// use hope_rt::{FromHope, IntoHope};
///
/// let scores = vec![("Ada", 3.0), ("Alan", 2.5)].into_hope();
/// assert_eq!(Vec::<(String, f32)>::from_hope(&scores)?[1], ("Alan".into(), 2.5));
/// assert!(Vec::<(String, u8)>::from_hope(&scores).is_err());
/// # Ok::<(), hope_rt::Error>(())
/// ```
///
/// A type of your own can join in:
///
/// ```
/// use hope_rt::{Error, FromHope, Lazy, List};
///
/// struct Address(std::net::IpAddr);
///
/// impl FromHope<List<char>> for Address {
///     fn from_lazy(text: Lazy<List<char>>) -> Result<Self, Error> {
///         String::from_lazy(text)?.parse().map(Address).map_err(Error::conversion)
///     }
/// }
///
/// assert!(Address::from_hope("::1")?.0.is_loopback());
/// # Ok::<(), Error>(())
/// ```
#[diagnostic::on_unimplemented(message = "a Hope `{H}` cannot be converted to `{Self}`")]
pub trait FromHope<H: Value>: Sized {
    /// Evaluates as much of the value as `Self` holds, and converts it.
    ///
    /// # Errors
    /// If it does not fit, or a Hope error stops its evaluation. A call that makes the value has
    /// ended before this one begins, so use [`eval`] to get its errors too.
    fn from_hope(value: impl IntoHope<Hope = H>) -> Result<Self, Error> {
        eval(|| value)
    }

    /// What `from_hope` does inside its [`catch`].
    ///
    /// # Errors
    /// If the value does not fit.
    fn from_lazy(value: Lazy<H>) -> Result<Self, Error>;
}

/// `FromHope`, the other way round. rustc cannot choose an `impl` for a type that it has yet to
/// infer, but it can use a bound on a known one, and that is what `Variable` gives it.
#[diagnostic::on_unimplemented(message = "a Hope `{Self}` cannot be converted to `{T}`")]
pub trait ConvertsTo<T>: Value {
    fn convert(value: Lazy<Self>) -> Result<T, Error>;
}

impl<H: Value, T: FromHope<H>> ConvertsTo<T> for H {
    #[inline]
    fn convert(value: Lazy<H>) -> Result<T, Error> {
        T::from_lazy(value)
    }
}

/// A type variable of a `#[rust]` declaration, which a generic Rust function takes as itself.
pub trait Variable: ConvertsTo<Self> {}

impl<T: Value> Variable for T {}

impl Error {
    /// Why a value does not convert, for an `impl` of [`FromHope`].
    pub fn conversion(reason: impl ::std::fmt::Display) -> Error {
        Error::new(&reason.to_string(), "")
    }
}

impl<T: Value> FromHope<T> for T {
    #[inline]
    fn from_lazy(value: Lazy<T>) -> Result<T, Error> {
        Ok(value.into_value())
    }
}

impl<T: Value> FromHope<T> for Lazy<T> {
    #[inline]
    fn from_lazy(value: Lazy<T>) -> Result<Self, Error> {
        Ok(value)
    }
}

impl FromHope<List<char>> for String {
    fn from_lazy(text: Lazy<List<char>>) -> Result<String, Error> {
        Ok(text.into_value().into())
    }
}

impl<A: ConvertsTo<T>, T> FromHope<List<A>> for Vec<T> {
    fn from_lazy(mut list: Lazy<List<A>>) -> Result<Self, Error> {
        let mut items = Vec::new();
        while let List::Cons(head, tail) = list.into_value() {
            items.push(A::convert(head)?);
            list = tail;
        }
        Ok(items)
    }
}

impl<A: ConvertsTo<T>, T> FromHope<Array<A>> for Vec<T> {
    fn from_lazy(array: Lazy<Array<A>>) -> Result<Self, Error> {
        array.into_value().as_slice().iter().cloned().map(A::convert).collect()
    }
}

impl<A: ConvertsTo<T>, T> FromHope<Maybe<A>> for Option<T> {
    fn from_lazy(maybe: Lazy<Maybe<A>>) -> Result<Self, Error> {
        match maybe.into_value() {
            Maybe::No => Ok(None),
            Maybe::Yes(value) => A::convert(value).map(Some),
        }
    }
}

impl<A: ConvertsTo<E>, B: ConvertsTo<T>, T, E> FromHope<Or<A, B>> for Result<T, E> {
    fn from_lazy(either: Lazy<Or<A, B>>) -> Result<Self, Error> {
        match either.into_value() {
            Or::Left(left) => A::convert(left).map(Err),
            Or::Right(right) => B::convert(right).map(Ok),
        }
    }
}

macro_rules! tuples_come_out {
    ($Last:ident $last:ident) => {};
    ($First:ident $first:ident $(, $Rest:ident $rest:ident)+) => {
        #[allow(unused_parens)] // The rest may be a single value.
        impl<Head, Tail, $First, $($Rest),+> FromHope<Pair<Head, Tail>> for ($First, $($Rest),+)
        where
            Head: ConvertsTo<$First>,
            Tail: ConvertsTo<($($Rest),+)>,
        {
            fn from_lazy(pair: Lazy<Pair<Head, Tail>>) -> Result<Self, Error> {
                let Pair(head, tail) = pair.into_value();
                let ($first, ($($rest),+)) = (Head::convert(head)?, Tail::convert(tail)?);
                Ok(($first, $($rest),+))
            }
        }

        tuples_come_out!($($Rest $rest),+);
    };
}

tuples_come_out!(H h, G g, F f, E e, D d, C c, B b, A a);
