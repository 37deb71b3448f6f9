//! Shows the machine's values to the runtime's printer.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use hope_rt::internal::{
    Inspect, Part, Piece, Printer, Shape, Style, applied, applied_to, library, named, source,
};

use super::Stop;
use super::arrays::array_of;
use super::code::{DictRoutines, Inspection};
use super::failure::{Failure, Outcome};
use super::machine::{Halt, Machine};
use super::word::{Tag, Word, constructors};
use crate::core::{Fragment, Label};

/// How many slots an inspection takes up. They stand for its frames on Rust's stack, so that the
/// limit on the machine's stack bounds inspections inside one another too.
const INSPECTION_SLOTS: usize = 256;

/// A machine that evaluates values as the printer asks for them.
pub(super) struct Viewer {
    pub machine: RefCell<Machine>,
    /// The places in `Machine::roots` that are not in use.
    vacant: RefCell<Vec<usize>>,
    /// The printer cannot be told of a failure. It is given `nil` instead, and is then stopped.
    failure: RefCell<Option<Box<Failure>>>,
    /// The first of the machine's slots that no halted evaluation is using.
    base: Cell<usize>,
}

/// A value that the collector keeps for the printer, until it is inspected.
struct Held {
    viewer: Rc<Viewer>,
    root: usize,
}

impl Viewer {
    pub fn new(machine: Machine) -> Rc<Viewer> {
        Rc::new(Viewer {
            machine: RefCell::new(machine),
            vacant: RefCell::default(),
            failure: RefCell::default(),
            base: Cell::new(0),
        })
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

    /// Evaluates all of a value, and gives its printed form.
    pub fn text(&self, value: Part, style: Style) -> Outcome<String> {
        let mut printer = Printer::new(value, style);
        while self.step(&mut printer)? {}
        Ok(printer.text)
    }

    /// Prints a little more, and says whether there was any.
    pub fn step(&self, printer: &mut Printer) -> Outcome<bool> {
        let more = printer.step();
        self.check()?;
        Ok(more.map_err(Stop::error)?)
    }

    fn evaluate(self: &Rc<Self>, root: usize) -> Option<Word> {
        if self.failure.borrow().is_some() {
            return None;
        }
        let word = std::mem::replace(&mut self.machine.borrow_mut().roots[root], Word::ZERO);
        self.vacant.borrow_mut().push(root);
        self.run(word).map_err(|found| self.failure.replace(Some(found))).ok()
    }

    fn run(self: &Rc<Self>, word: Word) -> Outcome<Word> {
        let mut halt = self.machine.borrow_mut().evaluate(word, self.base.get())?;
        loop {
            let (inspection, value, base) = match halt {
                Halt::Evaluated(value) => return Ok(value),
                Halt::Inspect { inspection, value, base } => (inspection, value, base),
            };
            let outer = self.base.replace(base + INSPECTION_SLOTS);
            let result =
                stacker::maybe_grow(128 << 10, 4 << 20, || self.inspect(inspection, value));
            self.base.set(outer);
            halt = self.machine.borrow_mut().resume(result?)?;
        }
    }

    fn inspect(self: &Rc<Self>, inspection: Inspection, value: Word) -> Outcome<Word> {
        match inspection {
            Inspection::Show => {
                let code = self.machine.borrow().code.clone();
                let text = self.text(self.hold(value), Style::Operators(&code.operators()))?;
                Ok(self.machine.borrow_mut().heap.text(&text, Word::NIL))
            }
            Inspection::Evaluate => {
                library::inspect_all(self.hold(value));
                self.check().map(|()| Word::TRUE)
            }
        }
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
        if viewer.machine.borrow().is_array(value) {
            let routine = viewer.machine.borrow().code.routines.more_elements;
            let elements = viewer.machine.borrow_mut().thunk(routine, [value, Word::ZERO]);
            return array_of(viewer.hold(elements));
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
        if value.is(Tag::Data) && !self.heap.is_int(value) && !self.is_array(value) {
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
            let labelled = |label| Shape::Labelled(fill(label, &mut parts.into_iter()));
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
                let labels = constructor.labels.iter().map(|label| label.name.to_string());
                match constructor.labels.is_empty() {
                    true => {
                        Shape::data(constructor.name.to_string(), &constructor.arguments, parts)
                    }
                    false => Shape::record(constructor.name.to_string(), labels.zip(parts)),
                }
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
