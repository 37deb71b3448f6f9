//! The type of the Hope module `hope_rt::maybe`, which converts to and from `Option`.

use crate::{IntoHope, Lazy, Value, internal as rt};

/// `data maybe alpha == No ++ Yes alpha`
///
/// ```
/// use hope_rt::{FromHope, IntoHope};
///
/// let maybe = Some(3).into_hope();
/// assert_eq!(format!("{maybe:?}"), "Yes 3");
/// assert_eq!(Option::<u8>::from_hope(maybe), Ok(Some(3)));
/// ```
#[derive(Clone)]
pub enum Maybe<A: Value> {
    /// `None`
    No,
    /// `Some`
    Yes(Lazy<A>),
}

rt::data! {
    enum Maybe<A> {
        No = constant(rank = 0, name = "No"),
        Yes(value) = constructor(rank = 1, name = "Yes"),
    }
}

impl<T: IntoHope> IntoHope for Option<T> {
    type Hope = Maybe<T::Hope>;

    fn into_hope(self) -> Self::Hope {
        self.map_or(Maybe::No, |value| Maybe::Yes(value.into_lazy()))
    }
}

impl<T: IntoHope + Clone> IntoHope for &Option<T> {
    type Hope = Maybe<T::Hope>;

    fn into_hope(self) -> Self::Hope {
        self.clone().into_hope()
    }
}

impl<T: IntoHope> From<Option<T>> for Maybe<T::Hope> {
    fn from(option: Option<T>) -> Self {
        option.into_hope()
    }
}

impl<T: IntoHope> From<Option<T>> for Lazy<Maybe<T::Hope>> {
    fn from(option: Option<T>) -> Self {
        option.into_lazy()
    }
}

impl<A: Value> From<Maybe<A>> for Option<A> {
    fn from(maybe: Maybe<A>) -> Self {
        if let Maybe::Yes(value) = maybe { Some(value.into_value()) } else { None }
    }
}
