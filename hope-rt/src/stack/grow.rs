//! Finds the stack that embedded Hope has been called on, and adds segments to it.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use super::{ADOPTED, BOUNDS, Bounds, RESERVE, Span, limit, overflow, stack_from_here};
use crate::cell::{can_allocate, stack_pointer};
use crate::error;
use crate::standard::impossible;

const LARGEST_SEGMENT: usize = 64 << 20;
const SMALLEST_SEGMENT: usize = 1 << 20;
/// Left for the heap. It also makes our question too large for malloc to answer from, or to keep in,
/// a pool of its own.
const HEADROOM: usize = 33 << 20;
/// A small stack keeps half of itself in reserve, but no less than this.
const SMALLEST_RESERVE: usize = 48 << 10;

#[derive(Clone, Copy)]
struct Stacks {
    /// The one that the bounds describe. Empty outside any evaluation, and in a program's thread.
    current: Span,
    /// The bytes in the segments that we have added.
    added: usize,
}

thread_local! {
    static STACKS: Cell<Stacks> = const { Cell::new(Stacks { current: Span::EMPTY, added: 0 }) };
    static SEGMENTS_ADDED: Cell<usize> = const { Cell::new(0) };
}

/// How many segments this thread has ever added.
#[inline]
pub(crate) fn segments_added() -> usize {
    SEGMENTS_ADDED.get()
}

/// Runs code that recurses and never checks, such as Rust's own `drop`. Only what it uses of the
/// segment takes memory.
#[cold]
pub(crate) fn on_largest_segment(work: &mut dyn FnMut()) {
    let mut size = limit().max(1 << 30);
    while size > SMALLEST_SEGMENT && !can_allocate(size + HEADROOM) {
        size /= 2;
    }
    stacker::grow(size, work)
}

/// Runs `work` where there is stack for it. There is an instance of this for each recursive function,
/// so it has as little code as it can to drop things.
#[cold]
#[inline(never)]
pub fn deeper<R>(site: &str, work: impl FnOnce() -> R) -> R {
    let room = room(site);
    let mut job = Job { work: Some(ManuallyDrop::new(work)), result: None };
    room.enter(&mut job);
    let Some(result) = job.result else { impossible() };
    ManuallyDrop::into_inner(result)
}

/// Where some work can go on.
enum Room {
    /// A stack that we had not seen, with this many bytes left.
    Here(usize),
    /// A segment of this size, which has yet to be added.
    Segment(usize),
}

/// Finds more stack, or fails.
fn room(site: &str) -> Room {
    let Stacks { current, added } = STACKS.get();
    if ADOPTED.get().holds(stack_pointer()) {
        overflow(site);
    }
    if current.length == 0 {
        error::forget_stale_error();
    }
    let remaining = stacker::remaining_stack().unwrap_or(0);
    // If stacker gives the floor that we knew, then that stack is full, or else a callback has
    // moved to one of which stacker knows nothing.
    let floor = stack_pointer().saturating_sub(remaining);
    let is_new = [current, ADOPTED.get()].iter().all(|known| floor.abs_diff(known.floor) > RESERVE);
    if is_new && remaining > SMALLEST_RESERVE + (4 << 10) {
        return Room::Here(remaining);
    }
    Room::Segment(next_segment(added, site))
}

impl Room {
    fn enter(self, job: &mut dyn Work) {
        let added = STACKS.get().added;
        match self {
            Room::Here(remaining) => run_within(remaining, added, job),
            Room::Segment(size) => {
                SEGMENTS_ADDED.set(SEGMENTS_ADDED.get().wrapping_add(1));
                stacker::grow(size, || run_within(size, added + size, job))
            }
        }
    }
}

/// As `FnMut()`, whose table has the code twice.
trait Work {
    fn run(&mut self);
}

struct Job<F, R> {
    work: Option<ManuallyDrop<F>>,
    result: Option<ManuallyDrop<R>>,
}

impl<R, F: FnOnce() -> R> Work for Job<F, R> {
    fn run(&mut self) {
        if let Some(work) = self.work.take() {
            self.result = Some(ManuallyDrop::new(ManuallyDrop::into_inner(work)()));
        }
    }
}

fn run_within(remaining: usize, added: usize, job: &mut dyn Work) {
    struct Restore(Bounds, Stacks);
    impl Drop for Restore {
        fn drop(&mut self) {
            BOUNDS.set(self.0);
            STACKS.set(self.1);
        }
    }

    let current = stack_from_here(remaining);
    let bounds = Bounds::within(current, (remaining / 2).clamp(SMALLEST_RESERVE, RESERVE));
    let _outer = Restore(BOUNDS.replace(bounds), STACKS.replace(Stacks { current, added }));
    job.run()
}

/// stacker panics if it cannot map a segment, so we ask the allocator first.
fn next_segment(added: usize, site: &str) -> usize {
    let mut size = LARGEST_SEGMENT.min(limit().saturating_sub(added));
    if size == 0 {
        overflow(site);
    }
    while !can_allocate(size + HEADROOM) {
        if size < 2 * SMALLEST_SEGMENT {
            let used = added >> 20;
            let message = format!(
                "stack overflow: recursion used {used} MB, and there is no memory for more"
            );
            error::fail(&message, site);
        }
        size = size / 2 / SMALLEST_SEGMENT * SMALLEST_SEGMENT;
    }
    size
}
