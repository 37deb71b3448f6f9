//! The type of the Hope module `hope_rt::maybe`, which converts to and from `Option`.

use crate::cell::Tracer;
use crate::compare::Order;
use crate::show::Shape;
use crate::value::{Data, Inline};
use crate::{IntoHope, Lazy, Value};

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

impl<A: Value> Value for Maybe<A> {
    const INLINE: Inline = Inline::Tag;

    #[inline(always)]
    fn to_inline(&self) -> Option<u64> {
        if let Maybe::No = self { Some(0) } else { None }
    }

    #[inline(always)]
    fn from_inline(_: u64) -> Self {
        Maybe::No
    }

    fn compare(&self, other: &Self) -> Order {
        match (self, other) {
            (Maybe::Yes(left), Maybe::Yes(right)) => left.compare(right),
            _ => Order::of(self.to_inline().is_none(), other.to_inline().is_none()),
        }
    }

    fn shape(self) -> Shape {
        match self {
            Maybe::No => Shape::constant("No"),
            Maybe::Yes(value) => Shape::data("Yes", &[1], [value.part()]),
        }
    }

    #[inline(always)]
    fn trace_fields(&self, tracer: &mut Tracer) {
        if let Maybe::Yes(value) = self {
            value.trace(tracer)
        }
    }
}

impl<A: Value> Data for Maybe<A> {
    #[inline(always)]
    fn constant(_: u64) -> &'static Self {
        &Maybe::No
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
