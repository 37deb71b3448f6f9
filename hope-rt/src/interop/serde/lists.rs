//! A list is a sequence, and an array is stored as the list of its elements.

use std::fmt::{self, Formatter};
use std::marker::PhantomData;

use ::serde::de::{SeqAccess, Visitor};
use ::serde::ser::{Error, SerializeSeq};

use super::{Deserializer, Inner, LONGEST_LIST, Seed, Serial, Serializer, Written};
use crate::{Array, Lazy, List, Value};

impl<A: Serial> Serial for List<A> {
    fn write<S: Serializer>(&self, to: S, depth: usize) -> Written<S> {
        A::write_list(self, to, depth)
    }

    fn read<'de, D: Deserializer<'de>>(from: D, depth: usize) -> Result<Self, D::Error> {
        A::read_list(from, depth)
    }
}

impl<A: Serial> Serial for Array<A> {
    fn write<S: Serializer>(&self, to: S, depth: usize) -> Written<S> {
        A::write_list(&self.as_slice().iter().collect(), to, depth)
    }

    fn read<'de, D: Deserializer<'de>>(from: D, depth: usize) -> Result<Self, D::Error> {
        A::read_list(from, depth).map(crate::library::array_of)
    }
}

fn elements<A: Value>(list: &List<A>) -> impl Iterator<Item = &Lazy<A>> {
    let mut rest = list;
    ::std::iter::from_fn(move || {
        let List::Cons(head, tail) = rest else { return None };
        rest = tail.force();
        Some(head)
    })
}

pub(super) fn length<A: Value, S: Serializer>(list: &List<A>) -> Result<usize, S::Error> {
    let length = elements(list).take(LONGEST_LIST + 1).count();
    if length > LONGEST_LIST {
        return Err(Error::custom(format!("a list is endless, or over {LONGEST_LIST} long")));
    }
    Ok(length)
}

/// Some formats need the length first.
pub(super) fn write<A: Serial, S: Serializer>(list: &List<A>, to: S, depth: usize) -> Written<S> {
    let mut sequence = to.serialize_seq(Some(length::<A, S>(list)?))?;
    elements(list).try_for_each(|element| sequence.serialize_element(&Inner(element, depth)))?;
    sequence.end()
}

pub(super) fn read<'de, A: Serial, D: Deserializer<'de>>(
    from: D,
    depth: usize,
) -> Result<List<A>, D::Error> {
    from.deserialize_seq(Elements(depth, PhantomData))
}

struct Elements<A>(usize, PhantomData<A>);

impl<'de, A: Serial> Visitor<'de> for Elements<A> {
    type Value = List<A>;

    fn expecting(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list")
    }

    fn visit_seq<Q: SeqAccess<'de>>(self, mut sequence: Q) -> Result<List<A>, Q::Error> {
        let next = || sequence.next_element_seed(Seed::<A>(self.0, PhantomData)).transpose();
        ::std::iter::from_fn(next).collect()
    }
}
