//! Gives back the memory of a large call, since a thread of a pool may never end.
//!
//! No count of live cells is kept, so only a walk of the heap shows what can go. A call that has
//! doubled the heap pays for one. Its result may be dropped later, so others follow, ever more seldom.

use std::cell::Cell as Slot;

use super::{cycles, heap};

/// A heap of up to this many bytes is kept for the next call.
const KEPT: usize = 16 << 20;

/// Once walks are as seldom as they get, each call pays for this many bytes of one.
const BYTES_FOR_EACH_CALL: usize = 256;

thread_local! {
    /// The size of the heap after the last walk, in bytes.
    static LEFT: Slot<usize> = const { Slot::new(0) };
    /// How many calls have returned since the heap last doubled.
    static CALLS: Slot<usize> = const { Slot::new(0) };
}

/// Passes on the result of a call from Rust.
#[inline]
pub fn returning<T>(result: T) -> T {
    if heap::peak() > KEPT {
        trim_if_due();
    }
    result
}

#[cold]
fn trim_if_due() {
    let has_doubled = heap::peak() / 2 >= LEFT.get();
    let calls = if has_doubled { 0 } else { CALLS.get().wrapping_add(1) };
    CALLS.set(calls);
    if has_doubled {
        cycles::collect_cycles();
    }
    if calls.is_power_of_two() || calls.is_multiple_of(heap::peak() / BYTES_FOR_EACH_CALL + 1) {
        heap::give_back();
        LEFT.set(heap::size());
    }
}
