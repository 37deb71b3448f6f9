//! Where cells come from: a free list for each size, in each thread.
//!
//! The lists are filled from segments. A cell too large for them is allocated *separately*, as is
//! every cell with the feature `system-allocator`. All cells can be walked, which the cycle
//! collector needs.

use std::alloc::{self, Layout};
use std::cell::{Cell as Slot, RefCell};
use std::mem::{ManuallyDrop, size_of};
use std::ptr::{self, NonNull};

use super::cell::{Cell, FIRST_SMALL_VALUE, Header};
use super::cycles;
use super::machine::{after_thread_locals, prefetch};
use super::segment::{BLOCK, Segment};
use super::status::{State, Status};

pub(super) const SEPARATE: u8 = 0;
const LARGEST_CLASS: usize = if cfg!(feature = "system-allocator") { 0 } else { 31 };

struct Heap {
    free: [Slot<*mut Header>; 32],
    /// The bytes of the separate cells, and of the blocks that are not spare.
    size: Slot<usize>,
    /// The largest that `size` has been since memory was last given back.
    peak: Slot<usize>,
    separate: Slot<*mut Link>,
    /// Where the blocks are. A destructor would cost a test at every allocation, so `ThreadExit` frees them.
    segments: ManuallyDrop<RefCell<Vec<Segment>>>,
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
        peak: Slot::new(0),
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
    let next = cell.header().kind.get() as *mut Header;
    list.set(next);
    prefetch(next);
    cell
}

/// Frees a cell of any class, and one of the `likely` class the fastest.
///
/// # Safety
/// Nothing refers to the cell, and its payload is gone.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn free(cell: Cell, likely: u8) {
    // SAFETY: as the caller promises.
    unsafe { if LARGEST_CLASS == 0 { free_separate(cell) } else { free_soon(cell, likely) } }
}

/// As `free`, but the payload may still be moved out, until the next cell is allocated.
///
/// If the list's address came from the cell, each later allocation would have to wait until that
/// had been read. A branch on the class lets the processor guess it.
///
/// # Safety
/// Nothing refers to the cell.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn free_soon(cell: Cell, likely: u8) {
    let class = cell.status().class();
    // SAFETY: as the caller promises.
    unsafe {
        if class == likely { add_to_list(cell, likely) } else { add_to_any_list(cell, class) }
    }
}

/// As `free_soon`, unless the cell is shared. Returns whether it was freed.
///
/// # Safety
/// The caller holds the cell, which is a value, and gives up that count if it is the last.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn free_if_lone(cell: Cell, likely: u8) -> bool {
    let status = cell.status();
    // SAFETY: as the caller promises.
    unsafe {
        if status.is_lone(State::Value, likely) {
            add_to_list(cell, likely);
        } else if status.is_shared() {
            return false;
        } else {
            add_to_any_list(cell, status.class());
        }
    }
    true
}

/// As `free_soon`. A separate cell goes on a list too, until `free_separates`.
///
/// # Safety
/// Nothing refers to the cell, and `class` is its class.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn add_to_list(cell: Cell, class: u8) {
    cell.header().kind.set(free_list(class).replace(cell.0.as_ptr()) as *const _);
}

/// As `add_to_list`, but volatile, so that the compiler does not merge a call of each into one.
///
/// # Safety
/// As for `add_to_list`.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn add_to_any_list(cell: Cell, class: u8) {
    let list = free_list(class).as_ptr();
    // SAFETY: the list is this thread's.
    unsafe {
        cell.header().kind.set(list.read_volatile() as *const _);
        list.write_volatile(cell.0.as_ptr());
    }
}

/// The first of a new list of free cells: those that a collection frees, or else a spare block.
///
/// `extern "C"` says that it never unwinds. Otherwise each payload would wait on the stack during its
/// allocation, with code to drop it.
#[cold]
#[inline(never)]
extern "C" fn add_block(class: u8) -> Cell {
    cycles::collect_if_due();
    if let Some(freed) = NonNull::new(free_list(class).get()) {
        return Cell(freed);
    }
    HEAP.with(|heap| {
        heap.size.set(heap.size.get() + BLOCK);
        heap.peak.set(heap.peak.get().max(heap.size.get()));
        let mut segments = heap.segments.borrow_mut();
        loop {
            match segments.iter_mut().find_map(|segment| segment.cut_block(class)) {
                Some(first) => return first,
                None => {
                    let next = Segment::after(segments.last());
                    segments.push(next);
                }
            }
        }
    })
}

pub(super) fn layout(size: usize, alignment: usize) -> Layout {
    Layout::from_size_align(size, alignment).expect("a cell is smaller than the address space")
}

pub(super) fn allocate_globally(layout: Layout) -> NonNull<u8> {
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
extern "C" fn allocate_separately(words: usize) -> Cell {
    free_separates();
    cycles::collect_if_due();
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

/// The size of a cell that is in use.
pub(super) fn words_of(cell: Cell) -> usize {
    match cell.status().class() {
        SEPARATE => {
            // SAFETY: a link precedes a separate cell.
            let link = unsafe { cell.0.cast::<Link>().sub(1).as_ref() };
            (link.layout.size() - size_of::<Link>()) / 8
        }
        class => class.into(),
    }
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

/// Makes ready for `for_each_cell`, until the next cell is freed. It empties the free lists, and
/// `list_free_cells` fills them again. Returns how many words were on them.
pub(super) fn mark_free_cells() -> usize {
    free_separates();
    let lists = (1..32).map(|class| free_list(class).replace(ptr::null_mut()));
    let marked = lists.flat_map(listed).inspect(|cell| cell.set_state(State::Free));
    marked.map(|cell| usize::from(cell.status().class())).sum()
}

/// Makes each empty block spare, and lists the free cells of the others in order of address.
pub(super) fn list_free_cells() {
    mark_free_cells();
    HEAP.with(|heap| {
        for segment in heap.segments.borrow_mut().iter_mut().rev() {
            heap.size.set(heap.size.get() - BLOCK * segment.gather(&heap.free));
        }
    })
}

/// The bytes of the separate cells, and of the blocks that are not spare.
pub(super) fn size() -> usize {
    HEAP.with(|heap| heap.size.get())
}

/// The largest `size` since memory was last given back.
#[inline]
pub(super) fn peak() -> usize {
    HEAP.with(|heap| heap.peak.get())
}

/// Visits every cell in use, after `mark_free_cells`. The visitor must neither allocate nor free one.
#[inline]
pub(super) fn for_each_cell(mut visit: impl FnMut(Cell)) {
    HEAP.with(|heap| {
        heap.segments.borrow().iter().for_each(|segment| segment.for_each_cell(&mut visit));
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
    list_free_cells();
    count
}

struct ThreadExit;

impl Drop for ThreadExit {
    /// Thread-local variables that end later may still hold cells, so the heap is swept twice.
    fn drop(&mut self) {
        cycles::collect_cycles();
        give_back();
        after_thread_locals(|| {
            cycles::cut_thunks();
            cycles::collect_cycles();
            give_back();
        });
    }
}

/// Gives the system the memory in which no cell is in use.
pub(super) fn give_back() {
    list_free_cells();
    HEAP.with(|heap| {
        let mut segments = heap.segments.borrow_mut();
        segments.iter().for_each(Segment::discard_spare_pages);
        segments.retain(Segment::is_in_use);
        segments.shrink_to_fit();
        heap.peak.set(heap.size.get());
    })
}
