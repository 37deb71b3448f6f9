//! Run-time errors, and how they leave an evaluation.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::fmt;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::thread;

use crate::cell::Tracer;
use crate::program;
use crate::value::Captures;

/// A Hope run-time error, such as a failed match or a call of `error`.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Arc<Details>);

#[derive(PartialEq, Eq)]
struct Details {
    message: String,
    place: String,
    /// Whether the message names the field that did not convert.
    names_field: bool,
}

impl Error {
    #[doc(hidden)]
    pub fn new(message: &str, place: &str) -> Error {
        Error(Arc::new(Details {
            message: message.to_owned(),
            place: place.to_owned(),
            names_field: false,
        }))
    }

    /// This error of conversion, with the innermost field that it happened in.
    #[cold]
    pub(crate) fn in_field(self, field: &str) -> Error {
        if self.0.names_field {
            return self;
        }
        let message = format!("{} does not convert: {}", field, self.message());
        Error(Arc::new(Details { message, place: self.0.place.clone(), names_field: true }))
    }

    /// What went wrong, such as `no match found`.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where, such as `trees.hop:12, in size`, if that is known.
    pub fn place(&self) -> Option<&str> {
        Some(self.0.place.as_str()).filter(|place| !place.is_empty())
    }

    /// The error as a program prints it.
    #[doc(hidden)]
    pub fn report(&self, place_of_command: &str) -> String {
        let place = self.place().unwrap_or(place_of_command);
        let mut report = format!("error: {}\n --> {}", self.message(), place);
        if place.contains(", in ") {
            report += &format!("\n  = note: in the statement at {place_of_command}");
        }
        report
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.message())?;
        self.place().map_or(Ok(()), |place| write!(formatter, " (at {place})"))
    }
}

/// Writes what `Display` does, since this is what `unwrap` and a failed `main` show.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl ::std::error::Error for Error {}

impl Captures for Error {}

thread_local! {
    static IS_CAUGHT: Cell<bool> = const { Cell::new(false) };
    /// How many calls of `catch` and `callback` are in progress.
    static RUST_CALLS: Cell<usize> = const { Cell::new(0) };
    /// The error that is unwinding the stack, for the thunks that it passes through.
    static IN_FLIGHT: RefCell<Option<Error>> = const { RefCell::new(None) };
    static INNERMOST_KNOT: Cell<&'static str> = const { Cell::new("") };
}

/// Runs `evaluate`, and returns the Hope error that stops it, if one does.
///
/// Hope values are lazy, so take from the result what you need before `evaluate` returns, as
/// [`eval`](crate::eval) does. Outside these two, a Hope error is a panic. A value that has failed fails in the same way whenever it is
/// needed again, and all others go on working. Other panics pass through, and with
/// `panic = "abort"` nothing can be caught.
///
/// ```
/// use hope_rt::{Lazy, catch};
///
/// let answer = Lazy::new(|| 42.0);
/// assert_eq!(catch(|| answer.get()), Ok(42.0));
/// ```
pub fn catch<R>(evaluate: impl FnOnce() -> R) -> Result<R, Error> {
    // A destructor may get here while another error unwinds.
    let unwinding = take_in_flight().filter(|_| thread::panicking());
    let was_caught = IS_CAUGHT.replace(true);
    let outcome = call_rust(evaluate);
    IS_CAUGHT.set(was_caught);
    let outcome = outcome.map_err(|payload| match payload.downcast::<Error>() {
        Ok(error) => *error,
        Err(other) => resume(other),
    });
    set_in_flight(unwinding);
    outcome
}

/// Runs a user's Rust on behalf of Hope. That may catch Hope errors and panic in its own way, so
/// whatever comes out is looked at, to tell the thunks that it will pass through why they failed.
#[inline]
pub fn callback<R>(code: impl FnOnce() -> R) -> R {
    call_rust(code).unwrap_or_else(|payload| resume(payload))
}

#[inline]
fn call_rust<R>(code: impl FnOnce() -> R) -> thread::Result<R> {
    RUST_CALLS.set(RUST_CALLS.get() + 1);
    let outcome = panic::catch_unwind(AssertUnwindSafe(code));
    RUST_CALLS.set(RUST_CALLS.get() - 1);
    outcome
}

#[cold]
fn resume(payload: Box<dyn Any + Send>) -> ! {
    let is_its_text = |error: &Error| payload.downcast_ref() == Some(&error.to_string());
    let raised = payload.downcast_ref::<Error>().cloned();
    set_in_flight(raised.or_else(|| take_in_flight().filter(is_its_text)));
    panic::resume_unwind(payload)
}

/// Whether any frame between here and the outermost `catch` may be a user's.
pub(crate) fn is_in_callback() -> bool {
    RUST_CALLS.get() > 1
}

/// Stops the evaluation with a new error.
#[cold]
#[inline(never)]
pub fn fail(message: &str, site: &str) -> ! {
    raise(Error::new(message, site))
}

/// Stops the evaluation with this error.
#[cold]
pub fn raise(error: Error) -> ! {
    program::abandon_command_if_cheaper(&error);
    set_in_flight(Some(error.clone()));
    if IS_CAUGHT.get() && cfg!(panic = "unwind") {
        // Unlike `panic!`, this prints nothing.
        panic::resume_unwind(Box::new(error))
    }
    panic!("{}", error)
}

fn set_in_flight(error: Option<Error>) {
    let _ = IN_FLIGHT.try_with(|in_flight| in_flight.replace(error));
}

fn take_in_flight() -> Option<Error> {
    IN_FLIGHT.try_with(RefCell::take).ok().flatten()
}

/// An error that was stopped by `catch_unwind`, and not by `catch`, is still on record.
#[cfg(all(feature = "stacker", not(target_family = "wasm")))]
pub(crate) fn forget_stale_error() {
    if !thread::panicking() {
        take_in_flight();
    }
}

pub(crate) fn in_flight() -> Error {
    let error = IN_FLIGHT.try_with(|in_flight| in_flight.borrow().clone()).ok().flatten();
    error.unwrap_or_else(|| Error::new("this value panicked when it was first needed", ""))
}

#[cold]
pub(crate) fn infinite_loop() -> ! {
    fail("infinite loop", INNERMOST_KNOT.get())
}

/// The definition of a recursive value, and the place to blame if it needs itself.
pub(crate) struct Knot<L> {
    pub definition: L,
    pub site: &'static str,
}

impl<L> Knot<L> {
    pub fn evaluate<T>(self, into_value: impl FnOnce(L) -> T) -> T {
        let _outer = RestoreKnot(INNERMOST_KNOT.replace(self.site));
        into_value(self.definition)
    }
}

impl<L: Captures> Captures for Knot<L> {
    fn trace(&self, tracer: &mut Tracer) {
        self.definition.trace(tracer)
    }
}

struct RestoreKnot(&'static str);

impl Drop for RestoreKnot {
    fn drop(&mut self) {
        INNERMOST_KNOT.set(self.0);
    }
}

/// Forgets an evaluation that was abandoned without unwinding.
pub(crate) fn forget_evaluation() {
    // Its `catch` is over. A callback that was in progress stays on the stack.
    RUST_CALLS.set(RUST_CALLS.get().saturating_sub(1));
    INNERMOST_KNOT.set("");
}
