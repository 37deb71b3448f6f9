//! How an evaluation ends early, and the places that explain it.

use std::rc::Rc;

use super::Stop;
use super::code::{BlockId, NO_SITE, SiteId};
use super::machine::{Machine, NO_THUNK};
use super::word::{Tag, Word};
use crate::base::source::is_library;
use crate::core::Site;

/// How many callers a failure names.
const CALLERS: usize = 4;
/// How many frames a function's helpers are taken to need.
const BLAME_DEPTH: usize = 64;

pub(super) type Outcome<T> = Result<T, Box<Failure>>;

#[derive(Debug)]
pub(crate) struct Failure {
    pub stop: Stop,
    /// `None` stands for the command itself.
    pub site: Option<Rc<Site>>,
    /// What a failed match was given.
    pub note: Option<String>,
    /// The innermost calls under way in the user's functions, each place once.
    pub callers: Vec<Rc<Site>>,
}

impl From<Stop> for Box<Failure> {
    fn from(stop: Stop) -> Box<Failure> {
        Box::new(Failure { stop, site: None, note: None, callers: Vec::new() })
    }
}

impl Machine {
    #[cold]
    #[inline(never)]
    pub(super) fn failure(&self, stop: Stop, site: SiteId) -> Box<Failure> {
        let frames = self.waiting.iter().rev();
        let calls = frames
            .flat_map(|frame| [frame.tail_caller, self.code.sites[frame.resume as usize - 1]]);
        let mut is_named = vec![false; self.code.places.len()];
        is_named[site as usize] = true;
        let callers = calls
            .filter(|&call| !std::mem::replace(&mut is_named[call as usize], true))
            .filter_map(|call| self.code.places[call as usize].clone())
            .filter(|call| is_in_users_function(call));
        let (site, callers) =
            (self.code.places[site as usize].clone(), callers.take(CALLERS).collect());
        Box::new(Failure { stop, site, note: None, callers })
    }

    #[cold]
    #[inline(never)]
    pub(super) fn error(&self, message: &str, site: SiteId) -> Box<Failure> {
        self.failure(Stop::error(message), site)
    }

    /// The thunk of this block has been entered while it is running.
    #[cold]
    pub(super) fn infinite_loop(&self, block: BlockId) -> Box<Failure> {
        let running = self.waiting.iter().rev().filter(|frame| frame.thunk != NO_THUNK);
        let blocks =
            running.map(|frame| self.heap.header(Word::new(Tag::Thunk, frame.thunk)).code());
        let knot = blocks.map(|id| &self.code.blocks[id as usize]).find(|block| block.is_knot);
        self.error("infinite loop", knot.unwrap_or(&self.code.blocks[block as usize]).site)
    }

    /// The place to name if the evaluation is stopped. Deep in a recursion that is the function
    /// which recurs, rather than whichever helper it has just called.
    pub(super) fn blame(&self, entering: BlockId) -> SiteId {
        let waiting = self.waiting.iter().rev().skip(BLAME_DEPTH).take(BLAME_DEPTH);
        let mut sites = waiting.map(|frame| self.code.sites[frame.resume as usize - 1]);
        sites.find(|&site| site != NO_SITE).unwrap_or(self.code.blocks[entering as usize].site)
    }
}

pub(super) fn is_in_users_function(site: &Site) -> bool {
    !site.function.is_empty() && !is_library(&site.file)
}
