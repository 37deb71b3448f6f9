//! The first word of a cell. Its parts share one word so that one load answers every question,
//! and no load has to wait for a narrower store.
//!
//! | Bits | Part |
//! | --- | --- |
//! | 0 to 2 | The state |
//! | 3 to 7 | The size in words, or `heap::SEPARATE` |
//! | 8 to 23 | Scratch space for the cycle collector, which leaves it zero |
//! | 24 | Set once the value has been found equal to itself |
//! | 25 to 63 | The count less one, so that one subtraction gives up a count and tells if it was the last |

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Status(u64);

/// Of the states that a cell in use can have, only `Thunk` is odd.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    /// The payload is the value, or a closure's captures, and never changes again.
    Value = 0,
    /// The payload is a thunk's captures, and the kind is a `ThunkKind`.
    Thunk = 1,
    /// The payload is the `Error` that the thunk failed with.
    Failed = 2,
    /// The payload is gone or going, but the cell must stay.
    Running = 4,
    /// No payload: a knot that is yet to be tied, or a cell that is about to be freed.
    Empty = 6,
    /// Found on a free list. A cell is not marked when it is freed, but only before a walk.
    Free = 7,
}

const STATE: u64 = 7;
const EDGES: u64 = 0xffff << 8;
const EQUALS_ITSELF: u64 = 1 << 24;
const ONE: u64 = 1 << 25;

impl Status {
    /// The status of a new cell, which has a count of one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(state: State, class: u8) -> Status {
        Status((class as u64) << 3 | state as u64)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is(self, state: State) -> bool {
        self.0 & STATE == state as u64
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn with_state(self, state: State) -> Status {
        Status(self.0 & !STATE | state as u64)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn class(self) -> u8 {
        self.0 as u8 >> 3
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_shared(self) -> bool {
        self.0 >= ONE
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_lone_thunk(self) -> bool {
        self.is_thunk() && !self.is_shared()
    }

    /// Whether a cell that is in use is a thunk.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_thunk(self) -> bool {
        self.0 & 1 != 0
    }

    /// Three tests in one, for the commonest case. Any other bit that is set gives a false no.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_lone(self, state: State, class: u8) -> bool {
        self.0 == Status::new(state, class).0
    }

    /// Whether the count is above zero, and has not overflowed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_held(self) -> bool {
        self.0 as i64 >= 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn one_more(self) -> Status {
        Status(self.0.wrapping_add(ONE))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn one_fewer(self) -> Status {
        Status(self.0.wrapping_sub(ONE))
    }

    /// A thunk's status, once it is `Running`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn started(self) -> Status {
        Status(self.0 + (State::Running as u64 - State::Thunk as u64))
    }

    /// A running cell's status, once it is a `Value`. With a mask, the compiler would store just one byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finished(self) -> Status {
        Status(self.0 - State::Running as u64)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn equals_itself(self) -> bool {
        self.0 & EQUALS_ITSELF != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn found_equal_to_itself(self) -> Status {
        Status(self.0 | EQUALS_ITSELF)
    }

    pub fn edges(self) -> u16 {
        (self.0 >> 8) as u16
    }

    pub fn with_edges(self, edges: u16) -> Status {
        Status(self.0 & !EDGES | u64::from(edges) << 8)
    }
}
