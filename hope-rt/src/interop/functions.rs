//! Rust closures as Hope functions.

use std::rc::Rc;

use super::{Argument, pass};
use crate::{Func, IntoHope, Pair, ToHope, Value};

/// A Rust closure or a [`Func`], as an argument of a Hope function.
///
/// Hope may keep the closure, so it must own what it captures: write `move`. Name the type of its
/// parameter too, which Rust cannot infer through this trait. For two parameters, there are
/// [`Func::paired`] and [`Func::curried`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be passed as a Hope function from `{A}` to `{B}`",
    note = "a closure of two parameters goes in through `hope_rt::Func::paired` or `Func::curried`"
)]
pub trait IntoFunc<A: Value, B: Value> {
    /// The function as Hope has it.
    fn into_func(self) -> Func<A, B>;
}

impl<A: Value, B: Value> IntoFunc<A, B> for Func<A, B> {
    fn into_func(self) -> Self {
        self
    }
}

impl<A: Value, B: Value> IntoFunc<A, B> for &Func<A, B> {
    fn into_func(self) -> Func<A, B> {
        self.clone()
    }
}

impl<A: Value, R: IntoHope, F: Fn(A) -> R + 'static> IntoFunc<A, R::Hope> for F {
    fn into_func(self) -> Func<A, R::Hope> {
        Func::new(self)
    }
}

/// A Rust closure or a [`Func`], as an argument whose result is declared as a type that takes
/// [`ToHope`]. In all else it is as [`IntoFunc`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be passed as a Hope function from `{A}` to `{B}`",
    note = "a closure of two parameters goes in through `hope_rt::Func::paired` or `Func::curried`"
)]
pub trait ToFunc<A: Value, B: Value> {
    /// The function as Hope has it.
    fn convert_func(self) -> Func<A, B>;
}

impl<A: Value, B: Value> ToFunc<A, B> for Func<A, B> {
    fn convert_func(self) -> Self {
        self
    }
}

impl<A: Value, B: Value> ToFunc<A, B> for &Func<A, B> {
    fn convert_func(self) -> Func<A, B> {
        self.clone()
    }
}

impl<A: Value, B: Value, R: ToHope<B>, F: Fn(A) -> R + 'static> ToFunc<A, B> for F {
    fn convert_func(self) -> Func<A, B> {
        Func::new(move |argument| pass(self(argument)))
    }
}

impl<A: Value, B: Value, C: Value> Func<Pair<A, B>, C> {
    /// A Rust function of two parameters, as a Hope function of a pair: `A # B -> C`.
    ///
    /// ```
    /// let hypotenuse = hope_rt::Func::paired(f64::hypot);
    /// assert_eq!(hypotenuse.call((3, 4)), 5.0);
    /// ```
    pub fn paired<R: Argument<C>>(function: impl Fn(A, B) -> R + 'static) -> Self {
        Func::new(move |pair: Pair<A, B>| function(pair.0.into_value(), pair.1.into_value()))
    }
}

impl<A: Value, B: Value, C: Value> Func<A, Func<B, C>> {
    /// A Rust function of two parameters, as a curried Hope function: `A -> B -> C`.
    ///
    /// ```
    /// let hypotenuse = hope_rt::Func::curried(f64::hypot);
    /// assert_eq!(hypotenuse.call(3).call(4), 5.0);
    /// ```
    pub fn curried<R: Argument<C>>(function: impl Fn(A, B) -> R + 'static) -> Self {
        let function = Rc::new(function);
        Func::new(move |first: A| {
            let function = function.clone();
            Func::new(move |second| function(first.clone(), second))
        })
    }
}
