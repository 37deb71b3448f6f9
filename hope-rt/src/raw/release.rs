//! Releases a cell and all that only it holds, in a bounded amount of stack.
//!
//! Releasing is plain recursion. Once it has gone a certain way down, further cells wait in a list
//! for the outermost release to deal with. Most releases are shallow, so that bookkeeping is done
//! only when the stack pointer falls in a narrow band of each few pages: a deep release soon meets one.

use std::cell::{Cell as Slot, RefCell};
use std::mem::{self, ManuallyDrop};

use super::cell::Cell;
use super::machine::{seldom, stack_pointer};

const STRIDE: usize = 16 << 10;
/// Far larger than the frames that release one small cell, so that no recursion can step over it.
const BAND: usize = 1 << 10;
const SMALL_PAYLOAD: usize = 64;
const NOT_RELEASING: usize = 0;

/// Few scalars have a cell, so no more than this call is inlined.
///
/// # Safety
/// The caller gives up a count that it owns.
#[cold]
#[inline(never)]
pub(super) unsafe fn of_scalar(cell: Cell) {
    // SAFETY: as the caller promises.
    unsafe { cell.give_up() }
}

/// Whether the release of a payload of this size must start again from `minding_the_depth`. That
/// gives the cell a count, to show that it has been there.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn must_mind_depth(cell: Cell, payload: usize) -> bool {
    // Unoptimised frames can be of any size.
    let is_small = payload <= SMALL_PAYLOAD && !cfg!(debug_assertions);
    if is_small && stack_pointer() % STRIDE >= BAND {
        return false;
    }
    seldom();
    !cell.status().is_held()
}

/// # Safety
/// Nothing else refers to the cell.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn by_kind(cell: Cell) {
    let kind = cell.header().kind.get();
    // SAFETY: as the caller promises, and a cell's kind describes its payload.
    unsafe { ((*kind).release)(cell, &*kind) }
}

/// # Safety
/// The cell's last count has gone.
#[cold]
#[inline(never)]
pub(super) unsafe fn minding_the_depth(cell: Cell) {
    cell.retain();
    RELEASING.with(|releasing| {
        let start = releasing.start.get();
        // A destructor may have moved to another stack, which is as likely above as below.
        if start != NOT_RELEASING && start.abs_diff(stack_pointer()) > STRIDE / 2 {
            // With its count, the cycle collector leaves the cell alone.
            releasing.any_waiting.set(true);
            return releasing.waiting.borrow_mut().push(cell);
        }
        let _finish = (start == NOT_RELEASING).then(|| {
            releasing.start.set(stack_pointer());
            Finish(releasing)
        });
        // SAFETY: as the caller promises.
        unsafe { by_kind(cell) }
    })
}

/// Ends the outermost release, even if a Rust value that it dropped has panicked.
struct Finish<'a>(&'a Releasing);

impl Drop for Finish<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.0.any_waiting.get() {
            self.0.release_waiting();
        }
        self.0.start.set(NOT_RELEASING);
    }
}

struct Releasing {
    /// Where on the stack the outermost release began. Far from there, a cell waits in the list.
    start: Slot<usize>,
    any_waiting: Slot<bool>,
    /// The cells that are yet to be released. The list has no destructor, so that cells can be released while the thread ends.
    waiting: ManuallyDrop<RefCell<Vec<Cell>>>,
}

impl Releasing {
    #[cold]
    #[inline(never)]
    fn release_waiting(&self) {
        let next = || self.waiting.borrow_mut().pop();
        while let Some(cell) = next() {
            let on_unwind = Finish(self);
            // SAFETY: the list had the cell's only count.
            unsafe { by_kind(cell) };
            mem::forget(on_unwind);
        }
        self.waiting.take();
        self.any_waiting.set(false);
    }
}

thread_local! {
    static RELEASING: Releasing = const {
        Releasing {
            start: Slot::new(NOT_RELEASING),
            any_waiting: Slot::new(false),
            waiting: ManuallyDrop::new(RefCell::new(Vec::new())),
        }
    };
}
