//! The cell behind a function value.

use std::any::{Any, TypeId};
use std::cell::Cell as Slot;
use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop, size_of};
use std::ptr;

use super::cell::{Cell, Kind, Word, class_for, words_for};
use super::cycles::Tracer;
use super::status::State;
use super::thunk::conjure;
use super::{handles, heap};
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
    captures: Option<fn(Cell) -> *const dyn Any>,
}

/// A closure and its type. This owns a count.
type Parked = (Cell, fn() -> TypeId);

hot_thread_local! {
    static PARKED: Slot<Option<Parked>> = Slot::new(None);
}

impl<A, R> Closure<A, R> {
    /// The code itself must capture nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new<C: Captures + Clone, F: FnOnce(C, A) -> R + Copy>(captures: C, _code: F) -> Self {
        let kind: &'static ClosureKind<A, R> = const {
            assert!(size_of::<F>() == 0, "the code of a function must capture nothing");
            let kind = Kind { is_closure: true, ..Kind::of::<C>() };
            &ClosureKind {
                kind,
                call: match C::HANDLES.mask {
                    Some(_) => call_with_handles::<A, R, C, F>,
                    None => call::<A, R, C, F>,
                },
                captures: if C::IS_LOOKED_AT { Some(erase::<C>) } else { None },
            }
        };
        let kind = ptr::from_ref(kind).cast();
        // SAFETY: the size and the kind are those of `C`.
        let cell =
            unsafe { Cell::new(const { words_for::<C, ()>() }, State::Value, kind, captures) };
        Closure { word: Word::of(cell), signature: PhantomData }
    }

    /// The code gets the captures themselves if nothing else shares them, so that a call keeps
    /// nothing alive that it has finished with.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn call(self, argument: A) -> R {
        #[cfg(target_family = "wasm")]
        crate::stack::weigh_down_frame::<{ crate::stack::weight::CLOSURE }>();
        let this = ManuallyDrop::new(self);
        // SAFETY: the kind was made with this cell, and this handle's count passes to the call.
        unsafe { (this.kind().call)(this.cell(), argument) }
    }

    /// Leaves the closure with the thread, which has room for one.
    #[inline]
    pub fn park(self) -> Result<(), Self> {
        if !park(self.cell(), TypeId::of::<Self>) {
            return Err(self);
        }
        mem::forget(self);
        Ok(())
    }

    /// Takes the parked closure, which must be of this type.
    #[inline]
    pub fn unpark() -> Self {
        Closure { word: Word::of(unpark(TypeId::of::<Self>)), signature: PhantomData }
    }

    /// The captures, if their type `IS_LOOKED_AT`.
    pub fn captures(&self) -> Option<&dyn Any> {
        // SAFETY: the captures stay as they are while this handle lives.
        Some(unsafe { &*self.kind().captures?(self.cell()) })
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

#[cfg(hope_alone)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_parked() -> bool {
    PARKED.with(|parked| parked.get().is_some())
}

#[inline(never)]
fn park(cell: Cell, ty: fn() -> TypeId) -> bool {
    PARKED.with(|parked| parked.replace(parked.get().or(Some((cell, ty)))).is_none())
}

#[inline(never)]
fn unpark(ty: fn() -> TypeId) -> Cell {
    // One function has one result, and addresses are far quicker to compare.
    let is_right = |parked: &Parked| ptr::fn_addr_eq(parked.1, ty) || parked.1() == ty();
    PARKED.with(Slot::take).filter(is_right).expect("a bounce leaves its call").0
}

/// Makes room to park, and puts back what was parked when it is dropped.
pub(crate) struct Repark(Option<Parked>);

impl Repark {
    pub fn new() -> Repark {
        Repark(PARKED.with(Slot::take))
    }
}

impl Drop for Repark {
    fn drop(&mut self) {
        if let Some((abandoned, _)) = PARKED.with(|parked| parked.replace(self.0)) {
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
#[inline]
unsafe fn call<A, R, C: Clone, F: FnOnce(C, A) -> R + Copy>(cell: Cell, argument: A) -> R {
    let class = const { class_for::<C>() };
    // SAFETY: the captures move out only from a cell that nothing else refers to. An `F` has no
    // bytes, and is `Copy`, so this is a copy of the one that made the closure.
    let (captures, code) = unsafe {
        let captures;
        if !cell.status().is_shared() {
            captures = cell.payload::<C>().read();
            common!(heap::free(cell, class));
        } else {
            captures = (*cell.payload::<C>()).clone();
            common!(Cell::give_up(cell));
        }
        (captures, conjure::<F>())
    };
    code(captures, argument)
}

/// As `call`, in less code.
///
/// # Safety
/// As for `call`, and a `C` has a mask of `Handles`.
#[inline]
unsafe fn call_with_handles<A, R, C: Captures, F: FnOnce(C, A) -> R + Copy>(
    cell: Cell,
    argument: A,
) -> R {
    let class = const { class_for::<C>() };
    // SAFETY: either way, the counts of the handles in the payload are now ours.
    unsafe {
        match cell.status().is_shared() {
            true => (const { handles::sharer::<C>() })(cell),
            false => common!(heap::add_to_list(cell, class)),
        }
        conjure::<F>()(cell.payload::<C>().read(), argument)
    }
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
        unsafe { common!(Cell::give_up(self.cell())) }
    }
}
