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
use crate::func::Step;
use crate::stack;
use crate::value::{Captures, Value};

#[repr(C)]
struct ThunkKind<T> {
    kind: Kind,
    entry: Entry<T>,
    /// As `Entry::run`, for code that may end in a tail call.
    step: Option<unsafe fn(Cell) -> Step<T>>,
    /// Whether it is a half of a pair.
    is_selector: bool,
}

/// Which of these it is depends on `is_wide`.
union Entry<T> {
    /// Moves the captures out and computes the value. It frees the cell unless that is `Running`.
    run: unsafe fn(Cell) -> T,
    /// Overwrites the captures with the value.
    update: unsafe fn(Cell),
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) const fn is_wide<T>() -> bool {
    size_of::<T>() > 2 * size_of::<usize>()
}

/// The kind of a thunk that gets a `T` by giving a `C` to an `F`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn kind<T: Value, C: Captures, F: FnOnce(C) -> T + Copy + 'static>() -> *const Kind {
    let kind: &'static ThunkKind<T> = const {
        assert!(size_of::<F>() == 0, "the code of a thunk must capture nothing");
        &ThunkKind {
            kind: Kind::of::<C>(),
            entry: match is_wide::<T>() {
                true => Entry { update: update_with::<T, C, F> },
                false => Entry { run: run_with::<T, T, C, F> },
            },
            step: None,
            is_selector: false,
        }
    };
    ptr::from_ref(kind).cast()
}

/// As `kind`, for an `F` that gives a `Step`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn stepping<T, C, F, const IS_SELECTOR: bool>() -> *const Kind
where
    T: Value,
    C: Captures,
    F: FnOnce(C) -> Step<T> + Copy + 'static,
{
    const fn entry<T: Value, C, G: FnOnce(C) -> T + Copy>(_: G) -> Entry<T> {
        match is_wide::<T>() {
            true => Entry { update: update_with::<T, C, G> },
            false => Entry { run: run_with::<T, T, C, G> },
        }
    }
    let kind: &'static ThunkKind<T> = const {
        assert!(size_of::<F>() == 0, "the code of a thunk must capture nothing");
        &ThunkKind {
            kind: Kind::of::<C>(),
            // SAFETY: the caller has an `F`, which has no bytes.
            entry: entry(|captures| unsafe { conjure::<F>() }(captures).finish()),
            step: Some(run_with::<T, Step<T>, C, F>),
            is_selector: IS_SELECTOR,
        }
    };
    ptr::from_ref(kind).cast()
}

/// The kind of a thunk that has just one handle.
///
/// # Safety
/// The caller holds a `Lazy<T>` to the cell.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn lone_kind<'a, T>(cell: Cell) -> Option<&'a ThunkKind<T>> {
    let is_lone_thunk = cell.status().is(State::Thunk) && !cell.status().is_shared();
    // SAFETY: a thunk's kind is a `ThunkKind`.
    is_lone_thunk.then(|| unsafe { &*cell.header().kind.get().cast::<ThunkKind<T>>() })
}

/// The way to run a thunk as a tail call, which frees it.
///
/// # Safety
/// As for `lone_kind`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn step_entry<T>(cell: Cell) -> Option<unsafe fn(Cell) -> Step<T>> {
    // SAFETY: as the caller promises.
    unsafe { lone_kind::<T>(cell) }?.step
}

/// # Safety
/// As for `lone_kind`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn is_lone_selector<T>(cell: Cell) -> bool {
    // SAFETY: as the caller promises.
    unsafe { lone_kind::<T>(cell) }.is_some_and(|kind| kind.is_selector)
}

/// Computes the value without storing it.
///
/// # Safety
/// The cell is a thunk for a `T` that is not wide, and its captures are not used again.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn run<T>(cell: Cell) -> T {
    // SAFETY: a thunk's kind is a `ThunkKind`.
    unsafe { ((*cell.header().kind.get().cast::<ThunkKind<T>>()).entry.run)(cell) }
}

/// Runs a thunk and overwrites it with its value, or raises its failure.
///
/// # Safety
/// The caller holds a `Lazy<T>` to the cell, which is not evaluated.
#[cfg_attr(not(debug_assertions), inline(always))]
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
#[cfg_attr(not(debug_assertions), inline(always))]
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
unsafe fn run_with<T, R, C, F: FnOnce(C) -> R + Copy>(cell: Cell) -> R {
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
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn conjure<F: Copy>() -> F {
    // SAFETY: this is a copy of that one.
    unsafe { NonNull::<F>::dangling().read() }
}

/// # Safety
/// The cell is a thunk for a `T`, and `compute` moves its captures out.
#[cfg_attr(not(debug_assertions), inline(always))]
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

/// Holds a cell that is running and has no payload.
pub(super) struct RecordFailure(pub Cell);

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
