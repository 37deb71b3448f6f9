//! Keeps deep recursion inside the stack.
//!
//! Every recursive function, every thunk and every comparison looks at the stack pointer first.
//! A program runs on one large stack, and running out of it is an error. Embedded Hope borrows the
//! caller's stack and, with the feature `stacker`, adds segments to it up to the same limit.

use std::cell::Cell;
use std::env;

use crate::cell::stack_pointer;
use crate::error::fail;

const LIMIT_VARIABLE: &str = "HOPE_STACK_MB";
/// Unoptimised frames are several times as large.
const DEFAULT_LIMIT_MB: usize = if cfg!(debug_assertions) { 4000 } else { 2048 };
/// What is left free for the runtime and for code that does not check.
const RESERVE: usize = 256 << 10;
/// A thunk goes this much deeper than a function, so that an overflow is met in something named.
const THUNK_ALLOWANCE: usize = 64 << 10;
/// Tail calls may pile up this far, since a plain call is cheaper than a bounce.
const TAIL_CALL_ALLOWANCE: usize = 64 << 10;

#[derive(Clone, Copy)]
struct Bounds {
    /// A function needs more stack below this address.
    floor: usize,
    /// And a thunk below this one.
    thunk_floor: usize,
    /// A tail call bounces below this address.
    tail_floor: usize,
    /// The bytes in the stacks that we have made. Zero on the caller's own.
    #[cfg_attr(not(feature = "stacker"), allow(dead_code))] // Then no stack is added to.
    size: usize,
}

/// Outside any evaluation, the first check fails and so finds the real bounds.
const UNKNOWN: Bounds = Bounds {
    floor: if cfg!(feature = "stacker") { usize::MAX } else { 0 },
    thunk_floor: if cfg!(feature = "stacker") { usize::MAX } else { 0 },
    tail_floor: usize::MAX,
    size: 0,
};

thread_local! {
    static BOUNDS: Cell<Bounds> = const { Cell::new(UNKNOWN) };
    /// The size of a program's stack. Zero in any other thread.
    static ADOPTED: Cell<usize> = const { Cell::new(0) };
}

/// Whether a function should go on through `deeper`.
#[inline(always)]
pub fn stack_is_low() -> bool {
    stack_pointer() < BOUNDS.get().floor
}

#[inline(always)]
pub(crate) fn has_room() -> bool {
    stack_pointer() >= BOUNDS.get().thunk_floor
}

#[inline(always)]
pub(crate) fn is_shallow() -> bool {
    stack_pointer() >= BOUNDS.get().tail_floor
}

/// The most stack that an evaluation may use, in bytes.
pub(crate) fn limit() -> usize {
    megabytes_from(LIMIT_VARIABLE, DEFAULT_LIMIT_MB)
}

/// The bytes that an environment variable allows.
pub fn megabytes_from(variable: &str, default: usize) -> usize {
    let chosen = env::var(variable).ok().and_then(|text| text.trim().parse::<usize>().ok());
    chosen.unwrap_or(default).max(1).saturating_mul(1 << 20)
}

/// Declares that this thread has just started, on a stack of `size` bytes that is not to grow.
pub(crate) fn adopt(size: usize) {
    BOUNDS.set(Bounds { size: usize::MAX, ..Bounds::from_here(size, size) });
    ADOPTED.set(size);
}

/// An address below the frame that adopted the stack, or zero.
#[cfg_attr(feature = "safe", allow(dead_code))] // Safe code cannot give a stack back.
pub(crate) fn top_of_adopted() -> usize {
    if ADOPTED.get() > 0 { BOUNDS.get().tail_floor } else { 0 }
}

/// Whether more than an eighth of an adopted stack is in use.
pub(crate) fn is_deep() -> bool {
    stack_pointer() < BOUNDS.get().tail_floor.saturating_sub(ADOPTED.get() / 8)
}

impl Bounds {
    fn from_here(remaining: usize, size: usize) -> Bounds {
        let here = stack_pointer();
        let floor = here.saturating_sub(remaining) + RESERVE;
        Bounds {
            floor,
            thunk_floor: floor - THUNK_ALLOWANCE,
            tail_floor: here.saturating_sub(TAIL_CALL_ALLOWANCE),
            size,
        }
    }
}

#[cold]
#[inline(never)]
fn overflow(site: &str) -> ! {
    stack_overflow(if ADOPTED.get() > 0 { ADOPTED.get() } else { limit() }, site)
}

/// Reports that recursion has used up a stack of so many bytes.
pub fn stack_overflow(size: usize, site: &str) -> ! {
    let megabytes = size >> 20;
    let message = format!(
        "stack overflow: recursion used more than {megabytes} MB; \
         if it should go this deep, set {LIMIT_VARIABLE} to a larger number"
    );
    fail(&message, site)
}

/// Runs `work` where there is stack for it.
#[cfg(not(feature = "stacker"))]
#[inline(always)]
pub fn deeper<R>(site: &str, work: impl FnOnce() -> R) -> R {
    ::std::mem::forget(work);
    overflow(site)
}

/// Runs `work` where there is stack for it.
#[cfg(feature = "stacker")]
#[cold]
#[inline(never)]
pub fn deeper<R>(site: &str, work: impl FnOnce() -> R) -> R {
    let (mut work, mut result) = (Some(work), None);
    make_room(site, &mut || result = work.take().map(|work| work()));
    result.expect("the work has been done")
}

#[cfg(feature = "stacker")]
fn make_room(site: &str, work: &mut dyn FnMut()) {
    const SEGMENT: usize = 64 << 20;

    struct Restore(Bounds);
    impl Drop for Restore {
        fn drop(&mut self) {
            BOUNDS.set(self.0);
        }
    }

    let outer = Restore(BOUNDS.get());
    let size = outer.0.size;
    let remaining = stacker::remaining_stack().unwrap_or(0);
    if ADOPTED.get() == 0 && remaining > 2 * RESERVE {
        BOUNDS.set(Bounds::from_here(remaining, size));
        return work();
    }
    let segment = SEGMENT.min(limit().saturating_sub(size));
    if segment == 0 {
        overflow(site);
    }
    stacker::grow(segment, || {
        BOUNDS.set(Bounds::from_here(segment, size + segment));
        work()
    })
}
