//! Short names for what generated code writes on nearly every line.

pub use crate::List::{Cons, Nil};
use crate::show::Part;
pub use crate::step::Done;
use crate::value::{Captures, Untraced};
use crate::{Lazy, Value};

/// A value that is already evaluated.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn ready<T: Value>(value: T) -> Lazy<T> {
    Lazy::ready(value)
}

/// The value of `code(captures)`, computed when it is first needed.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn thunk<T, C, F>(captures: C, code: F) -> Lazy<T>
where
    T: Value,
    C: Captures,
    F: FnOnce(C) -> T + Copy + 'static,
{
    Lazy::thunk(captures, code)
}

/// Arithmetic on the values of `operands`: now if they are all evaluated, and otherwise a thunk.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn cheap<T, C, F>(operands: C, code: F) -> Lazy<T>
where
    T: Value,
    C: Operands,
    F: FnOnce(C::Values) -> T + Copy + 'static,
{
    if operands.are_ready() {
        return Lazy::ready(code(operands.into_values()));
    }
    Lazy::thunk(operands, move |operands| code(operands.into_values()))
}

/// The value of a command, for the printer.
pub fn part<T: Value>(command: fn() -> T) -> Part {
    Lazy::thunk(Untraced(command), |Untraced(command)| command()).part()
}

/// A value, a `Lazy`, or a tuple of them.
pub trait Operands: Captures {
    type Values;

    fn are_ready(&self) -> bool;

    /// Evaluates from left to right.
    fn into_values(self) -> Self::Values;
}

impl<T: Value> Operands for T {
    type Values = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn are_ready(&self) -> bool {
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn into_values(self) -> T {
        self
    }
}

impl<T: Value> Operands for Lazy<T> {
    type Values = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn are_ready(&self) -> bool {
        self.is_ready()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn into_values(self) -> T {
        self.into_value()
    }
}

macro_rules! tuples_are_operands {
    ($(($($operand:ident $at:tt),+))*) => {$(
        impl<$($operand: Operands),+> Operands for ($($operand),+) {
            type Values = ($($operand::Values),+);

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn are_ready(&self) -> bool {
                $(self.$at.are_ready())&&+
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn into_values(self) -> Self::Values {
                ($(self.$at.into_values()),+)
            }
        }
    )*};
}

tuples_are_operands!((A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));
