//! Gets the value out of a cell. It moves if the handle was the last, and is cloned otherwise.

use std::mem;

use super::cell::{Cell, class_for};
use super::heap;
use super::lazy::Lazy;
use super::status::State;
use super::thunk::{self, Updated};
use crate::stack;
use crate::value::Value;

/// # Safety
/// The cell holds a `T`, and the caller gives up a count.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn evaluated<T: Value>(cell: Cell) -> T {
    let likely = const { class_for::<T>() };
    // SAFETY: the payload moves out only if that was the last handle, and before a cell is allocated.
    unsafe {
        if common!(heap::free_if_lone(cell, likely)) {
            return cell.payload::<T>().read();
        }
        let value = (*cell.payload::<T>()).clone();
        // It is still shared unless `clone` dropped a handle, and then it merely leaks.
        cell.let_go();
        value
    }
}

/// The cell may be a thunk. If nobody else can ask for its value, that is never stored.
///
/// Its calls are all jumps, so it needs no frame.
///
/// # Safety
/// The cell is that of a `Lazy<T>`, whose count the caller gives up, and `T` is not wide.
#[inline(never)]
pub(super) unsafe fn narrow<T: Value>(cell: Cell) -> T {
    let status = cell.status();
    // SAFETY: each takes over the count, and gets a cell in the state that it needs.
    unsafe {
        if status.is(State::Value) {
            evaluated(cell)
        } else if status.is_lone_thunk() && common!(stack::has_room()) {
            thunk::run(cell)
        } else {
            updated(cell)
        }
    }
}

/// # Safety
/// As for `narrow`, and the cell is not evaluated.
#[inline(never)]
unsafe fn updated<T: Value>(cell: Cell) -> T {
    let on_unwind = Lazy::<T>::at(cell);
    // SAFETY: the handle keeps the cell while it is evaluated, and then its count passes on.
    unsafe {
        let cell = T::UPDATE_NARROW(cell);
        mem::forget(on_unwind);
        evaluated(cell)
    }
}

/// Leaves the count alone.
///
/// # Safety
/// The caller holds a `Lazy<T>` to the cell.
#[inline(never)]
pub(super) unsafe fn copy<T: Value>(cell: Cell) -> T {
    // SAFETY: once it is evaluated, its payload is a `T`.
    unsafe { &*T::EVALUATE(cell).payload::<T>() }.clone()
}
