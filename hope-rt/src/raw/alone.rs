//! Short cuts for an executable that `hope2rs build` makes. No Rust of the user's is in it, and its
//! threads run Hope one after another.

use std::mem::MaybeUninit;

use super::closure::is_parked;

/// A variable of the thread's as a plain static, whose address is a constant. It has what the
/// runtime uses of `LocalKey`.
pub(crate) struct Alone<T>(pub T);

// SAFETY: `program::run` starts a thread only once the last has said that it has stopped for good.
unsafe impl<T> Sync for Alone<T> {}

impl<T> Alone<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn with<R>(&self, work: impl FnOnce(&T) -> R) -> R {
        work(&self.0)
    }
}

/// A `Step` that is no larger than its value, so that a list or a pair still comes back in registers.
///
/// It has bounced if a call is parked. That is enough, because generated code finishes or returns a
/// step as soon as it has one, and no destructor runs Hope in between.
#[repr(transparent)]
pub struct Step<T>(MaybeUninit<T>);

/// A step that has its value.
#[allow(non_snake_case)] // It stands for the variant of the other `Step`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn Done<T>(value: T) -> Step<T> {
    Step(MaybeUninit::new(value))
}

impl<T> Step<T> {
    /// For a step whose call has just been parked.
    pub(crate) const BOUNCE: Self = Step(MaybeUninit::uninit());

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn done_or_else(self, bounced: impl FnOnce() -> T) -> T {
        // SAFETY: only a bounce has no value, and its call stays parked until `bounced` takes it.
        if is_parked() { bounced() } else { unsafe { self.0.assume_init() } }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_bounced(&self) -> bool {
        is_parked()
    }
}
