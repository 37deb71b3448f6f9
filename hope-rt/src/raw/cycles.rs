//! Frees the reference cycles that `whererec` data makes.
//!
//! A knot need not stay in its cycle: the unread end of a stream that is defined by its own earlier
//! elements refers back to them long after the first has gone. So the whole heap is searched, by
//! trial deletion. Take from each count the references that come from other cells. Whatever still
//! has a count is held from outside the heap, and what cannot be reached from there is garbage.
//!
//! A reference that no `trace` reports counts as one from outside, so the collector errs only
//! towards keeping. It runs when a knot is tied and the heap has doubled since the last time, so a
//! program that ties none pays nothing.

use std::cell::Cell as Slot;
use std::mem;
use std::ptr;

use super::cell::{Cell, HEADER_WORDS, Kind, Word};
use super::handles::{places, word};
use super::status::State;
use super::{heap, release};
use crate::error::Error;
use crate::value::Captures;

const SMALLEST_WORTH_COLLECTING: usize = 512 << 10;
/// The other bits of a cell's edges say which words of the payload are handles.
const REACHED: u16 = 1 << MOST_TRACED_WORDS;
pub(super) const MOST_TRACED_WORDS: usize = 15;

thread_local! {
    /// Zero until the thread ties its first knot.
    static THRESHOLD: Slot<usize> = const { Slot::new(0) };
    static COLLECTING: Slot<bool> = const { Slot::new(false) };
}

/// Learns which handles a value holds.
pub struct Tracer {
    payload: usize,
    handles: u16,
}

impl Tracer {
    /// Notes a handle. One that the payload does not contain is somebody else's.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn note(&mut self, handle: &Word) {
        let word = (ptr::from_ref(handle) as usize).wrapping_sub(self.payload) / 8;
        self.handles |= 1 << word.min(MOST_TRACED_WORDS);
    }

    /// The mask of the handles in a payload.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn handles_in<P: Captures>(payload: &P) -> u16 {
        let mut tracer = Tracer { payload: ptr::from_ref(payload) as usize, handles: 0 };
        payload.trace(&mut tracer);
        tracer.handles & const { mask_of_words(size_of::<P>() / 8) }
    }
}

const fn mask_of_words(words: usize) -> u16 {
    if words < MOST_TRACED_WORDS { (1 << words) - 1 } else { !REACHED }
}

#[inline]
pub(super) fn before_tying_knot() {
    if heap::size() >= THRESHOLD.get() {
        THRESHOLD.set(THRESHOLD.get().max(SMALLEST_WORTH_COLLECTING));
        if heap::size() >= THRESHOLD.get() {
            collect_cycles();
        }
    }
}

/// Frees every cycle that nothing refers to.
#[cold]
pub fn collect_cycles() {
    if THRESHOLD.get() == 0 || COLLECTING.replace(true) {
        return;
    }
    let mut collection = Collection { cuts: Vec::new(), dropped: 0, live_words: 0 };
    heap::mark_free_cells();
    // No count is touched until every `trace` has returned.
    heap::for_each_cell(find_edges);
    heap::for_each_cell(|cell| {
        children(cell).for_each(|child| child.set_status(child.status().one_fewer()));
    });

    let is_reached = |cell: Cell| cell.status().edges() & REACHED != 0;
    let reach = |cell: &Cell| {
        let was_reached = is_reached(*cell);
        cell.set_status(cell.status().with_edges(cell.status().edges() | REACHED));
        !was_reached
    };
    let mut pending = Vec::new();
    heap::for_each_cell(|root| {
        pending.extend(Some(root).filter(|root| root.status().is_held()).filter(reach));
        while let Some(cell) = pending.pop() {
            collection.live_words += usize::from(cell.status().class()).max(4);
            pending.extend(children(cell).inspect(|child| child.retain()).filter(reach));
        }
    });

    // Every cycle has a step from a `Lazy` to a closure, or else one that goes to no higher address.
    // SAFETY: no cell on the heap is without a kind.
    let is_closure = |cell: Cell| unsafe { (*cell.header().kind.get()).is_closure };
    heap::for_each_cell(|cell| {
        if !is_reached(cell) {
            children(cell).for_each(Cell::retain);
            let may_close = |next| !is_reached(next) && (is_closure(next) || next.0 <= cell.0);
            if !is_closure(cell) && children(cell).any(may_close) {
                // This count keeps the drop of one payload from releasing another cell on the list.
                cell.retain();
                cell.set_state(State::Running);
                collection.cuts.push(cell);
            }
        }
    });
    collection.drop_payloads();
}

fn find_edges(cell: Cell) {
    let mut edges = 0;
    if cell.status().is(State::Value) || cell.status().is(State::Thunk) {
        // SAFETY: in these states the kind describes the payload.
        unsafe {
            let kind = &*cell.header().kind.get();
            let handles = kind.trace.map_or(kind.handles, |trace| trace(cell));
            for at in places(handles) {
                edges |= u16::from(word(cell, at).is_address()) << at;
            }
        }
    }
    cell.set_status(cell.status().with_edges(edges));
}

fn children(cell: Cell) -> impl Iterator<Item = Cell> {
    // SAFETY: `find_edges` saw a handle to a cell in each of these words, and nothing has run since.
    places(cell.status().edges() & !REACHED).map(move |at| unsafe { word(cell, at).cell() })
}

/// A collection in progress. Dropping it ends it, even if a destructor has panicked.
///
/// Garbage is freed by cutting each cycle, and leaving the rest to the counts. All cuts are made
/// before any destructor runs, so whatever a destructor can still read, it may also keep.
struct Collection {
    /// Cells that have disowned their payloads. The list has a count of each.
    cuts: Vec<Cell>,
    dropped: usize,
    live_words: usize,
}

impl Collection {
    fn drop_payloads(&mut self) {
        while let Some(&cell) = self.cuts.get(self.dropped) {
            self.dropped += 1;
            let kind = cell.header().kind.replace(Kind::EMPTY);
            let words = heap::words_of(cell);
            // SAFETY: `kind` describes the payload. Only garbage referred to the cell, so nothing
            // had borrowed that when the cell became `Running`, and since then nothing can. It
            // moves to a cell of its own, which has a count, and so is released without delay.
            unsafe {
                let moved = Cell::new(words, State::Running, kind, ());
                cell.payload::<u64>().copy_to(moved.payload(), words - HEADER_WORDS);
                release::by_kind(moved);
            }
        }
    }
}

impl Drop for Collection {
    fn drop(&mut self) {
        self.drop_payloads();
        let freed = Error::new("this value was part of a cycle that has been freed", "");
        for cell in mem::take(&mut self.cuts) {
            if cell.status().is_shared() {
                // SAFETY: the cell is `Running`, and its payload has gone.
                unsafe { super::thunk::set_failed(cell, freed.clone()) };
            } else {
                cell.set_state(State::Empty);
            }
            // SAFETY: the list had this count.
            unsafe { cell.give_up() };
        }
        heap::list_free_cells();
        let twice_live = 2 * 8 * self.live_words;
        THRESHOLD.set((heap::size() + 1).max(twice_live).max(SMALLEST_WORTH_COLLECTING));
        COLLECTING.set(false);
    }
}

#[cfg(test)]
mod tests {
    use super::{SMALLEST_WORTH_COLLECTING, heap};
    use crate::{Lazy, List};

    #[test]
    fn the_heap_does_not_grow_with_the_number_of_collections() {
        let mut largest = 0;
        for _ in 0..400_000 {
            let ring = Lazy::knot();
            ring.tie(Lazy::ready(List::Cons(Lazy::ready('r'), ring.clone())), "");
            largest = largest.max(heap::size());
        }
        assert!(largest < SMALLEST_WORTH_COLLECTING * 5 / 4, "{largest}");
    }
}
