//! What stands for `grow` where a stack cannot.

/// Nothing makes one.
pub struct Room(());

/// Fails, since there is no more.
#[inline(always)]
pub fn room(site: &str) -> Room {
    super::overflow(site)
}

impl Room {
    #[inline(always)]
    pub fn run<R>(self, _: impl FnOnce() -> R) -> R {
        crate::standard::impossible()
    }
}

/// How many segments this thread has added.
pub(crate) fn segments_added() -> usize {
    0
}

/// Runs `work` on the only stack that there is.
pub(crate) fn on_largest_segment(work: &mut dyn FnMut()) {
    work()
}
