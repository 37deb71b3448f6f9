//! Rust's sequences and sets as lists.
//!
//! The cells of a long list are made only as Hope reads it. Numbers, and the records of a `Vec` that
//! is given away, wait for that as they are. Other items may borrow, and so are converted at once.

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::convert::TryInto;
use std::hash::{BuildHasher, Hash};
use std::ops::{Range, RangeFrom, RangeInclusive};
use std::rc::Rc;
use std::sync::Arc;
use std::{array, vec};

use super::Counterpart;
use super::depth::{Guarded, nested};
use super::from_hope::ConvertsTo;
use crate::cell::Tracer;
use crate::error::callback;
use crate::list::CHUNK;
use crate::value::Captures;
use crate::{Array, Error, FromHope, IntoHope, Lazy, List, ToHope, Value};

/// An item that waits for its cell of a list of `A`.
pub(super) trait Waiting<A: Value>: 'static {
    fn into_element(self) -> Lazy<A>;

    /// Shows the cycle collector the Hope values among some items.
    fn trace_all(_items: &[Self], _tracer: &mut Tracer)
    where
        Self: Sized,
    {
    }
}

impl<A: Value> Waiting<A> for Lazy<A> {
    #[inline]
    fn into_element(self) -> Self {
        self
    }

    fn trace_all(items: &[Self], tracer: &mut Tracer) {
        items.iter().for_each(|item| item.trace(tracer))
    }
}

/// A Rust value that is converted when its cell is made. Rust's own `drop` must be able to free it.
struct Unconverted<T>(T);

impl<A: Value, T: ToHope<A> + 'static> Waiting<A> for Unconverted<T> {
    #[inline]
    fn into_element(self) -> Lazy<A> {
        self.0.to_hope()
    }
}

/// A list whose items are converted, and dropped, a few at a time as it is read.
#[inline]
pub fn unconverted<A: Value, T: ToHope<A> + 'static>(items: Vec<T>) -> List<A> {
    unread(items.into_iter().map(Unconverted).collect())
}

/// The items of a list that Hope has yet to read.
struct Unread<T, A>(vec::IntoIter<T>, ::std::marker::PhantomData<A>);

impl<A: Value, T: Waiting<A>> Captures for Unread<T, A> {
    fn trace(&self, tracer: &mut Tracer) {
        T::trace_all(self.0.as_slice(), tracer)
    }
}

/// A list whose cells are made a few at a time, as they are read.
pub(super) fn unread<A: Value, T: Waiting<A>>(items: Vec<T>) -> List<A> {
    read_on(items.into_iter())
}

fn read_on<A: Value, T: Waiting<A>>(mut items: vec::IntoIter<T>) -> List<A> {
    if items.len() <= CHUNK {
        let cons = |tail, item: T| Lazy::ready(List::Cons(item.into_element(), tail));
        return items.rfold(Lazy::ready(List::Nil), cons).into_value();
    }
    let now: [_; CHUNK] = array::from_fn(|_| items.next().expect("there are more").into_element());
    let later = Unread::<T, A>(items, ::std::marker::PhantomData);
    List::prepend(now, Lazy::thunk(later, |later| callback(|| read_on(later.0))))
}

pub(super) fn list_of<T: IntoHope>(items: impl IntoIterator<Item = T>) -> List<T::Hope> {
    unread(nested(|| items.into_iter().map(T::into_lazy).collect::<Vec<_>>()))
}

pub(super) fn try_list_of<A: Value>(
    items: impl IntoIterator<Item: ToHope<A>>,
) -> Result<Lazy<List<A>>, Error> {
    nested(|| {
        let items = items.into_iter();
        let mut elements = Vec::with_capacity(items.size_hint().0);
        for item in items {
            elements.push(item.try_to_hope()?);
        }
        Ok(Lazy::ready(unread(elements)))
    })
}

/// A short slice needs no vector in between.
#[inline]
pub(super) fn try_list_of_slice<A: Value, T: ToHope<A>>(
    items: &[T],
) -> Result<Lazy<List<A>>, Error> {
    if items.len() > CHUNK {
        return try_list_of(items);
    }
    let cons = |tail, item: &T| Ok(Lazy::ready(List::Cons(item.try_to_hope()?, tail)));
    nested(|| items.iter().try_rfold(Lazy::ready(List::Nil), cons))
}

fn vec_of<A: ConvertsTo<T>, T>(elements: impl Iterator<Item = Lazy<A>>) -> Result<Vec<T>, Error> {
    nested(|| {
        let mut items = Guarded::new(Vec::new());
        for element in elements {
            items.get().push(A::convert(element)?);
        }
        Ok(items.take())
    })
}

/// The elements of a list, which is freed as it is passed.
fn elements<A: Value>(list: Lazy<List<A>>) -> impl Iterator<Item = Lazy<A>> {
    let mut rest = Some(list);
    ::std::iter::from_fn(move || {
        let List::Cons(head, tail) = rest.take()?.into_ready() else { return None };
        rest = Some(tail);
        Some(head)
    })
}

impl<A: ConvertsTo<T>, T> FromHope<List<A>> for Vec<T> {
    fn from_lazy(list: Lazy<List<A>>) -> Result<Self, Error> {
        vec_of(elements(list))
    }
}

impl<A: ConvertsTo<T>, T> FromHope<Array<A>> for Vec<T> {
    fn from_lazy(array: Lazy<Array<A>>) -> Result<Self, Error> {
        vec_of(array.into_value().as_slice().iter().cloned())
    }
}

impl<A: ConvertsTo<T>, T, const N: usize> FromHope<List<A>> for [T; N] {
    fn from_lazy(list: Lazy<List<A>>) -> Result<Self, Error> {
        let elements: Vec<Lazy<A>> = elements(list).take(N + 1).collect();
        if elements.len() != N {
            let fault = if elements.len() < N { "short" } else { "long" };
            return Err(Error::conversion(format_args!(
                "the list is too {fault} for an array of {N}"
            )));
        }
        Ok(vec_of(elements.into_iter())?.try_into().ok().expect("the length is right"))
    }
}

macro_rules! collections_come_out {
    ($([$($generics:tt)*] $collection:ty;)*) => {$(
        impl<A: ConvertsTo<T>, $($generics)*> FromHope<List<A>> for $collection {
            fn from_lazy(list: Lazy<List<A>>) -> Result<Self, Error> {
                Ok(Vec::<T>::from_lazy(list)?.into_iter().collect())
            }
        }
    )*};
}

collections_come_out! {
    [T] VecDeque<T>;
    [T] Box<[T]>;
    [T] Rc<[T]>;
    [T] Arc<[T]>;
    [T: Ord] BTreeSet<T>;
    [T: Eq + Hash, S: BuildHasher + Default] HashSet<T, S>;
}

/// Each of these goes in as a list, and converts to one and to a constructor's field.
macro_rules! collections_go_in {
    ($([$($generics:tt)*] $collection:ty => $convert:expr;)*) => {$(
        impl<$($generics)*> IntoHope for $collection {
            type Hope = List<T::Hope>;

            fn into_hope(self) -> Self::Hope {
                let convert: fn(Self) -> Self::Hope = $convert;
                convert(self)
            }
        }

        impl<$($generics)*> From<$collection> for List<T::Hope> {
            fn from(items: $collection) -> Self {
                items.into_hope()
            }
        }

        impl<$($generics)*> From<$collection> for Lazy<List<T::Hope>> {
            fn from(items: $collection) -> Self {
                items.into_lazy()
            }
        }
    )*};
}

fn cloned<'a, T: IntoHope + Clone + 'a>(items: impl IntoIterator<Item = &'a T>) -> List<T::Hope> {
    T::vec_into_hope(items.into_iter().cloned().collect())
}

collections_go_in! {
    [T: IntoHope] Vec<T> => T::vec_into_hope;
    [T: IntoHope] Box<[T]> => |items| T::vec_into_hope(items.into());
    [T: IntoHope] VecDeque<T> => |items| T::vec_into_hope(items.into());
    [T: IntoHope, const N: usize] [T; N] => list_of;
    [T: IntoHope] BTreeSet<T> => list_of;
    [T: IntoHope, S] HashSet<T, S> => list_of;
    [T: IntoHope + Clone] Rc<[T]> => |items| cloned(&*items);
    [T: IntoHope + Clone] Arc<[T]> => |items| cloned(&*items);
    [T: IntoHope + Clone] &[T] => cloned;
    [T: IntoHope + Clone] &Vec<T> => cloned;
    [T: IntoHope + Clone] &Box<[T]> => |items| cloned(&**items);
    [T: IntoHope + Clone] &Rc<[T]> => |items| cloned(&**items);
    [T: IntoHope + Clone] &Arc<[T]> => |items| cloned(&**items);
    [T: IntoHope + Clone] &VecDeque<T> => cloned;
    [T: IntoHope + Clone, const N: usize] &[T; N] => cloned;
    [T: IntoHope + Clone] &BTreeSet<T> => cloned;
    [T: IntoHope + Clone, S] &HashSet<T, S> => cloned;
}

macro_rules! collections_are_lists {
    ($([$($generics:tt)*] $collection:ty => $convert:expr;)*) => {$(
        impl<A: Value, T: ToHope<A>, $($generics)*> ToHope<List<A>> for $collection {
            #[inline]
            fn try_to_hope(&self) -> Result<Lazy<List<A>>, Error> {
                let convert: fn(&Self) -> Result<Lazy<List<A>>, Error> = $convert;
                convert(self)
            }
        }

        impl<A: Value, T: Counterpart<A>, $($generics)*> Counterpart<List<A>> for $collection {}
    )*};
}

collections_are_lists! {
    [] [T] => T::slice_to_hope;
    [const N: usize] [T; N] => |items| T::slice_to_hope(items);
    [] VecDeque<T> => |items| try_list_of(items);
    [] BTreeSet<T> => |items| try_list_of(items);
    [S] HashSet<T, S> => |items| try_list_of(items);
}

impl<A: Value, T: ToHope<A>> ToHope<List<A>> for Vec<T> {
    #[inline]
    fn try_to_hope(&self) -> Result<Lazy<List<A>>, Error> {
        T::slice_to_hope(self)
    }

    #[inline]
    fn give_to_hope(self) -> Result<Lazy<List<A>>, Error> {
        T::vec_to_hope(self)
    }
}

impl<A: Value, T: Counterpart<A>> Counterpart<List<A>> for Vec<T> {}

macro_rules! ranges_go_in {
    ($($range:ident)*) => {$(
        impl<T: IntoHope + 'static> IntoHope for $range<T>
        where
            Self: Iterator<Item = T>,
        {
            type Hope = List<T::Hope>;

            fn into_hope(self) -> Self::Hope {
                List::lazy(self)
            }
        }

        impl<A: Value, T: ToHope<A> + Clone + 'static> ToHope<List<A>> for $range<T>
        where
            Self: Iterator<Item = T>,
        {
            fn try_to_hope(&self) -> Result<Lazy<List<A>>, Error> {
                Ok(Lazy::ready(List::lazy(self.clone().map(|item| item.to_hope()))))
            }
        }
    )*};
}

ranges_go_in!(Range RangeFrom RangeInclusive);
