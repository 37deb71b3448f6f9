//! Lazy conversions between two Rust types for one Hope type, which cancel each other.
//!
//! A stream that went to and fro would gain two conversions at each turn. So a conversion first
//! looks through those that still wait, for a value that already has the type that it wants.

use std::any::Any;

use super::cell::{Cell, words_for};
use super::lazy::Lazy;
use super::status::State;
use super::thunk;
use crate::Value;
use crate::value::Untraced;

/// What a value is converted from: a `Lazy` of any type, or a Rust value.
pub(super) trait Source: Any {
    /// What it will be converted from, if it is a conversion that has not begun.
    fn source(&self) -> Option<&dyn Source>;
}

impl<S: 'static> Source for Untraced<S> {
    fn source(&self) -> Option<&dyn Source> {
        None
    }
}

impl<T: Value> Source for Lazy<T> {
    fn source(&self) -> Option<&dyn Source> {
        let cell = self.cell().filter(|cell| cell.status().is(State::Thunk))?;
        // SAFETY: the cell is a thunk, and its payload is what its kind says. This handle keeps it,
        // and no caller evaluates anything while it holds the reference.
        unsafe { Some(&*thunk::kind_of(cell).source?(cell)) }
    }
}

impl<T: Value> Lazy<T> {
    /// As `thunk`, for code that unpacks a Rust value, which `if_packed` can see until then. `fill`
    /// completes the value in its cell, and must evaluate nothing.
    #[inline]
    pub(crate) fn packed<S: 'static, F>(source: S, fill: impl FnOnce(&mut S), _code: F) -> Self
    where
        F: FnOnce(Untraced<S>) -> T + Copy + 'static,
    {
        let kind = thunk::converting::<T, Untraced<S>, F>();
        // SAFETY: the cell has room for the source and for the value that replaces it, and nothing
        // else refers to it yet.
        unsafe {
            let cell = Cell::new(words_for::<S, T>(), State::Thunk, kind, Untraced(source));
            let packed = Lazy::at(cell);
            fill(&mut (*cell.payload::<Untraced<S>>()).0);
            packed
        }
    }

    /// Looks at the `S` that the value has yet to be unpacked from. `look` must evaluate nothing.
    #[inline]
    pub(crate) fn if_packed<S: 'static, R>(&self, look: impl FnOnce(&S) -> R) -> Option<R> {
        (self.source()? as &dyn Any).downcast_ref().map(|Untraced(source)| look(source))
    }

    /// As `thunk`, for code that gives the same Hope value at another Rust type.
    #[doc(hidden)]
    pub fn converted<S: Value, F>(source: Lazy<S>, _code: F) -> Self
    where
        F: FnOnce(Lazy<S>) -> T + Copy + 'static,
    {
        let mut earlier = ::std::iter::successors(source.source(), |lazy| lazy.source());
        if let Some(original) = earlier.find_map(|lazy| (lazy as &dyn Any).downcast_ref::<Self>()) {
            return original.clone();
        }
        let kind = thunk::converting::<T, Lazy<S>, F>();
        // SAFETY: the cell has room for the source and for the value that replaces it.
        Lazy::at(unsafe { Cell::new(words_for::<Lazy<S>, T>(), State::Thunk, kind, source) })
    }
}
