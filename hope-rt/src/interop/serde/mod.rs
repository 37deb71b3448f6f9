//! `#[derive(Serialize, Deserialize)]`.
//!
//! Values take the form that serde's own derive gives the like Rust types. serde recurses, so each
//! level of a value checks its depth, and adds to the stack if that is low.

mod collections;
mod lists;
mod numbers;
mod pairs;
mod records;
mod variants;

use std::marker::PhantomData;

use ::serde::de::{self, DeserializeSeed, Visitor};
use ::serde::ser;
pub use ::serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use self::collections::set_of;
pub use self::variants::Variants;
use super::depth::nested;
use super::maybe::Maybe;
use super::sums::Or;
use crate::erased::Erased;
use crate::{Array, Lazy, List, Pair, Value, catch};

/// Input that is nested more deeply is refused.
const DEEPEST_INPUT: usize = 10_000;

/// Past these limits a value is taken to be endless.
const DEEPEST_OUTPUT: usize = 200_000;
const LONGEST_LIST: usize = 10_000_000;

pub type Written<S> = Result<<S as Serializer>::Ok, <S as Serializer>::Error>;

/// A type that can be written and read. `depth` counts the values around this one.
#[diagnostic::on_unimplemented(
    message = "the Hope type `{Self}` cannot be serialised",
    note = "a `data` needs `#[derive(Serialize, Deserialize)]`, and can hold no function"
)]
pub trait Serial: Value {
    /// The components of a tuple. Any other type is one.
    const WIDTH: usize = 1;

    fn write<S: Serializer>(&self, to: S, depth: usize) -> Written<S>;

    fn read<'de, D: Deserializer<'de>>(from: D, depth: usize) -> Result<Self, D::Error>;

    /// The value of a named field that the input leaves out, if it may.
    fn absent() -> Option<Self> {
        None
    }

    fn write_list<S: Serializer>(list: &List<Self>, to: S, depth: usize) -> Written<S> {
        lists::write(list, to, depth)
    }

    fn read_list<'de, D: Deserializer<'de>>(from: D, depth: usize) -> Result<List<Self>, D::Error> {
        lists::read(from, depth)
    }

    fn write_components<W: Writer>(value: &Lazy<Self>, to: &mut W) -> Result<(), W::Error> {
        to.field(value)
    }

    fn read_components<R: Reader>(from: &mut R) -> Result<Lazy<Self>, R::Error> {
        from.field()
    }
}

/// Takes the fields of a variant or a tuple, in order.
pub trait Writer {
    type Error;

    fn field<T: Serial>(&mut self, value: &Lazy<T>) -> Result<(), Self::Error>;

    fn end(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// Gives the fields of a variant or a tuple, in order.
pub trait Reader {
    type Error;

    fn field<T: Serial>(&mut self) -> Result<Lazy<T>, Self::Error>;

    fn end<T>(&mut self, value: T) -> Result<T, Self::Error> {
        Ok(value)
    }
}

/// A Hope error becomes one of the serialiser's.
pub fn serialize<T: Serial, S: Serializer>(value: &T, to: S) -> Written<S> {
    catch(|| value.write(to, 0)).map_err(ser::Error::custom)?
}

pub fn deserialize<'de, T: Serial, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
    catch(|| T::read(from, 0)).map_err(de::Error::custom)?
}

/// A part of a value at this depth, to be written.
struct Inner<'a, T: Value>(&'a Lazy<T>, usize);

impl<T: Serial> Serialize for Inner<'_, T> {
    fn serialize<S: Serializer>(&self, to: S) -> Written<S> {
        if self.1 >= DEEPEST_OUTPUT {
            let message = format!("the value is endless, or nested over {DEEPEST_OUTPUT} deep");
            return Err(ser::Error::custom(message));
        }
        nested(|| self.0.get().write(to, self.1 + 1))
    }
}

/// A part of a value at this depth, to be read.
struct Seed<T>(usize, PhantomData<T>);

impl<'de, T: Serial> DeserializeSeed<'de> for Seed<T> {
    type Value = Lazy<T>;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<Lazy<T>, D::Error> {
        if self.0 >= DEEPEST_INPUT {
            return Err(de::Error::custom(format!(
                "the input is nested over {DEEPEST_INPUT} deep"
            )));
        }
        nested(|| T::read(from, self.0 + 1)).map(Lazy::ready)
    }
}

macro_rules! scalars {
    ($($scalar:ty { $($more:tt)* })*) => {$(
        impl Serial for $scalar {
            fn write<S: Serializer>(&self, to: S, _: usize) -> Written<S> {
                self.serialize(to)
            }

            fn read<'de, D: Deserializer<'de>>(from: D, _: usize) -> Result<Self, D::Error> {
                Self::deserialize(from)
            }

            $($more)*
        }
    )*};
}

scalars! {
    bool {}
    i64 {}
    char {
        fn write_list<S: Serializer>(text: &List<char>, to: S, _: usize) -> Written<S> {
            lists::length::<_, S>(text)?;
            to.serialize_str(&text.iter().collect::<String>())
        }

        fn read_list<'de, D: Deserializer<'de>>(from: D, _: usize) -> Result<List<char>, D::Error> {
            String::deserialize(from).map(List::from)
        }
    }
}

impl<A: Serial> Serial for Maybe<A> {
    fn write<S: Serializer>(&self, to: S, depth: usize) -> Written<S> {
        match self {
            Maybe::No => to.serialize_none(),
            Maybe::Yes(value) => to.serialize_some(&Inner(value, depth)),
        }
    }

    fn read<'de, D: Deserializer<'de>>(from: D, depth: usize) -> Result<Self, D::Error> {
        from.deserialize_option(Optional(Seed(depth, PhantomData)))
    }

    fn absent() -> Option<Self> {
        Some(Maybe::No)
    }
}

struct Optional<A>(Seed<A>);

impl<'de, A: Serial> Visitor<'de> for Optional<A> {
    type Value = Maybe<A>;

    fn expecting(&self, formatter: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
        formatter.write_str("an optional value")
    }

    fn visit_none<E>(self) -> Result<Maybe<A>, E> {
        Ok(Maybe::No)
    }

    fn visit_unit<E>(self) -> Result<Maybe<A>, E> {
        Ok(Maybe::No)
    }

    fn visit_some<D: Deserializer<'de>>(self, from: D) -> Result<Maybe<A>, D::Error> {
        self.0.deserialize(from).map(Maybe::Yes)
    }
}

const GROWS: &str = "a type that holds itself at ever larger arguments cannot be serialised";

impl Serial for Erased {
    fn write<S: Serializer>(&self, _: S, _: usize) -> Written<S> {
        Err(ser::Error::custom(GROWS))
    }

    fn read<'de, D: Deserializer<'de>>(_: D, _: usize) -> Result<Self, D::Error> {
        Err(de::Error::custom(GROWS))
    }
}

macro_rules! serde_traits {
    ($($name:ident<$($param:ident),*>),*) => {$(
        impl<$($param: Serial),*> Serialize for $name<$($param),*> {
            fn serialize<S: Serializer>(&self, to: S) -> Written<S> {
                serialize(self, to)
            }
        }

        impl<'de, $($param: Serial),*> Deserialize<'de> for $name<$($param),*> {
            fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                deserialize(from)
            }
        }
    )*};
}

serde_traits!(List<A>, Pair<A, B>, Maybe<A>, Or<A, B>, Array<A>);
