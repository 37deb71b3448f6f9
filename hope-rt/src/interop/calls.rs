//! How Hope calls a `#[rust]` function. There is one `call_N` for each number of parameters.
//!
//! The function comes first, so that rustc knows the types of its parameters before it looks for
//! conversions to them.

use super::IntoHope;
use super::from_hope::ConvertsTo;
use crate::error::{callback, fail};
use crate::{Error, Lazy, stack};

/// The name and the place of a declaration.
type Declaration = (&'static str, &'static str);

#[cold]
fn refuse(position: usize, (name, place): Declaration, error: &Error) -> ! {
    let message =
        format!("argument {} of `{}` does not convert: {}", position, name, error.message());
    fail(&message, place)
}

/// The function may call Hope again, in a recursion that the compiler cannot see.
#[inline]
fn call_with_stack<R>((_, place): Declaration, call: impl FnOnce() -> R) -> R {
    if stack::stack_is_low() { stack::deeper(place, || callback(call)) } else { callback(call) }
}

#[inline]
pub fn call_0<R: IntoHope>(function: impl FnOnce() -> R, declaration: Declaration) -> R::Hope {
    call_with_stack(declaration, || function().into_hope())
}

macro_rules! calls {
    ($($call:ident($($position:literal $argument:ident: $Hope:ident => $Rust:ident),*);)*) => {$(
        #[inline]
        #[allow(clippy::too_many_arguments)] // The Hope declaration decides.
        pub fn $call<$($Rust,)* $($Hope: ConvertsTo<$Rust>,)* R: IntoHope>(
            function: impl FnOnce($($Rust),*) -> R,
            $($argument: Lazy<$Hope>,)*
            declaration: Declaration,
        ) -> R::Hope {
            call_with_stack(declaration, move || {
                let result = function($(match $Hope::convert($argument) {
                    Ok(converted) => converted,
                    Err(error) => refuse($position, declaration, &error),
                }),*);
                result.into_hope()
            })
        }
    )*};
}

/// Gives each call the parameters of the one before it, and one more.
macro_rules! each_call {
    ([$($before:tt)*]) => {};
    ([$($before:tt)*] $call:ident($($next:tt)*) $($rest:tt)*) => {
        calls!($call($($before)* $($next)*););
        each_call!([$($before)* $($next)*,] $($rest)*);
    };
}

each_call! {
    []
    call_1(1 a: HopeA => A) call_2(2 b: HopeB => B) call_3(3 c: HopeC => C)
    call_4(4 d: HopeD => D) call_5(5 e: HopeE => E) call_6(6 f: HopeF => F)
    call_7(7 g: HopeG => G) call_8(8 h: HopeH => H) call_9(9 i: HopeI => I)
    call_10(10 j: HopeJ => J) call_11(11 k: HopeK => K) call_12(12 l: HopeL => L)
}
