//! What is done with a handle's word, for each of the few forms that it can take.
//!
//! A program has dozens of types of `Lazy`. They share this code, which is compiled once.

use super::cell::Word;
use super::machine::seldom;
use super::release;
use super::status::State;
use crate::value::{Inline, Value};

macro_rules! for_form {
    ($function:ident) => {
        match (Self::INLINE, Self::IS_SCALAR) {
            (Inline::Never, _) => $function::<AlwaysCell>,
            (Inline::Tag, false) => $function::<CellOrTag>,
            (Inline::Tag, true) => $function::<TagOrThunk>,
            (Inline::Number, _) => $function::<NumberOrThunk>,
        }
    };
}

/// The code for the word of a `Lazy<Self>`. The caller of each holds that handle.
pub(super) trait Handled: Value {
    const HAS_CELL: fn(Word) -> bool = for_form!(has_cell);
    const IS_READY: unsafe fn(Word) -> bool = for_form!(is_ready);
    const RETAIN: unsafe fn(Word) = for_form!(retain);
    const GIVE_UP: unsafe fn(Word) = for_form!(give_up);
}

impl<T: Value> Handled for T {}

/// The words that the handles of a type can hold.
trait Form {
    /// Whether a value never needs a cell, and has one only if it began as a thunk.
    const IS_SCALAR: bool = false;

    fn has_cell(word: Word) -> bool;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn with_cell<R>(word: Word, otherwise: R, work: impl FnOnce() -> R) -> R {
        if !Self::IS_SCALAR {
            if Self::has_cell(word) { work() } else { otherwise }
        } else if Self::has_cell(word) {
            seldom();
            work()
        } else {
            otherwise
        }
    }
}

struct AlwaysCell;
struct CellOrTag;
struct TagOrThunk;
struct NumberOrThunk;

impl Form for AlwaysCell {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_cell(_: Word) -> bool {
        true
    }
}

impl Form for CellOrTag {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_cell(word: Word) -> bool {
        word.bits() as i64 >= 0
    }
}

impl Form for TagOrThunk {
    const IS_SCALAR: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_cell(word: Word) -> bool {
        CellOrTag::has_cell(word)
    }
}

impl Form for NumberOrThunk {
    const IS_SCALAR: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_cell(word: Word) -> bool {
        word.is_address()
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn has_cell<F: Form>(word: Word) -> bool {
    F::has_cell(word)
}

#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn is_ready<F: Form>(word: Word) -> bool {
    // SAFETY: the word is no small value.
    F::with_cell(word, true, || unsafe { word.cell() }.status().is(State::Value))
}

#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn retain<F: Form>(word: Word) {
    // SAFETY: the word is no small value.
    F::with_cell(word, (), || unsafe { word.cell() }.retain())
}

#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn give_up<F: Form>(word: Word) {
    if F::has_cell(word) {
        // SAFETY: the word is no small value, and the caller's handle owned a count.
        unsafe {
            if F::IS_SCALAR { release::of_scalar(word.cell()) } else { word.cell().give_up() }
        }
    }
}
