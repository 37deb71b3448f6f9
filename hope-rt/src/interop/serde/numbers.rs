//! A `num` is a float. An integer is read only if that can hold it.

use std::fmt::{self, Formatter};

use ::serde::de::{Error, Visitor};

use super::{Deserializer, Serial, Serializer, Written};
use crate::interop::numbers::exactly;

impl Serial for f64 {
    fn write<S: Serializer>(&self, to: S, _: usize) -> Written<S> {
        to.serialize_f64(*self)
    }

    fn read<'de, D: Deserializer<'de>>(from: D, _: usize) -> Result<Self, D::Error> {
        from.deserialize_f64(Number)
    }
}

struct Number;

macro_rules! visit_integers {
    ($($visit:ident($integer:ty))*) => {$(
        fn $visit<E: Error>(self, integer: $integer) -> Result<f64, E> {
            exactly(integer, integer.abs_diff(0).into(), integer as f64).map_err(E::custom)
        }
    )*};
}

impl Visitor<'_> for Number {
    type Value = f64;

    fn expecting(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str("a number")
    }

    fn visit_f64<E>(self, number: f64) -> Result<f64, E> {
        Ok(number)
    }

    visit_integers!(visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_u128(u128));
}
