//! The type of the Hope module `array`.

use std::alloc::Layout;
use std::iter::FromIterator;

use crate::cell::Tracer;
use crate::compare::Order;
use crate::program::out_of_memory;
use crate::show::Shape;
use crate::value::Data;
use crate::{IntoHope, Lazy, List, Value};

/// A Hope array, `array A`. Its elements are lazy, and its clones share them.
///
/// ```
/// use hope_rt::Array;
///
/// let squares: Array<f64> = (0..4).map(|n| n * n).collect();
/// assert_eq!(squares.as_slice()[3].get(), 9.0);
/// assert_eq!(format!("{squares:?}"), "array_of ([0, 1, 4, 9])");
/// ```
#[derive(Clone)]
pub struct Array<A: Value>(Lazy<Storage<A>>);

impl<A: Value> Array<A> {
    /// The elements, none of which this evaluates.
    #[inline]
    pub fn as_slice(&self) -> &[Lazy<A>] {
        &self.0.force().0
    }

    /// The elements from a position on, as a list that is made as it is read.
    pub(crate) fn elements_from(self, first: usize) -> List<A> {
        let Some(element) = self.as_slice().get(first).cloned() else { return List::Nil };
        let rest = Lazy::thunk((self, first as f64), |(array, first): (Self, f64)| {
            array.elements_from(first as usize + 1)
        });
        List::Cons(element, rest)
    }
}

impl<T: IntoHope> FromIterator<T> for Array<T::Hope> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut elements = Vec::new();
        for item in items {
            if elements.try_reserve(1).is_err() {
                out_of_memory(Layout::for_value(&*elements));
            }
            elements.push(item.into_lazy());
        }
        Array(Lazy::ready(Storage::new(elements.into())))
    }
}

impl<A: Value> Value for Array<A> {
    fn compare(&self, other: &Self) -> Order {
        let (left, right) = (self.as_slice(), other.as_slice());
        let mut orders = left.iter().zip(right).map(|(left, right)| left.compare(right));
        let difference = orders.find(|order| *order != Order::Equal);
        difference.unwrap_or_else(|| Order::of(left.len(), right.len()))
    }

    fn shape(self) -> Shape {
        Shape::data("array_of", &[1], [Lazy::ready(self.elements_from(0)).part()])
    }

    #[inline]
    fn trace_fields(&self, tracer: &mut Tracer) {
        self.0.trace(tracer)
    }
}

impl<A: Value> Data for Array<A> {}

/// The elements of an array. They lie outside the heap of cells, but belong to just one cell, and
/// so the cycle collector may take them for its fields.
struct Storage<A: Value>(Box<[Lazy<A>]>);

impl<A: Value> Storage<A> {
    fn new(elements: Box<[Lazy<A>]>) -> Self {
        Tracer::count_outside(size_of_val(&*elements));
        Storage(elements)
    }
}

impl<A: Value> Drop for Storage<A> {
    fn drop(&mut self) {
        Tracer::discount_outside(size_of_val(&*self.0));
    }
}

impl<A: Value> Clone for Storage<A> {
    fn clone(&self) -> Self {
        Storage::new(self.0.clone())
    }
}

converts_to_itself!([A: Value] Array<A>, [A: Value] Storage<A>);

impl<A: Value> Value for Storage<A> {
    fn compare(&self, _: &Self) -> Order {
        unreachable!("only its array is compared")
    }

    fn shape(self) -> Shape {
        unreachable!("only its array is printed")
    }

    fn trace_fields(&self, tracer: &mut Tracer) {
        tracer.note_outside(&self.0)
    }
}

impl<A: Value> Data for Storage<A> {}

#[cfg(all(test, not(feature = "safe")))]
mod tests {
    use super::*;
    use crate::cell::{collect_cycles, live_cells};

    /// An array of so many numbers and one more, which is computed from the array itself.
    fn in_a_cycle(size: usize) -> Lazy<Array<f64>> {
        let array = Lazy::<Array<f64>>::knot();
        let length = Lazy::thunk(array.clone(), |array| array.force().as_slice().len() as f64);
        let elements = ::std::iter::repeat_n(Lazy::ready(0.0), size).chain([length]);
        array.tie(Lazy::ready(elements.collect()), "");
        array
    }

    #[test]
    fn a_cycle_through_an_array_is_freed_only_when_it_is_garbage() {
        let before = live_cells();
        let kept = in_a_cycle(100);
        collect_cycles();
        assert_eq!(kept.force().as_slice()[100].get(), 101.0);
        drop((kept, in_a_cycle(100)));
        collect_cycles();
        assert_eq!(live_cells(), before);
    }

    #[test]
    fn large_arrays_of_few_cells_bring_on_a_collection() {
        let before = live_cells();
        for _ in 0..50 {
            drop(in_a_cycle(100_000));
        }
        assert!(live_cells() - before < 30, "{}", live_cells() - before);
    }
}
