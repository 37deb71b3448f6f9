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
    /// The comparison reached a Rust value.
    Opaque,
}

impl Order {
    /// A total order. What is unordered even with itself, as NaN is, follows everything else.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of<T: PartialOrd>(left: T, right: T) -> Order {
        let is_unordered = |value: &T| value.partial_cmp(value).is_none();
        // With that test first, a `min` or a `max` needs no other branch.
        if is_unordered(&left) | is_unordered(&right) {
            Order::of_unordered(is_unordered(&left), is_unordered(&right))
        } else if left < right {
            Order::Less
        } else if left > right {
            Order::Greater
        } else {
            Order::Equal
        }
    }

    #[cold]
    #[inline]
    fn of_unordered(left: bool, right: bool) -> Order {
        match (left, right) {
            (false, _) => Order::Less,
            (true, false) => Order::Greater,
            (true, true) => Order::Equal,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn then<T: Value>(self, left: &Lazy<T>, right: &Lazy<T>) -> Order {
        if self == Order::Equal { left.compare(right) } else { self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn relation(self, site: &str) -> Relation {
        match self {
            Order::Less => Relation::Less,
            Order::Equal => Relation::Equal,
            Order::Greater => Relation::Greater,
            Order::Functions => fail("attempt to compare functions", site),
            Order::Opaque => fail("attempt to compare Rust values", site),
        }
    }

    /// The answer for Rust's operators. They fail where Hope's do, since to answer `false` would
    /// say that a value differs from its own clone.
    pub fn ordering(self) -> Ordering {
        match self.relation("") {
            Relation::Less => Ordering::Less,
            Relation::Equal => Ordering::Equal,
            Relation::Greater => Ordering::Greater,
        }
    }
}

impl<T: Value> Lazy<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn compare(&self, other: &Self) -> Order {
        if const { T::IS_SCALAR } {
            self.get().compare(&other.get())
        } else if const { T::IS_FLAT } {
            self.view(&mut None).compare(other.view(&mut None))
        } else {
            self.compare_structures(other)
        }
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

    /// Compares a value with itself. That must be done once, since it may fail or have no end.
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
        if const { T::IS_SCALAR } {
            return self.compare(&other);
        }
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

/// An order is a value only so that it can be the result of a tail call.
impl Value for Order {
    fn compare(&self, other: &Self) -> Order {
        Order::of(*self as u8, *other as u8)
    }

    fn shape(self) -> Shape {
        Shape::constant(format!("{:?}", self))
    }
}

/// One side of a comparison: a reference if the caller keeps it, and otherwise the value itself.
pub trait Operand<T>: Borrow<T> {
    const IS_KEPT: bool;

    fn into_owned(self) -> T;
}

impl<T> Operand<T> for T {
    const IS_KEPT: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn into_owned(self) -> T {
        self
    }
}

impl<T: Clone> Operand<T> for &T {
    const IS_KEPT: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn into_owned(self) -> T {
        T::clone(self)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_kept<T, O: Operand<T>>(_: &O) -> bool {
    O::IS_KEPT
}

/// Hope's `compare`. A side that is not kept is let go on the way.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn compare<T: Value>(left: impl Operand<T>, right: impl Operand<T>, site: &str) -> Relation {
    if T::IS_SCALAR || is_kept(&left) && is_kept(&right) {
        return left.borrow().compare(right.borrow()).relation(site);
    }
    compare_consuming(left.into_owned(), right.into_owned(), site)
}

/// As `compare`, where neither side is kept.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn compare_consuming<T: Value>(left: T, right: T, site: &str) -> Relation {
    if const { T::IS_SCALAR } {
        return left.compare(&right).relation(site);
    }
    left.compare_step(right).finish().relation(site)
}

/// As `compare`, for values that may be unevaluated, of which at least one is kept.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn compare_cells<T: Value>(
    left: impl Operand<Lazy<T>>,
    right: impl Operand<Lazy<T>>,
    site: &str,
) -> Relation {
    let both_stay = (is_kept(&left) || left.borrow().is_held_elsewhere())
        && (is_kept(&right) || right.borrow().is_held_elsewhere());
    if T::IS_SCALAR || both_stay {
        return left.borrow().compare(right.borrow()).relation(site);
    }
    left.into_owned().compare_consuming(right.into_owned()).relation(site)
}

/// What the six operators ask at a type that may be `num`. To them, a NaN that is inside no
/// structure is the greater on either side.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn test<T: Value>(left: impl Operand<T>, right: impl Operand<T>, site: &str) -> Relation {
    let has_nan = left.borrow().is_nan() || right.borrow().is_nan();
    if has_nan { Relation::Greater } else { compare(left, right, site) }
}

/// As `test`, where neither side is kept.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn test_consuming<T: Value>(left: T, right: T, site: &str) -> Relation {
    test::<T>(left, right, site)
}

/// As `test`, for the operands of `compare_cells`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn test_cells<T: Value>(
    left: impl Operand<Lazy<T>>,
    right: impl Operand<Lazy<T>>,
    site: &str,
) -> Relation {
    if T::IS_SCALAR {
        return test::<T>(left.borrow().get(), right.borrow().get(), site);
    }
    // Both sides are evaluated, whatever the left is.
    let has_nan = T::MAY_BE_NAN && (left.borrow().with(T::is_nan) | right.borrow().with(T::is_nan));
    if has_nan { Relation::Greater } else { compare_cells(left, right, site) }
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
