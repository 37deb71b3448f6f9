//! Lists as iterators, vectors and strings.

use std::iter::{FromIterator, FusedIterator};
use std::ops::{Range, RangeFrom, RangeInclusive};

use crate::{IntoHope, Lazy, List, Value};

/// The elements of a [`List`], each evaluated as it is reached. It keeps none that it has passed.
#[derive(Clone)]
pub struct Iter<A: Value>(Lazy<List<A>>);

impl<A: Value> List<A> {
    /// A list that takes the first item from the iterator now, and each other one when it is first
    /// needed. The iterator may be endless.
    ///
    /// ```
    /// let powers = hope_rt::List::lazy(std::iter::successors(Some(1), |n| Some(n * 2)));
    /// assert_eq!(powers.iter().nth(10), Some(1024.0));
    /// ```
    pub fn lazy<I>(items: I) -> Self
    where
        I: IntoIterator<Item: IntoHope<Hope = A>, IntoIter: 'static>,
    {
        List::unfold(items.into_iter())
    }

    fn unfold(mut items: impl Iterator<Item: IntoHope<Hope = A>> + 'static) -> Self {
        match items.next() {
            None => List::Nil,
            Some(item) => List::Cons(item.into_lazy(), Lazy::new(move || List::unfold(items))),
        }
    }

    /// Iterates over the elements. While this list lives, so does all of it that has been
    /// evaluated; `into_iter` lets a long stream go as it passes.
    pub fn iter(&self) -> Iter<A> {
        self.clone().into_iter()
    }
}

impl<A: Value> Iter<A> {
    fn next_unevaluated(&mut self) -> Option<Lazy<A>> {
        // Forced in place, so that an iterator that has failed fails again.
        let List::Cons(head, tail) = self.0.force() else { return None };
        let (head, tail) = (head.clone(), tail.clone());
        self.0 = tail;
        Some(head)
    }
}

/// `nth` and `count` do not evaluate the elements that they pass.
impl<A: Value> Iterator for Iter<A> {
    type Item = A;

    fn next(&mut self) -> Option<A> {
        self.next_unevaluated().map(Lazy::into_value)
    }

    fn nth(&mut self, skipped: usize) -> Option<A> {
        ::std::iter::from_fn(|| self.next_unevaluated()).nth(skipped).map(Lazy::into_value)
    }

    fn count(mut self) -> usize {
        ::std::iter::from_fn(|| self.next_unevaluated()).count()
    }
}

impl<A: Value> FusedIterator for Iter<A> {}

impl<A: Value> IntoIterator for &List<A> {
    type Item = A;
    type IntoIter = Iter<A>;

    fn into_iter(self) -> Iter<A> {
        self.iter()
    }
}

impl<A: Value> IntoIterator for List<A> {
    type Item = A;
    type IntoIter = Iter<A>;

    fn into_iter(self) -> Iter<A> {
        Iter(Lazy::ready(self))
    }
}

impl<T: IntoHope> FromIterator<T> for List<T::Hope> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let items: Vec<_> = items.into_iter().map(T::into_lazy).collect();
        let cons = |tail, head| List::Cons(head, Lazy::ready(tail));
        items.into_iter().rfold(List::Nil, cons)
    }
}

impl<A: Value> From<List<A>> for Vec<A> {
    fn from(list: List<A>) -> Self {
        list.into_iter().collect()
    }
}

impl From<List<char>> for String {
    fn from(text: List<char>) -> Self {
        text.into_iter().collect()
    }
}

/// Each of these goes in as a list, and converts to one and to a constructor's field.
macro_rules! lists_go_in {
    ($([$($generics:tt)*] $from:ty => $element:ty, $convert:expr;)*) => {$(
        impl<$($generics)*> IntoHope for $from {
            type Hope = List<$element>;

            fn into_hope(self) -> Self::Hope {
                let convert: fn(Self) -> Self::Hope = $convert;
                convert(self)
            }
        }

        impl<$($generics)*> From<$from> for List<$element> {
            fn from(items: $from) -> Self {
                items.into_hope()
            }
        }

        impl<$($generics)*> From<$from> for Lazy<List<$element>> {
            fn from(items: $from) -> Self {
                items.into_lazy()
            }
        }
    )*};
}

lists_go_in! {
    [] &str => char, |text| text.chars().collect();
    [] &&str => char, |text| text.chars().collect();
    [] String => char, |text| text.chars().collect();
    [] &String => char, |text| text.chars().collect();
    [T: IntoHope] Vec<T> => T::Hope, List::from_iter;
    [T: IntoHope, const N: usize] [T; N] => T::Hope, List::from_iter;
    [T: IntoHope + Clone] &[T] => T::Hope, |items| items.iter().cloned().collect();
    [T: IntoHope + Clone] &Vec<T> => T::Hope, |items| items.iter().cloned().collect();
    [T: IntoHope + Clone, const N: usize] &[T; N] => T::Hope, |items| items.iter().cloned().collect();
}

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
    )*};
}

ranges_go_in!(Range RangeFrom RangeInclusive);
