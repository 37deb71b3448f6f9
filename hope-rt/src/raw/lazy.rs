//! `Lazy`: one word, which is a small value or points to a cell.

use std::any::TypeId;
use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop};
use std::num::NonZeroU64;

use super::cell::{Cell, FIRST_SMALL_VALUE, Kind, Word, words_for};
use super::consume;
use super::cycles::{self, Tracer};
use super::form::Handled;
use super::machine::seldom;
use super::status::State;
use super::thunk::{self, Updated};
use crate::error;
use crate::step::{Done, Step};
use crate::value::{Captures, Data, Inline, Value};

/// Whether no NaN can look like an address. That takes a payload, which these processors never
/// invent and Hope cannot write.
const NANS_ARE_PLAIN: bool =
    cfg!(all(hope_alone, any(target_arch = "x86_64", target_arch = "aarch64")));

/// A small value is held in the handle itself, and any other in a counted cell. For a function,
/// that may be the closure's own cell.
pub struct Lazy<T: Value> {
    /// An address is below 2^48. A number or a tag is its bits inverted, which is above.
    word: Word,
    /// Invariant in `T`, and neither `Send` nor `Sync`.
    owns: PhantomData<*mut T>,
}

impl<T: Value> Lazy<T> {
    pub(super) const VALUE: &'static Kind = &Kind::of::<T>();
    const IS_FUNCTION: bool = <T as Value>::HANDLES.is_function;

    /// A value that is already evaluated.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn ready(value: T) -> Self {
        if const { Self::IS_FUNCTION } {
            // SAFETY: the value is a handle to a closure, and its count passes on.
            return unsafe { mem::transmute_copy(&ManuallyDrop::new(value)) };
        }
        let bits =
            if const { matches!(T::INLINE, Inline::Never) } { None } else { value.to_inline() };
        let word = match bits {
            Some(bits) if const { matches!(T::INLINE, Inline::Number) } => {
                // Only a NaN can be changed, and it comes back as another NaN.
                if NANS_ARE_PLAIN { !bits } else { (!bits).max(FIRST_SMALL_VALUE) }
            }
            Some(tag) => !u64::from(tag as u32),
            None if const { T::IS_SCALAR } => return Self::seldom_in_cell(value),
            None => return Self::in_cell(value),
        };
        // Such a value owns nothing, though the compiler cannot always tell.
        mem::forget(value);
        // SAFETY: both forms set one of the top sixteen bits.
        Lazy { word: Word(unsafe { NonZeroU64::new_unchecked(word) }), owns: PhantomData }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_cell(value: T) -> Self {
        let words = const { words_for::<T, ()>() };
        // SAFETY: the size and the kind are those of `T`.
        Lazy::at(unsafe { Cell::new(words, State::Value, Self::VALUE, value) })
    }

    /// For the few `int`s that have no room in the handle.
    #[cold]
    #[inline(never)]
    fn seldom_in_cell(value: T) -> Self {
        Self::in_cell(value)
    }

    /// The value of `code(captures)`. The code itself must capture nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn thunk<C: Captures, F: FnOnce(C) -> T + Copy + 'static>(
        captures: C,
        _code: F,
    ) -> Self {
        let kind = thunk::kind::<T, C, F>();
        // SAFETY: the cell has room for the captures and for the value that replaces them.
        Lazy::at(unsafe { Cell::new(const { words_for::<C, T>() }, State::Thunk, kind, captures) })
    }

    /// As `thunk`, for code that may end in a tail call.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn stepping<C, F>(captures: C, _code: F) -> Self
    where
        C: Captures,
        F: FnOnce(C) -> Step<T> + Copy + 'static,
    {
        let kind = thunk::stepping::<T, C, F>();
        // SAFETY: the cell has room for the captures and for the value that replaces them.
        Lazy::at(unsafe { Cell::new(const { words_for::<C, T>() }, State::Thunk, kind, captures) })
    }

    /// Goes on in the thunk's own code, if that makes tail calls and nothing else needs its value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn step(self) -> Step<T> {
        // SAFETY: this handle keeps the cell, and then its count passes on.
        unsafe {
            if self.has_cell() && thunk::can_step(self.word.cell()) {
                return thunk::step(ManuallyDrop::new(self).word.cell());
            }
        }
        Done(self.into_value())
    }

    /// Whether the value would still be there if this handle went.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_held_elsewhere(&self) -> bool {
        self.cell().is_none_or(|cell| cell.status().is_shared())
    }

    /// Whether both values would still be there if these handles went.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn are_both_held_elsewhere(&self, other: &Self) -> bool {
        self.is_held_elsewhere()
            && other.is_held_elsewhere()
            && !(self.is_same_handle(other) && self.has_cell())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_same_handle(&self, other: &Self) -> bool {
        self.word.0 == other.word.0
    }

    /// Whether the value has been compared with itself, and found equal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn equals_itself(&self) -> bool {
        self.cell().is_none_or(|cell| cell.status().equals_itself())
    }

    pub(crate) fn note_equal_to_itself(&self) {
        if let Some(cell) = self.cell() {
            cell.set_status(cell.status().found_equal_to_itself());
        }
    }

    /// A value that may be defined in terms of itself, by a later call of `tie`.
    #[doc(hidden)]
    pub fn knot() -> Self {
        cycles::expect_cycles();
        let words = words_for::<error::Knot<Self>, T>();
        // SAFETY: there is no payload yet, and room for the one that `tie` writes.
        Lazy::at(unsafe { Cell::new(words, State::Empty, Kind::EMPTY, ()) })
    }

    /// Defines a knot. It does nothing to any other value.
    #[doc(hidden)]
    pub fn tie(&self, definition: Self, site: &'static str) {
        fn kind<T: Value, C: Captures, F: FnOnce(C) -> T + Copy + 'static>(_: F) -> *const Kind {
            thunk::kind::<T, C, F>()
        }
        let untied = self.cell().filter(|cell| cell.status().is(State::Empty));
        if let Some(cell) = untied {
            // SAFETY: only `knot` makes an empty cell that can be reached, with room for this and nothing in it.
            unsafe { cell.payload::<error::Knot<Self>>().write(error::Knot { definition, site }) };
            cell.header().kind.set(kind(|knot: error::Knot<Self>| knot.evaluate(Self::into_value)));
            cell.set_state(State::Thunk);
        }
    }

    /// Whether the value has been computed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_ready(&self) -> bool {
        // SAFETY: this is the handle.
        unsafe { T::IS_READY(self.word) }
    }

    /// The value, computed if this is the first time that it is needed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self) -> T {
        // SAFETY: each is called only if there is a cell.
        unsafe {
            if const { !T::IS_SCALAR } {
                if self.has_cell() {
                    return self.evaluate().clone();
                }
            } else if self.has_cell() {
                seldom();
                // Whole tables of numbers are thunks, but hardly any character or truth value is.
                return match const { matches!(T::INLINE, Inline::Number) } {
                    true => self.evaluate().clone(),
                    false => consume::copy(self.word.cell()),
                };
            }
        }
        self.inline_value()
    }

    /// The value, moved out if nothing else shares it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn into_value(self) -> T {
        // A wide result passes through the cell and not the stack, and its fields go to registers.
        if const { thunk::is_wide::<T>() } || self.is_closure() {
            return self.into_ready();
        }
        let this = ManuallyDrop::new(self);
        // SAFETY: the word is no small value, and this handle's count passes on.
        unsafe {
            if const { !T::IS_SCALAR } {
                if this.has_cell() {
                    return consume::narrow(this.word.cell());
                }
            } else if this.has_cell() {
                seldom();
                return consume::narrow(this.word.cell());
            }
        }
        this.inline_value()
    }

    /// As `into_value`, and quicker if the value has been computed.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn into_ready(self) -> T {
        if self.is_closure() {
            // SAFETY: a `T` is such a handle, and the count passes on.
            return unsafe { mem::transmute_copy(&ManuallyDrop::new(self)) };
        }
        if !self.has_cell() {
            return ManuallyDrop::new(self).inline_value();
        }
        // SAFETY: the word is no small value, and this handle's count passes on.
        unsafe {
            self.evaluate();
            consume::evaluated(ManuallyDrop::new(self).word.cell())
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn with<R>(&self, inspect: impl FnOnce(&T) -> R) -> R {
        inspect(self.view(&mut None))
    }

    /// A reference to the value. One that has no cell is put in `small`, and owns nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn view<'a>(&'a self, small: &'a mut Option<ManuallyDrop<T>>) -> &'a T {
        if self.has_cell() {
            // SAFETY: it has a cell.
            unsafe { self.evaluate() }
        } else {
            small.insert(ManuallyDrop::new(self.inline_value()))
        }
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn trace(&self, tracer: &mut Tracer) {
        tracer.note(&self.word);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn at(cell: Cell) -> Self {
        Lazy { word: Word::of(cell), owns: PhantomData }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_cell(&self) -> bool {
        T::HAS_CELL(self.word)
    }

    /// Whether the cell is a closure, so that this handle is also the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_closure(&self) -> bool {
        // SAFETY: a function is never a small value, and a cell that is held has a kind.
        (const { Self::IS_FUNCTION })
            && unsafe { (*self.word.cell().header().kind.get()).is_closure }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn cell(&self) -> Option<Cell> {
        // SAFETY: the word is no small value.
        if self.has_cell() { Some(unsafe { self.word.cell() }) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inline_value(&self) -> T {
        if const { size_of::<T>() == size_of::<char>() }
            && TypeId::of::<T>() == TypeId::of::<char>()
        {
            // SAFETY: these are the bits of a `char`, so checking them again would only take time.
            return unsafe { mem::transmute_copy(&(self.bits() as u32)) };
        }
        T::from_inline(self.bits())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bits(&self) -> u64 {
        !self.word.bits()
    }

    /// # Safety
    /// The handle has a cell.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn evaluate(&self) -> &T {
        if self.is_closure() {
            // SAFETY: a `T` is such a handle.
            return unsafe { &*::std::ptr::from_ref(self).cast() };
        }
        // SAFETY: this handle keeps the cell. Its payload is then a `T`, and stays one.
        unsafe { &*T::EVALUATE(self.word.cell()).payload() }
    }
}

impl<T: Data> Lazy<T> {
    /// A reference to the value, computed if this is the first time that it is needed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn force(&self) -> &T {
        // SAFETY: it has a cell.
        if self.has_cell() { unsafe { self.evaluate() } } else { T::constant(self.bits()) }
    }
}

impl<T: Value> Clone for Lazy<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Self {
        // SAFETY: this is the handle.
        unsafe { T::RETAIN(self.word) };
        Lazy { word: self.word, owns: PhantomData }
    }
}

impl<T: Value> Drop for Lazy<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        // SAFETY: this is the handle, and it is not used again.
        unsafe { T::GIVE_UP(self.word) }
    }
}
