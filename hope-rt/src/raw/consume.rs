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
/// # Safety
/// The cell is that of a `Lazy<T>`, whose count the caller gives up, and `T` is not wide.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn narrow<T: Value>(cell: Cell) -> T {
    // SAFETY: as the caller promises, and a constant can be read.
    unsafe {
        if const { cfg!(hope_alone) || !T::IS_SHALLOW } {
            return narrow_out_of_line(cell);
        }
        // For numbers and strings, rustc would reuse this crate's own `narrow_out_of_line`, which is
        // compiled for any library and so makes a call to find a thread-local. Behind a pointer that
        // LLVM cannot see through, the user's crate gets a copy that is not inlined either.
        let function: &unsafe fn(Cell) -> T = const { &(narrow_inline::<T> as _) };
        ::std::ptr::read_volatile(function)(cell)
    }
}

/// # Safety
/// As for `narrow`.
#[inline(never)]
unsafe fn narrow_out_of_line<T: Value>(cell: Cell) -> T {
    // SAFETY: as the caller promises.
    unsafe { narrow_inline(cell) }
}

/// The body of `narrow`. Its calls are all jumps, so it needs no frame.
///
/// # Safety
/// As for `narrow`.
#[inline(always)]
unsafe fn narrow_inline<T: Value>(cell: Cell) -> T {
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
