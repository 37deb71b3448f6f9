//! The fields of a Rust type that a `data` describes, as generated code converts them.

pub use super::collections::unconverted;
use super::depth::Guarded;
use super::from_hope::ConvertsTo;
use crate::{Error, Lazy, Opaque, ToHope, Value};

/// A field's Hope value. `field` is as in ``field `since` of `Tier::Gold` ``.
#[inline]
pub fn to_field<H: Value, T: ToHope<H>>(value: &T, field: &str) -> Result<Lazy<H>, Error> {
    value.try_to_hope().map_err(|error| error.in_field(field))
}

/// A field's Rust value.
#[inline]
pub fn from_field<H: ConvertsTo<T>, T>(value: Lazy<H>, field: &str) -> Result<T, Error> {
    H::convert(value).map_err(|error| error.in_field(field))
}

/// As `from_field`, for a value that may be deep, which a later field's failure would have to drop.
#[inline]
pub fn from_deep_field<H: ConvertsTo<T>, T>(
    value: Lazy<H>,
    field: &str,
) -> Result<Guarded<T>, Error> {
    Guarded::make(|| from_field(value, field))
}

/// The Hope value of a field that Hope cannot look into.
#[inline]
pub fn to_opaque_field<T: Clone + 'static>(value: &T) -> Lazy<Opaque<T>> {
    Lazy::ready(Opaque::new(value.clone()))
}

/// The Rust value of a field that Hope cannot look into.
#[inline]
pub fn from_opaque_field<T: Clone + 'static>(value: Lazy<Opaque<T>>) -> T {
    Opaque::unwrap_or_clone(value.into_value())
}
