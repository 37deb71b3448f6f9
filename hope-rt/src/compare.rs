//! Structural comparison.

use std::borrow::Borrow;
use std::cmp::Ordering;

use crate::error::fail;
use crate::scalar::Relation;
use crate::show::Shape;
use crate::step::{Done, Step, tail};
use crate::{Lazy, Value, stack};

/// The outcome of comparing two values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Less,
    Equal,
    Greater,
    /// The comparison reached a function. Whoever began it knows where to report that.
    Functions,
    /// The same, for a Rust value.
    Opaque,
}

impl Order {
    /// With a NaN on either side, the left is the greater.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of<T: PartialOrd>(left: T, right: T) -> Order {
        if left == right {
            Order::Equal
        } else if left < right {
            Order::Less
        } else {
            Order::Greater
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn then<T: Value>(self, left: &Lazy<T>, right: &Lazy<T>) -> Order {
        if self == Order::Equal { left.compare(right) } else { self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn relation(self, site: &str) -> Relation {
        match self {
            Order::Less => Relation::Less,
            Order::Equal => Relation::Equal,
            Order::Greater => Relation::Greater,
            Order::Functions => fail("attempt to compare functions", site),
            Order::Opaque => fail("attempt to compare Rust values", site),
        }
    }

    pub fn ordering(self) -> Option<Ordering> {
        match self {
            Order::Less => Some(Ordering::Less),
            Order::Equal => Some(Ordering::Equal),
            Order::Greater => Some(Ordering::Greater),
            Order::Functions | Order::Opaque => None,
        }
    }
}

impl<T: Value> Lazy<T> {
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn compare(&self, other: &Self) -> Order {
        if T::IS_SCALAR { self.get().compare(&other.get()) } else { self.compare_structures(other) }
    }

    #[inline]
    fn compare_structures(&self, other: &Self) -> Order {
        // Names are often shared. Deep values seldom are, at least where they are compared.
        if T::IS_SHALLOW && self.is_same_handle(other) {
            return if self.equals_itself() { Order::Equal } else { self.compare_with_itself() };
        }
        if !T::IS_SHALLOW && !stack::has_room() {
            return stack::deeper("", || self.compare(other));
        }
        let (mut small, mut other_small) = (None, None);
        self.view(&mut small).compare(other.view(&mut other_small))
    }

    /// This must be done once, since the value may fail, have no end, or hold a NaN.
    #[cold]
    #[inline(never)]
    fn compare_with_itself(&self) -> Order {
        let order = self.with(|value| value.compare(value));
        if order == Order::Equal {
            self.note_equal_to_itself();
        }
        order
    }

    /// As `compare`, letting go of both values on the way.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn compare_consuming(self, other: Self) -> Order {
        self.compare_step(other).finish()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compare_step(self, other: Self) -> Step<Order> {
        if T::IS_SCALAR || self.are_both_held_elsewhere(&other) {
            return Done(self.compare(&other));
        }
        tail((self, other), |(left, right)| left.compare_alone(right))
    }

    fn compare_alone(self, other: Self) -> Step<Order> {
        #[cfg(target_family = "wasm")]
        stack::weigh_down_frame::<{ stack::weight::COMPARISON }>();
        if !stack::has_room() {
            return stack::deeper("", || Done(self.compare_alone(other).finish()));
        }
        self.into_value().compare_step(other.into_value())
    }
}

impl Step<Order> {
    /// As `Order::then`, letting go of the fields.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn then<T: Value>(self, left: Lazy<T>, right: Lazy<T>) -> Step<Order> {
        match self.finish() {
            Order::Equal => left.compare_step(right),
            difference => Done(difference),
        }
    }
}

/// Only so that it can be the result of a tail call.
impl Value for Order {
    fn compare(&self, other: &Self) -> Order {
        Order::of(*self as u8, *other as u8)
    }

    fn shape(self) -> Shape {
        Shape::constant(format!("{:?}", self))
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn compare<T: Value>(left: impl Borrow<T>, right: impl Borrow<T>, site: &str) -> Relation {
    left.borrow().compare(right.borrow()).relation(site)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn compare_consuming<T: Value>(left: T, right: T, site: &str) -> Relation {
    left.compare_step(right).finish().relation(site)
}

/// For a comparison of which at least one side is kept.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn compare_cells<T: Value>(
    left: impl Borrow<Lazy<T>>,
    right: impl Borrow<Lazy<T>>,
    site: &str,
) -> Relation {
    left.borrow().compare(right.borrow()).relation(site)
}

impl Relation {
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_less(self) -> bool {
        self == Relation::Less
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_equal(self) -> bool {
        self == Relation::Equal
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_greater(self) -> bool {
        self == Relation::Greater
    }
}
