//! A `data` is an enum, whose variants have no field, one, or several.

use std::fmt::{self, Formatter};
use std::marker::PhantomData;

use ::serde::de::{
    DeserializeSeed, EnumAccess, Error, SeqAccess, Unexpected, VariantAccess, Visitor,
};
use ::serde::ser::{SerializeStructVariant, SerializeTupleVariant};

use super::pairs::Sequence;
use super::records::{NamedFields, Record};
use super::{Deserializer, Inner, Or, Reader, Seed, Serial, Serializer, Writer, Written};
use crate::{Lazy, Relation, Value};

/// What generated code says of a `data`.
pub trait Variants: Value {
    const NAME: &'static str;
    const VARIANTS: &'static [&'static str];
    /// The number of fields in each variant.
    const WIDTHS: &'static [usize];

    fn index(&self) -> usize;

    /// The names of a variant's fields, if they have any.
    fn field_names(_index: usize) -> &'static [&'static str] {
        &[]
    }

    fn write_fields<W: Writer>(&self, to: &mut W) -> Result<(), W::Error>;

    fn read_fields<R: Reader>(index: usize, from: &mut R) -> Result<Self, R::Error>;
}

impl<T: Variants> Serial for T {
    fn write<S: Serializer>(&self, to: S, depth: usize) -> Written<S> {
        let index = self.index();
        let (number, name) = (index as u32, T::VARIANTS[index]);
        match T::WIDTHS[index] {
            0 => to.serialize_unit_variant(T::NAME, number, name),
            width if !T::field_names(index).is_empty() => {
                let to = to.serialize_struct_variant(T::NAME, number, name, width)?;
                let mut fields = NamedFields { to, names: T::field_names(index).iter(), depth };
                self.write_fields(&mut fields)?;
                fields.to.end()
            }
            1 => {
                let names = (T::NAME, number, name);
                let mut only = OnlyField { to: Some(to), names, depth, written: None };
                self.write_fields(&mut only)?;
                Ok(only.written.expect("the variant has a field"))
            }
            width => {
                let mut fields =
                    Fields(to.serialize_tuple_variant(T::NAME, number, name, width)?, depth);
                self.write_fields(&mut fields)?;
                fields.0.end()
            }
        }
    }

    fn read<'de, D: Deserializer<'de>>(from: D, depth: usize) -> Result<T, D::Error> {
        from.deserialize_enum(T::NAME, T::VARIANTS, AnyVariant(depth, PhantomData))
    }
}

struct OnlyField<S: Serializer> {
    to: Option<S>,
    names: (&'static str, u32, &'static str),
    depth: usize,
    written: Option<S::Ok>,
}

impl<S: Serializer> Writer for OnlyField<S> {
    type Error = S::Error;

    fn field<T: Serial>(&mut self, value: &Lazy<T>) -> Result<(), S::Error> {
        let (to, (owner, number, name)) = (self.to.take().expect("there is one field"), self.names);
        self.written =
            Some(to.serialize_newtype_variant(owner, number, name, &Inner(value, self.depth))?);
        Ok(())
    }
}

struct Fields<S>(S, usize);

impl<S: SerializeTupleVariant> Writer for Fields<S> {
    type Error = S::Error;

    fn field<T: Serial>(&mut self, value: &Lazy<T>) -> Result<(), S::Error> {
        self.0.serialize_field(&Inner(value, self.1))
    }
}

struct AnyVariant<T>(usize, PhantomData<T>);

impl<'de, T: Variants> Visitor<'de> for AnyVariant<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "enum {}", T::NAME)
    }

    fn visit_enum<E: EnumAccess<'de>>(self, data: E) -> Result<T, E::Error> {
        let (index, variant) = data.variant_seed(Tag(T::VARIANTS))?;
        if let names @ [_, ..] = T::field_names(index) {
            return variant.struct_variant(names, Record { index, depth: self.0, of: PhantomData });
        }
        if T::WIDTHS[index] > 1 {
            return variant.tuple_variant(T::WIDTHS[index], TupleVariant { index, whole: self });
        }
        let mut reader = AtMostOne(Some(variant), self.0, PhantomData);
        let value = T::read_fields(index, &mut reader)?;
        reader.0.map_or(Ok(()), VariantAccess::unit_variant).map(|()| value)
    }
}

/// Reads the name or the number of a variant, and gives its index.
struct Tag(&'static [&'static str]);

impl<'de> DeserializeSeed<'de> for Tag {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<usize, D::Error> {
        from.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Tag {
    type Value = usize;

    fn expecting(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str("the name or the number of a variant")
    }

    fn visit_u64<E: Error>(self, index: u64) -> Result<usize, E> {
        let known = (index < self.0.len() as u64).then_some(index as usize);
        known.ok_or_else(|| E::invalid_value(Unexpected::Unsigned(index), &self))
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<usize, E> {
        self.0
            .iter()
            .position(|known| *known == name)
            .ok_or_else(|| E::unknown_variant(name, self.0))
    }

    fn visit_bytes<E: Error>(self, name: &[u8]) -> Result<usize, E> {
        self.visit_str(&String::from_utf8_lossy(name))
    }
}

struct AtMostOne<'de, V>(Option<V>, usize, PhantomData<&'de ()>);

impl<'de, V: VariantAccess<'de>> Reader for AtMostOne<'de, V> {
    type Error = V::Error;

    fn field<T: Serial>(&mut self) -> Result<Lazy<T>, V::Error> {
        self.0.take().expect("there is one field").newtype_variant_seed(Seed(self.1, PhantomData))
    }
}

struct TupleVariant<T> {
    index: usize,
    whole: AnyVariant<T>,
}

impl<'de, T: Variants> Visitor<'de> for TupleVariant<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let (name, width) = (T::VARIANTS[self.index], T::WIDTHS[self.index]);
        write!(formatter, "the {width} fields of {}::{name}", T::NAME)
    }

    fn visit_seq<Q: SeqAccess<'de>>(self, sequence: Q) -> Result<T, Q::Error> {
        T::read_fields(self.index, &mut Sequence::new(sequence, &self, self.whole.0))
    }
}

impl Variants for Relation {
    const NAME: &'static str = "Relation";
    const VARIANTS: &'static [&'static str] = &["Less", "Equal", "Greater"];
    const WIDTHS: &'static [usize] = &[0; 3];

    fn index(&self) -> usize {
        *self as usize
    }

    fn write_fields<W: Writer>(&self, to: &mut W) -> Result<(), W::Error> {
        to.end()
    }

    fn read_fields<R: Reader>(index: usize, from: &mut R) -> Result<Self, R::Error> {
        from.end([Relation::Less, Relation::Equal, Relation::Greater][index])
    }
}

impl<A: Serial, B: Serial> Variants for Or<A, B> {
    const NAME: &'static str = "Or";
    const VARIANTS: &'static [&'static str] = &["Left", "Right"];
    const WIDTHS: &'static [usize] = &[1, 1];

    fn index(&self) -> usize {
        usize::from(matches!(self, Or::Right(_)))
    }

    fn write_fields<W: Writer>(&self, to: &mut W) -> Result<(), W::Error> {
        match self {
            Or::Left(value) => to.field(value),
            Or::Right(value) => to.field(value),
        }
    }

    fn read_fields<R: Reader>(index: usize, from: &mut R) -> Result<Self, R::Error> {
        if index == 0 { from.field().map(Or::Left) } else { from.field().map(Or::Right) }
    }
}
