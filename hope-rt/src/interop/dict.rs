//! The type of the Hope module `dict`. It lives here so that it can compare, hash and print by its
//! entries, whatever the shape of its tree.

use crate::cell::Tracer;
use crate::compare::Order;
use crate::show::Shape;
use crate::step::Step;
use crate::value::{Data, Inline};
use crate::{Lazy, List, Pair, Value};

/// `abstype dict(alpha, beta)`: a finite map. Hope's library has the functions that make and use one.
pub enum Dict<K: Value, V: Value> {
    #[doc(hidden)]
    Tip,
    /// The number of entries, those with lesser keys, an entry, and those with greater keys.
    #[doc(hidden)]
    Branch(Lazy<f64>, Lazy<Self>, Lazy<K>, Lazy<V>, Lazy<Self>),
}

impl<K: Value, V: Value> Dict<K, V> {
    /// The dict with these entries. Of two for one key, the later wins.
    pub(super) fn of(entries: Vec<(Lazy<K>, Lazy<V>)>) -> Self {
        Dict::balanced(&ascending(entries))
    }

    /// The dict with these entries, whose keys ascend.
    pub(super) fn balanced(entries: &[(Lazy<K>, Lazy<V>)]) -> Self {
        let (lesser, [(key, value), greater @ ..]) = entries.split_at(entries.len() / 2) else {
            return Dict::Tip;
        };
        let (lesser, greater) = (Dict::balanced(lesser).into(), Dict::balanced(greater).into());
        Dict::Branch(entries.len().into(), lesser, key.clone(), value.clone(), greater)
    }

    /// The entries in ascending order of key, found as they are needed.
    pub(super) fn entries(self) -> List<Pair<K, V>> {
        self.entries_onto(Lazy::ready(List::Nil))
    }

    fn entries_onto(mut self, mut later: Lazy<List<Pair<K, V>>>) -> List<Pair<K, V>> {
        while let Dict::Branch(_, lesser, key, value, greater) = self {
            let rest = Lazy::thunk((greater, later), |(greater, later): (Lazy<Self>, _)| {
                greater.into_value().entries_onto(later)
            });
            later = Lazy::ready(List::Cons(Lazy::ready(Pair(key, value)), rest));
            self = lesser.into_value();
        }
        later.into_value()
    }
}

/// Sorts entries by key. Of those with one key, the last stays.
pub(super) fn ascending<K: Value, V>(mut entries: Vec<(Lazy<K>, V)>) -> Vec<(Lazy<K>, V)> {
    entries.reverse();
    entries.sort_by(|left, right| left.0.compare(&right.0).ordering());
    entries.dedup_by(|next, kept| next.0 == kept.0);
    entries
}

impl<K: Value, V: Value> Clone for Dict<K, V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Self {
        let Dict::Branch(size, lesser, key, value, greater) = self else { return Dict::Tip };
        Dict::Branch(size.clone(), lesser.clone(), key.clone(), value.clone(), greater.clone())
    }
}

impl<K: Value, V: Value> Value for Dict<K, V> {
    const INLINE: Inline = Inline::Tag;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn to_inline(&self) -> Option<u64> {
        if let Dict::Tip = self { Some(0) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_inline(_: u64) -> Self {
        Dict::Tip
    }

    fn compare(&self, other: &Self) -> Order {
        self.clone().compare_step(other.clone()).finish()
    }

    fn compare_step(self, other: Self) -> Step<Order> {
        self.entries().compare_step(other.entries())
    }

    fn shape(self) -> Shape {
        Shape::data("dict_of", &[1], [Lazy::ready(self.entries()).part()])
    }

    #[inline]
    fn trace_fields(&self, tracer: &mut Tracer) {
        if let Dict::Branch(size, lesser, key, value, greater) = self {
            size.trace(tracer);
            lesser.trace(tracer);
            key.trace(tracer);
            value.trace(tracer);
            greater.trace(tracer);
        }
    }
}

impl<K: Value, V: Value> Data for Dict<K, V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn constant(_: u64) -> &'static Self {
        &Dict::Tip
    }
}
