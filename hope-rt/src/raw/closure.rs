//! The cell behind a function value.

use std::any::{Any, TypeId};
use std::cell::Cell as Slot;
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, size_of};
use std::ptr;

use super::cell::{Cell, Kind, Word, words_for};
use super::cycles::Tracer;
use super::heap;
use super::status::State;
use super::thunk::conjure;
use crate::value::Captures;

/// Code from `A` to `R`, with its captures.
pub(crate) struct Closure<A: 'static, R: 'static> {
    word: Word,
    signature: PhantomData<*mut (A, R)>,
}

#[repr(C)]
struct ClosureKind<A, R> {
    kind: Kind,
    /// Takes over one count.
    call: unsafe fn(Cell, A) -> R,
    captures: fn(Cell) -> *const dyn Any,
}

thread_local! {
    /// A closure and its type. This owns a count.
    static PARKED: Slot<Option<(Cell, TypeId)>> = const { Slot::new(None) };
}

impl<A, R> Closure<A, R> {
    /// The code itself must capture nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new<C: Captures + Clone, F: FnOnce(C, A) -> R + Copy>(captures: C, _code: F) -> Self {
        let kind: &'static ClosureKind<A, R> = const {
            assert!(size_of::<F>() == 0, "the code of a function must capture nothing");
            let kind = Kind { is_closure: true, ..Kind::of::<C>() };
            &ClosureKind { kind, call: call::<A, R, C, F>, captures: erase::<C> }
        };
        let kind = ptr::from_ref(kind).cast();
        // SAFETY: the size and the kind are those of `C`.
        let cell = unsafe { Cell::new(words_for::<C, ()>(), State::Value, kind, captures) };
        Closure { word: Word::of(cell), signature: PhantomData }
    }

    /// The code gets the captures themselves if nothing else shares them, so that a call keeps
    /// nothing alive that it has finished with.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn call(self, argument: A) -> R {
        #[cfg(target_family = "wasm")]
        crate::stack::weigh_down_frame::<{ crate::stack::CLOSURE_WEIGHT }>();
        let this = ManuallyDrop::new(self);
        // SAFETY: the kind was made with this cell, and this handle's count passes to the call.
        unsafe { (this.kind().call)(this.cell(), argument) }
    }

    /// Leaves the closure with the thread, which has room for one.
    #[inline]
    pub fn park(self) -> Result<(), Self> {
        if PARKED.get().is_some() {
            return Err(self);
        }
        PARKED.set(Some((ManuallyDrop::new(self).cell(), TypeId::of::<Self>())));
        Ok(())
    }

    /// Takes the parked closure, if it is of this type.
    #[inline]
    pub fn unpark() -> Option<Self> {
        let (cell, _) = PARKED.get().filter(|(_, ty)| *ty == TypeId::of::<Self>())?;
        PARKED.set(None);
        Some(Closure { word: Word::of(cell), signature: PhantomData })
    }

    /// Runs `work` with room to park, and then puts back what was parked.
    #[cold]
    pub fn with_room_to_park<T>(work: impl FnOnce() -> T) -> T {
        let _earlier = Repark(PARKED.take());
        work()
    }

    pub fn captures(&self) -> &dyn Any {
        // SAFETY: the captures stay as they are while this handle lives.
        unsafe { &*(self.kind().captures)(self.cell()) }
    }

    #[inline]
    pub fn trace(&self, tracer: &mut Tracer) {
        tracer.note(&self.word);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cell(&self) -> Cell {
        // SAFETY: a closure is always in a cell.
        unsafe { self.word.cell() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn kind(&self) -> &'static ClosureKind<A, R> {
        // SAFETY: `new` gave the cell this kind.
        unsafe { &*self.cell().header().kind.get().cast() }
    }
}

struct Repark(Option<(Cell, TypeId)>);

impl Drop for Repark {
    fn drop(&mut self) {
        if let Some((abandoned, _)) = PARKED.replace(self.0) {
            // SAFETY: the thread owned a count.
            unsafe { abandoned.give_up() }
        }
    }
}

fn erase<C: 'static>(cell: Cell) -> *const dyn Any {
    cell.payload::<C>()
}

/// # Safety
/// The cell was made from a `C` and an `F`, and the caller gives up a count.
unsafe fn call<A, R, C: Clone, F: FnOnce(C, A) -> R + Copy>(cell: Cell, argument: A) -> R {
    // SAFETY: the captures move out only from a cell that nothing else refers to. An `F` has no
    // bytes, and is `Copy`, so this is a copy of the one that made the closure.
    let (captures, code) = unsafe {
        let captures;
        if !cell.status().is_shared() {
            captures = cell.into_payload::<C>(heap::class(words_for::<C, ()>()));
        } else {
            captures = (*cell.payload::<C>()).clone();
            cell.give_up();
        }
        (captures, conjure::<F>())
    };
    code(captures, argument)
}

impl<A, R> Clone for Closure<A, R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Self {
        self.cell().retain();
        Closure { word: self.word, signature: PhantomData }
    }
}

impl<A, R> Drop for Closure<A, R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        // SAFETY: this handle owns a count.
        unsafe { self.cell().give_up() }
    }
}
