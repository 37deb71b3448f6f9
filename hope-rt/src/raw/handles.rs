//! Payloads that are nothing but handles and numbers, as the captures of most thunks are.
//!
//! One mask says which of their words are handles. So the same code can release, copy and trace
//! them all, and rustc need not make three functions for every thunk in a program.

use std::marker::PhantomData;
use std::mem::{self, MaybeUninit, offset_of, size_of};

use super::cell::{Cell, Kind, Word, words_with};
use super::cycles::MOST_TRACED_WORDS;
use super::heap;
use super::lazy::Lazy;
use super::release::{minding_the_depth, must_mind_depth};
use crate::value::Captures;
use crate::{Func, Pair, Value};

/// What is known of the words of every `P`. Only this module can vouch for it.
pub struct Handles<P> {
    /// The words that are handles, if all the rest is plain bits.
    pub(super) mask: Option<u16>,
    /// Whether a `P` is nothing but the handle of a closure.
    pub(super) is_function: bool,
    of: PhantomData<*mut P>,
}

impl<P> Handles<P> {
    pub(crate) const UNKNOWN: Self = Handles { mask: None, is_function: false, of: PhantomData };
    const NONE: Self = Self::at(0);
    const ONE: Self = Self::at(1);

    const fn at(mask: u16) -> Self {
        Handles { mask: Some(mask), ..Self::UNKNOWN }
    }

    const fn with<Q>(self, field: Handles<Q>, offset: usize) -> Self {
        match (self.mask, field.mask) {
            (Some(mask), Some(more)) if size_of::<P>() <= 8 * MOST_TRACED_WORDS => {
                Self::at(mask | more << (offset / 8))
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
    pub(crate) const OF_FUNC: Self =
        Handles { is_function: size_of::<Func<A, B>>() == size_of::<Word>(), ..Self::ONE };
}

impl<A: Value, B: Value> Handles<Pair<A, B>> {
    pub(crate) const OF_PAIR: Self = Self::at(0b11);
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

/// What is done with the payloads of one mask.
struct Code {
    release: unsafe fn(Cell, &Kind),
    share: unsafe fn(Cell),
}

/// The commonest masks get code of their own, in which the loop is unrolled. It is not generic, so
/// that `hope2rs build` compiles it once, with the runtime.
macro_rules! code {
    ($mask:expr; $($common:literal)+) => {
        match $mask {
            $($common => code!(|_| $common),)+
            _ => code!(|kind| kind.handles),
        }
    };
    ($mask_of:expr) => {{
        const MASK_OF: fn(&Kind) -> u16 = $mask_of;
        #[cfg_attr(not(hope_alone), inline)]
        unsafe fn release_handles(cell: Cell, kind: &Kind) {
            // SAFETY: as the caller promises.
            unsafe { release(cell, MASK_OF(kind)) }
        }
        #[cfg_attr(not(hope_alone), inline)]
        unsafe fn share_handles(cell: Cell) {
            // SAFETY: as the caller promises.
            unsafe { share(cell, MASK_OF(&*cell.header().kind.get())) }
        }
        Code { release: release_handles, share: share_handles }
    }};
}

const fn code(mask: u16) -> Code {
    code!(mask; 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 31 63)
}

pub(super) const fn kind(handles: u16) -> Kind {
    Kind { release: code(handles).release, trace: None, handles, is_closure: false }
}

/// The `share` for a `P`, if that has a mask.
pub(super) const fn sharer<P: Captures>() -> unsafe fn(Cell) {
    match P::HANDLES.mask {
        Some(mask) => code(mask).share,
        None => code(0).share,
    }
}

/// # Safety
/// As for `Kind::release`, and the mask is the kind's.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn release(cell: Cell, mask: u16) {
    if must_mind_depth(cell, 0) {
        // SAFETY: as the caller promises.
        return unsafe { minding_the_depth(cell) };
    }
    // The words are copied out, so that a destructor finds no cell that is half released.
    let mut words = [MaybeUninit::<Word>::uninit(); MOST_TRACED_WORDS];
    // SAFETY: each handle owns a count, and is read before the cell is freed.
    unsafe {
        places(mask).for_each(|at| _ = words[at].write(*word(cell, at)));
        heap::free(cell, heap::class(words_with((u16::BITS - mask.leading_zeros()) as usize)));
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
pub(super) unsafe fn word<'a>(cell: Cell, at: usize) -> &'a Word {
    // SAFETY: as the caller promises.
    unsafe { &*cell.payload::<Word>().add(at) }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn places(mut mask: u16) -> impl Iterator<Item = usize> {
    ::std::iter::from_fn(move || {
        let at = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(at)
    })
}

/// Turns a count of the cell into one of each handle in it, which the caller may then copy.
///
/// # Safety
/// The cell is shared, the mask is its kind's, and the caller gives up a count.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn share(cell: Cell, mask: u16) {
    cell.let_go();
    // SAFETY: the mask describes the payload.
    unsafe {
        let handles = places(mask).map(|at| word(cell, at));
        handles.filter(|handle| handle.is_address()).for_each(|handle| handle.cell().retain())
    }
}
