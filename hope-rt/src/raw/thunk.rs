//! How a thunk runs.
//!
//! Thunks that force each other nest deeply, and past a few dozen frames the processor mispredicts
//! every return. So each level takes as few frames as it can. Code that returns its value in
//! registers is entered by jumps, and whoever wants the value stored does that. Code that returns
//! it through memory needs a frame anyway, and stores it in the cell itself.

use std::mem::{self, size_of};
use std::ptr::{self, NonNull};

use super::cell::{Cell, Kind};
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
    step: Option<Code<T, Step<T>>>,
    /// Whether it is a half of a pair.
    is_selector: bool,
}

type Code<T, R> = unsafe fn(Cell, &ThunkKind<T>) -> R;

/// Which of these it is depends on `is_wide`.
union Entry<T> {
    /// Moves the captures out before all else, so the cell may have gone to `heap::free_soon`.
    /// That overwrites the cell's kind, which is therefore passed too.
    run: Code<T, T>,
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
    let kind: &'static ThunkKind<T> = const {
        assert!(size_of::<F>() == 0, "the code of a thunk must capture nothing");
        &ThunkKind {
            kind: Kind::of::<C>(),
            entry: match is_wide::<T>() {
                true => Entry { update: update_by_steps::<T> },
                false => Entry { run: run_by_steps::<T> },
            },
            step: Some(run_with::<T, Step<T>, C, F>),
            is_selector: IS_SELECTOR,
        }
    };
    ptr::from_ref(kind).cast()
}

/// # Safety
/// The cell is a thunk for a `T`.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn kind_of<'a, T>(cell: Cell) -> &'a ThunkKind<T> {
    // SAFETY: a thunk's kind is a `ThunkKind`.
    unsafe { &*cell.header().kind.get().cast() }
}

/// Whether nothing else holds it, and its code may end in a tail call.
///
/// # Safety
/// The caller holds a `Lazy<T>` to the cell.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn can_step<T>(cell: Cell) -> bool {
    // SAFETY: it is a thunk.
    cell.status().is_lone_thunk() && unsafe { kind_of::<T>(cell) }.step.is_some()
}

/// # Safety
/// As for `can_step`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn is_lone_selector<T>(cell: Cell) -> bool {
    // SAFETY: it is a thunk.
    cell.status().is_lone_thunk() && unsafe { kind_of::<T>(cell) }.is_selector
}

/// Frees a thunk, and goes on in its code.
///
/// # Safety
/// `can_step` holds, and the caller gives up its count.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn step<T>(cell: Cell) -> Step<T> {
    // SAFETY: nothing else refers to the cell, and the code moves its payload out.
    unsafe {
        let kind = kind_of::<T>(cell);
        heap::free_soon(cell, cell.status().class());
        kind.step.unwrap_unchecked()(cell, kind)
    }
}

/// Frees a thunk, and computes its value without storing it.
///
/// # Safety
/// The cell is a thunk for a `T` that is not wide, and the caller gives up the only count.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn run<T>(cell: Cell) -> T {
    // SAFETY: nothing else refers to the cell, and the code moves its payload out.
    unsafe {
        let kind = kind_of::<T>(cell);
        heap::free_soon(cell, cell.status().class());
        (kind.entry.run)(cell, kind)
    }
}

/// Runs a thunk and overwrites it with its value, or raises its failure.
///
/// # Safety
/// The caller holds a `Lazy<T>` to the cell, which is not evaluated.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn update<T: Value>(cell: Cell) {
    // SAFETY: as the caller promises.
    unsafe {
        if const { is_wide::<T>() } { update_inline::<T>(cell) } else { update_outline::<T>(cell) }
    }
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
        if !cell.status().is(State::Thunk) || const { !is_wide::<T>() } && !stack::has_room() {
            update_unusually(cell, update_outline::<T>)
        } else if const { is_wide::<T>() } {
            (kind_of::<T>(cell).entry.update)(cell)
        } else {
            let kind = kind_of::<T>(cell);
            overwrite(cell, || (kind.entry.run)(cell, kind))
        }
    }
}

/// # Safety
/// The cell is a thunk that was made for a `T` from a `C` and an `F`, and the caller holds it.
unsafe fn update_with<T: Value, C, F: FnOnce(C) -> T + Copy>(cell: Cell) {
    #[cfg(target_family = "wasm")]
    stack::weigh_down_frame::<{ stack::weight::CODE_OF_A_THUNK }>();
    // SAFETY: as the caller promises.
    unsafe {
        if !stack::has_room() {
            return update_unusually(cell, update_outline::<T>);
        }
        overwrite(cell, || conjure::<F>()(ptr::read(cell.payload::<C>())))
    }
}

/// # Safety
/// The cell was made from a `C` and an `F`, and its payload is not used again.
unsafe fn run_with<T, R, C, F: FnOnce(C) -> R + Copy>(cell: Cell, _: &ThunkKind<T>) -> R {
    #[cfg(target_family = "wasm")]
    stack::weigh_down_frame::<{ stack::weight::CODE_OF_A_THUNK }>();
    // SAFETY: as the caller promises.
    unsafe { conjure::<F>()(cell.payload::<C>().read()) }
}

/// One function serves all the thunks of a type, so that the code of each is compiled only once.
///
/// # Safety
/// As for `run_with`, and the kind is the cell's, made by `stepping`.
unsafe fn run_by_steps<T: Value>(cell: Cell, kind: &ThunkKind<T>) -> T {
    #[cfg(target_family = "wasm")]
    stack::weigh_down_frame::<{ stack::weight::STEPS }>();
    // SAFETY: as the caller promises.
    unsafe { kind.step.unwrap_unchecked()(cell, kind) }.finish()
}

/// # Safety
/// The cell is a thunk whose kind `stepping` made for a `T`, and the caller holds it.
unsafe fn update_by_steps<T: Value>(cell: Cell) {
    // SAFETY: as the caller promises.
    unsafe {
        if !stack::has_room() {
            return update_unusually(cell, update_outline::<T>);
        }
        overwrite(cell, || run_by_steps::<T>(cell, kind_of(cell)))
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
