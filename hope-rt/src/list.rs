//! Hope's lists.

use crate::cell::Tracer;
use crate::compare::Order;
use crate::show::Shape;
use crate::step::{Done, Step};
use crate::value::{Data, Inline, Untraced};
use crate::{Lazy, Value};

/// A Hope list, `list A`. It is lazy, and may be infinite.
///
/// ```
/// use hope_rt::List;
///
/// let naturals = List::lazy(1..);
/// assert_eq!(naturals.iter().nth(9), Some(10.0));
/// ```
pub enum List<A: Value> {
    /// `nil`
    Nil,
    /// `head :: tail`
    Cons(Lazy<A>, Lazy<List<A>>),
}

/// How many elements of a literal are built at once, in place of a thunk for each.
pub(crate) const CHUNK: usize = 32;
/// The most bytes of text that a thunk holds in its own cell.
pub(crate) const SHORT_TEXT: usize = 22;

impl<A: Value> List<A> {
    /// The items, and then `tail`.
    #[doc(hidden)]
    #[inline]
    pub fn prepend<const N: usize>(items: [Lazy<A>; N], tail: Lazy<Self>) -> Self {
        let items = IntoIterator::into_iter(items);
        items.rfold(tail, |tail, head| Lazy::ready(List::Cons(head, tail))).into_value()
    }

    /// A literal list of numbers or characters.
    #[doc(hidden)]
    pub fn literal(items: &'static [A]) -> Self {
        let (now, later) = items.split_at(items.len().min(CHUNK));
        let tail = match later {
            [] => Lazy::ready(List::Nil),
            _ => Lazy::thunk(Untraced(later), |Untraced(later)| List::literal(later)),
        };
        List::of_values(now.iter().cloned(), tail)
    }

    pub(crate) fn of_values(items: impl DoubleEndedIterator<Item = A>, tail: Lazy<Self>) -> Self {
        let cons = |tail, head| Lazy::ready(List::Cons(Lazy::ready(head), tail));
        items.rfold(tail, cons).into_value()
    }
}

impl<A: Value> Clone for List<A> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Self {
        match self {
            List::Nil => List::Nil,
            List::Cons(head, tail) => List::Cons(head.clone(), tail.clone()),
        }
    }
}

impl<A: Value> Value for List<A> {
    const INLINE: Inline = Inline::Tag;
    const IS_SHALLOW: bool = A::IS_SHALLOW;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn to_inline(&self) -> Option<u64> {
        if let List::Nil = self { Some(0) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_inline(_: u64) -> Self {
        List::Nil
    }

    #[inline]
    fn compare(&self, other: &Self) -> Order {
        let mut lists = (self, other);
        while let (List::Cons(x, xs), List::Cons(y, ys)) = lists {
            match x.compare(y) {
                Order::Equal => lists = (xs.force(), ys.force()),
                difference => return difference,
            }
        }
        Order::of(lists.0.to_inline().is_none(), lists.1.to_inline().is_none())
    }

    fn compare_step(self, other: Self) -> Step<Order> {
        let mut lists = (self, other);
        Done(loop {
            match lists {
                (List::Cons(x, xs), List::Cons(y, ys)) => match x.compare_consuming(y) {
                    Order::Equal if xs.are_both_held_elsewhere(&ys) => break xs.compare(&ys),
                    Order::Equal => lists = (xs.into_value(), ys.into_value()),
                    difference => break difference,
                },
                (List::Nil, List::Nil) => break Order::Equal,
                (List::Nil, _) => break Order::Less,
                (_, List::Nil) => break Order::Greater,
            }
        })
    }

    fn shape(self) -> Shape {
        match self {
            List::Nil => Shape::Nil,
            List::Cons(head, tail) => Shape::Cons(head.part(), tail.part()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn trace_fields(&self, tracer: &mut Tracer) {
        if let List::Cons(head, tail) = self {
            head.trace(tracer);
            tail.trace(tracer);
        }
    }
}

impl<A: Value> Data for List<A> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn constant(_: u64) -> &'static Self {
        &List::Nil
    }
}
