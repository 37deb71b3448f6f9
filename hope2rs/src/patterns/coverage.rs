//! Finds arguments that no row matches, and rows that never win.
//!
//! Both ask the same question: is there a value that passes these tests and matches none of those
//! rows? The search splits on one position at a time, trying one sample of each kind of value that
//! the rows can tell apart. Compare Maranget, "Warnings for pattern matching" (2007).

use hope_rt::internal::{Fixity, Level, number_to_text};

use super::{Key, Position, Step, Table};
use crate::core::{ConstructorId, Map, Set, Types};
use crate::resolve::Scope;

/// The question is hard in general, so past this many steps it goes unanswered.
const FUEL: usize = 50_000_000;

/// A left side that no row matches, where `0` and `succ` count as all the numbers.
pub(crate) fn missing_case(table: &Table, scope: Scope, function: &str) -> Option<String> {
    let mut search = Search::new(&scope.env.types, Numbers::Natural);
    let rows: Vec<Tests> = table.rows.iter().map(|row| row.tests.clone()).collect();
    search.escapes(&[], &rows)?.then(|| {
        let witness = Witness { table, scope, samples: &search.samples };
        let args: Vec<_> = (0..table.arity).map(|index| Some(Position(index))).collect();
        witness.application(function, &args).0
    })
}

/// The rows for which a better one always matches.
pub(crate) fn never_chosen(table: &Table, types: &Types) -> Vec<usize> {
    let (mut search, order) = (Search::new(types, Numbers::All), table.best_first());
    let mut unchosen = Vec::new();
    for (rank, &row) in order.iter().enumerate() {
        let wanted: Map<Position, Key> = table.rows[row].tests.iter().copied().collect();
        let may_overlap = |tests: &&Tests| {
            tests.iter().all(|(at, key)| {
                wanted.get(at).is_none_or(|it| it.implies(*key) || key.implies(*it))
            })
        };
        let better = order[..rank].iter().map(|&better| &table.rows[better].tests);
        let rivals: Vec<Tests> = better.filter(may_overlap).cloned().collect();
        search.fuel = search.fuel.saturating_sub(rank);
        match search.escapes(&table.rows[row].tests, &rivals) {
            Some(true) => {}
            Some(false) => unchosen.push(row),
            None => break,
        }
    }
    unchosen.sort_unstable();
    unchosen
}

type Tests = Vec<(Position, Key)>;

#[derive(Clone, Copy, PartialEq)]
enum Numbers {
    Natural,
    All,
}

/// One value that stands for all that the rows treat alike.
#[derive(Clone, Copy)]
enum Sample {
    Key(Key),
    Negative,
}

impl Sample {
    fn matches(self, key: Key) -> bool {
        matches!(self, Sample::Key(own) if own.implies(key))
    }
}

struct Search<'a> {
    types: &'a Types,
    numbers: Numbers,
    /// The choices on the way to the value that escapes.
    samples: Map<Position, Sample>,
    fuel: usize,
}

impl<'a> Search<'a> {
    fn new(types: &'a Types, numbers: Numbers) -> Self {
        Search { types, numbers, samples: Map::default(), fuel: FUEL }
    }

    /// Whether some value passes `wanted` and matches no row, or `None` when the fuel runs out.
    fn escapes(&mut self, wanted: &[(Position, Key)], rows: &[Tests]) -> Option<bool> {
        self.fuel = self.fuel.checked_sub(1)?;
        let Some(shortest) = rows.iter().min_by_key(|tests| tests.len()) else { return Some(true) };
        let Some(&(position, key)) = shortest.first().map(|first| wanted.first().unwrap_or(first))
        else {
            return Some(false);
        };
        let here =
            |tests: &Tests| tests.iter().find(|(at, _)| *at == position).map(|(_, key)| *key);
        let keys: Vec<Option<Key>> = rows.iter().map(here).collect();
        let mut samples = self.samples(key, keys.iter().flatten().copied().chain([key]).collect());
        samples.retain(|sample| wanted.is_empty() || sample.matches(key));
        for sample in samples {
            let alive =
                rows.iter().zip(&keys).filter(|(_, key)| key.is_none_or(|key| sample.matches(key)));
            let without =
                |tests: &Tests| tests.iter().copied().filter(|(at, _)| *at != position).collect();
            let rest: Vec<Tests> = alive.map(|(tests, _)| without(tests)).collect();
            self.fuel =
                self.fuel.checked_sub(rows.len() + rest.iter().map(Vec::len).sum::<usize>())?;
            if self.escapes(wanted.get(1..).unwrap_or(&[]), &rest)? {
                self.samples.insert(position, sample);
                return Some(true);
            }
        }
        Some(false)
    }

    /// Those that no key names come first, since they are the likeliest to escape.
    fn samples(&self, kind: Key, keys: Set<Key>) -> Vec<Sample> {
        let other = match kind {
            Key::Constructor(ConstructorId { owner, .. }) => {
                (0..self.types[owner].constructors().len())
                    .map(|index| Key::Constructor(ConstructorId { owner, index }))
                    .find(|key| !keys.contains(key))
            }
            Key::Char(_) => ('a'..=char::MAX).map(Key::Char).find(|key| !keys.contains(key)),
            Key::Equal(_) | Key::Above(_) => return self.numbers(&keys),
        };
        other.into_iter().chain(keys).map(Sample::Key).collect()
    }

    fn numbers(&self, keys: &Set<Key>) -> Vec<Sample> {
        let bounds = keys.iter().filter_map(|key| match key {
            Key::Equal(bound) | Key::Above(std::cmp::Reverse(bound)) => Some(bound.get()),
            Key::Constructor(_) | Key::Char(_) => None,
        });
        let around = |bound: f64| match self.numbers {
            Numbers::Natural => [bound.floor(), bound.floor() + 1.0],
            Numbers::All => [bound, bound.next_up()],
        };
        let mut points: Vec<Key> = bounds.flat_map(around).chain([0.0]).map(Key::equal).collect();
        points.sort_unstable();
        points.dedup();
        let negative = (self.numbers == Numbers::All).then_some(Sample::Negative);
        negative.into_iter().chain(points.into_iter().map(Sample::Key)).collect()
    }
}

/// Writes the samples of a search as patterns.
struct Witness<'a> {
    table: &'a Table,
    scope: Scope<'a>,
    samples: &'a Map<Position, Sample>,
}

impl Witness<'_> {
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
            Some((_, Some(Sample::Key(Key::Equal(number))))) => {
                (number_to_text(number.get()), Level::Atom)
            }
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
