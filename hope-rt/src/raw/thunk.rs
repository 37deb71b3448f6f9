//! How a thunk runs.
//!
//! Thunks that force each other nest deeply, and past a few dozen frames the processor mispredicts
//! every return. So each level takes as few frames as it can. Code that returns its value in
//! registers is entered by jumps, and whoever wants the value stored does that. Code that returns
//! it through memory needs a frame anyway, and stores it in the cell itself.

use std::mem::{self, ManuallyDrop, MaybeUninit, size_of};
use std::ptr::{self, NonNull};

use super::cell::{Cell, Kind, words_with};
use super::conversion::Source;
use super::heap;
use super::lazy::Lazy;
use super::machine::seldom;
use super::selector::Half;
use super::status::State;
use crate::error::{self, Error};
use crate::stack;
use crate::step::Step;
use crate::value::{Captures, Value};

#[repr(C)]
pub(super) struct ThunkKind {
    kind: Kind,
    /// The kind that the cell has once it is evaluated.
    value: &'static Kind,
    /// For a wide value, an `Update`. For a scalar, `Code` that gives it. For any other, `Code` that
    /// gives it as `OneWord` or `TwoWords`, so that one function can store all of a size.
    entry: *const (),
    /// If the thunk may end in a tail call, `Code` that gives a `Step`.
    step: *const (),
    /// If it is a half of a pair, which.
    pub half: Option<Half>,
    /// If it is a conversion, finds the value that it converts.
    pub source: Option<fn(Cell) -> *const dyn Source>,
}

/// Moves the captures out before all else, so the cell may have gone to `heap::free_soon`. That
/// overwrites the cell's kind, which is therefore passed too.
type Code<R> = unsafe fn(Cell, &ThunkKind) -> R;

/// Overwrites a thunk with its value, or raises its failure, and gives back the cell. The caller
/// holds a `Lazy` to that.
type Update = unsafe fn(Cell) -> Cell;

/// A call stays a jump only if the value comes back in as many registers as it leaves in.
type OneWord = MaybeUninit<usize>;
type TwoWords = (OneWord, OneWord);

/// A value that is not wide, and the same as words.
#[repr(C)]
union Narrow<T, W: Copy> {
    value: ManuallyDrop<T>,
    words: W,
}

/// How a thunk's entry gives its value.
enum Width {
    Scalar,
    One,
    Two,
    Wide,
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) const fn is_wide<T>() -> bool {
    size_of::<T>() > size_of::<TwoWords>()
}

const fn width<T: Value>() -> Width {
    match size_of::<T>() {
        _ if is_wide::<T>() => Width::Wide,
        _ if T::IS_SCALAR => Width::Scalar,
        size if size <= size_of::<OneWord>() => Width::One,
        _ => Width::Two,
    }
}

/// The kind of a thunk that gets a `T` by giving a `C` to an `F`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn kind<T: Value, C: Captures, F: FnOnce(C) -> T + Copy + 'static>() -> *const Kind {
    let kind: &'static ThunkKind = const { &plain::<T, C, F>() };
    ptr::from_ref(kind).cast()
}

const fn plain<T: Value, C: Captures, F: FnOnce(C) -> T + Copy + 'static>() -> ThunkKind {
    assert!(size_of::<F>() == 0, "the code of a thunk must capture nothing");
    ThunkKind {
        kind: Kind::of::<C>(),
        value: Lazy::<T>::VALUE,
        entry: match width::<T>() {
            Width::Scalar => run_with::<T, C, F> as _,
            Width::One => run_to_words::<T, OneWord, C, F> as _,
            Width::Two => run_to_words::<T, TwoWords, C, F> as _,
            Width::Wide => update_with::<T, C, F> as _,
        },
        step: ptr::null(),
        half: None,
        source: None,
    }
}

/// The kind of a thunk that converts its one capture.
pub(super) fn converting<T: Value, S: Source + Captures, F>() -> *const Kind
where
    F: FnOnce(S) -> T + Copy + 'static,
{
    let kind: &'static ThunkKind =
        const { &ThunkKind { source: Some(|cell| cell.payload::<S>()), ..plain::<T, S, F>() } };
    ptr::from_ref(kind).cast()
}

/// As `kind`, for an `F` that gives a `Step`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn stepping<T, C, F>() -> *const Kind
where
    T: Value,
    C: Captures,
    F: FnOnce(C) -> Step<T> + Copy + 'static,
{
    let kind: &'static ThunkKind = const { &by_steps::<T, C, F>(None) };
    ptr::from_ref(kind).cast()
}

pub(super) const fn by_steps<T, C, F>(half: Option<Half>) -> ThunkKind
where
    T: Value,
    C: Captures,
    F: FnOnce(C) -> Step<T> + Copy + 'static,
{
    assert!(size_of::<F>() == 0, "the code of a thunk must capture nothing");
    ThunkKind {
        kind: Kind::of::<C>(),
        value: Lazy::<T>::VALUE,
        entry: match width::<T>() {
            Width::Scalar => run_by_steps::<T> as _,
            Width::One => step_to_words::<T, OneWord> as _,
            Width::Two => step_to_words::<T, TwoWords> as _,
            Width::Wide => update_by_steps::<T> as _,
        },
        step: run_with::<Step<T>, C, F> as _,
        half,
        source: None,
    }
}

/// # Safety
/// The cell is a thunk.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn kind_of<'a>(cell: Cell) -> &'a ThunkKind {
    // SAFETY: a thunk's kind is a `ThunkKind`.
    unsafe { &*cell.header().kind.get().cast() }
}

/// The class of a thunk with two captures or fewer, for a value that is not wide.
const COMMONEST: u8 = heap::class(words_with(0));

/// Frees a thunk, whose code must then be called at once.
///
/// # Safety
/// The cell is a thunk, and the caller gives up the only count.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn free<'a>(cell: Cell) -> &'a ThunkKind {
    // SAFETY: nothing else refers to the cell, and the code moves its payload out.
    unsafe {
        let kind = kind_of(cell);
        heap::free_soon(cell, COMMONEST);
        kind
    }
}

/// # Safety
/// `code` is from this kind, and gives an `R`. The cell's payload is not used again.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn call<R>(code: *const (), cell: Cell, kind: &ThunkKind) -> R {
    // SAFETY: as the caller promises.
    unsafe { mem::transmute::<*const (), Code<R>>(code)(cell, kind) }
}

/// Whether nothing else holds it, and its code may end in a tail call.
///
/// # Safety
/// The caller holds a `Lazy` to the cell.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn can_step(cell: Cell) -> bool {
    // SAFETY: it is a thunk.
    cell.status().is_lone_thunk() && !unsafe { kind_of(cell) }.step.is_null()
}

/// # Safety
/// As for `can_step`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn is_lone_selector(cell: Cell) -> bool {
    // SAFETY: it is a thunk.
    cell.status().is_lone_thunk() && unsafe { kind_of(cell) }.half.is_some()
}

/// Frees a thunk, and goes on in its code.
///
/// # Safety
/// The cell is a thunk for a `T`, `can_step` holds, and the caller gives up its count.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn step<T>(cell: Cell) -> Step<T> {
    // SAFETY: as the caller promises.
    unsafe {
        let kind = common!(free(cell));
        call(kind.step, cell, kind)
    }
}

/// Frees a thunk, and computes its value without storing it.
///
/// # Safety
/// The cell is a thunk for a `T` that is not wide, and the caller gives up the only count.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn run<T: Value>(cell: Cell) -> T {
    // SAFETY: as the caller promises.
    unsafe {
        let kind = common!(free(cell));
        ManuallyDrop::into_inner(match const { width::<T>() } {
            Width::Scalar | Width::Wide => return call(kind.entry, cell, kind),
            Width::One => Narrow::<T, OneWord> { words: call(kind.entry, cell, kind) }.value,
            Width::Two => Narrow::<T, TwoWords> { words: call(kind.entry, cell, kind) }.value,
        })
    }
}

/// The code that updates the cell of a `Lazy<Self>`.
pub(super) trait Updated: Value {
    /// Updates a thunk whose value is not wide. It is inlined, which saves a frame.
    const UPDATE_NARROW: Update = match width::<Self>() {
        Width::Scalar => update_inline::<Self>,
        Width::One => update_inline::<OneWord>,
        Width::Two | Width::Wide => update_inline::<TwoWords>,
    };

    /// Updates a cell, unless it is evaluated already.
    const EVALUATE: Update = match width::<Self>() {
        Width::Scalar => evaluate_narrow::<Self>,
        Width::One => evaluate_narrow::<OneWord>,
        Width::Two => evaluate_narrow::<TwoWords>,
        Width::Wide => evaluate_wide,
    };
}

impl<T: Value> Updated for T {}

/// # Safety
/// As for `update_narrow`, but the cell may be evaluated.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn evaluate_narrow<R>(cell: Cell) -> Cell {
    if cell.status().is(State::Value) {
        return cell;
    }
    seldom();
    // SAFETY: as the caller promises.
    unsafe { update_narrow::<R>(cell) }
}

/// # Safety
/// As for `Update`, and the thunk's entry gives an `R`.
#[inline(never)]
unsafe fn update_narrow<R>(cell: Cell) -> Cell {
    // SAFETY: as the caller promises.
    unsafe { update_inline::<R>(cell) }
}

/// # Safety
/// As for `update_narrow`.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn update_inline<R>(cell: Cell) -> Cell {
    // SAFETY: the code is called only if the cell is a thunk, whose captures leave room for its value.
    unsafe {
        if !cell.status().is_thunk() || !stack::has_room() {
            return update_unusually(cell, update_narrow::<R>);
        }
        let kind = kind_of(cell);
        let running = Running::start(cell, kind.value);
        cell.payload::<R>().write(call(kind.entry, cell, kind));
        running.finish()
    }
}

/// # Safety
/// The caller holds a `Lazy` of a wide value to the cell.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn evaluate_wide(cell: Cell) -> Cell {
    if cell.status().is(State::Value) {
        return cell;
    }
    seldom();
    if !cell.status().is_thunk() {
        raise_failure(cell)
    }
    // SAFETY: the entry of such a thunk is an `Update`.
    unsafe { mem::transmute::<*const (), Update>(kind_of(cell).entry)(cell) }
}

/// # Safety
/// As for `Update`, and the cell is a thunk that was made for a `T` from a `C` and an `F`.
#[inline]
unsafe fn update_with<T: Value, C, F: FnOnce(C) -> T + Copy>(cell: Cell) -> Cell {
    #[cfg(target_family = "wasm")]
    stack::weigh_down_frame::<{ stack::weight::CODE_OF_A_THUNK }>();
    // SAFETY: as the caller promises, and the captures leave room for the value.
    unsafe {
        if !common!(stack::has_room()) {
            return update_unusually(cell, evaluate_wide);
        }
        let running = common!(Running::start(cell, Lazy::<T>::VALUE));
        cell.set_payload::<T>(conjure::<F>()(cell.payload::<C>().read()));
        common!(Running::finish(running))
    }
}

/// # Safety
/// The cell was made from a `C` and an `F`, and its payload is not used again.
#[inline]
unsafe fn run_with<R, C, F: FnOnce(C) -> R + Copy>(cell: Cell, _: &ThunkKind) -> R {
    #[cfg(target_family = "wasm")]
    stack::weigh_down_frame::<{ stack::weight::CODE_OF_A_THUNK }>();
    // SAFETY: as the caller promises.
    unsafe { conjure::<F>()(cell.payload::<C>().read()) }
}

/// # Safety
/// As for `run_with`, and a `T` fits in the words `W`.
#[inline]
unsafe fn run_to_words<T, W: Copy, C, F: FnOnce(C) -> T + Copy>(cell: Cell, _: &ThunkKind) -> W {
    #[cfg(target_family = "wasm")]
    stack::weigh_down_frame::<{ stack::weight::CODE_OF_A_THUNK }>();
    // SAFETY: as the caller promises.
    unsafe { Narrow { value: ManuallyDrop::new(conjure::<F>()(cell.payload::<C>().read())) }.words }
}

/// One function serves all the thunks of a type, so that the code of each is compiled only once.
///
/// # Safety
/// As for `run_with`, and the kind is the cell's, made by `stepping` for a `T`.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn run_by_steps<T: Value>(cell: Cell, kind: &ThunkKind) -> T {
    #[cfg(target_family = "wasm")]
    stack::weigh_down_frame::<{ stack::weight::STEPS }>();
    // SAFETY: as the caller promises.
    unsafe { call::<Step<T>>(kind.step, cell, kind) }.finish()
}

/// # Safety
/// As for `run_by_steps`, and a `T` fits in the words `W`.
#[inline]
unsafe fn step_to_words<T: Value, W: Copy>(cell: Cell, kind: &ThunkKind) -> W {
    // SAFETY: as the caller promises.
    unsafe { Narrow { value: ManuallyDrop::new(run_by_steps::<T>(cell, kind)) }.words }
}

/// # Safety
/// As for `Update`, and the cell is a thunk whose kind `stepping` made for a `T`.
#[inline]
unsafe fn update_by_steps<T: Value>(cell: Cell) -> Cell {
    // SAFETY: as the caller promises, and the captures leave room for the value.
    unsafe {
        if !common!(stack::has_room()) {
            return update_unusually(cell, evaluate_wide);
        }
        let kind = kind_of(cell);
        let running = common!(Running::start(cell, kind.value));
        cell.set_payload::<T>(run_by_steps(cell, kind));
        common!(Running::finish(running))
    }
}

/// # Safety
/// An `F` has no bytes, and one has been made.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn conjure<F: Copy>() -> F {
    // SAFETY: this is a copy of that one.
    unsafe { NonNull::<F>::dangling().read() }
}

/// # Safety
/// `update` may be called on the cell.
#[cold]
#[inline(never)]
unsafe fn update_unusually(cell: Cell, update: Update) -> Cell {
    if !cell.status().is_thunk() {
        raise_failure(cell)
    }
    // SAFETY: as the caller promises.
    stack::deeper("", || unsafe { update(cell) })
}

/// Fails as a cell does that is neither a value nor a thunk.
#[cold]
#[inline(never)]
fn raise_failure(cell: Cell) -> ! {
    if cell.status().is(State::Failed) {
        // SAFETY: the payload of a failed cell is an `Error`.
        error::raise(unsafe { &*cell.payload::<Error>() }.clone())
    }
    error::infinite_loop()
}

/// A thunk whose captures are moving out. If this is dropped, the thunk has failed.
pub(super) struct Running(Cell);

impl Running {
    /// # Safety
    /// The caller holds the cell, which is a thunk, and takes its captures at once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn start(cell: Cell, next: &'static Kind) -> Running {
        cell.set_status(cell.status().started());
        cell.header().kind.set(next);
        Running(cell)
    }

    /// # Safety
    /// The payload is now what the kind that `start` was given describes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn finish(self) -> Cell {
        let cell = ManuallyDrop::new(self).0;
        cell.set_status(cell.status().finished());
        cell
    }
}

impl Drop for Running {
    #[cold]
    fn drop(&mut self) {
        // SAFETY: the cell is running, and its captures have moved out.
        unsafe { set_failed(self.0, error::in_flight()) }
    }
}

/// # Safety
/// The cell is that of a `Lazy`, is `Running`, and has no payload.
pub(super) unsafe fn set_failed(cell: Cell, error: Error) {
    // SAFETY: every cell has room for an error.
    unsafe { cell.payload::<Error>().write(error) };
    cell.header().kind.set(const { &Kind::of::<Error>() });
    cell.set_state(State::Failed);
}
