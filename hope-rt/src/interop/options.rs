//! `Option` and `Result` where `maybe` and `OR` are declared.

use super::from_hope::ConvertsTo;
use super::{Counterpart, Maybe, Or};
use crate::{Error, FromHope, Lazy, ToHope, Value};

impl<A: Value, T: ToHope<A>> ToHope<Maybe<A>> for Option<T> {
    #[inline]
    fn try_to_hope(&self) -> Result<Lazy<Maybe<A>>, Error> {
        Ok(Lazy::ready(match self {
            None => Maybe::No,
            Some(value) => Maybe::Yes(value.try_to_hope()?),
        }))
    }
}

impl<A: Value, T: Counterpart<A>> Counterpart<Maybe<A>> for Option<T> {}

impl<A: ConvertsTo<T>, T> FromHope<Maybe<A>> for Option<T> {
    #[inline]
    fn from_lazy(maybe: Lazy<Maybe<A>>) -> Result<Self, Error> {
        match maybe.into_value() {
            Maybe::No => Ok(None),
            Maybe::Yes(value) => A::convert(value).map(Some),
        }
    }
}

impl<A: Value, B: Value, T: ToHope<B>, E: ToHope<A>> ToHope<Or<A, B>> for Result<T, E> {
    fn try_to_hope(&self) -> Result<Lazy<Or<A, B>>, Error> {
        Ok(Lazy::ready(match self {
            Err(error) => Or::Left(error.try_to_hope()?),
            Ok(value) => Or::Right(value.try_to_hope()?),
        }))
    }
}

impl<A: Value, B: Value, T: Counterpart<B>, E: Counterpart<A>> Counterpart<Or<A, B>>
    for Result<T, E>
{
}

impl<A: ConvertsTo<E>, B: ConvertsTo<T>, T, E> FromHope<Or<A, B>> for Result<T, E> {
    fn from_lazy(either: Lazy<Or<A, B>>) -> Result<Self, Error> {
        match either.into_value() {
            Or::Left(left) => A::convert(left).map(Err),
            Or::Right(right) => B::convert(right).map(Ok),
        }
    }
}
