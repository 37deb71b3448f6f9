//! The two halves of a lazy pair (Sparud, "Fixing some space leaks without a garbage collector").
//!
//! Each half is a thunk that holds the pair and knows the other half. Whichever is needed first
//! gives the other its own field, so that the pair can go. That field is often a half of the next
//! pair, as in the second result of `span`. The thunk then takes that half's place, so no chain
//! builds up.

use std::mem::{self, ManuallyDrop};
use std::ptr;

use super::cell::{Cell, Kind, words_for};
use super::cycles::Tracer;
use super::heap;
use super::lazy::Lazy;
use super::status::State;
use super::thunk;
use crate::step::Step;
use crate::value::Captures;
use crate::{Pair, Value};

/// The captures of a half. The layout is the same for every pair.
#[repr(C)]
struct Selection<P: Value> {
    sibling: Link,
    pair: Lazy<P>,
}

/// The other half's cell, whose payload is a `Selection` with a link back. It owns no count:
/// whichever half is run, moved or dropped first clears the other's link.
#[repr(transparent)]
struct Link(Option<Cell>);

impl Drop for Link {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the link back shows that the sibling is still there, and its link comes first.
        self.0.into_iter().for_each(|sibling| unsafe { link(sibling, None) });
    }
}

impl<P: Value> Captures for Selection<P> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.pair.trace(tracer)
    }
}

impl<A: Value, B: Value> Lazy<Pair<A, B>> {
    /// Both halves, without evaluating the pair.
    #[doc(hidden)]
    #[inline]
    pub fn halves(self) -> (Lazy<A>, Lazy<B>) {
        if self.is_ready() {
            let Pair(left, right) = self.into_ready();
            return (left, right);
        }
        let left = selector(self.clone(), |selection| {
            select(selection, |Pair(left, right)| (left, right))
        });
        let right =
            selector(self, |selection| select(selection, |Pair(left, right)| (right, left)));
        if let (Some(left), Some(right)) = (left.cell(), right.cell()) {
            // SAFETY: both have just been made from selections.
            unsafe {
                link(left, Some(right));
                link(right, Some(left));
            }
        }
        (left, right)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn selector<P: Value, T: Value, F>(pair: Lazy<P>, _code: F) -> Lazy<T>
where
    F: FnOnce(Selection<P>) -> Step<T> + Copy + 'static,
{
    let (words, kind) = (words_for::<Selection<P>, T>(), thunk::stepping::<T, _, F, true>());
    // SAFETY: the cell has room for the captures and for the value that replaces them.
    Lazy::at(unsafe {
        Cell::new(words, State::Thunk, kind, Selection { sibling: Link(None), pair })
    })
}

/// `split` gives this half and then the other.
#[cfg_attr(not(debug_assertions), inline(always))]
fn select<P: Value, T: Value, U: Value>(
    Selection { sibling, pair }: Selection<P>,
    split: impl FnOnce(P) -> (Lazy<T>, Lazy<U>),
) -> Step<T> {
    let waiting = sibling.0.filter(|cell| cell.status().is(State::Thunk));
    drop(sibling);
    // The other half needs the pair too, so it counts as running until it has its field. Its own
    // handle to the pair can then go, and a pair that nothing else holds is never stored.
    let waiting = waiting.map(|cell| {
        cell.retain();
        // SAFETY: the new handle keeps the cell. It was linked, so a selection was its payload.
        unsafe {
            let on_unwind = thunk::Running::start(cell, Kind::EMPTY);
            // Its link has been cleared, and ours is another handle to the pair.
            let sibling = ManuallyDrop::new(cell.payload::<Selection<P>>().read());
            sibling.pair.cell().into_iter().for_each(Cell::let_go);
            (on_unwind, Lazy::<U>::at(cell))
        }
    });
    let (own, other) = split(pair.into_value());
    match waiting {
        Some((on_unwind, held)) => {
            // SAFETY: `held` keeps the cell, which is still running.
            unsafe { replace(held.cell().unwrap_unchecked(), other) };
            mem::forget(on_unwind);
        }
        None => drop(other),
    }
    own.tail_out_of_line()
}

/// Makes a half stand for the field that it would select.
///
/// # Safety
/// The caller holds the cell, which was made as a half for a `T`, is running, and has no payload.
#[inline(never)]
unsafe fn replace<T: Value>(cell: Cell, field: Lazy<T>) {
    // SAFETY: each new payload is no larger than a selection or a `T`, and comes with its kind. A
    // half that is moved has one handle, which is forgotten.
    unsafe {
        let (kind, state) = match field.cell().filter(|&half| thunk::is_lone_selector(half)) {
            Some(half) => {
                mem::forget(field);
                ptr::copy_nonoverlapping(half.payload(), cell.payload::<Selection<()>>(), 1);
                (*cell.payload::<Link>())
                    .0
                    .into_iter()
                    .for_each(|sibling| link(sibling, Some(cell)));
                let kind = half.header().kind.get();
                heap::free(half, heap::class(words_for::<Selection<()>, T>()));
                (kind, State::Thunk)
            }
            None if field.is_ready() => {
                cell.payload::<T>().write(field.into_value());
                (ptr::from_ref(Lazy::<T>::VALUE), State::Value)
            }
            None => {
                // It counts as a half, so that the next to stand for it takes its place too.
                cell.payload::<Selection<T>>()
                    .write(Selection { sibling: Link(None), pair: field });
                (forwarding(|selection: Selection<T>| selection.pair.tail()), State::Thunk)
            }
        };
        cell.header().kind.set(kind);
        cell.set_state(state);
    }
}

fn forwarding<T: Value, F: FnOnce(Selection<T>) -> Step<T> + Copy + 'static>(_: F) -> *const Kind {
    thunk::stepping::<T, Selection<T>, F, true>()
}

/// # Safety
/// The cell's payload is a `Selection`.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn link(cell: Cell, sibling: Option<Cell>) {
    // SAFETY: the link is its first field, and the old one is overwritten without being dropped.
    unsafe { cell.payload::<Link>().write(Link(sibling)) }
}
