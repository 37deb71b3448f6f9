//! A constructor with named fields is a struct variant, whose fields may come in any order.
//!
//! A `Reader` is asked for the fields in the order of the definition. So one pass learns how to read
//! each, the input is then read into boxes, and a second pass hands those out.

use std::any::Any;
use std::fmt::{self, Formatter};
use std::marker::PhantomData;
use std::{slice, vec};

use ::serde::de::{DeserializeSeed, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use ::serde::ser::SerializeStructVariant;

use super::pairs::Sequence;
use super::{Deserializer, Inner, Reader, Seed, Serial, Variants, Writer};
use crate::Lazy;

/// Writes each field under the next name.
pub(super) struct NamedFields<S> {
    pub to: S,
    pub names: slice::Iter<'static, &'static str>,
    pub depth: usize,
}

impl<S: SerializeStructVariant> Writer for NamedFields<S> {
    type Error = S::Error;

    fn field<T: Serial>(&mut self, value: &Lazy<T>) -> Result<(), S::Error> {
        let name = self.names.next().expect("each field has a name");
        self.to.serialize_field(name, &Inner(value, self.depth))
    }
}

/// Reads the variant of `T` at some index.
pub(super) struct Record<T> {
    pub index: usize,
    pub depth: usize,
    pub of: PhantomData<T>,
}

impl<'de, T: Variants> Visitor<'de> for Record<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "the fields of {}::{}", T::NAME, T::VARIANTS[self.index])
    }

    fn visit_seq<Q: SeqAccess<'de>>(self, sequence: Q) -> Result<T, Q::Error> {
        T::read_fields(self.index, &mut Sequence::new(sequence, &self, self.depth))
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<T, M::Error> {
        let (names, mut survey) = (T::field_names(self.index), Survey::<M>(Vec::new()));
        T::read_fields(self.index, &mut survey)?;
        let mut values: Vec<Option<Box<dyn Any>>> = names.iter().map(|_| None).collect();
        while let Some(key) = map.next_key_seed(Key(names))? {
            match key {
                None => drop(map.next_value::<IgnoredAny>()?),
                Some(at) if values[at].is_some() => return Err(Error::duplicate_field(names[at])),
                Some(at) => values[at] = Some(survey.0[at](&mut map, self.depth)?),
            }
        }
        let mut found =
            Found { values: values.into_iter(), names: names.iter(), error: PhantomData };
        T::read_fields(self.index, &mut found)
    }
}

/// Reads a map's next value as one field's `Lazy`, at some depth.
type ReadValue<'de, M> = fn(&mut M, usize) -> Result<Box<dyn Any>, <M as MapAccess<'de>>::Error>;

/// Notes how to read each field, and gives stand-ins that nothing evaluates.
struct Survey<'de, M: MapAccess<'de>>(Vec<ReadValue<'de, M>>);

impl<'de, M: MapAccess<'de>> Reader for Survey<'de, M> {
    type Error = M::Error;

    fn field<T: Serial>(&mut self) -> Result<Lazy<T>, M::Error> {
        self.0.push(|map, depth| Ok(Box::new(map.next_value_seed(Seed::<T>(depth, PhantomData))?)));
        Ok(Lazy::new(|| unreachable!()))
    }
}

/// Hands out the values that a map had.
struct Found<E> {
    values: vec::IntoIter<Option<Box<dyn Any>>>,
    names: slice::Iter<'static, &'static str>,
    error: PhantomData<E>,
}

impl<E: Error> Reader for Found<E> {
    type Error = E;

    fn field<T: Serial>(&mut self) -> Result<Lazy<T>, E> {
        let name = self.names.next().expect("each field has a name");
        match self.values.next().flatten() {
            Some(value) => Ok(*value.downcast().expect("both passes ask for the same types")),
            None => T::absent().map(Lazy::ready).ok_or_else(|| E::missing_field(name)),
        }
    }
}

/// Reads the name or the number of a field, and gives its position if there is such a field.
struct Key(&'static [&'static str]);

impl<'de> DeserializeSeed<'de> for Key {
    type Value = Option<usize>;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<Option<usize>, D::Error> {
        from.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Key {
    type Value = Option<usize>;

    fn expecting(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str("the name or the number of a field")
    }

    fn visit_u64<E>(self, position: u64) -> Result<Option<usize>, E> {
        Ok((position < self.0.len() as u64).then_some(position as usize))
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Option<usize>, E> {
        self.visit_bytes(name.as_bytes())
    }

    fn visit_bytes<E>(self, name: &[u8]) -> Result<Option<usize>, E> {
        Ok(self.0.iter().position(|known| known.as_bytes() == name))
    }
}
