//! How Hope calls a `#[rust]` function. There is one `call_N` for each number of parameters.
//!
//! The function comes first, so that rustc knows the types of its parameters before it looks for
//! conversions to them. Each argument comes with a slot, for a value that the function borrows.

use super::depth::Guarded;
use super::from_hope::ConvertsTo;
use crate::error::{callback, fail};
use crate::{Error, FromHope, Lazy, List, Opaque, ToHope, Value, stack};

/// A Hope type that can be passed to a parameter of type `T`, which may borrow from a `Slot`.
#[diagnostic::on_unimplemented(message = "a Hope `{Self}` cannot be converted to `{T}`")]
pub trait Lends<'a, T, Slot>: Value {
    fn lend(value: Lazy<Self>, slot: &'a mut Option<Slot>) -> Result<T, Error>;
}

impl<H: Value, T: FromHope<H>> Lends<'_, T, ()> for H {
    #[inline]
    fn lend(value: Lazy<H>, _: &mut Option<()>) -> Result<T, Error> {
        T::from_lazy(value)
    }
}

macro_rules! lenders {
    ($([$($generics:tt)*] $hope:ty => $borrowed:ty, of $owned:ty;)*) => {$(
        impl<'a, $($generics)*> Lends<'a, &'a $borrowed, Guarded<$owned>> for $hope {
            #[inline]
            fn lend(
                value: Lazy<Self>,
                slot: &'a mut Option<Guarded<$owned>>,
            ) -> Result<&'a $borrowed, Error> {
                Ok(slot.insert(Guarded::make(|| Self::convert(value))?).get())
            }
        }
    )*};
}

lenders! {
    [H: ConvertsTo<T>, T] H => T, of T;
    [] List<char> => str, of String;
    [A: ConvertsTo<T>, T] List<A> => [T], of Vec<T>;
}

impl<'a, T: 'static> Lends<'a, &'a T, Opaque<T>> for Opaque<T> {
    #[inline]
    fn lend(value: Lazy<Self>, slot: &'a mut Option<Self>) -> Result<&'a T, Error> {
        Ok(&**slot.insert(value.into_value()))
    }
}

/// A type variable of a `#[rust]` declaration, which a generic Rust function takes as itself.
pub trait Variable: ConvertsTo<Self> + for<'a> Lends<'a, Self, ()> {}

impl<T: Value> Variable for T {}

/// Converts a result to the type that is declared for it.
#[inline]
pub fn declared<H: Value>(result: impl ToHope<H>) -> H {
    super::pass(result).into_value()
}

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
pub fn call_0<R, Hope>(
    function: impl FnOnce() -> R,
    finish: impl FnOnce(R) -> Hope,
    declaration: Declaration,
) -> Hope {
    call_with_stack(declaration, || finish(function()))
}

macro_rules! calls {
    ($($call:ident($($position:literal $argument:ident: $Hope:ident => $Rust:ident in $Slot:ident),*);)*) => {$(
        #[inline]
        #[allow(clippy::too_many_arguments)] // The Hope declaration decides.
        pub fn $call<'a, $($Rust, $Slot, $Hope: Lends<'a, $Rust, $Slot>,)* R, Hope>(
            function: impl FnOnce($($Rust),*) -> R,
            $($argument: (Lazy<$Hope>, &'a mut Option<$Slot>),)*
            finish: impl FnOnce(R) -> Hope,
            declaration: Declaration,
        ) -> Hope {
            call_with_stack(declaration, move || {
                $(
                    let (value, slot) = $argument;
                    let $argument = Guarded::make(move || $Hope::lend(value, { slot }))
                        .unwrap_or_else(|error| refuse($position, declaration, &error));
                )*
                finish(function($($argument.take()),*))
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
    call_1(1 a: HopeA => A in SlotA)
    call_2(2 b: HopeB => B in SlotB)
    call_3(3 c: HopeC => C in SlotC)
    call_4(4 d: HopeD => D in SlotD)
    call_5(5 e: HopeE => E in SlotE)
    call_6(6 f: HopeF => F in SlotF)
    call_7(7 g: HopeG => G in SlotG)
    call_8(8 h: HopeH => H in SlotH)
    call_9(9 i: HopeI => I in SlotI)
    call_10(10 j: HopeJ => J in SlotJ)
    call_11(11 k: HopeK => K in SlotK)
    call_12(12 l: HopeL => L in SlotL)
}
