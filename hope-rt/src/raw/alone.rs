//! The runtime's hottest variables, in an executable that `hope2rs build` makes.
//!
//! No Rust of the user's is in it, and its threads run Hope one after another. So a variable of the
//! thread's can be a plain static, whose address is a constant.

/// Has what the runtime uses of `LocalKey`.
pub(crate) struct Alone<T>(pub T);

// SAFETY: `program::run` starts a thread only once the last has said that it has stopped for good.
unsafe impl<T> Sync for Alone<T> {}

impl<T> Alone<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn with<R>(&self, work: impl FnOnce(&T) -> R) -> R {
        work(&self.0)
    }
}
