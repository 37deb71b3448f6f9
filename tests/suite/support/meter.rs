//! Counts what a batch's program does, so that no test needs a clock.
//!
//! This is no module of the suite, but a crate that `batch.rs` builds and links into a batch. Cells
//! are counted by the allocator, since with `system-allocator` each is an allocation. Steps and
//! stack are counted by a hook that LLVM's coverage pass calls from the program's basic blocks.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static LIVE: AtomicUsize = AtomicUsize::new(0);
static MOST_LIVE: AtomicUsize = AtomicUsize::new(0);
static DEEPEST: AtomicUsize = AtomicUsize::new(0);
static STEPS: AtomicUsize = AtomicUsize::new(0);
static MOST_STEPS: AtomicUsize = AtomicUsize::new(usize::MAX);

thread_local! {
    static STACK_TOP: Cell<usize> = const { Cell::new(0) };
}

/// Runs a program, for at most `MOST_STEPS` if that is set. If it succeeds, the counts follow.
pub fn measure(program: fn()) {
    if let Ok(most) = std::env::var("MOST_STEPS") {
        MOST_STEPS.store(most.parse().unwrap(), Relaxed);
    }
    program();
    let [cells, stack, steps] = [&MOST_LIVE, &DEEPEST, &STEPS].map(|count| count.load(Relaxed));
    eprintln!("meter: {cells} {stack} {steps}");
}

/// One thread works at a time, so this need not be atomic, which would be much slower.
fn update(count: &AtomicUsize, change: impl FnOnce(usize) -> usize) -> usize {
    let changed = change(count.load(Relaxed));
    count.store(changed, Relaxed);
    changed
}

#[unsafe(no_mangle)]
extern "C" fn __sanitizer_cov_trace_pc() {
    let marker = 0u8;
    let here = &raw const marker as usize;
    STACK_TOP.set(STACK_TOP.get().max(here));
    update(&DEEPEST, |deepest| deepest.max(STACK_TOP.get() - here));
    if update(&STEPS, |steps| steps + 1) > MOST_STEPS.load(Relaxed) {
        MOST_STEPS.store(usize::MAX, Relaxed);
        eprintln!("meter: out of steps");
        std::process::exit(2);
    }
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let live = update(&LIVE, |live| live + 1);
        update(&MOST_LIVE, |most| most.max(live));
        // SAFETY: as the caller promises.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        update(&LIVE, |live| live.saturating_sub(1));
        // SAFETY: as the caller promises.
        unsafe { System.dealloc(start, layout) }
    }
}
