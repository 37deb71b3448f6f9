//! Shows the machine's values to the runtime's printer.

use std::cell::RefCell;
use std::rc::Rc;

use hope_rt::internal::{Inspect, Part, Piece, Shape, applied, named, source};

use super::machine::Machine;
use super::word::{Tag, Word, constructors};
use crate::core::{Fragment, Label, Types};

/// A machine, with what it takes to print its values.
pub(super) struct Viewer {
    pub machine: RefCell<Machine>,
    /// The places in `Machine::roots` that are not in use.
    vacant: RefCell<Vec<usize>>,
    types: Types,
}

/// A value that the collector keeps for the printer, until it is inspected.
struct Held {
    viewer: Rc<Viewer>,
    root: usize,
}

impl Viewer {
    pub fn new(machine: Machine, types: Types) -> Rc<Viewer> {
        Rc::new(Viewer { machine: RefCell::new(machine), vacant: RefCell::default(), types })
    }

    pub fn hold(self: &Rc<Self>, word: Word) -> Part {
        let roots = &mut self.machine.borrow_mut().roots;
        let root = self.vacant.borrow_mut().pop().unwrap_or(roots.len());
        roots.resize(roots.len().max(root + 1), Word::ZERO);
        roots[root] = word;
        Box::new(Held { viewer: self.clone(), root })
    }

    fn fields(self: &Rc<Self>, object: Word) -> Vec<Part> {
        let count =
            if object.is_address() { self.machine.borrow().heap.fields(object).len() } else { 0 };
        (0..count).map(|index| self.field(object, index)).collect()
    }

    fn field(self: &Rc<Self>, object: Word, index: usize) -> Part {
        let field = self.machine.borrow().heap.fields(object)[index];
        self.hold(field)
    }

    fn data(self: &Rc<Self>, data: Word) -> Shape {
        let number = self.machine.borrow().heap.constructor(data);
        match number {
            constructors::NIL => Shape::Nil,
            constructors::CONS => Shape::Cons(self.field(data, 0), self.field(data, 1)),
            constructors::PAIR => Shape::Pair(self.field(data, 0), self.field(data, 1)),
            _ => {
                let id = self.machine.borrow().code.constructors[number as usize];
                if self.types[id.owner].is_set {
                    return Shape::Set(self.field(data, 0));
                }
                let constructor = self.types.constructor(id);
                Shape::data(constructor.name.to_string(), &constructor.arguments, self.fields(data))
            }
        }
    }

    fn function(self: &Rc<Self>, closure: Word) -> Shape {
        let label = {
            let machine = self.machine.borrow();
            machine.code.blocks[machine.heap.header(closure).code() as usize].label.clone()
        };
        let Some(label) = label else { return Shape::Function };
        fill(&label, &mut self.fields(closure).split_off(1).into_iter()).shape()
    }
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
        Label::Applied(operands) => {
            let [function, left, right] =
                [&Label::Value, &operands[0], &operands[1]].map(|label| fill(label, values));
            applied(function, left, right)
        }
    }
}

impl Inspect for Held {
    fn shape(self: Box<Self>) -> Shape {
        let viewer = &self.viewer;
        let value = {
            let machine = &mut *viewer.machine.borrow_mut();
            let word = std::mem::replace(&mut machine.roots[self.root], Word::ZERO);
            machine.evaluate(word)
        };
        viewer.vacant.borrow_mut().push(self.root);
        if value.is_number() {
            Shape::Num(value.number())
        } else if value.is(Tag::Char) {
            Shape::Char(value.char())
        } else if value.is(Tag::Function) {
            viewer.function(value)
        } else {
            viewer.data(value)
        }
    }
}
