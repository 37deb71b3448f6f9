//! What the runtime needs to know about each type of Hope value.

#[cfg(not(feature = "safe"))]
use crate::cell::Handles;
use crate::cell::{Lazy, Tracer};
use crate::compare::Order;
use crate::error::callback;
use crate::interop::{Argument, Counterpart, FromHope, ToHope};
use crate::show::{Inspect, Part, Shape};
use crate::step::{Done, Step};

/// A type of Hope value: `f64`, `i64`, `char`, `bool`, [`List`](crate::List), [`Pair`](crate::Pair),
/// [`Func`](crate::Func), or a type that hope2rs generates.
///
/// Use it as a bound. Only generated code implements it. The runtime's memory safety does not
/// extend to an implementation whose hidden `trace_fields` evaluates, drops or replaces a value.
pub trait Value:
    Clone + Argument<Self> + ToHope<Self> + FromHope<Self> + Counterpart<Self> + 'static
{
    /// Which values a `Lazy` holds in its own word.
    #[doc(hidden)]
    const INLINE: Inline = Inline::Never;

    /// Whether a `Lazy` holds every value of the type in its own word, or all but a few.
    #[doc(hidden)]
    const IS_SCALAR: bool = false;

    /// Whether `compare` goes no deeper than the type does, and so need not watch the stack.
    #[doc(hidden)]
    const IS_SHALLOW: bool = Self::IS_SCALAR;

    /// Whether a value is a few scalars, whose comparison is worth inlining.
    #[doc(hidden)]
    const IS_FLAT: bool = false;

    #[doc(hidden)]
    #[cfg(not(feature = "safe"))]
    const HANDLES: Handles<Self> = Handles::UNKNOWN;

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn to_inline(&self) -> Option<u64> {
        None
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_inline(_bits: u64) -> Self {
        unreachable!()
    }

    /// Whether the type is `num`, or may only stand for it.
    #[doc(hidden)]
    const MAY_BE_NAN: bool = false;

    /// Whether the value is a NaN, inside no constructor of Hope's.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_nan(&self) -> bool {
        false
    }

    #[doc(hidden)]
    fn compare(&self, other: &Self) -> Order;

    /// As `compare`, for a type that can let go of what it has already looked at. To compare the
    /// last fields is a tail call.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compare_step(self, other: Self) -> Step<Order> {
        Done(self.compare(&other))
    }

    #[doc(hidden)]
    fn shape(self) -> Shape;

    /// If the value is a tuple, evaluates each part.
    #[doc(hidden)]
    #[inline]
    fn evaluate_parts(&self) {}

    /// Shows each field to the cycle collector, and does nothing else.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn trace_fields(&self, _tracer: &mut Tracer) {}
}

/// How a `Lazy` holds a value without a cell.
#[derive(Clone, Copy)]
pub enum Inline {
    /// Every value has a cell.
    Never,
    /// A character, or a constructor without fields, as 32 bits.
    Tag,
    /// The bits of a number, of which the top sixteen are never all set, but for a NaN.
    Number,
}

/// A value that can be borrowed from a `Lazy`, which is any but a number or a character.
pub trait Data: Value {
    /// The constructor that `to_inline` gives this tag.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn constant(_tag: u64) -> &'static Self {
        unreachable!()
    }
}

/// What a thunk or a function holds on to: a value, a `Lazy`, or a tuple of them. Spelling the
/// captures out lets the cycle collector see them, as it could not inside a Rust closure.
pub trait Captures: Sized + 'static {
    /// Which words are handles, if the type alone tells.
    #[cfg(not(feature = "safe"))]
    const HANDLES: Handles<Self> = Handles::UNKNOWN;
    /// Whether the captures are looked at from outside their function.
    const IS_LOOKED_AT: bool = false;

    /// Shows each handle to the cycle collector.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn trace(&self, _tracer: &mut Tracer) {}
}

/// Captures that the cycle collector cannot see into.
#[derive(Clone)]
pub struct Untraced<T>(pub T);

impl<T: 'static> Captures for Untraced<T> {}

impl<T: Value> Captures for T {
    #[cfg(not(feature = "safe"))]
    const HANDLES: Handles<T> = <T as Value>::HANDLES;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn trace(&self, tracer: &mut Tracer) {
        self.trace_fields(tracer)
    }
}

impl<T: Value> Captures for Lazy<T> {
    #[cfg(not(feature = "safe"))]
    const HANDLES: Handles<Self> = Handles::OF_LAZY;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn trace(&self, tracer: &mut Tracer) {
        Lazy::trace(self, tracer)
    }
}

macro_rules! tuples_are_captures {
    ($last:ident) => {};
    ($first:ident $($rest:ident)+) => {
        impl<$first: Captures, $($rest: Captures),+> Captures for ($first, $($rest),+) {
            #[cfg(not(feature = "safe"))]
            const HANDLES: Handles<Self> =
                Handles::<Self>::of_tuple(($first::HANDLES, $($rest::HANDLES),+));

            #[cfg_attr(not(debug_assertions), inline(always))]
            #[allow(non_snake_case)] // Each component is named after its type.
            fn trace(&self, tracer: &mut Tracer) {
                let ($first, $($rest),+) = self;
                $first.trace(tracer);
                $($rest.trace(tracer);)+
            }
        }
        tuples_are_captures!($($rest)+);
    };
}

tuples_are_captures!(A B C D E F G H I J K L);

impl<T: Value> Lazy<T> {
    /// A value that `compute` gives when it is first needed.
    pub fn new(compute: impl FnOnce() -> T + 'static) -> Self {
        Lazy::thunk(Untraced(Box::new(compute)), |Untraced(compute)| callback(compute))
    }

    /// A thunk, unless `attempt` can find the value from what is already evaluated.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt<C, F>(captures: C, attempt: impl FnOnce(&C) -> Option<Self>, code: F) -> Self
    where
        C: Captures,
        F: FnOnce(C) -> T + Copy + 'static,
    {
        match attempt(&captures) {
            Some(found) => found,
            None => Lazy::thunk(captures, code),
        }
    }

    /// As `attempt`, for code that may end in a tail call.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt_step<C, F>(
        captures: C,
        attempt: impl FnOnce(&C) -> Option<Self>,
        code: F,
    ) -> Self
    where
        C: Captures,
        F: FnOnce(C) -> Step<T> + Copy + 'static,
    {
        match attempt(&captures) {
            Some(found) => found,
            None => Lazy::stepping(captures, code),
        }
    }

    /// This handle, once its value has been computed.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn evaluated(self) -> Self {
        self.with(|_| ());
        self
    }

    /// The value, if it has been computed.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_get(&self) -> Option<T> {
        if self.is_ready() { Some(self.get()) } else { None }
    }

    /// A reference to the value, if it has been computed.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&self) -> Option<&T>
    where
        T: Data,
    {
        if self.is_ready() { Some(self.force()) } else { None }
    }

    #[doc(hidden)]
    pub fn part(self) -> Part {
        Box::new(self)
    }
}

impl<T: Value> Inspect for Lazy<T> {
    fn shape(self: Box<Self>) -> Shape {
        self.into_value().shape()
    }
}
