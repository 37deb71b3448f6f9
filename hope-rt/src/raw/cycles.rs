//! Frees the reference cycles that `whererec` data makes.
//!
//! A knot need not stay in its cycle: the unread end of a stream that is defined by its own earlier
//! elements refers back to them long after the first has gone. So the whole heap is searched, by
//! trial deletion. Take from each count the references that come from other cells. Whatever still
//! has a count is held from outside the heap, and what cannot be reached from there is garbage.
//!
//! A reference that no `trace` reports counts as one from outside, so the collector errs only
//! towards keeping. Once a thread has tied a knot, it runs whenever the heap has doubled since the
//! last time, and less often while it finds little. So a program that ties none pays nothing,
//! unless it splits a shared pair: `selector::select_evaluated` needs a walk of the heap too.

use std::cell::Cell as Slot;
use std::collections::{BTreeMap, BTreeSet};
use std::mem;
use std::ptr::{self, NonNull};

use super::cell::{Cell, HEADER_WORDS, Header, Kind, Word};
use super::handles::{places, word};
use super::lazy::Lazy;
use super::status::State;
use super::{heap, release, selector};
use crate::error::Error;
use crate::value::{Captures, Value};

const SMALLEST_WORTH_COLLECTING: usize = 512 << 10;
/// The bytes by which collections that find little garbage may put off the next.
const MOST_ADDED_BY_BACK_OFF: usize = 4 << 20;
/// The other bits of a cell's edges say which words of the payload are handles.
const REACHED: u16 = 1 << MOST_TRACED_WORDS;
pub(super) const MOST_TRACED_WORDS: usize = 15;

thread_local! {
    static HAS_KNOTS: Slot<bool> = const { Slot::new(false) };
    static THRESHOLD: Slot<usize> = const { Slot::new(SMALLEST_WORTH_COLLECTING) };
    /// The bytes that arrays own outside the heap. They count towards its size.
    static OUTSIDE: Slot<usize> = const { Slot::new(0) };
    static COLLECTING: Slot<bool> = const { Slot::new(false) };
}

hot_thread_local! {
    static HAS_HALVES: Slot<bool> = Slot::new(false);
}

/// Learns which words of a payload are handles.
pub struct Tracer {
    payload: usize,
    words: usize,
    /// A mask of those among the first `MOST_TRACED_WORDS`.
    near: u16,
    /// The places of the others.
    far: BTreeSet<usize>,
    /// The cells that the payload holds through memory of its own.
    outside: Vec<Cell>,
}

impl Tracer {
    /// Notes a handle. One that the payload does not contain is somebody else's.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn note(&mut self, handle: &Word) {
        let at = (ptr::from_ref(handle) as usize).wrapping_sub(self.payload) / 8;
        if at < self.words.min(MOST_TRACED_WORDS) {
            self.near |= 1 << at;
        } else if at < self.words {
            self.note_far(at);
        }
    }

    #[cold]
    fn note_far(&mut self, at: usize) {
        self.far.insert(at);
    }

    /// Notes handles that lie outside the payload. Nothing but that payload may own them.
    pub(crate) fn note_outside<T: Value>(&mut self, handles: &[Lazy<T>]) {
        self.outside.extend(handles.iter().filter_map(Lazy::cell));
    }

    /// Counts memory that a cell is about to own outside the heap, and collects if it is time to.
    pub(crate) fn count_outside(bytes: usize) {
        OUTSIDE.set(OUTSIDE.get() + bytes);
        collect_if_due();
    }

    /// Takes memory that `count_outside` has counted off the count.
    pub(crate) fn discount_outside(bytes: usize) {
        OUTSIDE.set(OUTSIDE.get() - bytes);
    }

    /// Notes the handles in a payload, in place of the near ones of the last.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn trace<P: Captures>(&mut self, payload: &P) {
        self.payload = ptr::from_ref(payload) as usize;
        self.words = size_of::<P>() / 8;
        self.near = 0;
        payload.trace(self);
    }
}

/// Makes the collector run from now on.
#[inline]
pub(super) fn expect_cycles() {
    if !HAS_KNOTS.replace(true) {
        THRESHOLD.set(SMALLEST_WORTH_COLLECTING);
    }
}

/// Makes the collector look from now on for halves that keep a pair which has been evaluated.
#[inline]
pub(super) fn expect_halves() {
    #[cold]
    #[inline(never)]
    extern "C" fn begin() {
        HAS_HALVES.with(|has| has.set(true));
        // They have kept nothing so far.
        if !HAS_KNOTS.get() {
            THRESHOLD.set(SMALLEST_WORTH_COLLECTING.max(doubled()));
        }
    }
    if !HAS_HALVES.with(Slot::get) {
        begin()
    }
}

fn doubled() -> usize {
    (heap::size() + OUTSIDE.get()).saturating_mul(2)
}

/// Collects if it is time to. The heap calls this before it grows.
pub(super) fn collect_if_due() {
    if heap::size() + OUTSIDE.get() >= THRESHOLD.get() {
        // A destructor's panic has been reported, and is no fault of the code that is allocating.
        let _ = ::std::panic::catch_unwind(collect_cycles);
    }
}

/// Frees every cycle that nothing refers to, and what only the wrong half of a pair keeps.
#[cold]
pub fn collect_cycles() {
    let is_needed = HAS_KNOTS.get() || HAS_HALVES.with(Slot::get);
    let Some(mut collection) = is_needed.then(Collection::start).flatten() else { return };
    if HAS_HALVES.with(Slot::get) {
        drop(selector::select_evaluated());
        collection.garbage_words = heap::mark_free_cells();
    }
    if !HAS_KNOTS.get() {
        return heap::for_each_cell(|cell| collection.live_words += words(cell));
    }
    let mut graph = Graph::new();
    // No count is touched until every `trace` has returned.
    heap::for_each_cell(|cell| graph.find_edges(cell));
    heap::for_each_cell(|cell| {
        graph.each_child(cell, |child| child.set_status(child.status().one_fewer()));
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
            collection.live_words += words(cell);
            graph.each_child(cell, |child| {
                child.retain();
                if reach(&child) {
                    pending.push(child);
                }
            });
        }
    });

    // Every cycle has a step from a `Lazy` to a closure, or else one that goes to no higher address.
    // SAFETY: no cell on the heap is without a kind.
    let is_closure = |cell: Cell| unsafe { (*cell.header().kind.get()).is_closure };
    heap::for_each_cell(|cell| {
        if !is_reached(cell) {
            collection.garbage_words += words(cell);
            let mut may_close = false;
            graph.each_child(cell, |next| {
                next.retain();
                may_close |= !is_reached(next) && (is_closure(next) || next.0 <= cell.0);
            });
            if may_close && !is_closure(cell) {
                collection.cut(cell);
            }
        }
    });
    collection.drop_payloads();
}

/// Roughly the size of a cell.
fn words(cell: Cell) -> usize {
    usize::from(cell.status().class()).max(4)
}

/// Fails every thunk that is left when the thread has ended. That frees a cycle which passes through
/// Rust's own code, such as an iterator, and so which no `trace` reports.
pub(super) fn cut_thunks() {
    let Some(mut collection) = HAS_KNOTS.get().then(Collection::start).flatten() else { return };
    heap::for_each_cell(|cell| {
        if cell.status().is(State::Thunk) {
            collection.cut(cell);
        }
    });
    collection.drop_payloads();
}

/// The references between cells. Most are noted in the status of the cell that holds them.
struct Graph {
    tracer: Tracer,
    /// Those that lie too far into a payload for that, or outside it.
    far: BTreeMap<NonNull<Header>, Vec<Cell>>,
}

impl Graph {
    fn new() -> Graph {
        let tracer =
            Tracer { payload: 0, words: 0, near: 0, far: BTreeSet::new(), outside: Vec::new() };
        Graph { tracer, far: BTreeMap::new() }
    }

    fn find_edges(&mut self, cell: Cell) {
        let mut edges = 0;
        if cell.status().is(State::Value) || cell.status().is(State::Thunk) {
            // SAFETY: in these states the kind describes the payload.
            unsafe {
                let kind = &*cell.header().kind.get();
                let near = kind.trace.map_or(kind.handles, |trace| {
                    trace(cell, &mut self.tracer);
                    self.tracer.near
                });
                for at in places(near) {
                    edges |= u16::from(word(cell, at).is_address()) << at;
                }
                if !self.tracer.far.is_empty() {
                    let far = mem::take(&mut self.tracer.far).into_iter().map(|at| word(cell, at));
                    let far = far.filter(|handle| handle.is_address()).map(|handle| handle.cell());
                    self.tracer.outside.extend(far);
                }
                if !self.tracer.outside.is_empty() {
                    self.far.insert(cell.0, mem::take(&mut self.tracer.outside));
                }
            }
        }
        cell.set_status(cell.status().with_edges(edges));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each_child(&self, cell: Cell, mut visit: impl FnMut(Cell)) {
        let near = places(cell.status().edges() & !REACHED);
        // SAFETY: `find_edges` saw a handle to a cell in each of these words, and nothing has run since.
        near.for_each(|at| visit(unsafe { word(cell, at).cell() }));
        if !self.far.is_empty() {
            self.far.get(&cell.0).into_iter().flatten().copied().for_each(visit);
        }
    }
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
    garbage_words: usize,
}

impl Collection {
    /// Makes the heap ready to be walked, unless a collection is in progress.
    fn start() -> Option<Collection> {
        if COLLECTING.replace(true) {
            return None;
        }
        heap::mark_free_cells();
        Some(Collection { cuts: Vec::new(), dropped: 0, live_words: 0, garbage_words: 0 })
    }

    /// Disowns the payload of a cell that is garbage or a thunk, and so that nothing has borrowed.
    fn cut(&mut self, cell: Cell) {
        // This count keeps the drop of one payload from releasing another cell on the list.
        cell.retain();
        cell.set_state(State::Running);
        self.cuts.push(cell);
    }

    fn drop_payloads(&mut self) {
        while let Some(&cell) = self.cuts.get(self.dropped) {
            self.dropped += 1;
            let kind = cell.header().kind.replace(Kind::EMPTY);
            let words = heap::words_of(cell);
            // SAFETY: `kind` describes the payload. Nothing had borrowed that when the cell was
            // cut, and since then nothing can. It moves to a cell of its own, which has a count, and so is released without delay.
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
        let twice_live = 2 * (8 * self.live_words + OUTSIDE.get());
        // A few live cells may hold many blocks, all of which each collection walks.
        let grown = heap::size() + heap::size() / 8 + OUTSIDE.get();
        // While garbage is rare, collecting often is time lost.
        let backed_off = match self.garbage_words < self.live_words / 8 {
            true if HAS_KNOTS.get() => {
                (2 * THRESHOLD.get()).min(twice_live + MOST_ADDED_BY_BACK_OFF)
            }
            true => doubled(),
            false => 0,
        };
        THRESHOLD.set(grown.max(twice_live).max(backed_off).max(SMALLEST_WORTH_COLLECTING));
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
