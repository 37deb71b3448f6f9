//! The layout of a cell, and its count.

use std::cell::Cell as Slot;
use std::mem::{self, ManuallyDrop, MaybeUninit, align_of, size_of};
use std::num::NonZeroU64;
use std::ptr::{self, NonNull};

use super::cycles::Tracer;
use super::status::{State, Status};
use super::{handles, heap, machine, release};
use crate::value::Captures;

/// A pointer to a cell. It owns no count, and whoever makes one vouches that the cell is allocated
/// for as long as it is used.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Cell(pub NonNull<Header>);

#[repr(C, align(8))]
pub(super) struct Header {
    pub status: Slot<Status>,
    /// Describes the payload. In a free cell it links the free list instead.
    pub kind: Slot<*const Kind>,
}

/// What can be done with a payload whose type is not known.
#[repr(C)]
pub(super) struct Kind {
    /// Drops the payload and frees the cell, to which nothing else refers. It is given the cell's
    /// kind, and begins by asking `release::must_mind_depth`.
    pub release: unsafe fn(Cell, &Kind),
    /// Finds the handles in a cell of this kind, if no one mask describes them.
    pub trace: Option<unsafe fn(Cell, &mut Tracer)>,
    /// The mask of the payload's `Handles`, if it has one.
    pub handles: u16,
    /// A closure is called without a look at its state, so its payload must never be taken away.
    pub is_closure: bool,
}

impl Kind {
    pub const fn of<P: Captures>() -> Kind {
        assert!(align_of::<P>() <= align_of::<Header>());
        match P::HANDLES.mask {
            Some(mask) => handles::kind(mask),
            None => Kind {
                release: release_payload::<P>,
                trace: Some(trace_payload::<P>),
                handles: 0,
                is_closure: false,
            },
        }
    }

    pub const EMPTY: &'static Kind = &Kind::of::<()>();
}

/// A handle that owns a count. The cycle collector reads handles as aligned 64-bit words, whatever
/// the size of an address.
#[derive(Clone, Copy)]
#[cfg_attr(not(target_pointer_width = "64"), repr(align(8)))]
pub(super) struct Word(pub NonZeroU64);

/// Every address is below this, and every small value is not.
pub(super) const FIRST_SMALL_VALUE: u64 = 1 << 48;

impl Word {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bits(self) -> u64 {
        // SAFETY: it is one 64-bit number. `get` would leave an assumption in every caller.
        unsafe { mem::transmute(self) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_address(self) -> bool {
        self.bits() >> const { FIRST_SMALL_VALUE.ilog2() } == 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(cell: Cell) -> Word {
        // SAFETY: a cell's address is not null.
        unsafe { mem::transmute(cell.0.as_ptr() as usize as u64) }
    }

    /// # Safety
    /// The word is the address of a cell.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn cell(self) -> Cell {
        // SAFETY: the word is not zero.
        unsafe { mem::transmute(self.bits() as usize as *mut Header) }
    }
}

pub(super) const HEADER_WORDS: usize = size_of::<Header>() / 8;

/// The size in words of a cell with room for each of two payloads, and for an error.
pub(super) const fn words_for<P, Q>() -> usize {
    let larger = if size_of::<P>() > size_of::<Q>() { size_of::<P>() } else { size_of::<Q>() };
    words_with(larger.div_ceil(8))
}

/// The class of a cell that was made for this payload. One that began as a thunk may be larger.
pub(super) const fn class_for<P>() -> u8 {
    heap::class(words_for::<P, ()>())
}

/// The size of a cell whose payload has this many words.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) const fn words_with(payload: usize) -> usize {
    // One size for the commonest cells keeps them all on one warm free list.
    HEADER_WORDS + if payload < 2 { 2 } else { payload }
}

impl Cell {
    /// A cell with a count of one.
    ///
    /// # Safety
    /// `words` has room for `P`, and `kind` describes a `P` in the way that `state` requires.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn new<P>(words: usize, state: State, kind: *const Kind, payload: P) -> Cell {
        // SAFETY: the memory is fresh and large enough, and `Kind::of` checked the alignment.
        unsafe {
            let cell = common!(Cell::blank(words, state, kind));
            cell.set_payload(payload);
            cell
        }
    }

    /// Writes a payload over whatever was there.
    ///
    /// A wide one has most often just been stored a word at a time. To load it in larger pieces, as
    /// LLVM would unless `hope2rs build` tells it otherwise, must wait for those stores to finish.
    ///
    /// # Safety
    /// The cell has room for a `P`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn set_payload<P>(self, payload: P) {
        // SAFETY: as the caller promises. The words cover the payload, which moves.
        unsafe {
            if const { cfg!(hope_alone) || align_of::<P>() != 8 || size_of::<P>() <= 16 } {
                return self.payload::<P>().write(payload);
            }
            let payload = ManuallyDrop::new(payload);
            common!(copy_words((&raw const payload).cast(), self.payload(), size_of::<P>() / 8));
        }
    }

    /// The part of `new` that is the same for every type. Its payload must be written at once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn blank(words: usize, state: State, kind: *const Kind) -> Cell {
        let cell = heap::allocate(words);
        cell.set_status(Status::new(state, heap::class(words)));
        cell.header().kind.set(kind);
        cell
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn header<'a>(self) -> &'a Header {
        // SAFETY: the cell is allocated, and a header changes only through its `Slot`s.
        unsafe { self.0.as_ref() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn status(self) -> Status {
        self.header().status.get()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_status(self, status: Status) {
        self.header().status.set(status)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_state(self, state: State) {
        self.set_status(self.status().with_state(state))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn payload<P>(self) -> *mut P {
        // SAFETY: a payload follows every header.
        unsafe { self.0.as_ptr().add(1).cast() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn retain(self) {
        let status = self.status().one_more();
        self.set_status(status);
        // With no Rust of the user's, no handle is forgotten, and so each count takes a word of memory.
        if !cfg!(hope_alone) && !status.is_held() {
            machine::trap();
        }
    }

    /// Gives up a count that is not the last.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn let_go(self) {
        self.set_status(self.status().one_fewer())
    }

    /// # Safety
    /// The caller gives up a count that it owns.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn give_up(self) {
        let status = self.status().one_fewer();
        self.set_status(status);
        if !status.is_held() {
            // SAFETY: that was the last count.
            unsafe { release::by_kind(self) }
        }
    }
}

/// # Safety
/// Both places have this many words.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn copy_words(from: *const MaybeUninit<u64>, to: *mut MaybeUninit<u64>, words: usize) {
    for at in 0..words {
        // SAFETY: as the caller promises.
        unsafe { to.add(at).write_volatile(from.add(at).read()) }
    }
}

/// # Safety
/// As for `Kind::release`, and the payload is a `P`.
#[inline]
unsafe fn release_payload<P>(cell: Cell, _: &Kind) {
    let likely = const { class_for::<P>() };
    // SAFETY: as the caller promises. The payload moves out before the cell is freed.
    unsafe {
        if common!(release::must_mind_depth(cell, size_of::<P>())) {
            return release::minding_the_depth(cell);
        }
        let _payload = ptr::read(cell.payload::<P>());
        common!(heap::free(cell, likely));
    }
}

/// # Safety
/// The payload is a `P`.
unsafe fn trace_payload<P: Captures>(cell: Cell, tracer: &mut Tracer) {
    // SAFETY: as the caller promises.
    tracer.trace(unsafe { &*cell.payload::<P>() })
}
