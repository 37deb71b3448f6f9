//! The layout of a cell, its count, and its release.

use std::cell::{Cell as Slot, RefCell};
use std::mem::{ManuallyDrop, align_of, size_of};
use std::ptr::{self, NonNull};

use super::cycles::Tracer;
use super::{heap, stack_pointer};
use crate::value::Captures;

/// A pointer to a cell. It owns no count, and whoever makes one vouches that the cell is allocated
/// for as long as it is used.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Cell(pub NonNull<Header>);

#[repr(C, align(8))]
pub(super) struct Header {
    pub count: Slot<u32>,
    pub state: Slot<State>,
    /// The size in words, or `heap::SEPARATE`.
    pub class: u8,
    /// Scratch space for the cycle collector.
    pub edges: Slot<u16>,
    /// Describes the payload. In a free cell it links the free list instead.
    pub kind: Slot<*const Kind>,
}

#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub(super) enum State {
    /// The payload is the value, or a closure's captures, and never changes again.
    Value,
    /// The payload is a thunk's captures, and `kind` is a `ThunkKind`.
    Thunk,
    /// The payload is the `Error` that the thunk failed with.
    Failed,
    /// No payload: the thunk is running.
    Running,
    /// No payload: a knot that is yet to be tied.
    Untied,
    Free,
}

/// What can be done with a payload whose type is not known.
#[repr(C)]
pub(super) struct Kind {
    /// Drops the payload, and frees the cell if its count is zero.
    pub release: unsafe fn(Cell),
    pub trace: unsafe fn(Cell, &mut Tracer),
}

impl Kind {
    pub const fn of<P: Captures>() -> Kind {
        assert!(align_of::<P>() <= align_of::<Header>());
        Kind { release: release_payload::<P>, trace: trace_payload::<P> }
    }

    pub const EMPTY: &'static Kind = &Kind::of::<()>();
}

/// The size in words of a cell with room for each of two payloads, and for an error.
pub(super) const fn words_for<P, Q>() -> usize {
    let larger = if size_of::<P>() > size_of::<Q>() { size_of::<P>() } else { size_of::<Q>() };
    let words = (size_of::<Header>() + larger).div_ceil(8);
    // One size for the commonest cells keeps them all on one warm free list.
    if words < 4 { 4 } else { words }
}

impl Cell {
    /// A cell with a count of one.
    ///
    /// # Safety
    /// `words` has room for `P`, and `kind` describes a `P` in the way that `state` requires.
    #[inline(always)]
    pub unsafe fn new<P>(words: usize, state: State, kind: *const Kind, payload: P) -> Cell {
        let cell = heap::allocate(words);
        let (count, state, edges) = (Slot::new(1), Slot::new(state), Slot::new(0));
        let header = Header { count, state, class: heap::class(words), edges, kind: kind.into() };
        // SAFETY: the memory is fresh and large enough, and `Kind::of` checked the alignment.
        unsafe {
            cell.0.write(header);
            cell.payload::<P>().write(payload);
        }
        cell
    }

    #[inline(always)]
    pub fn header<'a>(self) -> &'a Header {
        // SAFETY: the cell is allocated, and a header changes only through its `Slot`s.
        unsafe { self.0.as_ref() }
    }

    #[inline(always)]
    pub fn payload<P>(self) -> *mut P {
        self.0.as_ptr().wrapping_add(1).cast()
    }

    #[inline(always)]
    pub fn retain(self) {
        let count = self.header().count.get().wrapping_add(1);
        self.header().count.set(count);
        if count == 0 {
            ::std::process::abort();
        }
    }

    /// # Safety
    /// The caller gives up a count that it owns.
    #[inline(always)]
    pub unsafe fn give_up(self) {
        let count = self.header().count.get() - 1;
        self.header().count.set(count);
        if count == 0 {
            // SAFETY: that was the last count.
            unsafe { self.release() }
        }
    }

    /// Releases a cell and all that only it holds, in a bounded amount of stack.
    ///
    /// # Safety
    /// Nothing refers to the cell.
    #[inline(never)]
    unsafe fn release(self) {
        let floor = RELEASING.with(|releasing| releasing.floor.get());
        // SAFETY: nothing refers to the cell, and `kind` describes its payload.
        unsafe {
            if stack_pointer() >= floor {
                ((*self.header().kind.get()).release)(self)
            } else if floor == NOT_RELEASING {
                self.release_outermost()
            } else {
                self.put_off()
            }
        }
    }

    /// # Safety
    /// As for `release`.
    #[inline(never)]
    unsafe fn release_outermost(self) {
        RELEASING.with(|releasing| {
            releasing.floor.set(stack_pointer().saturating_sub(RELEASE_STACK));
            let _finish = Finish(releasing);
            // SAFETY: nothing refers to the cell, and `kind` describes its payload.
            unsafe { ((*self.header().kind.get()).release)(self) };
        })
    }

    #[cold]
    #[inline(never)]
    fn put_off(self) {
        // The list counts as an owner, so that the cycle collector leaves the cell alone.
        self.header().count.set(1);
        RELEASING.with(|releasing| {
            releasing.any_waiting.set(true);
            releasing.waiting.borrow_mut().push(self);
        });
    }
}

/// Ends the outermost release, even if a Rust value that it dropped has panicked.
struct Finish<'a>(&'a Releasing);

impl Drop for Finish<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.0.any_waiting.get() {
            self.0.release_waiting();
        }
        self.0.floor.set(NOT_RELEASING);
    }
}

struct Releasing {
    /// Below this address, a release waits in the list rather than go deeper.
    floor: Slot<usize>,
    any_waiting: Slot<bool>,
    /// It has no destructor, so that cells can be released while the thread ends.
    waiting: ManuallyDrop<RefCell<Vec<Cell>>>,
}

impl Releasing {
    #[cold]
    #[inline(never)]
    fn release_waiting(&self) {
        let next = || self.waiting.borrow_mut().pop();
        while let Some(cell) = next() {
            cell.header().count.set(0);
            // SAFETY: the list was the cell's only owner.
            unsafe { ((*cell.header().kind.get()).release)(cell) };
        }
        self.waiting.take();
        self.any_waiting.set(false);
    }
}

const NOT_RELEASING: usize = usize::MAX;
const RELEASE_STACK: usize = 16 << 10;

thread_local! {
    static RELEASING: Releasing = const {
        Releasing {
            floor: Slot::new(NOT_RELEASING),
            any_waiting: Slot::new(false),
            waiting: ManuallyDrop::new(RefCell::new(Vec::new())),
        }
    };
}

/// # Safety
/// The payload is a `P`, and is not used again.
unsafe fn release_payload<P>(cell: Cell) {
    // SAFETY: the payload moves out before the cell is freed.
    let _payload = unsafe {
        let payload = ptr::read(cell.payload::<P>());
        if cell.header().count.get() == 0 {
            heap::free(cell, cell.header().class);
        }
        payload
    };
}

/// # Safety
/// The payload is a `P`.
unsafe fn trace_payload<P: Captures>(cell: Cell, tracer: &mut Tracer) {
    // SAFETY: as the caller promises.
    unsafe { &*cell.payload::<P>() }.trace(tracer)
}
