//! Hope values as ordinary Rust ones.

use crate::cell::returning;
use crate::{Error, IntoHope, Lazy, List, Value, catch};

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

impl<F: FnOnce() -> R, R: Results, T: FromHope<R::Hope>> Call<T> for F {
    fn convert(self) -> Result<T, Error> {
        T::from_lazy(self().into_result())
    }
}

/// What calls of Hope give: a value, or a tuple, an array or a `Vec` of them.
#[diagnostic::on_unimplemented(message = "`{Self}` is not the result of a call of Hope")]
pub trait Results {
    type Hope: Value;

    fn into_result(self) -> Lazy<Self::Hope>;
}

impl<H: Value> Results for H {
    type Hope = H;

    fn into_result(self) -> Lazy<H> {
        Lazy::ready(self)
    }
}

impl<H: Value> Results for Lazy<H> {
    type Hope = H;

    fn into_result(self) -> Self {
        self
    }
}

impl<R: Results> Results for Vec<R> {
    type Hope = List<R::Hope>;

    fn into_result(self) -> Lazy<Self::Hope> {
        Lazy::ready(self.into_iter().map(R::into_result).collect())
    }
}

impl<R: Results, const N: usize> Results for [R; N] {
    type Hope = List<R::Hope>;

    fn into_result(self) -> Lazy<Self::Hope> {
        Vec::from(self).into_result()
    }
}

/// A Rust type that a value of the Hope type `H` can be converted to.
///
/// | Hope | Rust |
/// | --- | --- |
/// | `num` | `f64`, `f32`, or any integer, if the number is whole, in range and not beyond 2^53 |
/// | `int` | any integer, if the number is in range |
/// | `list char` | `String`, `Cow<str>`, `Arc<str>` |
/// | `list a` | `Vec`, `VecDeque`, a set, or an array of that length |
/// | `dict`, or a list of pairs | a map |
/// | a pair | a tuple |
/// | [`maybe a`](crate::maybe), [`a OR b`](crate::sums) | `Option`, `Result` |
/// | a `data` for a type that Rust defines | that type |
/// | any type | itself, or a [`Lazy`] one, which is left unevaluated |
///
/// Each may also be in a `Box`, an `Rc` or an `Arc`.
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
        eval(|| value.into_lazy())
    }

    /// What `from_hope` does inside its [`catch`].
    ///
    /// # Errors
    /// If the value does not fit.
    fn from_lazy(value: Lazy<H>) -> Result<Self, Error>;
}

/// `FromHope`, the other way round. rustc cannot choose an `impl` for a type that it has yet to
/// infer, but it can use a bound on a known one, and that is what `calls::Variable` gives it.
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

impl Error {
    /// Why a value does not convert, for an `impl` of [`FromHope`].
    pub fn conversion(reason: impl ::std::fmt::Display) -> Error {
        Error::new(&reason.to_string(), "")
    }
}

impl<T: Value> FromHope<T> for Lazy<T> {
    #[inline]
    fn from_lazy(value: Lazy<T>) -> Result<Self, Error> {
        Ok(value)
    }
}
