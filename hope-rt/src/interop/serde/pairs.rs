//! A pair is a tuple, and so is `a # b # c`, though that is a pair in a pair.

use std::fmt::{self, Formatter};
use std::marker::PhantomData;

use ::serde::de::{Error, SeqAccess, Visitor};
use ::serde::ser::SerializeTuple;

use super::{Deserializer, Inner, Reader, Seed, Serial, Serializer, Writer, Written};
use crate::{Lazy, Pair};

impl<A: Serial, B: Serial> Serial for Pair<A, B> {
    const WIDTH: usize = 1 + B::WIDTH;

    fn write<S: Serializer>(&self, to: S, depth: usize) -> Written<S> {
        let mut tuple = Components(to.serialize_tuple(Self::WIDTH)?, depth);
        Self::write_components(&Lazy::ready(self.clone()), &mut tuple)?;
        tuple.0.end()
    }

    fn read<'de, D: Deserializer<'de>>(from: D, depth: usize) -> Result<Self, D::Error> {
        from.deserialize_tuple(Self::WIDTH, Tuple(depth, PhantomData))
    }

    fn write_components<W: Writer>(pair: &Lazy<Self>, to: &mut W) -> Result<(), W::Error> {
        let Pair(first, rest) = pair.force();
        to.field(first)?;
        B::write_components(rest, to)
    }

    fn read_components<R: Reader>(from: &mut R) -> Result<Lazy<Self>, R::Error> {
        Ok(Lazy::ready(Pair(from.field()?, B::read_components(from)?)))
    }
}

struct Components<S>(S, usize);

impl<S: SerializeTuple> Writer for Components<S> {
    type Error = S::Error;

    fn field<T: Serial>(&mut self, value: &Lazy<T>) -> Result<(), S::Error> {
        self.0.serialize_element(&Inner(value, self.1))
    }
}

struct Tuple<T>(usize, PhantomData<T>);

impl<'de, T: Serial> Visitor<'de> for Tuple<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "a tuple of {} values", T::WIDTH)
    }

    fn visit_seq<Q: SeqAccess<'de>>(self, sequence: Q) -> Result<T, Q::Error> {
        T::read_components(&mut Sequence::new(sequence, &self, self.0)).map(Lazy::into_value)
    }
}

/// Reads fields from a sequence that must have them all.
pub(super) struct Sequence<'a, 'de, Q> {
    sequence: Q,
    expected: &'a dyn ::serde::de::Expected,
    depth: usize,
    read: usize,
    input: PhantomData<&'de ()>,
}

impl<'a, Q> Sequence<'a, '_, Q> {
    pub fn new(sequence: Q, expected: &'a dyn ::serde::de::Expected, depth: usize) -> Self {
        Sequence { sequence, expected, depth, read: 0, input: PhantomData }
    }
}

impl<'de, Q: SeqAccess<'de>> Reader for Sequence<'_, 'de, Q> {
    type Error = Q::Error;

    fn field<T: Serial>(&mut self) -> Result<Lazy<T>, Q::Error> {
        let field = self.sequence.next_element_seed(Seed(self.depth, PhantomData))?;
        self.read += 1;
        field.ok_or_else(|| Error::invalid_length(self.read - 1, self.expected))
    }
}
