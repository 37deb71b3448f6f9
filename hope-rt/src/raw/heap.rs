//! Where cells come from: a free list for each size, in each thread.
//!
//! A *segment* comes from the global allocator and is cut into *blocks*, each of which holds cells
//! of one size. A cell too large for the lists is allocated *separately*, as is every cell with
//! the feature `system-allocator`. All of them can be walked, which the cycle collector needs.

use std::alloc::{self, Layout};
use std::cell::{Cell as Slot, RefCell};
use std::mem::{ManuallyDrop, size_of};
use std::ptr::{self, NonNull};

use super::cell::{Cell, FIRST_SMALL_VALUE, Header};
use super::machine::{after_thread_locals, prefer_huge_pages};
use super::status::{State, Status};

pub(super) const SEPARATE: u8 = 0;
const LARGEST_CLASS: usize = if cfg!(feature = "system-allocator") { 0 } else { 31 };
const BLOCK: usize = 32 << 10;
const FIRST_SEGMENT: usize = 8 * BLOCK;
const HUGE_PAGE: usize = 2 << 20;
const LARGEST_SEGMENT: usize = 16 * HUGE_PAGE;

struct Heap {
    free: [Slot<*mut Header>; 32],
    /// The bytes given to blocks and to separate cells.
    size: Slot<usize>,
    separate: Slot<*mut Link>,
    /// It has no destructor, which would cost a test at every allocation. `ThreadExit` empties it.
    segments: ManuallyDrop<RefCell<Vec<Segment>>>,
}

struct Segment {
    start: *mut u8,
    layout: Layout,
    /// The size of the cells in each block that is in use.
    classes: Vec<u8>,
}

/// Comes just before a separate cell.
#[repr(C, align(8))]
struct Link {
    previous: *mut Link,
    next: *mut Link,
    layout: Layout,
}

hot_thread_local! {
    static HEAP: Heap = Heap {
        free: [const { Slot::new(ptr::null_mut()) }; 32],
        size: Slot::new(0),
        separate: Slot::new(ptr::null_mut()),
        segments: ManuallyDrop::new(RefCell::new(Vec::new())),
    };
}

thread_local! {
    static THREAD_EXIT: ThreadExit = const { ThreadExit };
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) const fn class(words: usize) -> u8 {
    if words > LARGEST_CLASS { SEPARATE } else { words as u8 }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn free_list<'a>(class: u8) -> &'a Slot<*mut Header> {
    let list = HEAP.with(|heap| ptr::from_ref(&heap.free[class as usize & 31]));
    // SAFETY: `HEAP` has no destructor, and the reference cannot leave the thread.
    unsafe { &*list }
}

/// Memory for a cell, whose header the caller must set at once.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn allocate(words: usize) -> Cell {
    if class(words) == SEPARATE {
        return allocate_separately(words);
    }
    let list = free_list(class(words));
    let cell = match NonNull::new(list.get()) {
        Some(first) => Cell(first),
        None => add_block(class(words)),
    };
    list.set(cell.header().kind.get() as *mut Header);
    cell
}

/// # Safety
/// Nothing refers to the cell, its payload is gone, and `class` is its class.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn free(cell: Cell, class: u8) {
    if LARGEST_CLASS == 0 {
        // SAFETY: as the caller promises.
        return unsafe { free_separate(cell) };
    }
    // SAFETY: as the caller promises.
    unsafe { free_soon(cell, class) }
}

/// As `free`, but the payload may still be moved out, until the next cell is allocated.
///
/// # Safety
/// Nothing refers to the cell, and `class` is its class.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn free_soon(cell: Cell, class: u8) {
    // A separate cell goes on a list too, until `free_separates`.
    cell.header().kind.set(free_list(class).replace(cell.0.as_ptr()) as *const _);
}

/// Cuts a new block into a list of free cells, and returns the first.
#[cold]
#[inline(never)]
fn add_block(class: u8) -> Cell {
    let block = HEAP.with(|heap| {
        heap.size.set(heap.size.get() + BLOCK);
        let mut segments = heap.segments.borrow_mut();
        if segments.last().is_none_or(|last| last.classes.len() * BLOCK == last.layout.size()) {
            let size = segments.last().map_or(FIRST_SEGMENT, |last| 2 * last.layout.size());
            segments.push(Segment::new(size.min(LARGEST_SEGMENT)));
        }
        let last = segments.len() - 1;
        segments[last].classes.push(class);
        segments[last].block(segments[last].classes.len() - 1)
    });
    let mut next = ptr::null_mut::<Header>();
    for cell in cells_of(block, class).rev() {
        let status = Slot::new(Status::new(State::Free, class));
        // SAFETY: the block is ours and unused.
        unsafe { cell.0.write(Header { status, kind: Slot::new(next.cast()) }) };
        next = cell.0.as_ptr();
    }
    Cell(block.cast())
}

fn cells_of(block: NonNull<u8>, class: u8) -> impl DoubleEndedIterator<Item = Cell> {
    let size = class as usize * 8;
    // SAFETY: each offset lies inside the block.
    (0..BLOCK / size).map(move |index| Cell(unsafe { block.add(index * size) }.cast()))
}

impl Segment {
    fn new(size: usize) -> Segment {
        let huge = size >= HUGE_PAGE;
        let layout = layout(size, if huge { HUGE_PAGE } else { 64 });
        let start = allocate_globally(layout).as_ptr();
        if huge {
            prefer_huge_pages(start, size);
        }
        Segment { start, layout, classes: Vec::new() }
    }

    fn block(&self, index: usize) -> NonNull<u8> {
        NonNull::new(self.start.wrapping_add(index * BLOCK)).expect("a segment has an address")
    }

    fn live_cells(&self) -> impl Iterator<Item = Cell> + '_ {
        let blocks = self.classes.iter().enumerate();
        let cells = blocks.flat_map(move |(index, &class)| cells_of(self.block(index), class));
        cells.filter(|cell| !cell.status().is(State::Free))
    }
}

fn layout(size: usize, alignment: usize) -> Layout {
    Layout::from_size_align(size, alignment).expect("a cell is smaller than the address space")
}

fn allocate_globally(layout: Layout) -> NonNull<u8> {
    // If the thread is already ending, only the second sweep is still to come.
    if !cfg!(hope_alone) {
        let _ = THREAD_EXIT.try_with(|_| ());
    }
    // SAFETY: the size is never zero.
    let start = NonNull::new(unsafe { alloc::alloc(layout) });
    let start = start.unwrap_or_else(|| crate::program::out_of_memory(layout));
    let end = start.as_ptr() as u64 + layout.size() as u64;
    assert!(
        end < FIRST_SMALL_VALUE,
        "hope-rt needs 48-bit addresses here; turn on its feature `safe`"
    );
    start
}

#[inline(never)]
fn allocate_separately(words: usize) -> Cell {
    free_separates();
    let layout = layout(size_of::<Link>() + words * 8, 8);
    let link = allocate_globally(layout).cast::<Link>();
    HEAP.with(|heap| {
        heap.size.set(heap.size.get() + layout.size());
        let next = heap.separate.replace(link.as_ptr());
        // SAFETY: the memory is fresh, and every link in the list is allocated.
        unsafe {
            link.write(Link { previous: ptr::null_mut(), next, layout });
            if let Some(next) = next.as_mut() {
                next.previous = link.as_ptr();
            }
            let (status, kind) = (Status::new(State::Free, SEPARATE), ptr::null());
            let header = link.add(1).cast::<Header>();
            header.write(Header { status: Slot::new(status), kind: Slot::new(kind) });
            Cell(header)
        }
    })
}

/// # Safety
/// The cell came from `allocate_separately`, and nothing refers to it.
#[cold]
#[inline(never)]
unsafe fn free_separate(cell: Cell) {
    // SAFETY: a link precedes the cell, and its neighbours are allocated.
    HEAP.with(|heap| unsafe {
        let link = cell.0.cast::<Link>().sub(1);
        let Link { previous, next, layout } = link.read();
        match previous.as_mut() {
            Some(previous) => previous.next = next,
            None => heap.separate.set(next),
        }
        if let Some(next) = next.as_mut() {
            next.previous = previous;
        }
        heap.size.set(heap.size.get() - layout.size());
        alloc::dealloc(link.as_ptr().cast(), layout);
    })
}

fn free_separates() {
    // SAFETY: these cells were freed, and each link is read before its cell goes.
    listed(free_list(SEPARATE).replace(ptr::null_mut()))
        .for_each(|cell| unsafe { free_separate(cell) });
}

fn listed(mut next: *mut Header) -> impl Iterator<Item = Cell> {
    ::std::iter::from_fn(move || {
        let cell = Cell(NonNull::new(next)?);
        next = cell.header().kind.get() as *mut Header;
        Some(cell)
    })
}

/// Makes ready for `for_each_cell`, until the next cell is freed.
pub(super) fn mark_free_cells() {
    free_separates();
    let lists = (1..32).map(|class| free_list(class).get());
    lists.flat_map(listed).for_each(|cell| cell.set_state(State::Free));
}

pub(super) fn size() -> usize {
    HEAP.with(|heap| heap.size.get())
}

/// Visits every cell in use, after `mark_free_cells`. The visitor must neither allocate nor free one.
pub(super) fn for_each_cell(mut visit: impl FnMut(Cell)) {
    HEAP.with(|heap| {
        heap.segments.borrow().iter().flat_map(Segment::live_cells).for_each(&mut visit);
        let mut next = heap.separate.get();
        while let Some(link) = NonNull::new(next) {
            // SAFETY: every link in the list is allocated, and a cell follows it.
            unsafe {
                visit(Cell(link.add(1).cast()));
                next = link.as_ref().next;
            }
        }
    })
}

/// How many cells this thread has in use.
pub fn live_cells() -> usize {
    let mut count = 0;
    mark_free_cells();
    for_each_cell(|_| count += 1);
    count
}

struct ThreadExit;

impl Drop for ThreadExit {
    /// Thread-local variables that end later may still hold cells, so the heap is swept twice.
    fn drop(&mut self) {
        sweep();
        after_thread_locals(sweep);
    }
}

/// Gives back each segment that has no cell in use.
fn sweep() {
    super::collect_cycles();
    mark_free_cells();
    HEAP.with(|heap| {
        heap.free.iter().for_each(|list| list.set(ptr::null_mut()));
        let mut segments = heap.segments.borrow_mut();
        segments.retain(|segment| {
            let in_use = segment.live_cells().next().is_some();
            if !in_use {
                // SAFETY: no handle and no free list leads into the segment.
                unsafe { alloc::dealloc(segment.start, segment.layout) };
            }
            in_use
        });
        segments.shrink_to_fit();
    })
}
