//! Shows the machine's values to the runtime's printer.

use std::cell::RefCell;
use std::rc::Rc;

use hope_rt::internal::{Inspect, Part, Piece, Shape, applied, applied_to, named, source};

use super::code::DictRoutines;
use super::failure::{Failure, Outcome};
use super::machine::Machine;
use super::word::{Tag, Word, constructors};
use crate::core::{Fragment, Label};

/// A machine that evaluates values as the printer asks for them.
pub(super) struct Viewer {
    pub machine: RefCell<Machine>,
    /// The places in `Machine::roots` that are not in use.
    vacant: RefCell<Vec<usize>>,
    /// The printer cannot be told of a failure. It is given `nil` instead, and is then stopped.
    failure: RefCell<Option<Box<Failure>>>,
}

/// A value that the collector keeps for the printer, until it is inspected.
struct Held {
    viewer: Rc<Viewer>,
    root: usize,
}

impl Viewer {
    pub fn new(machine: Machine) -> Rc<Viewer> {
        let (vacant, failure) = Default::default();
        Rc::new(Viewer { machine: RefCell::new(machine), vacant, failure })
    }

    pub fn hold(self: &Rc<Self>, word: Word) -> Part {
        let roots = &mut self.machine.borrow_mut().roots;
        let root = self.vacant.borrow_mut().pop().unwrap_or(roots.len());
        roots.resize(roots.len().max(root + 1), Word::ZERO);
        roots[root] = word;
        Box::new(Held { viewer: self.clone(), root })
    }

    pub fn shape(&self, value: Part) -> Outcome<Shape> {
        let shape = value.shape();
        self.check().map(|()| shape)
    }

    /// Whether the shapes so far are true ones.
    pub fn check(&self) -> Outcome<()> {
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Whether a shape has been made up for a value that failed.
    #[cfg(feature = "cli")]
    pub fn has_failed(&self) -> bool {
        self.failure.borrow().is_some()
    }

    fn evaluate(&self, root: usize) -> Option<Word> {
        let (machine, failure) = (&mut *self.machine.borrow_mut(), &mut *self.failure.borrow_mut());
        if failure.is_some() {
            return None;
        }
        let word = std::mem::replace(&mut machine.roots[root], Word::ZERO);
        self.vacant.borrow_mut().push(root);
        machine.evaluate(word).map_err(|found| *failure = Some(found)).ok()
    }
}

impl Inspect for Held {
    fn shape(self: Box<Self>) -> Shape {
        let Held { viewer, root } = *self;
        let Some(value) = viewer.evaluate(root) else { return Shape::Nil };
        let entries = viewer.machine.borrow_mut().entries(value);
        if let Some(entries) = entries {
            return dict_of(viewer.hold(entries));
        }
        let count = viewer.machine.borrow().shown_fields(value).len();
        let field = |index| viewer.machine.borrow().shown_fields(value)[index];
        let parts = (0..count).map(|index| viewer.hold(field(index))).collect();
        viewer.machine.borrow().shape(value, parts)
    }
}

impl Machine {
    /// The parts of an evaluated value that printing shows.
    pub(super) fn shown_fields(&self, value: Word) -> &[Word] {
        if value.is(Tag::Data) && !self.heap.is_int(value) {
            self.heap.fields(value)
        } else if value.is(Tag::Function) && self.label(value).is_some() {
            &self.heap.fields(value)[1..]
        } else {
            &[]
        }
    }

    /// `parts` stand for the value's `shown_fields`.
    pub(super) fn shape(&self, value: Word, mut parts: Vec<Part>) -> Shape {
        if value.is_number() {
            return Shape::Num(value.number());
        } else if self.heap.is_int(value) {
            return Shape::Int(self.heap.int(value));
        } else if value.is(Tag::Char) {
            return Shape::Char(value.char());
        } else if value.is(Tag::Function) {
            let labelled = |label| fill(label, &mut parts.into_iter()).shape();
            return self.label(value).map_or(Shape::Function, labelled);
        }
        let mut first = || parts.remove(0);
        match self.heap.constructor(value) {
            constructors::NIL => Shape::Nil,
            constructors::CONS => Shape::Cons(first(), first()),
            constructors::PAIR => Shape::Pair(first(), first()),
            _ if self.is_set(value) => Shape::Set(first()),
            number => {
                let constructor =
                    self.code.types.constructor(self.code.constructors[number as usize]);
                Shape::data(constructor.name.to_string(), &constructor.arguments, parts)
            }
        }
    }

    /// The routines for an evaluated value, if it is a `dict`.
    pub(super) fn as_dict(&self, value: Word) -> Option<DictRoutines> {
        let is_constructed = value.is(Tag::Data) || value.is(Tag::Constant);
        let is_own = |tip| (tip..=tip + 1).contains(&self.heap.constructor(value));
        self.code.routines.dict.filter(|dict| is_constructed && is_own(dict.tip))
    }

    /// A thunk for the entries of an evaluated value, if it is a `dict`.
    fn entries(&mut self, value: Word) -> Option<Word> {
        self.as_dict(value).map(|dict| self.thunk(dict.entries, [value, Word::NIL]))
    }

    pub(super) fn is_set(&self, value: Word) -> bool {
        let owner = || self.code.constructors[self.heap.constructor(value) as usize].owner;
        value.is(Tag::Data) && !self.heap.is_int(value) && self.code.types[owner()].is_set
    }

    fn label(&self, closure: Word) -> Option<&Label> {
        self.code.blocks[self.heap.header(closure).code() as usize].label.as_deref()
    }
}

pub(super) fn dict_of(entries: Part) -> Shape {
    Shape::data("dict_of", &[1], [entries])
}

fn fill(label: &Label, values: &mut impl Iterator<Item = Part>) -> Part {
    match label {
        Label::Named(name) => named(name.to_string(), Vec::from_iter(values)),
        Label::Source(level, fragments) => {
            let pieces = fragments.iter().map(|fragment| match fragment {
                Fragment::Text(text) => Piece::text(text.clone()),
                Fragment::Hole(label, place) => Piece::Value(fill(label, values), *place),
            });
            source(*level, Vec::from_iter(pieces))
        }
        Label::Value => values.next().expect("a label has a value for each hole"),
        Label::AppliedToValue(operator) => {
            let function = match operator {
                Some(name) => named(name.to_string(), []),
                None => fill(&Label::Value, values),
            };
            applied_to(function, fill(&Label::Value, values))
        }
        Label::Applied(operands) => {
            let [function, left, right] =
                [&Label::Value, &operands[0], &operands[1]].map(|label| fill(label, values));
            applied(function, left, right)
        }
    }
}
