//! What stands for `grow` where a stack cannot.

/// Fails, since there is no more stack for `work`.
#[inline(always)]
pub fn deeper<R>(site: &str, work: impl FnOnce() -> R) -> R {
    ::std::mem::forget(work);
    super::overflow(site)
}

/// How many segments this thread has added.
pub(crate) fn segments_added() -> usize {
    0
}

/// Runs `work` on the only stack that there is.
pub(crate) fn on_largest_segment(work: &mut dyn FnMut()) {
    work()
}
