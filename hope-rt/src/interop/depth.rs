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
    /// Whether the stack had to grow to convert the value, or might have had to.
    is_deep: bool,
}

impl<T> Guarded<T> {
    /// The value that a conversion makes.
    #[inline]
    pub fn make(convert: impl FnOnce() -> Result<T, Error>) -> Result<Self, Error> {
        let (value, is_deep) = Self::watch(convert);
        Ok(Guarded { value: Some(value?), is_deep })
    }

    /// Converts a value, and drops it.
    #[inline]
    pub(crate) fn consume<R>(
        value: T,
        convert: impl FnOnce(&T) -> Result<R, Error>,
    ) -> Result<R, Error> {
        // A conversion that fails has not seen all of the value.
        let mut guarded = Guarded { value: Some(value), is_deep: true };
        let (converted, is_deep) = Self::watch(|| convert(guarded.get()));
        guarded.is_deep = is_deep || converted.is_err();
        converted
    }

    /// The result of a conversion, and whether it grew the stack.
    #[inline]
    fn watch<R>(convert: impl FnOnce() -> R) -> (R, bool) {
        if !needs_drop::<T>() {
            return (convert(), false);
        }
        let before = stack::segments_added();
        (convert(), stack::segments_added() != before)
    }

    #[inline]
    pub(crate) fn get(&self) -> &T {
        self.value.as_ref().expect("only `take` and `drop` empty it")
    }

    /// The value, which is from now on the caller's to drop.
    #[inline]
    pub fn take(mut self) -> T {
        self.value.take().expect("only `take` and `drop` empty it")
    }
}

impl<T> Guarded<Vec<T>> {
    #[inline]
    pub(crate) fn empty() -> Self {
        Guarded { value: Some(Vec::new()), is_deep: false }
    }

    #[inline]
    pub(crate) fn push(&mut self, item: Guarded<T>) {
        self.is_deep |= item.is_deep;
        self.value.get_or_insert_default().push(item.take());
    }
}

impl<T> Drop for Guarded<T> {
    #[inline]
    fn drop(&mut self) {
        if needs_drop::<T>() && self.is_deep && self.value.is_some() {
            stack::on_largest_segment(&mut || self.value = None);
        }
    }
}
