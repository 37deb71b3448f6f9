//! How a thunk runs.
//!
//! Thunks that force each other nest deeply, and past a few dozen frames the processor mispredicts
//! every return. So each level takes as few frames as it can. Code that returns its value in
//! registers is entered by jumps, and whoever wants the value stored does that. Code that returns
//! it through memory needs a frame anyway, and stores it in the cell itself.

use std::mem::{self, size_of};
use std::ptr::{self, NonNull};

use super::cell::{Cell, Kind, words_for};
use super::heap;
use super::lazy::Lazy;
use super::status::State;
use crate::error::{self, Error};
use crate::stack;
use crate::value::{Captures, Value};

#[repr(C)]
struct ThunkKind<T> {
    kind: Kind,
    entry: Entry<T>,
}

/// Which of these it is depends on `is_wide`.
union Entry<T> {
    /// Moves the captures out and computes the value. It frees the cell unless that is `Running`.
    run: unsafe fn(Cell) -> T,
    /// Overwrites the captures with the value.
    update: unsafe fn(Cell),
}

#[inline(always)]
pub(super) const fn is_wide<T>() -> bool {
    size_of::<T>() > 2 * size_of::<usize>()
}

/// The kind of a thunk that gets a `T` by giving a `C` to an `F`.
#[inline(always)]
pub(super) fn kind<T: Value, C: Captures, F: FnOnce(C) -> T + Copy + 'static>() -> *const Kind {
    let kind: &'static ThunkKind<T> = const {
        assert!(size_of::<F>() == 0, "the code of a thunk must capture nothing");
        &ThunkKind {
            kind: Kind::of::<C>(),
            entry: match is_wide::<T>() {
                true => Entry { update: update_with::<T, C, F> },
                false => Entry { run: run_with::<T, C, F> },
            },
        }
    };
    ptr::from_ref(kind).cast()
}

/// Computes the value without storing it.
///
/// # Safety
/// The cell is a thunk for a `T` that is not wide, and its captures are not used again.
#[inline(always)]
pub(super) unsafe fn run<T>(cell: Cell) -> T {
    // SAFETY: a thunk's kind is a `ThunkKind`.
    unsafe { ((*cell.header().kind.get().cast::<ThunkKind<T>>()).entry.run)(cell) }
}

/// Runs a thunk and overwrites it with its value, or raises its failure.
///
/// # Safety
/// The caller holds a `Lazy<T>` to the cell, which is not evaluated.
#[inline(always)]
pub(super) unsafe fn update<T: Value>(cell: Cell) {
    // SAFETY: as the caller promises.
    unsafe { if is_wide::<T>() { update_inline::<T>(cell) } else { update_outline::<T>(cell) } }
}

/// # Safety
/// As for `update`.
#[inline(never)]
unsafe fn update_outline<T: Value>(cell: Cell) {
    // SAFETY: as the caller promises.
    unsafe { update_inline::<T>(cell) }
}

/// # Safety
/// As for `update`.
#[inline(always)]
pub(super) unsafe fn update_inline<T: Value>(cell: Cell) {
    // SAFETY: each way is taken only by the thunks that have it.
    unsafe {
        if !cell.status().is(State::Thunk) || !is_wide::<T>() && !stack::has_room() {
            update_unusually(cell, update_outline::<T>)
        } else if is_wide::<T>() {
            ((*cell.header().kind.get().cast::<ThunkKind<T>>()).entry.update)(cell)
        } else {
            overwrite(cell, || run::<T>(cell))
        }
    }
}

/// # Safety
/// The cell is a thunk that was made for a `T` from a `C` and an `F`, and the caller holds it.
unsafe fn update_with<T: Value, C, F: FnOnce(C) -> T + Copy>(cell: Cell) {
    // SAFETY: as the caller promises.
    unsafe {
        if !stack::has_room() {
            return update_unusually(cell, update_outline::<T>);
        }
        overwrite(cell, || conjure::<F>()(ptr::read(cell.payload::<C>())))
    }
}

/// # Safety
/// The cell was made for a `T` from a `C` and an `F`, and its payload is not used again.
unsafe fn run_with<T, C, F: FnOnce(C) -> T + Copy>(cell: Cell) -> T {
    // SAFETY: the captures move out before the cell is freed.
    unsafe {
        let captures = ptr::read(cell.payload::<C>());
        if !cell.status().is(State::Running) {
            heap::free(cell, heap::class(words_for::<C, T>()));
        }
        conjure::<F>()(captures)
    }
}

/// # Safety
/// An `F` has no bytes, and one has been made.
#[inline(always)]
pub(super) unsafe fn conjure<F: Copy>() -> F {
    // SAFETY: this is a copy of that one.
    unsafe { NonNull::<F>::dangling().read() }
}

/// # Safety
/// The cell is a thunk for a `T`, and `compute` moves its captures out.
#[inline(always)]
unsafe fn overwrite<T: Value>(cell: Cell, compute: impl FnOnce() -> T) {
    cell.set_state(State::Running);
    let on_unwind = RecordFailure(cell);
    // SAFETY: the captures leave room for the value.
    unsafe { cell.payload::<T>().write(compute()) };
    mem::forget(on_unwind);
    cell.header().kind.set(Lazy::<T>::VALUE);
    cell.set_status(cell.status().finished());
}

/// # Safety
/// `update` may be called on the cell.
#[cold]
#[inline(never)]
unsafe fn update_unusually(cell: Cell, update: unsafe fn(Cell)) {
    if cell.status().is(State::Thunk) {
        // SAFETY: as the caller promises.
        stack::deeper("", || unsafe { update(cell) })
    } else if cell.status().is(State::Failed) {
        // SAFETY: the payload of a failed cell is an `Error`.
        error::raise(unsafe { &*cell.payload::<Error>() }.clone())
    } else {
        error::infinite_loop()
    }
}

struct RecordFailure(Cell);

impl Drop for RecordFailure {
    #[cold]
    fn drop(&mut self) {
        // SAFETY: the cell is running, and its captures have moved out.
        unsafe { set_failed(self.0, error::in_flight()) }
    }
}

/// # Safety
/// The cell is that of a `Lazy`, is `Running`, and has no payload.
pub(super) unsafe fn set_failed(cell: Cell, error: Error) {
    // SAFETY: every cell has room for an error.
    unsafe { cell.payload::<Error>().write(error) };
    cell.header().kind.set(const { &Kind::of::<Error>() });
    cell.set_state(State::Failed);
}
