//! Makes the inputs of a property, from small to large, as QuickCheck does (Claessen and Hughes, 2000).

use super::sample::{Form, Sample, Schema};

/// How many parts an input may have before the rest are made as small as they can be.
const PARTS: usize = 2000;
/// How much likelier a constructor is if it lets a value grow.
const GROWTH: usize = 4;
/// Characters that programs often mishandle.
const AWKWARD: [char; 12] =
    [' ', ' ', ' ', '\n', '\t', ',', '"', '\\', '0', '\u{e9}', '\u{3a9}', '\u{4e16}'];

pub struct Generator<'a> {
    schema: &'a Schema<'a>,
    state: u64,
    /// The usual bound on the numbers in the input in hand.
    size: usize,
    parts_left: usize,
}

impl<'a> Generator<'a> {
    pub fn new(schema: &'a Schema<'a>, seed: u64) -> Generator<'a> {
        Generator { schema, state: seed, size: 0, parts_left: 0 }
    }

    /// The next input. No list in it is longer than `size`.
    pub fn sample(&mut self, size: usize) -> Sample {
        (self.size, self.parts_left) = (size, PARTS);
        self.value(0, size)
    }

    /// A value with about `room` elements or recursive constructors at most.
    fn value(&mut self, form: usize, room: usize) -> Sample {
        self.parts_left = self.parts_left.saturating_sub(1);
        let (schema, room) = (self.schema, room.min(self.parts_left));
        match &schema.forms[form] {
            Form::Int => Sample::Number(self.whole()),
            Form::Num => {
                let quarters = if self.below(8) == 0 { self.below(4) } else { 0 };
                Sample::Number(self.whole() + quarters as f64 / 4.0)
            }
            Form::Char => Sample::Char(self.character()),
            Form::List(element) => {
                let length = self.below(room + 1);
                let share = 2 * room / (length + 3);
                Sample::List((0..length).map(|_| self.value(*element, share)).collect())
            }
            Form::Data(constructors) => self.data(form, constructors, room),
        }
    }

    fn data(&mut self, form: usize, constructors: &[Vec<usize>], room: usize) -> Sample {
        let schema = self.schema;
        let branches = |index: usize| {
            constructors[index].iter().filter(|&&at| schema.may_recur(form, at)).count()
        };
        let weight = |index| if branches(index) == 0 { 1 } else { room.min(GROWTH) };
        let lots: Vec<usize> =
            (0..constructors.len()).flat_map(|index| vec![index; weight(index)]).collect();
        let index = lots[self.below(lots.len())];
        let share = room.saturating_sub(1).checked_div(branches(index)).unwrap_or(room);
        let fields = constructors[index].iter().map(|&field| self.value(field, share));
        Sample::Data(index, fields.collect())
    }

    /// Often one of a very few, so that equal numbers meet, and now and then a large one.
    fn whole(&mut self) -> f64 {
        let bound = match self.below(10) {
            0..=2 => self.size.min(3),
            3 => self.size * self.size,
            _ => self.size,
        };
        self.below(2 * bound + 1) as f64 - bound as f64
    }

    fn character(&mut self) -> char {
        let (first, count) = match self.below(10) {
            0 | 1 => return AWKWARD[self.below(AWKWARD.len())],
            2..=4 => (b'a', 3),
            5 | 6 => (b'a', 26),
            _ => (b' ', 95),
        };
        char::from(first + self.below(count) as u8)
    }

    /// The next number of SplitMix64 (Steele, Lea and Flood, 2014), reduced to be under a bound.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }
}
