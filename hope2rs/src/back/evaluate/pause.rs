//! What the machine does now and then: it collects garbage, and stops if it has been told to or has
//! run out of time or room.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use hope_rt::internal::{fail, stack_overflow};

use super::Settings;
use super::code::{BlockId, Code};
use super::heap::reserve;
use super::machine::{Frame, Machine, NO_THUNK};
use super::word::{Tag, Word};

/// How many blocks are entered between two looks at the clock and at Ctrl-C.
pub(super) const PATIENCE: u32 = 4096;
/// In bytes. A frame numbers its slots in 32 bits.
const LARGEST_STACK: usize = (u32::MAX as usize).saturating_mul(4);
/// How many frames a function's helpers are taken to need.
const BLAME_DEPTH: usize = 64;

impl Machine {
    /// A block is being entered, and only its inputs are live in its frame.
    #[cold]
    #[inline(never)]
    pub(super) fn pause(&mut self, code: &Code, id: BlockId, base: usize) {
        let site = self.blame(code, id);
        self.patience = PATIENCE;
        self.watch.check(site);
        let used = base * size_of::<Word>() + self.waiting.len() * size_of::<Frame>();
        if used > self.settings.stack_limit.min(LARGEST_STACK) {
            stack_overflow(self.settings.stack_limit, site);
        }
        if self.waiting.capacity() - self.waiting.len() < PATIENCE as usize {
            let more = self.waiting.len() / 2 + PATIENCE as usize;
            reserve(&mut self.waiting, more, site);
        }
        if !self.heap.is_full() {
            return;
        }
        let inputs = base..base + code.blocks[id as usize].inputs as usize;
        self.heap.collect(site, |keep| {
            self.roots.iter_mut().chain(&mut self.slots[inputs]).for_each(&mut *keep);
            for frame in &mut self.waiting {
                for slot in &code.live[frame.resume as usize - 1] {
                    keep(&mut self.slots[(frame.base + slot) as usize]);
                }
                let has_thunk = frame.thunk != NO_THUNK;
                let mut thunk =
                    if has_thunk { Word::new(Tag::Thunk, frame.thunk) } else { Word::ZERO };
                keep(&mut thunk);
                frame.thunk = thunk.payload();
            }
        });
    }

    /// The place to name if the evaluation is stopped. Deep in a recursion that is the function
    /// which recurs, rather than whichever helper it has just called.
    fn blame<'c>(&self, code: &'c Code, entering: BlockId) -> &'c str {
        let waiting = self.waiting.iter().rev().skip(BLAME_DEPTH).take(BLAME_DEPTH);
        let mut sites = waiting.map(|frame| code.sites[frame.resume as usize - 1]);
        let site = sites.find(|&site| site != 0).unwrap_or(code.blocks[entering as usize].site);
        &code.strings[site as usize]
    }
}

/// The reasons to stop an evaluation from outside.
pub(super) struct Watch {
    interrupted: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Watch {
    pub fn start(settings: &Settings) -> Watch {
        let deadline = settings.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Watch { interrupted: settings.interrupted.clone(), deadline }
    }

    pub fn check(&self, site: &str) {
        if self.interrupted.load(Ordering::Relaxed) {
            fail("interrupted", site);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            fail("time limit exceeded", site);
        }
    }
}

/// Waits a moment for standard input, and says whether it has come. A plain read would carry on
/// past Ctrl-C and the time limit.
pub(super) fn await_input() -> bool {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;

        use nix::poll::{PollFd, PollFlags, poll};
        let stdin = std::io::stdin();
        let waited = poll(&mut [PollFd::new(stdin.as_fd(), PollFlags::POLLIN)], 100u8);
        !matches!(waited, Ok(0) | Err(nix::Error::EINTR))
    }
    #[cfg(not(unix))]
    true
}
