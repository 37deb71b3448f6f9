//! An array is data with a constructor of its own, and a field for each element.

use hope_rt::internal::{Part, Shape, library};

use super::Stop;
use super::code::Code;
use super::heap::Header;
use super::machine::Machine;
use super::word::{Tag, Word};

/// The number of the constructor of every array. No program has so many.
const ARRAY: u32 = u32::MAX - 8;
/// The most fields that a header can count.
const LARGEST: usize = (1 << 28) - 1;

impl Machine {
    /// Whether an evaluated value is an array.
    pub(super) fn is_array(&self, value: Word) -> bool {
        value.is(Tag::Data) && self.heap.constructor(value) == ARRAY
    }

    /// The array of a list whose cells are all evaluated.
    pub(super) fn array_of(&mut self, mut list: Word) -> Result<Word, Stop> {
        let mut elements = Vec::new();
        while list.is(Tag::Data) {
            elements.push(self.heap.fields(list)[0]);
            list = self.heap.resolve(self.heap.fields(list)[1]);
        }
        if elements.len() > LARGEST {
            return Err(Stop::error("out of memory"));
        }
        Ok(self.heap.allocate(Tag::Data, Header::new(elements.len(), ARRAY), elements.into_iter()))
    }

    /// The element at an index, which may be unevaluated.
    pub(super) fn element(&self, array: Word, index: f64) -> Result<Word, Stop> {
        let elements = self.heap.fields(array);
        Ok(elements[library::try_index(index, elements.len()).map_err(Stop::Error)?])
    }

    /// The elements from a position on, as a list that is made as it is read.
    pub(super) fn elements_from(&mut self, code: &Code, array: Word, first: Word) -> Word {
        let Some(&element) = self.heap.fields(array).get(first.index()) else { return Word::NIL };
        let rest = self.thunk(code.routines.more_elements, [array, Word(first.0 + 1)]);
        self.heap.cons(element, rest)
    }
}

/// How the array of these elements prints.
pub(super) fn array_of(elements: Part) -> Shape {
    Shape::data("array_of", &[1], [elements])
}
