//! Memory from the global allocator, cut into *blocks*. A block holds cells of one size, or is
//! *spare*.

use std::alloc::{self, Layout};
use std::cell::Cell as Slot;
use std::ptr::{self, NonNull};

use super::cell::{Cell, Header};
use super::heap::{allocate_globally, layout};
use super::machine::{discard, prefer_huge_pages};
use super::status::{State, Status};

pub(super) const BLOCK: usize = 32 << 10;
const FIRST_SEGMENT: usize = 8 * BLOCK;
const HUGE_PAGE: usize = 2 << 20;
const LARGEST_SEGMENT: usize = 16 * HUGE_PAGE;

/// One allocation, and the use of its blocks. It must not be dropped while it `is_in_use`.
pub(super) struct Segment {
    start: NonNull<u8>,
    layout: Layout,
    /// The size of the cells in each block, unless that is spare.
    classes: Vec<Option<u8>>,
    /// No block before this one is spare.
    first_spare: usize,
}

impl Segment {
    /// A segment twice the size of the last, up to a limit.
    pub fn after(last: Option<&Segment>) -> Segment {
        let size = last.map_or(FIRST_SEGMENT, |last| LARGEST_SEGMENT.min(2 * last.layout.size()));
        let huge = size >= HUGE_PAGE;
        let layout = layout(size, if huge { HUGE_PAGE } else { 64 });
        let start = allocate_globally(layout);
        if huge {
            prefer_huge_pages(start.as_ptr(), size);
        }
        Segment { start, layout, classes: vec![None; size / BLOCK], first_spare: 0 }
    }

    pub fn is_in_use(&self) -> bool {
        self.classes.iter().any(Option::is_some)
    }

    /// Lets the system take back each huge page whose blocks are all spare.
    pub fn discard_spare_pages(&self) {
        for (page, blocks) in self.classes.chunks_exact(HUGE_PAGE / BLOCK).enumerate() {
            if blocks.iter().all(Option::is_none) {
                // SAFETY: a segment this large is made of whole pages. A spare block is written
                // before it is read.
                unsafe { discard(self.start.as_ptr() as usize + page * HUGE_PAGE, HUGE_PAGE) }
            }
        }
    }

    /// Cuts a spare block into a list of free cells, and returns the first.
    pub fn cut_block(&mut self, class: u8) -> Option<Cell> {
        while self.classes.get(self.first_spare)?.is_some() {
            self.first_spare += 1;
        }
        self.classes[self.first_spare] = Some(class);
        let mut next = ptr::null_mut::<Header>();
        for cell in self.cells(self.first_spare, class).rev() {
            let status = Slot::new(Status::new(State::Free, class));
            // SAFETY: the block was spare, so nothing refers to it.
            unsafe { cell.0.write(Header { status, kind: Slot::new(next.cast()) }) };
            next = cell.0.as_ptr();
        }
        NonNull::new(next).map(Cell)
    }

    /// Visits each cell that is not marked as free.
    #[inline]
    pub fn for_each_cell(&self, visit: &mut impl FnMut(Cell)) {
        for (block, &class) in self.classes.iter().enumerate() {
            let Some(class) = class else { continue };
            for cell in self.cells(block, class) {
                if !is_free(cell) {
                    visit(cell);
                }
            }
        }
    }

    /// Puts the cells that are marked as free, and are on no list, at the front of the list for
    /// their size. A block that has no others becomes spare instead. Returns how many did.
    /// The cells in use lose what a collection noted in them.
    pub fn gather(&mut self, lists: &[Slot<*mut Header>]) -> usize {
        let mut emptied = 0;
        for block in (0..self.classes.len()).rev() {
            let Some(class) = self.classes[block] else { continue };
            if self.cells(block, class).all(is_free) {
                self.classes[block] = None;
                self.first_spare = self.first_spare.min(block);
                emptied += 1;
                continue;
            }
            let list = &lists[usize::from(class)];
            for cell in self.cells(block, class).rev() {
                if is_free(cell) {
                    cell.header().kind.set(list.replace(cell.0.as_ptr()).cast());
                } else {
                    cell.set_status(cell.status().with_edges(0));
                }
            }
        }
        emptied
    }

    #[inline]
    fn cells(&self, block: usize, class: u8) -> impl DoubleEndedIterator<Item = Cell> + use<> {
        let (start, size) = (self.start, usize::from(class) * 8);
        let offsets = (0..BLOCK / size).map(move |index| block * BLOCK + index * size);
        // SAFETY: each offset lies inside the block, and that inside the segment.
        offsets.map(move |offset| Cell(unsafe { start.add(offset) }.cast()))
    }
}

#[inline]
fn is_free(cell: Cell) -> bool {
    cell.status().is(State::Free)
}

impl Drop for Segment {
    fn drop(&mut self) {
        // SAFETY: every block is spare, so no handle and no free list leads into the segment.
        unsafe { alloc::dealloc(self.start.as_ptr(), self.layout) };
    }
}
