//! Structural comparison.

use std::borrow::Borrow;
use std::cmp::Ordering;

use crate::error::fail;
use crate::scalar::Relation;
use crate::{Lazy, Value, stack};

/// The outcome of comparing two values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Less,
    Equal,
    Greater,
    /// The comparison reached a function. Whoever began it knows where to report that.
    Functions,
}

impl Order {
    /// With a NaN on either side, the left is the greater.
    #[inline(always)]
    pub fn of<T: PartialOrd>(left: T, right: T) -> Order {
        if left == right {
            Order::Equal
        } else if left < right {
            Order::Less
        } else {
            Order::Greater
        }
    }

    #[inline(always)]
    pub fn then<T: Value>(self, left: &Lazy<T>, right: &Lazy<T>) -> Order {
        if self == Order::Equal { left.compare(right) } else { self }
    }

    #[inline(always)]
    pub fn relation(self, site: &str) -> Relation {
        match self {
            Order::Less => Relation::Less,
            Order::Equal => Relation::Equal,
            Order::Greater => Relation::Greater,
            Order::Functions => fail("attempt to compare functions", site),
        }
    }

    pub fn ordering(self) -> Option<Ordering> {
        match self {
            Order::Less => Some(Ordering::Less),
            Order::Equal => Some(Ordering::Equal),
            Order::Greater => Some(Ordering::Greater),
            Order::Functions => None,
        }
    }
}

impl<T: Value> Lazy<T> {
    #[doc(hidden)]
    #[inline]
    pub fn compare(&self, other: &Self) -> Order {
        if !T::IS_SCALAR && !stack::has_room() {
            return stack::deeper("", || self.compare(other));
        }
        self.with(|left| other.with(|right| left.compare(right)))
    }
}

#[inline(always)]
pub fn compare<T: Value>(left: impl Borrow<T>, right: impl Borrow<T>, site: &str) -> Relation {
    left.borrow().compare(right.borrow()).relation(site)
}

#[inline(always)]
pub fn compare_consuming<T: Value>(left: T, right: T, site: &str) -> Relation {
    left.compare_consuming(right).relation(site)
}
