//! Tail calls that keep the stack flat.

#[cfg(any(not(hope_alone), feature = "safe"))]
pub use self::Step::Done;
use crate::cell::{Closure, Repark};
#[cfg(all(hope_alone, not(feature = "safe")))]
pub use crate::raw::alone::{Done, Step};
use crate::value::Captures;
use crate::{Lazy, Value, stack};

/// The result of code that may end in a tail call which cannot be a jump.
#[cfg(any(not(hope_alone), feature = "safe"))]
pub enum Step<T> {
    Done(T),
    /// The call is left for the nearest `finish`, so that the frames in between are let go. It is
    /// parked meanwhile, so that a step fits in registers and most tail calls become jumps.
    Bounce,
}

#[cfg(any(not(hope_alone), feature = "safe"))]
impl<T> Step<T> {
    const BOUNCE: Self = Step::Bounce;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn done_or_else(self, bounced: impl FnOnce() -> T) -> T {
        match self {
            Done(value) => value,
            Step::Bounce => bounced(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_bounced(&self) -> bool {
        matches!(self, Step::Bounce)
    }
}

/// A tail call. It is a plain call until such calls have piled up.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn tail<T, C, F>(arguments: C, call: F) -> Step<T>
where
    T: Value,
    C: Captures + Clone,
    F: FnOnce(C) -> Step<T> + Copy + 'static,
{
    if stack::allows_tail_call() {
        return call(arguments);
    }
    put_off(arguments, call)
}

#[cold]
#[inline(never)]
fn put_off<T, C, F>(arguments: C, call: F) -> Step<T>
where
    T: Value,
    C: Captures + Clone,
    F: FnOnce(C) -> Step<T> + Copy + 'static,
{
    bounce(Closure::new(arguments, move |arguments, ()| call(arguments)))
}

#[inline(never)]
fn bounce<T: Value>(call: Closure<(), Step<T>>) -> Step<T> {
    let Err(call) = call.park() else { return Step::BOUNCE };
    if cfg!(all(hope_alone, not(feature = "safe"))) {
        ::std::mem::forget(call);
        crate::standard::impossible()
    }
    // A frame that another bounce is letting go has dropped a Rust value, which runs Hope or has
    // panicked.
    let _earlier = Repark::new();
    Done(call.call(()).finish())
}

impl<T: Value> Lazy<T> {
    /// The value, as the result of a function. To evaluate it is a tail call.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tail(self) -> Step<T> {
        if self.is_ready() { Done(self.into_value()) } else { self.tail_out_of_line() }
    }

    /// As `tail`, in less code where it is called.
    #[inline(never)]
    pub(crate) fn tail_out_of_line(self) -> Step<T> {
        tail(self, Lazy::step)
    }
}

impl<T: Value> Step<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(self) -> T {
        self.done_or_else(trampoline)
    }
}

#[cold]
#[inline(never)]
fn trampoline<T: Value>() -> T {
    loop {
        let step = Closure::<(), Step<T>>::unpark().call(());
        if !step.has_bounced() {
            return step.done_or_else(|| crate::standard::impossible());
        }
    }
}
