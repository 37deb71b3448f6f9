//! Keeps deep recursion inside the stack.
//!
//! Every recursive function, every thunk and every comparison looks at the stack pointer first.
//! A program runs on one large stack, and running out of it is an error. Embedded Hope borrows the
//! caller's stack and, with the feature `stacker`, adds segments to it up to the same limit.
//!
//! WebAssembly has two stacks. The engine's own can be neither seen nor grown, so each check takes
//! as much of the one in linear memory, which then runs out first.

#[cfg(not(all(feature = "stacker", not(target_family = "wasm"))))]
mod fixed;
#[cfg(all(feature = "stacker", not(target_family = "wasm")))]
mod grow;
mod limit;

use std::cell::Cell;

#[cfg(not(all(feature = "stacker", not(target_family = "wasm"))))]
use self::fixed as growth;
#[cfg(all(feature = "stacker", not(target_family = "wasm")))]
use self::grow as growth;
pub use self::growth::deeper;
pub(crate) use self::growth::{on_largest_segment, segments_added};
pub(crate) use self::limit::limit;
use self::limit::stack_overflow;
pub use self::limit::{megabytes_from, overflow_message, set_stack_limit};
use crate::cell::stack_pointer;

const IS_WASM: bool = cfg!(target_family = "wasm");
const CAN_GROW: bool = cfg!(feature = "stacker") && !IS_WASM;

/// What is left free for the runtime and for code that does not check.
const RESERVE: usize = if IS_WASM { 128 << 10 } else { 256 << 10 };
/// Tail calls may pile up this far, since a plain call is cheaper than a bounce.
const TAIL_CALL_ALLOWANCE: usize = if IS_WASM { 2 << 10 } else { 64 << 10 };
/// Below that, and down to here or an eighth of the stack, one bounces only in a band of each page.
/// A pile of calls soon meets a band, while most calls from a deep recursion still miss them.
const BANDED: usize = if IS_WASM { 0 } else { 4 << 20 };
const PAGE: usize = 4 << 10;
const BAND: usize = 256;
/// How far the frame that measures a stack may lie below those that then use it.
const SLACK: usize = 4 << 10;

/// Where the stack pointer may be.
#[derive(Clone, Copy)]
struct Span {
    floor: usize,
    length: usize,
}

impl Span {
    const EMPTY: Span = Span { floor: usize::MAX, length: 0 };

    const fn between(floor: usize, top: usize) -> Span {
        Span { floor, length: top.saturating_sub(floor) }
    }

    /// The part that is used first.
    const fn top(self, length: usize) -> Span {
        let rest = self.length.saturating_sub(length);
        Span { floor: self.floor + rest, length: self.length - rest }
    }

    #[inline(always)]
    fn holds(self, address: usize) -> bool {
        address.wrapping_sub(self.floor) < self.length
    }

    /// A callback may move to a stack at any address. That is worth noticing only if we can add to it.
    #[inline(always)]
    fn has_room(self) -> bool {
        if CAN_GROW { self.holds(stack_pointer()) } else { stack_pointer() >= self.floor }
    }
}

#[derive(Clone, Copy)]
struct Bounds {
    /// Outside this, a function needs more stack.
    function: Span,
    /// A thunk may go a little deeper, so that an overflow is met in something that has a name.
    thunk: Span,
    /// Inside this, no tail call bounces.
    shallow: Span,
    /// Outside this, every one does.
    banded: Span,
}

impl Bounds {
    /// Outside any evaluation. If stacks can grow, the first check fails and so finds the real
    /// bounds. WebAssembly's stack ends at address zero, and any other goes unguarded.
    const UNKNOWN: Bounds = match CAN_GROW {
        true => Bounds {
            function: Span::EMPTY,
            thunk: Span::EMPTY,
            shallow: Span::EMPTY,
            banded: Span::EMPTY,
        },
        false => Bounds {
            shallow: Span::EMPTY,
            banded: Span::EMPTY,
            ..Bounds::within(Span::between(0, usize::MAX), if IS_WASM { RESERVE } else { 0 })
        },
    };

    const fn within(stack: Span, reserve: usize) -> Bounds {
        let (top, floor) = (stack.floor + stack.length, stack.floor + reserve);
        let (function, eighth) = (Span::between(floor, top), stack.length / 8);
        Bounds {
            function,
            thunk: Span::between(floor - reserve / 4, top),
            shallow: function.top(SLACK + TAIL_CALL_ALLOWANCE),
            banded: function.top(if eighth < BANDED { eighth } else { BANDED }),
        }
    }
}

hot_thread_local! {
    static BOUNDS: Cell<Bounds> = Cell::new(Bounds::UNKNOWN);
}

thread_local! {
    /// A program's stack. Empty in any other thread.
    static ADOPTED: Cell<Span> = const { Cell::new(Span::EMPTY) };
}

/// Whether a function should go on through `deeper`.
#[inline(always)]
pub fn stack_is_low() -> bool {
    #[cfg(target_family = "wasm")]
    weigh_down_frame::<FUNCTION_WEIGHT>();
    !function_has_room()
}

#[inline(always)]
pub(crate) fn has_room() -> bool {
    #[cfg(target_family = "wasm")]
    weigh_down_frame::<THUNK_WEIGHT>();
    thunk_has_room()
}

/// About what a recursive call takes of the stack of V8, the engine of node and Chrome, in bytes.
#[cfg(target_family = "wasm")]
const FUNCTION_WEIGHT: usize = if cfg!(debug_assertions) { 192 } else { 128 };
/// A thunk, a comparison or the call of a function value takes several frames.
#[cfg(target_family = "wasm")]
const THUNK_WEIGHT: usize = if cfg!(debug_assertions) { 176 } else { 192 };

/// What each of these takes besides. Optimised, the weights in one frame overlap.
#[cfg(target_family = "wasm")]
#[cfg_attr(feature = "safe", allow(dead_code))]
pub(crate) mod weight {
    pub const CODE_OF_A_THUNK: usize = if cfg!(debug_assertions) { 544 } else { 0 };
    pub const STEPS: usize = if cfg!(debug_assertions) { 256 } else { 128 };
    pub const COMPARISON: usize = if cfg!(debug_assertions) { 160 } else { 320 };
    pub const CLOSURE: usize = if cfg!(debug_assertions) { 384 } else { 0 };
}

#[cfg(target_family = "wasm")]
#[inline(always)]
pub(crate) fn weigh_down_frame<const BYTES: usize>() {
    if BYTES > 0 {
        let weight = ::std::mem::MaybeUninit::<[u8; BYTES]>::uninit();
        ::std::hint::black_box(&weight);
    }
}

// Unoptimised, these three are calls, so that their temporaries are in nobody else's frame.

#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
fn function_has_room() -> bool {
    BOUNDS.with(Cell::get).function.has_room()
}

#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
fn thunk_has_room() -> bool {
    BOUNDS.with(Cell::get).thunk.has_room()
}

#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn allows_tail_call() -> bool {
    BOUNDS.with(Cell::get).shallow.has_room()
        || stack_pointer() % PAGE >= BAND && BOUNDS.with(Cell::get).banded.has_room()
}

/// The current stack, given how much of it is left.
fn stack_from_here(remaining: usize) -> Span {
    let here = stack_pointer();
    Span::between(here.saturating_sub(remaining), here.saturating_add(SLACK))
}

/// Declares that a program has just started, on a stack of `size` bytes that is not to grow.
pub(crate) fn adopt(size: usize) {
    let stack = stack_from_here(size);
    BOUNDS.with(|bounds| bounds.set(Bounds::within(stack, RESERVE)));
    ADOPTED.set(stack);
}

/// Where a program cannot leave its failed frames, lets it go on in what stack they have left,
/// and in half of the reserve if that is little. Returns whether there is enough to go on at all.
pub(crate) fn make_do() -> bool {
    let rest = stack_from_here(usize::MAX);
    BOUNDS.with(|bounds| bounds.set(Bounds::within(rest, RESERVE.min(rest.length / 2))));
    rest.length > RESERVE / 4
}

/// An address below the frame that adopted the stack, or zero if we are on another.
#[cfg_attr(feature = "safe", allow(dead_code))] // Safe code cannot give a stack back.
pub(crate) fn top_of_adopted() -> usize {
    let stack = ADOPTED.get();
    if stack.holds(stack_pointer()) { stack.floor + stack.length - 2 * SLACK } else { 0 }
}

/// Whether more than an eighth of an adopted stack is in use.
pub(crate) fn is_deep() -> bool {
    let stack = ADOPTED.get();
    Span { length: stack.length / 8 * 7, ..stack }.holds(stack_pointer())
}

#[cold]
#[inline(never)]
fn overflow(site: &str) -> ! {
    match ADOPTED.get().length {
        _ if IS_WASM => crate::error::fail(
            "stack overflow: recursion used all of WebAssembly's stack; if it should go this \
             deep, give a larger one to both the linker and the engine",
            site,
        ),
        0 => stack_overflow(limit(), site),
        size => stack_overflow(size, site),
    }
}
