//! Lists from iterators, and as iterators.

use std::fmt::Display;
use std::iter::{FromIterator, FusedIterator};

use super::Argument;
use super::collections::unread;
use super::depth::nested;
use crate::error::fail;
use crate::{Lazy, List, Value};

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
        I: IntoIterator<Item: Argument<A>, IntoIter: 'static>,
    {
        List::unfold(items.into_iter())
    }

    /// A list that takes each item from the iterator when it is first needed. To reach an `Err` is a
    /// Hope error with that message, and the iterator is asked for nothing after it.
    ///
    /// ```
    /// use std::io::BufRead;
    ///
    /// let lines = hope_rt::List::try_lazy(b"one\n\xff\n".lines());
    /// assert_eq!(lines.get().iter().next().unwrap().to_string(), "one");
    /// let error = hope_rt::eval::<Vec<String>>(|| lines).unwrap_err();
    /// assert!(error.message().contains("UTF-8"));
    /// ```
    pub fn try_lazy<I, T: Argument<A>, E: Display>(items: I) -> Lazy<Self>
    where
        I: IntoIterator<Item = Result<T, E>, IntoIter: 'static>,
    {
        let items = items.into_iter();
        Lazy::new(|| List::try_unfold(items))
    }

    fn try_unfold<T: Argument<A>, E: Display>(
        mut items: impl Iterator<Item = Result<T, E>> + 'static,
    ) -> Self {
        match items.next() {
            None => List::Nil,
            Some(Ok(item)) => List::Cons(item.into_lazy_argument(), List::try_lazy(items)),
            Some(Err(error)) => fail(&error.to_string(), ""),
        }
    }

    fn unfold(mut items: impl Iterator<Item: Argument<A>> + 'static) -> Self {
        match items.next() {
            None => List::Nil,
            Some(item) => {
                List::Cons(item.into_lazy_argument(), Lazy::new(move || List::unfold(items)))
            }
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

impl<A: Value, T: Argument<A>> FromIterator<T> for List<A> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        unread(nested(|| items.into_iter().map(T::into_lazy_argument).collect::<Vec<_>>()))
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
