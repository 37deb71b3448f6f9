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
use std::ptr::{self, NonNull};

use super::cell::{Cell, Header, Kind};
use super::heap;
use super::status::State;

const SMALLEST_WORTH_COLLECTING: usize = 512 << 10;
/// The other bits of a cell's edges say which words of the payload are handles.
const REACHED: u16 = 1 << 15;

thread_local! {
    /// Zero until the thread ties its first knot.
    static THRESHOLD: Slot<usize> = const { Slot::new(0) };
    static COLLECTING: Slot<bool> = const { Slot::new(false) };
}

/// Learns which handles a value holds.
pub struct Tracer {
    payload: usize,
    edges: u16,
}

impl Tracer {
    /// Notes the handle at `place`. One that the cell does not contain belongs to somebody else.
    #[inline]
    pub(super) fn note<H>(&mut self, place: &H) {
        let word = (ptr::from_ref(place) as usize).wrapping_sub(self.payload) / 8;
        if word < 15 {
            self.edges |= 1 << word;
        }
    }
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
    heap::mark_free_cells();
    heap::for_each_cell(|cell| {
        find_edges(cell);
        children(cell).for_each(|child| child.set_status(child.status().one_fewer()));
    });

    let is_reached = |cell: Cell| cell.status().edges() & REACHED != 0;
    let reach = |cell: &Cell| {
        let was_reached = is_reached(*cell);
        cell.set_status(cell.status().with_edges(cell.status().edges() | REACHED));
        !was_reached
    };
    let (mut pending, mut live_words) = (Vec::new(), 0);
    heap::for_each_cell(|root| {
        pending.extend(Some(root).filter(|root| root.status().is_held()).filter(reach));
        while let Some(cell) = pending.pop() {
            live_words += usize::from(cell.status().class()).max(4);
            pending.extend(children(cell).inspect(|child| child.retain()).filter(reach));
        }
    });

    let mut garbage = Vec::new();
    heap::for_each_cell(|cell| {
        if !is_reached(cell) {
            children(cell).for_each(Cell::retain);
            garbage.push(cell);
        }
    });
    // SAFETY: only garbage refers to garbage, so no reference into it exists.
    unsafe { break_cycles(&garbage) };
    THRESHOLD.set((heap::size() + 1).max(2 * 8 * live_words).max(SMALLEST_WORTH_COLLECTING));
    COLLECTING.set(false);
}

fn find_edges(cell: Cell) {
    let mut tracer = Tracer { payload: cell.payload::<u8>() as usize, edges: 0 };
    if cell.status().is(State::Value) || cell.status().is(State::Thunk) {
        // SAFETY: in these states the kind describes the payload.
        unsafe { ((*cell.header().kind.get()).trace)(cell, &mut tracer) };
    }
    cell.set_status(cell.status().with_edges(tracer.edges));
}

fn children(cell: Cell) -> impl Iterator<Item = Cell> {
    let mut edges = cell.status().edges() & !REACHED;
    ::std::iter::from_fn(move || {
        let word = (edges != 0).then(|| edges.trailing_zeros() as usize)?;
        edges &= edges - 1;
        // SAFETY: `find_edges` saw a handle to a cell in this word, and nothing has run since.
        let address = unsafe { cell.payload::<u64>().add(word).read() };
        NonNull::new(address as usize as *mut Header).map(Cell)
    })
}

/// Drops each payload, and with that the counts that held the cycles together.
///
/// # Safety
/// No reference into any of the cells exists.
unsafe fn break_cycles(garbage: &[Cell]) {
    // A count too many keeps the drop of one payload from releasing another cell on the list.
    garbage.iter().for_each(|cell| cell.retain());
    for &cell in garbage {
        let kind = cell.header().kind.replace(Kind::EMPTY);
        cell.set_state(State::Running);
        // SAFETY: `kind` described the payload, which the cell now disowns.
        unsafe { ((*kind).release)(cell) };
        cell.set_state(State::Empty);
    }
    // SAFETY: gives up the counts taken above.
    garbage.iter().for_each(|cell| unsafe { cell.give_up() });
}
