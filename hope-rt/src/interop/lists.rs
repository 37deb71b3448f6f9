//! Lists as iterators, vectors and strings.

use std::iter::FromIterator;

use crate::{IntoHope, Lazy, List, Value};

/// The elements of a [`List`], each evaluated as it is reached. It keeps none that it has passed.
#[derive(Clone)]
pub struct Iter<A: Value>(Lazy<List<A>>);

impl<A: Value> List<A> {
    /// A list that takes each item from the iterator when it is first needed.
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

    /// Iterates over the elements.
    pub fn iter(&self) -> Iter<A> {
        self.clone().into_iter()
    }
}

impl<A: Value> Iterator for Iter<A> {
    type Item = A;

    fn next(&mut self) -> Option<A> {
        // Forced in place, so that an iterator that has failed fails again.
        let List::Cons(head, tail) = self.0.force() else { return None };
        let (head, tail) = (head.clone(), tail.clone());
        self.0 = tail;
        Some(head.into_value())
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
