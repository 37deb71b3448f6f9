//! Shows values as far as they are evaluated, for a trace or a failed match. It evaluates nothing.
//!
//! A part that is not evaluated is `_`, so a list that has been begun is `1 :: 2 :: _`.

use hope_rt::internal::{Level, Part, Piece, Shape, Style, named, show, source};

use super::arrays::array_of;
use super::code::{Match, SiteId};
use super::failure::Failure;
use super::inspect::dict_of;
use super::machine::{Machine, read};
use super::word::constructors::CONS;
use super::word::{Tag, Word};

/// How many constructors and other parts are shown of one value.
const PARTS: usize = 40;
/// How many elements are shown of a list that is not a string.
const ELEMENTS: usize = 10;

impl Machine {
    #[cold]
    pub(super) fn mismatch(&self, given: &Match, base: usize, site: SiteId) -> Box<Failure> {
        let mut failure = self.error("no match found", site);
        failure.note = (!given.arguments.is_empty()).then(|| match given.function {
            Some(_) => format!("no equation matches `{}`", self.call(given, base)),
            None => format!("no pattern matches `{}`", self.call(given, base)),
        });
        failure
    }

    /// The text of a value.
    pub(super) fn text(&self, word: Word) -> String {
        let value = self.glimpse(word, &mut { PARTS });
        show(value, Style::Operators(&self.code.operators())).unwrap_or_default()
    }

    /// Whether a value is evaluated, as far as its text would show it.
    pub(super) fn is_whole(&self, word: Word) -> bool {
        let mut pending = vec![word];
        for _ in 0..2 * PARTS {
            let Some(word) = pending.pop().map(|word| self.heap.resolve(word)) else { break };
            if word.is(Tag::Thunk) {
                return false;
            } else if word.is(Tag::Data) {
                pending.extend(self.shown_fields(word).iter().rev());
            }
        }
        true
    }

    /// The text of a call, or of a lambda's argument.
    pub(super) fn call(&self, Match { function, arguments }: &Match, base: usize) -> String {
        let component = |&operand| self.glimpse(read(&self.slots[base..], operand), &mut { PARTS });
        let pair = |right, left| -> Part { Box::new(Shape::Pair(left, right)) };
        let mut arguments =
            arguments.iter().filter_map(|tuple| tuple.iter().rev().map(component).reduce(pair));
        let call = match function {
            Some(name) => named(name.to_string(), Vec::from_iter(arguments)),
            None => arguments.next().expect("a lambda has an argument"),
        };
        show(call, Style::Operators(&self.code.operators())).unwrap_or_default()
    }

    fn glimpse(&self, word: Word, parts: &mut usize) -> Part {
        let word = self.heap.resolve(word);
        if word.is(Tag::Thunk) || word == Word::UNEVALUATED {
            return named("_", []);
        } else if word == Word::FORGOTTEN || (*parts == 0 && word.is_address()) {
            return named("...", []);
        }
        *parts = parts.saturating_sub(1);
        if self.is_cons(word) {
            return self.list(word, parts);
        } else if word.is_number() && word.number() < 0.0
            || self.heap.is_int(word) && self.heap.int(word) < 0
        {
            // `f -1` would read as a subtraction.
            let number = Piece::Value(Box::new(self.shape(word, Vec::new())), Level::Atom);
            return source(Level::Application, [number]);
        }
        let fields = self.shown_fields(word);
        if self.as_dict(word).is_some() {
            return Box::new(dict_of(named(if fields.is_empty() { "nil" } else { "..." }, [])));
        }
        if self.is_array(word) {
            let is_empty = self.heap.fields(word).is_empty();
            return Box::new(array_of(named(if is_empty { "nil" } else { "..." }, [])));
        }
        if self.is_set(word) {
            return self.set(fields[0], parts);
        }
        Box::new(self.shape(word, fields.iter().map(|&field| self.glimpse(field, parts)).collect()))
    }

    fn list(&self, list: Word, parts: &mut usize) -> Part {
        let is_text = self.heap.resolve(self.heap.fields(list)[0]).is(Tag::Char);
        let (elements, rest) =
            self.elements(list, (*parts + 1).min(if is_text { PARTS } else { ELEMENTS }));
        let rest = if self.is_cons(rest) { Word::FORGOTTEN } else { rest };
        *parts -= elements.len() - 1;
        let characters = elements.iter().filter(|element| element.is(Tag::Char)).count();
        let is_literal = rest == Word::NIL && [0, elements.len()].contains(&characters);
        let elements: Vec<Part> =
            elements.iter().map(|&element| self.glimpse(element, parts)).collect();
        if is_literal {
            return source(Level::Atom, [Piece::Value(literal(elements), Level::Lambda)]);
        }
        elements.into_iter().rfold(self.glimpse(rest, parts), |tail, head| {
            named("::", [Box::new(Shape::Pair(head, tail)) as Part])
        })
    }

    fn set(&self, list: Word, parts: &mut usize) -> Part {
        let (elements, Word::NIL) = self.elements(list, *parts) else { return named("{...}", []) };
        *parts -= elements.len();
        let elements = elements.iter().map(|&element| self.glimpse(element, parts));
        Box::new(Shape::Set(literal(elements.collect())))
    }

    /// At most so many of a list's evaluated cells, and what follows them.
    fn elements(&self, list: Word, most: usize) -> (Vec<Word>, Word) {
        let (mut elements, mut rest) = (Vec::new(), self.heap.resolve(list));
        while self.is_cons(rest) && elements.len() < most {
            elements.push(self.heap.resolve(self.heap.fields(rest)[0]));
            rest = self.heap.resolve(self.heap.fields(rest)[1]);
        }
        (elements, rest)
    }

    fn is_cons(&self, word: Word) -> bool {
        word.is(Tag::Data) && self.heap.constructor(word) == CONS
    }
}

fn literal(elements: Vec<Part>) -> Part {
    elements.into_iter().rfold(Box::new(Shape::Nil), |tail, head| Box::new(Shape::Cons(head, tail)))
}
