//! Writes the samples of a search as patterns.

use hope_rt::internal::{Fixity, Level};

use super::coverage::Sample;
use super::{Key, Position, Step, Table};
use crate::base::Map;
use crate::front::hope::resolve::Scope;

pub(super) struct Witness<'a> {
    pub table: &'a Table,
    pub scope: Scope<'a>,
    pub samples: &'a Map<Position, Sample>,
}

impl Witness<'_> {
    pub fn left_side(&self, function: &str) -> String {
        let args: Vec<_> = (0..self.table.arity).map(|index| Some(Position(index))).collect();
        self.application(function, &args).0
    }

    fn pattern(&self, position: Option<Position>, place: Level) -> String {
        let (text, level) = match position.map(|at| (at, self.samples.get(&at))) {
            Some((at, Some(&Sample::Key(Key::Constructor(id))))) => {
                let constructor = self.scope.env.types.constructor(id);
                let args = (0..constructor.arguments.len())
                    .map(|index| self.table.child(at, Step::Argument(id, index)));
                self.application(&constructor.name, &args.collect::<Vec<_>>())
            }
            Some((_, Some(Sample::Key(Key::Char(character))))) => {
                (format!("'{character}'"), Level::Atom)
            }
            Some((_, Some(Sample::Key(Key::Equal(number))))) => (number.to_string(), Level::Atom),
            _ => match self.halves(position) {
                [None, None] => ("_".into(), Level::Atom),
                [left, right] => (
                    format!(
                        "{}, {}",
                        self.pattern(left, Level::Lambda),
                        self.pattern(right, Level::Comma)
                    ),
                    Level::Comma,
                ),
            },
        };
        if level < place { format!("({text})") } else { text }
    }

    fn halves(&self, position: Option<Position>) -> [Option<Position>; 2] {
        [0, 1].map(|side| self.table.child(position?, Step::Half(side)))
    }

    fn application(&self, name: &str, args: &[Option<Position>]) -> (String, Level) {
        let (mut text, level, rest) = match (self.scope.fixity(name), args) {
            (Some(fixity), [operands, rest @ ..]) => {
                let places =
                    Fixity { level: fixity.level, groups_right: fixity.groups_right }.operands();
                let [left, right] = self.halves(*operands);
                let text = format!(
                    "{} {name} {}",
                    self.pattern(left, places.0),
                    self.pattern(right, places.1)
                );
                (
                    if rest.is_empty() { text } else { format!("({text})") },
                    Level::Operator(fixity.level),
                    rest,
                )
            }
            _ => (name.to_owned(), Level::Atom, args),
        };
        rest.iter().for_each(|&arg| text += &format!(" {}", self.pattern(arg, Level::Atom)));
        (text, if rest.is_empty() { level } else { Level::Application })
    }
}
