//! Payloads that are nothing but handles and numbers, as the captures of most thunks are.
//!
//! One mask says which of their words are handles. So one function can release them all, one can
//! copy them and one can trace them, and rustc need not make three for every thunk in a program.

use std::marker::PhantomData;
use std::mem::{self, MaybeUninit, offset_of, size_of};

use super::cell::{Cell, Kind, Word};
use super::cycles::{MOST_TRACED_WORDS, Tracer};
use super::heap;
use super::lazy::Lazy;
use super::status::State;
use crate::value::Captures;
use crate::{Func, Pair, Value};

/// The words that are handles in every `P`, if all the rest of it is plain bits.
pub struct Handles<P>(pub(super) Option<u16>, PhantomData<*mut P>);

impl<P> Handles<P> {
    pub(crate) const UNKNOWN: Self = Handles(None, PhantomData);
    const NONE: Self = Handles(Some(0), PhantomData);
    const ONE: Self = Handles(Some(1), PhantomData);

    const fn with<Q>(self, field: Handles<Q>, offset: usize) -> Self {
        match (self.0, field.0) {
            (Some(mask), Some(more)) if size_of::<P>() <= 8 * MOST_TRACED_WORDS => {
                Handles(Some(mask | more << (offset / 8)), PhantomData)
            }
            _ => Self::UNKNOWN,
        }
    }
}

impl<P: Copy> Handles<P> {
    pub(crate) const OF_BITS: Self = Self::NONE;
}

impl<T: Value> Handles<Lazy<T>> {
    pub(crate) const OF_LAZY: Self = Self::ONE;
}

impl<A: Value, B: Value> Handles<Func<A, B>> {
    pub(crate) const OF_FUNC: Self = Self::ONE;
}

impl<A: Value, B: Value> Handles<Pair<A, B>> {
    pub(crate) const OF_PAIR: Self = Handles(Some(0b11), PhantomData);
}

macro_rules! tuples {
    ([$($done:ident $done_at:tt)+]) => {};
    ([$($done:ident $done_at:tt)+] $next:ident $at:tt $($rest:tt)*) => {
        impl<$($done,)+ $next> Handles<($($done,)+ $next)> {
            pub(crate) const fn of_tuple(fields: ($(Handles<$done>,)+ Handles<$next>)) -> Self {
                tuples!(@join fields ($($done,)+ $next), $($done_at)+ $at)
            }
        }
        tuples!([$($done $done_at)+ $next $at] $($rest)*);
    };
    (@join $fields:ident $tuple:ty, $($at:tt)+) => {
        Self::NONE$(.with($fields.$at, offset_of!($tuple, $at)))+
    };
}

tuples!([A 0] B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);

/// Stands for the mask in the cell's kind.
const ANY: u16 = u16::MAX;

/// The commonest masks get code of their own, in which the loop is unrolled.
macro_rules! for_mask {
    ($function:ident, $mask:expr) => {
        for_mask!($function, $mask, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 31 63)
    };
    ($function:ident, $mask:expr, $($common:literal)+) => {
        match $mask {
            $($common => $function::<$common>,)+
            _ => $function::<ANY>,
        }
    };
}

pub(super) const fn kind(handles: u16) -> Kind {
    Kind { release: for_mask!(release, handles), trace, handles, is_closure: false }
}

/// The `share` for a `P`.
pub(super) const fn sharer<P: Captures>() -> unsafe fn(Cell) {
    match P::HANDLES.0 {
        Some(mask) => for_mask!(share, mask),
        None => share::<ANY>,
    }
}

/// # Safety
/// As for `Kind::release`, and the mask is the kind's.
unsafe fn release<const MASK: u16>(cell: Cell, kind: &Kind) {
    let (mask, status) = (if MASK == ANY { kind.handles } else { MASK }, cell.status());
    // The words are copied out, so that a destructor finds no cell that is half released.
    let mut words = [MaybeUninit::<Word>::uninit(); MOST_TRACED_WORDS];
    // SAFETY: each handle owns a count, and is read before the cell is freed.
    unsafe {
        places(mask).for_each(|at| _ = words[at].write(*word(cell, at)));
        if !status.is(State::Running) {
            heap::free(cell, status.class());
        }
    }
    let mut owned = Owned { words, mask };
    owned.give_up();
    mem::forget(owned);
}

/// The handles in the words of the mask. Dropping it gives up those that a panic has left.
struct Owned {
    words: [MaybeUninit<Word>; MOST_TRACED_WORDS],
    mask: u16,
}

impl Owned {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give_up(&mut self) {
        for at in places(self.mask) {
            self.mask &= !(1 << at);
            // SAFETY: the word was in the mask, and is no longer.
            unsafe {
                let handle = self.words[at].assume_init();
                if handle.is_address() {
                    handle.cell().give_up()
                }
            }
        }
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        self.give_up()
    }
}

/// # Safety
/// The cell's payload has a handle at this place.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn word<'a>(cell: Cell, at: usize) -> &'a Word {
    // SAFETY: as the caller promises.
    unsafe { &*cell.payload::<Word>().add(at) }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn places(mut mask: u16) -> impl Iterator<Item = usize> {
    ::std::iter::from_fn(move || {
        let at = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(at)
    })
}

/// # Safety
/// As for `Kind::trace`.
unsafe fn trace(cell: Cell, tracer: &mut Tracer) {
    tracer.start(cell.payload::<u8>() as usize, 8 * MOST_TRACED_WORDS);
    // SAFETY: the kind describes the payload.
    unsafe {
        places((*cell.header().kind.get()).handles).for_each(|at| tracer.note(word(cell, at)))
    }
}

/// Turns a count of the cell into one of each handle in it, which the caller may then copy.
///
/// # Safety
/// The cell is shared, the mask is its kind's, and the caller gives up a count.
unsafe fn share<const MASK: u16>(cell: Cell) {
    cell.set_status(cell.status().one_fewer());
    // SAFETY: the kind describes the payload.
    unsafe {
        let mask = if MASK == ANY { (*cell.header().kind.get()).handles } else { MASK };
        let handles = places(mask).map(|at| word(cell, at));
        handles.filter(|it| it.is_address()).for_each(|it| it.cell().retain())
    }
}
