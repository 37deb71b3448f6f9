//! The copying collector (Cheney, 1970). It follows no dead object and uses no stack, so cycles and
//! long chains need no care.
//!
//! It also evaluates *selector thunks* (Wadler, "Fixing some space leaks with a garbage collector",
//! 1987). In `before <> rest where (before, rest) == span p xs`, `rest` is a thunk that will take
//! the second half of a pair, and so holds the first half while that is consumed. Once the pair is
//! evaluated, the collector replaces the thunk by its half.

use super::heap::{Header, State};
use super::word::{Tag, Word};

/// A tuple's component is a selector of a selector, and so on. Deeper ones wait a collection.
const SELECTOR_DEPTH: usize = 16;
/// In words: how much is kept only so that a message can show it, of one value and of all.
const SHOWN_OF_ONE: usize = 64;
const SHOWN_OF_ALL: usize = 1024;

pub(super) struct Collector<'a> {
    from: &'a mut [Word],
    pub to: Vec<Word>,
    /// For each reader.
    pub reached: Vec<bool>,
    pub roots: usize,
    /// What is left of `SHOWN_OF_ALL`.
    allowance: usize,
}

impl<'a> Collector<'a> {
    pub fn new(from: &'a mut [Word], to: Vec<Word>, readers: usize) -> Self {
        Collector { from, to, reached: vec![false; readers], roots: 0, allowance: SHOWN_OF_ALL }
    }

    #[inline(always)]
    pub fn keep(&mut self, root: &mut Word) {
        self.roots += 1;
        *root = self.copy(*root);
    }

    /// Copies all that the roots reach.
    pub fn scan(&mut self) {
        let mut scanned = 0;
        while let Some(&word) = self.to.get(scanned) {
            if !word.is_number() {
                self.to[scanned] = self.copy(word);
            }
            scanned += 1;
        }
    }

    /// Lets the values that are kept weakly from now on take as much room again.
    pub fn renew_allowance(&mut self) {
        self.allowance = SHOWN_OF_ALL;
    }

    /// For a value that may be shown but will not be evaluated. It must come after `scan`.
    pub fn keep_weakly(&mut self, root: &mut Word) {
        let (start, room) = (self.to.len(), self.allowance.min(SHOWN_OF_ONE));
        *root = self.copy_within(*root, start + room);
        self.allowance -= self.to.len() - start;
    }

    #[inline(always)]
    fn copy(&mut self, mut word: Word) -> Word {
        while word.is_address() {
            let (old, new, header) = (word.index(), self.to.len() as u32, self.header(word));
            match header.state() {
                State::Evaluated => {
                    word = self.from[old + 1];
                    continue;
                }
                State::Moved => return word.with_payload(header.code()),
                State::Running => self.to.extend([header.word(), Word::ZERO]),
                State::Whole if header.side().is_some() && self.select(word, SELECTOR_DEPTH) => {
                    continue;
                }
                State::Whole => self.to.extend_from_slice(&self.from[old..=old + header.fields()]),
            }
            self.from[old] = Header::of(State::Moved, new).word();
            return word.with_payload(new);
        }
        if word.is(Tag::Reader) {
            self.reached[word.index()] = true;
        }
        word
    }

    /// Evaluates a selector thunk if its pair is evaluated, and says whether it has.
    #[inline(never)]
    fn select(&mut self, thunk: Word, depth: usize) -> bool {
        let Some(side) = self.header(thunk).side() else { return false };
        let mut pair = self.resolve(self.from[thunk.index() + 1]);
        while pair.is(Tag::Thunk) {
            if depth == 0 || !self.select(pair, depth - 1) {
                return false;
            }
            pair = self.resolve(pair);
        }
        // A pair that has moved has left its fields behind.
        let half = self.resolve(self.from[pair.index() + 1 + side]);
        if half == thunk {
            return false;
        }
        let evaluated = Header::of(State::Evaluated, 0).word();
        self.from[thunk.index()..][..2].copy_from_slice(&[evaluated, half]);
        true
    }

    /// Copies only data, and only while the new space stays within this length.
    fn copy_within(&mut self, word: Word, limit: usize) -> Word {
        let word = self.resolve(word);
        if !word.is_address() {
            return word;
        }
        let (old, new, header) = (word.index(), self.to.len(), self.header(word));
        if header.state() == State::Moved {
            return word.with_payload(header.code());
        } else if word.is(Tag::Thunk) {
            return Word::UNEVALUATED;
        } else if !word.is(Tag::Data) || new + header.fields() >= limit {
            return Word::FORGOTTEN;
        }
        self.to.extend_from_slice(&self.from[old..=old + header.fields()]);
        self.from[old] = Header::of(State::Moved, new as u32).word();
        for field in new + 1..=new + header.fields() {
            self.to[field] = self.copy_within(self.to[field], limit);
        }
        word.with_payload(new as u32)
    }

    #[inline(always)]
    fn header(&self, object: Word) -> Header {
        Header::at(self.from, object)
    }

    fn resolve(&self, word: Word) -> Word {
        super::heap::resolve(self.from, word)
    }
}
