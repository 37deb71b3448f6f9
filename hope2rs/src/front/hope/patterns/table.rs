//! Flattens patterns into rows of tests on positions.
//!
//! `f (x :: 0 :: _)` tests that the argument is a `::`, that the right half of what that holds is a
//! `::`, and that the left half of what that one holds is 0. Variables and pairs test nothing.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Index;

use super::Magnitude;
use crate::base::Name;
use crate::core::ConstructorId;
use crate::front::hope::environment::{Checked, LocalId, Pattern, PatternKind, Value};

pub(crate) struct Table {
    pub places: Vec<Place>,
    /// The first positions are the arguments themselves.
    pub arity: usize,
    pub rows: Vec<Row>,
}

/// A part of an argument. It comes after the position that it lies in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position(pub usize);

#[derive(Default)]
pub(crate) struct Place {
    pub parent: Option<(Position, Step)>,
    pub children: BTreeMap<Step, Position>,
    /// The first variable that some row has here.
    pub name: Option<Name>,
    /// The lower of two takes priority: the later argument, or else the outer or left position.
    pub priority: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Step {
    /// The left (0) or right (1) half of a pair.
    Half(usize),
    /// One of the curried arguments of a constructor.
    Argument(ConstructorId, usize),
}

#[derive(Default)]
pub(crate) struct Row {
    pub tests: Vec<(Position, Key)>,
    /// How many tests it counts as. A number stands for a chain of `succ`s.
    pub weight: u64,
    /// Those that are used, each with the `k` of its `n + k`.
    pub variables: Vec<(LocalId, Position, Magnitude)>,
}

/// What a test asks for. Of the keys that a value matches, the first in order is the narrowest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Key {
    Constructor(ConstructorId),
    Char(char),
    Equal(Magnitude),
    Above(Reverse<Magnitude>),
}

impl Key {
    /// Whether every value that matches this key matches the other.
    pub(super) fn implies(self, other: Key) -> bool {
        match (self, other) {
            (Key::Equal(number), Key::Above(bound)) => number > bound.0,
            (Key::Above(higher), Key::Above(lower)) => higher.0 >= lower.0,
            _ => self == other,
        }
    }
}

impl Table {
    /// Each row has the same number of patterns, which belong to the clause beside them.
    pub fn new<'a>(rows: impl IntoIterator<Item = (&'a [Pattern], &'a Checked)>) -> Table {
        let mut table = Table { places: Vec::new(), arity: 0, rows: Vec::new() };
        for (patterns, checked) in rows {
            if table.rows.is_empty() {
                table.arity = patterns.len();
                table.places.resize_with(patterns.len(), Place::default);
            }
            let mut row = Row::default();
            for (index, pattern) in patterns.iter().enumerate() {
                table.flatten(pattern, Position(index), checked, &mut row);
            }
            table.rows.push(row);
        }
        table.assign_priorities();
        table
    }

    /// For a function that has no equations yet.
    #[cfg(feature = "session")]
    pub fn empty(arity: usize) -> Table {
        Table { places: (0..arity).map(|_| Place::default()).collect(), arity, rows: Vec::new() }
    }

    pub fn of_equations<'a>(equations: impl IntoIterator<Item = &'a Checked>) -> Table {
        Table::new(equations.into_iter().map(|equation| (&equation.clause.patterns[..], equation)))
    }

    /// The rows from the one that wins every clash to the one that wins none.
    pub fn best_first(&self) -> Vec<usize> {
        let mut rows: Vec<usize> = (0..self.rows.len()).collect();
        rows.sort_by_key(|&row| Reverse(self.rows[row].weight));
        rows
    }

    pub fn child(&self, position: Position, step: Step) -> Option<Position> {
        self[position].children.get(&step).copied()
    }

    fn flatten(&mut self, pattern: &Pattern, at: Position, checked: &Checked, row: &mut Row) {
        let zero = Magnitude::zero(checked.typing.int_patterns.contains(&pattern.id));
        let (mut pattern, mut succs) = (pattern, zero);
        loop {
            (pattern, succs) = match &pattern.kind {
                PatternKind::Plus(inner, increment) => (&**inner, succs.plus(*increment)),
                PatternKind::Whole(local, inner) => {
                    self.bind(*local, (at, succs), checked, row);
                    (&**inner, succs)
                }
                PatternKind::Constructor(_, args)
                    if matches!(checked.typing.meaning(pattern.id).0, Value::Function(_succ)) =>
                {
                    (&args[0], succs.step(1))
                }
                _ => break,
            };
        }
        match &pattern.kind {
            PatternKind::Num(number) => {
                let number = succs.plus(*number);
                return row.test(at, Key::Equal(number), number.as_num().ceil() + 1.0);
            }
            PatternKind::Any | PatternKind::Plus(..) | PatternKind::Whole(..) => {}
            PatternKind::Variable(local) => self.bind(*local, (at, succs), checked, row),
            PatternKind::Char(character) => row.test(at, Key::Char(*character), 1.0),
            PatternKind::Pair(left, right) => {
                for (side, half) in [left, right].into_iter().enumerate() {
                    let inner = self.descend(at, Step::Half(side));
                    self.flatten(half, inner, checked, row);
                }
            }
            PatternKind::Constructor(_, args) => {
                let (Value::Constructor(id), _) = checked.typing.meaning(pattern.id) else {
                    unreachable!("`succ` is handled above")
                };
                row.test(at, Key::Constructor(id), 1.0);
                for (index, arg) in args.iter().enumerate() {
                    let inner = self.descend(at, Step::Argument(id, index));
                    self.flatten(arg, inner, checked, row);
                }
            }
            PatternKind::List(items) => self
                .list(items, at, row, |table, item, at, row| table.flatten(item, at, checked, row)),
            PatternKind::Text(text) => self.list(text.chars(), at, row, |_, character, at, row| {
                row.test(at, Key::Char(character), 1.0)
            }),
        }
        if succs > zero {
            row.test(at, Key::Above(Reverse(succs.step(-1))), succs.as_num());
        }
    }

    fn bind(
        &mut self,
        id: LocalId,
        (at, succs): (Position, Magnitude),
        checked: &Checked,
        row: &mut Row,
    ) {
        let local = &checked.clause.locals[id.0];
        self.places[at.0].name.get_or_insert_with(|| local.name.clone());
        row.variables.extend(local.is_used.then_some((id, at, succs)));
    }

    fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut at: Position,
        row: &mut Row,
        mut element: impl FnMut(&mut Self, T, Position, &mut Row),
    ) {
        for item in items {
            row.test(at, Key::Constructor(ConstructorId::CONS), 1.0);
            let cell = self.descend(at, Step::Argument(ConstructorId::CONS, 0));
            let head = self.descend(cell, Step::Half(0));
            element(self, item, head, row);
            at = self.descend(cell, Step::Half(1));
        }
        row.test(at, Key::Constructor(ConstructorId::NIL), 1.0);
    }

    fn descend(&mut self, from: Position, step: Step) -> Position {
        let new = Position(self.places.len());
        let child = *self.places[from.0].children.entry(step).or_insert(new);
        if child == new {
            self.places.push(Place { parent: Some((from, step)), ..Place::default() });
        }
        child
    }

    fn assign_priorities(&mut self) {
        let mut pending: Vec<Position> = (0..self.arity).map(Position).collect();
        for priority in 0.. {
            let Some(Position(index)) = pending.pop() else { break };
            self.places[index].priority = priority;
            pending.extend(self.places[index].children.values().rev());
        }
    }
}

impl Row {
    fn test(&mut self, at: Position, key: Key, weight: f64) {
        self.tests.push((at, key));
        self.weight = self.weight.saturating_add(weight as u64);
    }
}

impl Index<Position> for Table {
    type Output = Place;

    fn index(&self, position: Position) -> &Place {
        &self.places[position.0]
    }
}
