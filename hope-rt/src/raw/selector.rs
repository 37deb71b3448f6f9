//! The two halves of a lazy pair (Sparud, "Fixing some space leaks without a garbage collector").
//!
//! Each half is a thunk that holds the pair and knows the other half. Whichever is needed first
//! gives the other its own field, so that the pair can go. That field is often a half of the next
//! pair, as in the second result of `span`. The thunk then takes that half's place, so no chain
//! builds up.
//!
//! A pair that is shared may also be evaluated through some other handle, which knows nothing of the
//! halves. For those, the collector does the selecting (Wadler, "Fixing some space leaks with a
//! garbage collector").

use std::mem::{self, ManuallyDrop, offset_of};
use std::ptr::{self, NonNull};

use super::cell::{Cell, Kind, Word, words_for};
use super::cycles::{self, Tracer};
use super::heap;
use super::lazy::Lazy;
use super::status::State;
use super::thunk::{self, ThunkKind};
use crate::step::Step;
use crate::value::Captures;
use crate::{Pair, Value};

/// How many halves of halves a collection looks through. A longer chain shrinks by this factor.
const DEEPEST: usize = 16;

/// What a thunk takes from the handle in its `Selection`.
#[derive(Clone, Copy)]
pub(super) enum Half {
    /// The field at this offset of the pair. Once it has that, it can be of the kind `then`.
    Field { offset: usize, then: &'static ThunkKind },
    /// The handle is the field already.
    Whole,
}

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

/// The halves of a pair, without evaluating it.
impl<A: Value, B: Value> Lazy<Pair<A, B>> {
    #[doc(hidden)]
    #[inline]
    pub fn halves(self) -> (Lazy<A>, Lazy<B>) {
        if self.is_ready() {
            let Pair(left, right) = self.into_ready();
            return (left, right);
        }
        self.mind_other_handles();
        // The collector leaves a half alone if it has a link, as this one must until it has its own.
        let left = selector(self.clone(), Link(Some(Cell(NonNull::dangling()))), Self::LEFT);
        let right = selector(self, Link(left.cell()), Self::RIGHT);
        // SAFETY: it has just been made from a selection.
        unsafe { link(left.cell().unwrap_unchecked(), right.cell()) };
        (left, right)
    }

    #[doc(hidden)]
    #[inline]
    pub fn left(self) -> Lazy<A> {
        if self.is_ready() {
            return self.force().0.clone();
        }
        self.mind_other_handles();
        selector(self, Link(None), Self::LEFT)
    }

    #[doc(hidden)]
    #[inline]
    pub fn right(self) -> Lazy<B> {
        if self.is_ready() {
            return self.force().1.clone();
        }
        self.mind_other_handles();
        selector(self, Link(None), Self::RIGHT)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mind_other_handles(&self) {
        if self.is_held_elsewhere() {
            cycles::expect_halves();
        }
    }

    const LEFT: &'static ThunkKind = &field(offset_of!(Pair<A, B>, 0), select_left::<A, B>);
    const RIGHT: &'static ThunkKind = &field(offset_of!(Pair<A, B>, 1), select_right::<A, B>);
}

const fn field<P: Value, T: Value, F>(offset: usize, _code: F) -> ThunkKind
where
    F: FnOnce(Selection<P>) -> Step<T> + Copy + 'static,
{
    thunk::by_steps::<T, _, F>(Some(Half::Field { offset, then: Lazy::<T>::FORWARDING }))
}

impl<T: Value> Lazy<T> {
    /// The kind of a half that has its field, which has yet to be evaluated.
    const FORWARDING: &'static ThunkKind = &whole(forward::<T>);
}

const fn whole<T: Value, F>(_code: F) -> ThunkKind
where
    F: FnOnce(Selection<T>) -> Step<T> + Copy + 'static,
{
    thunk::by_steps::<T, _, F>(Some(Half::Whole))
}

/// `kind` must be the `LEFT` or the `RIGHT` of `P`, whichever is a `T`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn selector<P: Value, T: Value>(pair: Lazy<P>, sibling: Link, kind: &'static ThunkKind) -> Lazy<T> {
    let (words, kind) = (const { words_for::<Selection<P>, T>() }, ptr::from_ref(kind).cast());
    // SAFETY: the cell has room for the captures and for the value that replaces them.
    Lazy::at(unsafe { Cell::new(words, State::Thunk, kind, Selection { sibling, pair }) })
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn select_left<A: Value, B: Value>(selection: Selection<Pair<A, B>>) -> Step<A> {
    select(selection, |Pair(left, right)| (left, right))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn select_right<A: Value, B: Value>(selection: Selection<Pair<A, B>>) -> Step<B> {
    select(selection, |Pair(left, right)| (right, left))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn forward<T: Value>(selection: Selection<T>) -> Step<T> {
    selection.pair.tail()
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
                (ptr::from_ref(Lazy::<T>::FORWARDING).cast(), State::Thunk)
            }
        };
        cell.header().kind.set(kind);
        cell.set_state(state);
    }
}

/// Gives each lone half whose pair has been evaluated its field, and returns what they held before.
/// The heap must be ready to be walked.
pub(super) fn select_evaluated() -> Vec<Lazy<()>> {
    let mut held = Vec::new();
    heap::for_each_cell(|cell| {
        let Some((half, place)) = lone_half(Word::of(cell)) else { return };
        // SAFETY: each word on the way is a handle of the half's own type, and the half keeps them all.
        // Its new payload has a count of its own, and the old count goes with the old handle.
        unsafe {
            let is_whole = matches!(half, Half::Whole);
            let fields = ::std::iter::successors(Some(Word::of(cell)), |&word| selected(word));
            let Some(field) = fields.take(DEEPEST).skip(1 + usize::from(is_whole)).last() else {
                return;
            };
            if field.is_address() {
                field.cell().retain();
            }
            held.push(Lazy::at(place.replace(field).cell()));
            if let Half::Field { then, .. } = half {
                cell.header().kind.set(ptr::from_ref(then).cast());
            }
        }
    });
    held
}

/// What a handle stands for, if it is a lone half and that is known.
fn selected(word: Word) -> Option<Word> {
    let (half, place) = lone_half(word)?;
    // SAFETY: the place holds a handle, which for a `Field` is to a pair.
    unsafe {
        let Half::Field { offset, .. } = half else { return Some(*place) };
        let pair = Some((*place).cell()).filter(|pair| pair.status().is(State::Value))?;
        Some(*pair.payload::<Word>().byte_add(offset))
    }
}

/// If the handle is to a half that has no sibling, which half, and where its own handle is.
fn lone_half(word: Word) -> Option<(Half, *mut Word)> {
    // SAFETY: it is a thunk, and a half's payload is a `Selection`.
    unsafe {
        let cell = word.is_address().then(|| word.cell())?;
        let half = cell.status().is(State::Thunk).then(|| thunk::kind_of(cell).half)??;
        let selection = cell.payload::<Selection<()>>();
        (*selection).sibling.0.is_none().then(|| (half, (&raw mut (*selection).pair).cast()))
    }
}

/// # Safety
/// The cell's payload is a `Selection`.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn link(cell: Cell, sibling: Option<Cell>) {
    // SAFETY: the link is its first field, and the old one is overwritten without being dropped.
    unsafe { cell.payload::<Link>().write(Link(sibling)) }
}
