//! The machine's `int`s. A small one is a word, and a large one is data that holds its two halves.

use super::heap::{Header, Heap};
use super::word::{Tag, Word};

/// The constructor of a large `int`.
pub(super) const LARGE: u32 = u32::MAX - 16;
/// Added to a small `int`, so that words sort as the numbers do.
const BIAS: i64 = 1 << 47;

impl Word {
    /// The word of an `int`, or if it is large, the fields of its data.
    #[inline(always)]
    pub fn from_int(number: i64) -> Result<Word, [Word; 2]> {
        match (-BIAS..BIAS).contains(&number) {
            true => Ok(Word(Word::new(Tag::Int, 0).0 | (number + BIAS) as u64)),
            false => Err([number >> 32, number].map(|half| Word::new(Tag::Int, half as u32))),
        }
    }
}

impl Heap {
    #[inline(always)]
    pub fn new_int(&mut self, number: i64) -> Word {
        Word::from_int(number).unwrap_or_else(|halves| {
            self.allocate(Tag::Data, Header::new(2, LARGE), halves.into_iter())
        })
    }

    /// Whether an evaluated value is an `int`.
    #[inline(always)]
    pub fn is_int(&self, value: Word) -> bool {
        value.is(Tag::Int) || value.is(Tag::Data) && self.constructor(value) == LARGE
    }

    /// The number that an evaluated `int` stands for.
    #[inline(always)]
    pub fn int(&self, value: Word) -> i64 {
        if value.is(Tag::Int) {
            return (value.0 << 16 >> 16) as i64 - BIAS;
        }
        let [high, low] = [0, 1].map(|half| i64::from(self.fields(value)[half].payload()));
        high << 32 | low
    }
}
