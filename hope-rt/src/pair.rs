//! Hope's pairs.

use crate::cell::Tracer;
use crate::compare::Order;
use crate::show::Shape;
use crate::step::{Done, Step};
use crate::value::Data;
use crate::{Lazy, Value};

/// A Hope pair, `A # B`. A longer tuple is a pair whose right half is a pair.
///
/// ```
/// use hope_rt::Pair;
///
/// let pair: Pair<f64, char> = (1, 'a').into();
/// assert_eq!(pair.1.get(), 'a');
/// ```
#[derive(Clone)]
pub struct Pair<A: Value, B: Value>(pub Lazy<A>, pub Lazy<B>);

impl<A: Value, B: Value> Value for Pair<A, B> {
    const IS_SHALLOW: bool = A::IS_SHALLOW && B::IS_SHALLOW;
    const IS_FLAT: bool = A::IS_SCALAR && B::IS_SCALAR;
    #[cfg(not(feature = "safe"))]
    const HANDLES: crate::cell::Handles<Self> = crate::cell::Handles::OF_PAIR;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compare(&self, other: &Self) -> Order {
        self.0.compare(&other.0).then(&self.1, &other.1)
    }

    #[inline]
    fn compare_step(self, other: Self) -> Step<Order> {
        Done(Order::Equal).then(self.0, other.0).then(self.1, other.1)
    }

    #[inline]
    fn evaluate_parts(&self) {
        self.0.with(A::evaluate_parts);
        self.1.with(B::evaluate_parts);
    }

    fn shape(self) -> Shape {
        Shape::Pair(self.0.part(), self.1.part())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn trace_fields(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
        self.1.trace(tracer);
    }
}

impl<A: Value, B: Value> Data for Pair<A, B> {}
