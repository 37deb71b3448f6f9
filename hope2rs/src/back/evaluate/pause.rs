//! What the machine does now and then: it collects garbage, and stops if it has been told to or has
//! run out of room.

use hope_rt::internal::overflow_message;

use super::Stop;
use super::code::{BlockId, Code, Slot};
use super::collect::Collector;
use super::failure::Outcome;
use super::heap::reserve;
use super::machine::{Frame, Machine, NO_THUNK};
use super::word::{Tag, Word};

/// How many blocks are entered between two pauses.
pub(super) const PATIENCE: u32 = 4096;
/// In bytes. A frame numbers its slots in 32 bits.
const LARGEST_STACK: usize = (u32::MAX as usize).saturating_mul(4);
/// Few frames have more slots than this.
const USUAL_SLOTS: usize = 32;

impl Machine {
    /// A block is being entered, and only its inputs are live in its frame.
    #[cold]
    #[inline(never)]
    pub(super) fn pause(&mut self, code: &Code, id: BlockId, base: usize) -> Outcome<()> {
        self.patience = PATIENCE;
        let outcome = (self.send().and_then(|()| self.host.poll()))
            .and_then(|()| self.check_stack(base))
            .and_then(|()| if self.heap.is_full() { self.collect(code, id, base) } else { Ok(()) });
        outcome.map_err(|stop| self.failure(stop, self.blame(id)))
    }

    /// Prints what is known so far of the value that is being shown.
    pub(super) fn send(&mut self) -> Result<(), Stop> {
        if self.unsent.is_empty() {
            return Ok(());
        }
        self.has_sent = true;
        self.host.print(&std::mem::take(&mut self.unsent))
    }

    /// Also makes room for the frames up to the next pause, while failing to can still be an error.
    fn check_stack(&mut self, base: usize) -> Result<(), Stop> {
        let used = base * size_of::<Word>() + self.waiting.len() * size_of::<Frame>();
        if used > self.settings.stack_limit.min(LARGEST_STACK) {
            return Err(Stop::Error(overflow_message(self.settings.stack_limit)));
        }
        keep_spare(&mut self.waiting, PATIENCE as usize)?;
        keep_spare(&mut self.slots, PATIENCE as usize * USUAL_SLOTS)
    }

    fn collect(&mut self, code: &Code, id: BlockId, base: usize) -> Result<(), Stop> {
        let inputs = base..base + code.blocks[id as usize].inputs as usize;
        let place = |frame: &Frame, slot: &Slot| (frame.base + slot) as usize;
        let live = |frame: &Frame| &code.live[frame.resume as usize - 1];
        self.heap.collect(|collector: &mut Collector| {
            for root in self.roots.iter_mut().chain(&mut self.slots[inputs]) {
                collector.keep(root);
            }
            for frame in &mut self.waiting {
                for slot in &live(frame).needed {
                    collector.keep(&mut self.slots[place(frame, slot)]);
                }
                let has_thunk = frame.thunk != NO_THUNK;
                let mut thunk =
                    if has_thunk { Word::new(Tag::Thunk, frame.thunk) } else { Word::ZERO };
                collector.keep(&mut thunk);
                frame.thunk = thunk.payload();
            }
            collector.scan();
            for frame in self.waiting.iter().rev() {
                for slot in &live(frame).shown {
                    collector.keep_weakly(&mut self.slots[place(frame, slot)]);
                }
            }
            self.tracer.iter_mut().for_each(|tracer| tracer.keep(collector));
        })
    }
}

fn keep_spare<T>(vector: &mut Vec<T>, spare: usize) -> Result<(), Stop> {
    if vector.capacity() - vector.len() >= spare {
        return Ok(());
    }
    reserve(vector, vector.len() / 2 + spare)
}
