//! Function values.

use std::rc::Rc;

use crate::cell::{Closure, Tracer};
use crate::compare::Order;
use crate::interop::CallArgument;
use crate::show::{Part, Shape};
use crate::step::{Done, Step, tail};
use crate::value::{Captures, Data, Untraced};
use crate::{Argument, Lazy, Value, stack};

/// A Hope function, `A -> B`.
///
/// ```
/// use hope_rt::Func;
///
/// let half = Func::new(|n: f64| n / 2.0);
/// assert_eq!(half.call(5), 2.5);
/// ```
pub struct Func<A: Value, B: Value>(Closure<Lazy<A>, Step<B>>);

impl<A: Value, B: Value> Func<A, B> {
    /// A Rust function as a Hope one. It evaluates its argument.
    pub fn new<R: Argument<B>>(function: impl Fn(A) -> R + 'static) -> Self {
        Func::closure(Untraced(Rc::new(function)), |Untraced(function), argument: Lazy<A>| {
            let argument = argument.into_value();
            crate::error::callback(|| function(argument).into_argument())
        })
    }

    /// Applies the function to an [`Argument`], or to any integer if it takes an `int`.
    pub fn call(&self, argument: impl CallArgument<A>) -> B {
        self.clone().apply(argument.into_call_argument())
    }

    /// The code must capture nothing.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn closure<C, F>(captures: C, code: F) -> Self
    where
        C: Captures + Clone,
        F: FnOnce(C, Lazy<A>) -> B + Copy + 'static,
    {
        Func(Closure::new(captures, move |captures, argument| Done(code(captures, argument))))
    }

    /// As `closure`, for code that makes tail calls.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn stepping<C, F>(captures: C, code: F) -> Self
    where
        C: Captures + Clone,
        F: FnOnce(C, Lazy<A>) -> Step<B> + Copy + 'static,
    {
        Func(Closure::new(captures, code))
    }

    #[doc(hidden)]
    #[inline]
    pub fn apply(self, argument: Lazy<A>) -> B {
        if !stack::has_room() {
            return stack::deeper("", move || self.apply(argument));
        }
        self.0.call(argument).finish()
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tail_apply(self, argument: Lazy<A>) -> Step<B> {
        tail((self, argument), |(function, argument)| function.0.call(argument))
    }

    /// `wrapper`, which is `original` at another Rust type for the same Hope type. If `original` is
    /// such a wrapper itself, of a function of this type, the two cancel.
    #[doc(hidden)]
    pub fn converted<C: Value, D: Value>(original: Func<C, D>, wrapper: Self) -> Self {
        match original.0.captures().and_then(|captures| captures.downcast_ref()) {
            Some(Converted::<Self, Func<C, D>>(first, _)) => first.clone(),
            None => {
                Func::stepping(Converted(original, wrapper), |Converted(_, wrapper), argument| {
                    wrapper.tail_apply(argument)
                })
            }
        }
    }

    /// This function, made so that it prints as `describe(values)` says.
    #[doc(hidden)]
    pub fn described<C: Clone + 'static>(self, values: C, describe: fn(C) -> Part) -> Self {
        let description = Rc::new(move || describe(values.clone()));
        Func::stepping(Described(self, description), |Described(function, _), argument| {
            function.tail_apply(argument)
        })
    }
}

/// A function, and the wrapper that converts it.
#[derive(Clone)]
struct Converted<Original, Wrapper>(Original, Wrapper);

impl<Original: Value, Wrapper: Value> Captures for Converted<Original, Wrapper> {
    const IS_LOOKED_AT: bool = true;

    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace_fields(tracer);
        self.1.trace_fields(tracer)
    }
}

#[derive(Clone)]
struct Described<A: Value, B: Value>(Func<A, B>, Rc<dyn Fn() -> Part>);

impl<A: Value, B: Value> Captures for Described<A, B> {
    const IS_LOOKED_AT: bool = true;

    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace_fields(tracer)
    }
}

impl<A: Value, B: Value> Clone for Func<A, B> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Self {
        Func(self.0.clone())
    }
}

impl<A: Value, B: Value> Value for Func<A, B> {
    #[cfg(not(feature = "safe"))]
    const HANDLES: crate::cell::Handles<Self> = crate::cell::Handles::OF_FUNC;

    fn compare(&self, _: &Self) -> Order {
        Order::Functions
    }

    fn shape(self) -> Shape {
        match self.0.captures().and_then(|captures| captures.downcast_ref()) {
            Some(Described::<A, B>(_, describe)) => Shape::Labelled(describe()),
            None => Shape::Function,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn trace_fields(&self, tracer: &mut Tracer) {
        self.0.trace(tracer)
    }
}

impl<A: Value, B: Value> Data for Func<A, B> {}
