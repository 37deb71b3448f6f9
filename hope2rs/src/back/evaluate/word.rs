//! A value in 64 bits: a number, or something else in the payload of a NaN.

/// The processor makes no NaN above this one, so larger words are free for other uses.
const LAST_NUMBER: u64 = 0xFFF8_FFFF_FFFF_FFFF;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Word(pub u64);

/// What the low 32 bits of a word mean, if it is no number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Tag {
    /// An `int` that fits in the low 48 bits. This one is a signalling NaN, which no operation gives.
    Int = 0xFFF7,
    Char = 0xFFF9,
    /// The number of a constructor without fields.
    Constant,
    /// A slot of the current frame. Only instructions hold these.
    Slot,
    /// A place in the table of open files.
    Reader,
    /// The address of a constructor with fields.
    Data,
    /// The address of a closure.
    Function,
    /// The address of a thunk, which may have been evaluated since.
    Thunk,
}

/// The constructors of all types are numbered in one series, which starts with `false` and these.
pub(super) mod constructors {
    pub const TRUE: u32 = 1;
    pub const NIL: u32 = 2;
    pub const CONS: u32 = 3;
    pub const PAIR: u32 = 4;
    pub const LESS: u32 = 5;
    pub const EQUAL: u32 = 6;
    pub const GREATER: u32 = 7;
}

impl Word {
    pub const ZERO: Word = Word(0);
    pub const FALSE: Word = Word::new(Tag::Constant, 0);
    pub const TRUE: Word = Word::new(Tag::Constant, constructors::TRUE);
    pub const NIL: Word = Word::new(Tag::Constant, constructors::NIL);
    /// What the collector leaves of a thunk, and of anything else, that could only be shown.
    pub const UNEVALUATED: Word = Word::new(Tag::Constant, u32::MAX - 1);
    pub const FORGOTTEN: Word = Word::new(Tag::Constant, u32::MAX - 2);

    pub const fn new(tag: Tag, payload: u32) -> Word {
        Word((tag as u64) << 48 | payload as u64)
    }

    pub fn from_number(number: f64) -> Word {
        Word(number.to_bits())
    }

    pub fn from_char(character: char) -> Word {
        Word::new(Tag::Char, character.into())
    }

    #[inline(always)]
    pub fn is(self, tag: Tag) -> bool {
        self.0 >> 48 == tag as u64
    }

    #[inline(always)]
    pub fn is_number(self) -> bool {
        self.0 <= LAST_NUMBER && !self.is(Tag::Int)
    }

    #[inline(always)]
    pub fn is_address(self) -> bool {
        self >= Word::new(Tag::Data, 0)
    }

    #[inline(always)]
    pub fn number(self) -> f64 {
        f64::from_bits(self.0)
    }

    pub fn char(self) -> char {
        char::from_u32(self.payload()).unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    #[inline(always)]
    pub fn payload(self) -> u32 {
        self.0 as u32
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.payload() as usize
    }

    pub fn with_payload(self, payload: u32) -> Word {
        Word(self.0 >> 32 << 32 | u64::from(payload))
    }
}
