//! Stand-ins for types that Rust cannot spell as Hope does.

use std::any::Any;
use std::convert::Infallible;
use std::marker::PhantomData;
use std::rc::Rc;

use crate::Value;
use crate::compare::Order;
use crate::show::Shape;
use crate::value::Data;

/// A value of any type. A function that calls itself at ever larger types has no finite set of
/// instances, so it goes on at this one.
#[derive(Clone)]
pub struct Erased(Rc<dyn AnyValue>);

trait AnyValue: Any {
    fn compare_erased(&self, other: &Erased) -> Order;
    fn is_nan_erased(&self) -> bool;
    fn evaluate_parts_erased(&self);
    fn shape_erased(&self) -> Shape;
}

impl<T: Value> AnyValue for T {
    fn compare_erased(&self, other: &Erased) -> Order {
        self.compare(other.borrow())
    }

    fn is_nan_erased(&self) -> bool {
        self.is_nan()
    }

    fn evaluate_parts_erased(&self) {
        self.evaluate_parts()
    }

    fn shape_erased(&self) -> Shape {
        self.clone().shape()
    }
}

impl Erased {
    pub fn new<T: Value>(value: T) -> Erased {
        Erased(Rc::new(value))
    }

    pub fn recover<T: Value>(self) -> T {
        self.borrow::<T>().clone()
    }

    fn borrow<T: Value>(&self) -> &T {
        let value: &dyn Any = &*self.0;
        value.downcast_ref().expect("a value is recovered at the type that it was erased from")
    }
}

impl Value for Erased {
    const MAY_BE_NAN: bool = true;

    fn is_nan(&self) -> bool {
        self.0.is_nan_erased()
    }

    fn compare(&self, other: &Self) -> Order {
        self.0.compare_erased(other)
    }

    fn evaluate_parts(&self) {
        self.0.evaluate_parts_erased()
    }

    fn shape(self) -> Shape {
        self.0.shape_erased()
    }
}

impl Data for Erased {}

/// The field of a variant that cannot be built. Rust wants every type parameter used, and Hope
/// does not.
pub struct Never<T>(Infallible, PhantomData<T>);

impl<T> Never<T> {
    pub fn absurd(&self) -> ! {
        match self.0 {}
    }
}

impl<T> Clone for Never<T> {
    fn clone(&self) -> Self {
        self.absurd()
    }
}
