//! Rust values at the Hope type that each has by default.

use super::{Dict, Maybe, Or};
use crate::compare::Order;
use crate::erased::Erased;
use crate::scalar::Unsettled;
use crate::{Array, Func, Lazy, List, Opaque, Pair, Relation, Value};

/// A Rust value that can be an argument of a Hope function. Where that declares an `int`, a `dict`
/// or a type that Rust defines, the trait is [`ToHope`](crate::ToHope).
///
/// | Rust | Hope |
/// | --- | --- |
/// | any integer or float | `num`. An integer that an `f64` cannot hold exactly is a Hope error |
/// | `&str`, `String`, `Cow<str>`, `Arc<str>` | `list char` |
/// | `Vec`, array, slice, `VecDeque`, a set | `list` |
/// | a map | a `list` of pairs |
/// | a range, or [`List::lazy`] of any iterator | `list`, taken as it is needed |
/// | tuple | pair |
/// | `Option`, `Result` | [`maybe`](crate::maybe), [`OR`](crate::sums) |
/// | `Box`, `Rc`, `Arc` | what it holds |
/// | any other [`Value`], a [`Lazy`] one, or a reference to either | itself |
///
/// ```
/// use hope_rt::IntoHope;
///
/// let scores = vec![("Ada", 3), ("Alan", 2)].into_hope();
/// assert_eq!(format!("{scores:?}"), r#"[("Ada", 3), ("Alan", 2)]"#);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be passed to Hope",
    note = "an iterator goes in as `hope_rt::List::lazy(..)`, a closure as `hope_rt::Func::new(..)`, a generic Hope value as `hope_rt::Lazy::ready(..)`, and any other value as `hope_rt::Opaque::new(..)`"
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

    /// A list of such values. A number overrides this, so as to stay packed until it is read.
    #[doc(hidden)]
    fn vec_into_hope(items: Vec<Self>) -> List<Self::Hope> {
        super::collections::list_of(items)
    }

    /// The value, if it is an `i64`, which may be an `int` that Hope has returned.
    #[doc(hidden)]
    #[inline]
    fn as_int(&self) -> Option<i64> {
        None
    }
}

/// An [`IntoHope`] type whose Hope type is `H`, or else `H` itself. So an `i64` is a `num` or an
/// `int` as the context requires, and generic code can pass any [`Value`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be passed to Hope as `{H}`",
    note = "`hope_rt::ToHope::to_hope` converts to an `int`, a `dict` or a type that Rust defines"
)]
pub trait Argument<H: Value>: Sized {
    /// The value as Hope has it.
    fn into_argument(self) -> H;

    /// The value as a field or a lazy argument.
    fn into_lazy_argument(self) -> Lazy<H>;
}

impl<T: IntoHope> Argument<T::Hope> for T {
    #[inline]
    fn into_argument(self) -> T::Hope {
        self.into_hope()
    }

    #[inline]
    fn into_lazy_argument(self) -> Lazy<T::Hope> {
        self.into_lazy()
    }
}

impl Argument<i64> for i64 {
    #[inline]
    fn into_argument(self) -> i64 {
        self
    }

    #[inline]
    fn into_lazy_argument(self) -> Lazy<i64> {
        Lazy::ready(self)
    }
}

/// An [`Argument`], or any integer for an `int`. It serves where `H` is known, and so is never in doubt.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be passed to Hope as `{H}`")]
pub trait CallArgument<H: Value> {
    fn into_call_argument(self) -> Lazy<H>;
}

impl<H: Value, T: Argument<H>> CallArgument<H> for T {
    #[inline]
    fn into_call_argument(self) -> Lazy<H> {
        self.into_lazy_argument()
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

converts_to_itself! {
    [] char, [] bool, [] Relation, [] (), [] Unsettled, [] Erased, [] Order,
    [T: 'static] Opaque<T>,
    [A: Value] List<A>,
    [A: Value, B: Value] Pair<A, B>,
    [A: Value, B: Value] Func<A, B>,
    [K: Value, V: Value] Dict<K, V>,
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

references_go_in!(char, bool, List<A>, Pair<A, B>, Func<A, B>, Maybe<A>, Or<A, B>, Dict<K, V>, Array<A>);
