//! Run-time errors, and how they leave an evaluation.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use crate::cell::Tracer;
use crate::program;
use crate::value::Captures;

/// A Hope run-time error, such as a failed match or a call of `error`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(Arc<Details>);

#[derive(Debug, PartialEq, Eq)]
struct Details {
    message: String,
    place: String,
}

impl Error {
    #[doc(hidden)]
    pub fn new(message: &str, place: &str) -> Error {
        Error(Arc::new(Details { message: message.to_owned(), place: place.to_owned() }))
    }

    /// What went wrong, such as `no match found`.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where, such as `trees.hop:12, in size`, if that is known.
    pub fn place(&self) -> Option<&str> {
        Some(self.0.place.as_str()).filter(|place| !place.is_empty())
    }

    /// As a program reports it, on two lines.
    #[doc(hidden)]
    pub fn report(&self, place_of_command: &str) -> String {
        format!("error: {}\n --> {}", self.message(), self.place().unwrap_or(place_of_command))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.message())?;
        self.place().map_or(Ok(()), |place| write!(formatter, " (at {place})"))
    }
}

impl ::std::error::Error for Error {}

impl Captures for Error {}

thread_local! {
    static IS_CAUGHT: Cell<bool> = const { Cell::new(false) };
    /// The error that is unwinding the stack, for the thunks that it passes through.
    static IN_FLIGHT: RefCell<Option<Error>> = const { RefCell::new(None) };
    static INNERMOST_KNOT: Cell<&'static str> = const { Cell::new("") };
}

/// Runs `evaluate`, and returns the Hope error that stops it, if one does.
///
/// Hope values are lazy, so take from the result what you need before `evaluate` returns. Outside
/// `catch`, a Hope error is a panic. A value that has failed fails in the same way whenever it is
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
    let was_caught = IS_CAUGHT.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(evaluate));
    IS_CAUGHT.set(was_caught);
    outcome.map_err(|payload| match payload.downcast::<Error>() {
        Ok(error) => {
            let _ = IN_FLIGHT.try_with(RefCell::take);
            *error
        }
        Err(other) => panic::resume_unwind(other),
    })
}

#[cold]
#[inline(never)]
pub fn fail(message: &str, site: &str) -> ! {
    raise(Error::new(message, site))
}

#[cold]
pub fn raise(error: Error) -> ! {
    program::abandon_command_if_cheaper(&error);
    let _ = IN_FLIGHT.try_with(|in_flight| in_flight.replace(Some(error.clone())));
    if IS_CAUGHT.get() && cfg!(panic = "unwind") {
        // Unlike `panic!`, this prints nothing.
        panic::resume_unwind(Box::new(error))
    }
    panic!("{}", error)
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
pub(crate) fn forget_knots() {
    INNERMOST_KNOT.set("");
}
