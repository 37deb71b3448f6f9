//! Keeps the conversion of deep data inside the stack.
//!
//! A Rust type can recurse only through a pointer or a collection, so those add to the stack. Rust
//! drops such a value by recursion too, so one that is ours to drop goes on a stack that holds it.

use std::mem::needs_drop;

use crate::{Error, stack};

/// Converts what a pointer or a collection holds.
#[inline]
pub(crate) fn nested<R>(convert: impl FnOnce() -> R) -> R {
    if stack::has_room() { convert() } else { stack::deeper("", convert) }
}

/// A Rust value that can be dropped at any depth.
pub struct Guarded<T> {
    value: Option<T>,
    /// How many segments the stack had gained when the conversion began. If it has gained no more,
    /// the value is shallow.
    segments: Option<usize>,
}

impl<T> Guarded<T> {
    /// A shallow value, which a conversion may go on to fill.
    #[inline]
    pub(crate) fn new(value: T) -> Self {
        Guarded { value: Some(value), segments: Some(stack::segments_added()) }
    }

    /// The value that a conversion makes.
    #[inline]
    pub fn make(convert: impl FnOnce() -> Result<T, Error>) -> Result<Self, Error> {
        let segments = Some(stack::segments_added());
        Ok(Guarded { value: Some(convert()?), segments })
    }

    /// Converts a value, and drops it.
    #[inline]
    pub(crate) fn consume<R>(
        value: T,
        convert: impl FnOnce(&T) -> Result<R, Error>,
    ) -> Result<R, Error> {
        // A conversion that fails has not seen all of the value.
        let mut guarded = Guarded::new(value);
        let segments = guarded.segments.take();
        let converted = convert(guarded.get())?;
        guarded.segments = segments;
        Ok(converted)
    }

    #[inline]
    pub(crate) fn get(&mut self) -> &mut T {
        self.value.as_mut().expect("only `take` and `drop` empty it")
    }

    /// The value, which is from now on the caller's to drop.
    #[inline]
    pub fn take(mut self) -> T {
        self.value.take().expect("only `take` and `drop` empty it")
    }
}

impl<T> Drop for Guarded<T> {
    #[inline]
    fn drop(&mut self) {
        let may_be_deep = || self.segments != Some(stack::segments_added());
        if needs_drop::<T>() && self.value.is_some() && may_be_deep() {
            let mut value = self.value.take();
            stack::on_largest_segment(&mut || drop(value.take()));
        }
    }
}
