//! Exhaustiveness and redundancy: arguments that no row matches, and rows that are never chosen.
//!
//! Both come down to Maranget's *usefulness* ("Warnings for pattern matching", 2007): is there a
//! value that passes these tests and matches none of those rows? The search splits on one position
//! at a time, and tries one sample of each kind of value that the rows can tell apart there. Given
//! `f []` and `f [_]` it tries `nil`, then `_ :: nil`, and then finds `f (_ :: _ :: _)`.

use super::trie::RowTrie;
use super::witness::Witness;
use super::{Key, Position, Table};
use crate::base::{Map, Set};
use crate::core::{ConstructorId, Types};
use crate::front::hope::resolve::Scope;

/// Usefulness is NP-hard, so after this many steps the search gives up.
const FUEL: usize = 50_000_000;

/// The search has run out of `FUEL`.
pub(crate) struct GaveUp;

/// A left side that no row matches, where `0` and `succ` count as all the numbers.
pub(crate) fn missing_case(
    table: &Table,
    scope: Scope,
    function: &str,
) -> Result<Option<String>, GaveUp> {
    let mut search = Search::new(&scope.env.types, Numbers::Natural);
    let rows: Vec<Tests> = table.rows.iter().map(|row| row.tests.clone()).collect();
    let witness = |samples| Witness { table, scope, samples }.left_side(function);
    Ok(search.is_useful(&[], &rows).ok_or(GaveUp)?.then(|| witness(&search.samples)))
}

/// Left sides that complete a table, and take no argument from any of its rows. Numbers and
/// characters cannot be listed, so for those the last is one that matches anything.
#[cfg(feature = "session")]
pub(crate) fn missing_cases(table: &Table, scope: Scope, function: &str) -> Vec<String> {
    /// More than anyone would fill in.
    const MOST_CASES: usize = 64;
    let mut search = Search::new(&scope.env.types, Numbers::Natural);
    let mut rows: Vec<Tests> = table.rows.iter().map(|row| row.tests.clone()).collect();
    let mut cases = Vec::new();
    while search.is_useful(&[], &rows) == Some(true) {
        let mut samples = std::mem::take(&mut search.samples);
        // The samples are recorded from the innermost outwards.
        let tests = samples.iter().rev().map(|(&at, sample)| match sample {
            Sample::Key(key @ Key::Constructor(_)) => Some((at, *key)),
            _ => None,
        });
        let tests = tests.collect::<Option<Tests>>().filter(|_| cases.len() < MOST_CASES);
        samples.retain(|_, _| tests.is_some());
        cases.push(Witness { table, scope, samples: &samples }.left_side(function));
        rows.push(tests.unwrap_or_default());
    }
    cases
}

/// The rows for which a better one always matches.
pub(crate) fn never_chosen(table: &Table, types: &Types) -> Result<Vec<usize>, GaveUp> {
    let mut search = Search::new(types, Numbers::All);
    let (mut better, mut unchosen) = (RowTrie::default(), Vec::new());
    for row in table.best_first() {
        let tests = &table.rows[row].tests;
        let (overlaps, steps) = better.overlapping(&tests.iter().copied().collect());
        let overlaps: Vec<Tests> =
            overlaps.iter().map(|&other| table.rows[other].tests.clone()).collect();
        search.fuel = search.fuel.saturating_sub(steps);
        match search.is_useful(tests, &overlaps) {
            Some(true) => {
                // A row that this one covers adds nothing to later searches, so it is dropped.
                overlaps
                    .iter()
                    .filter(|other| covers(tests, other))
                    .for_each(|other| better.remove(other));
                better.insert(tests, row);
            }
            Some(false) => unchosen.push(row),
            None => return Err(GaveUp),
        }
    }
    unchosen.sort();
    Ok(unchosen)
}

pub(super) type Tests = Vec<(Position, Key)>;

/// Whether a value that passes the `narrow` tests is sure to pass the `wide` ones.
pub(super) fn covers(wide: &Tests, narrow: &Tests) -> bool {
    // All rows test positions in the same order.
    let mut narrow = narrow.iter();
    wide.iter().all(|(at, key)| narrow.any(|(place, own)| place == at && own.implies(*key)))
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Numbers {
    Natural,
    All,
}

/// One value that stands for all that the rows treat alike.
#[derive(Clone, Copy)]
pub(super) enum Sample {
    Key(Key),
    Negative,
}

impl Sample {
    fn matches(self, key: Key) -> bool {
        matches!(self, Sample::Key(own) if own.implies(key))
    }
}

/// Some rows, by what each asks of one position.
#[derive(Default)]
struct Split {
    exact: Map<Key, Vec<usize>>,
    ranges: Vec<(Key, usize)>,
    wildcards: Vec<usize>,
    /// The widest range that is some row's only test. Every value in it matches that row.
    covered: Option<Key>,
}

impl Split {
    fn of(rows: &[Tests], position: Position) -> Split {
        let mut split = Split::default();
        for (row, tests) in rows.iter().enumerate() {
            match tests.iter().find(|(at, _)| *at == position) {
                Some(&(_, range @ Key::Above(_))) => {
                    split.ranges.push((range, row));
                    split.covered = split.covered.max((tests.len() == 1).then_some(range));
                }
                Some(&(_, key)) => split.exact.entry(key).or_default().push(row),
                None => split.wildcards.push(row),
            }
        }
        split
    }

    fn keys(&self) -> impl Iterator<Item = Key> {
        self.exact.keys().copied().chain(self.ranges.iter().map(|(range, _)| *range))
    }

    /// The rows that a sample may yet match, in order.
    fn specialise(&self, sample: Sample) -> Vec<usize> {
        let mut specialise = self.wildcards.clone();
        if let Sample::Key(key) = sample {
            specialise.extend(self.exact.get(&key).into_iter().flatten());
        }
        specialise.extend(
            self.ranges.iter().filter(|(range, _)| sample.matches(*range)).map(|(_, row)| row),
        );
        specialise.sort();
        specialise
    }
}

pub(super) struct Search<'a> {
    types: &'a Types,
    numbers: Numbers,
    /// The value that matches no row, as the sample chosen at each position.
    samples: Map<Position, Sample>,
    fuel: usize,
}

impl<'a> Search<'a> {
    pub fn new(types: &'a Types, numbers: Numbers) -> Self {
        Search { types, numbers, samples: Map::default(), fuel: FUEL }
    }

    /// A value that passes `wanted` and matches no row, if the fuel lasts until one is found.
    pub fn example(&mut self, wanted: &Tests, rows: &[Tests]) -> Option<Map<Position, Sample>> {
        self.is_useful(wanted, rows)?.then_some(())?;
        let mut samples = std::mem::take(&mut self.samples);
        // The search stops as soon as no row is left.
        for &(at, key) in wanted {
            let own =
                self.samples(key, Set::from_iter([key])).into_iter().find(|own| own.matches(key));
            samples.entry(at).or_insert(own?);
        }
        Some(samples)
    }

    /// Whether some value passes `wanted` and matches no row, or `None` when the fuel runs out.
    fn is_useful(&mut self, wanted: &[(Position, Key)], rows: &[Tests]) -> Option<bool> {
        self.fuel = self.fuel.checked_sub(1)?;
        let Some(shortest) = rows.iter().min_by_key(|tests| tests.len()) else { return Some(true) };
        let Some(&(position, key)) = shortest.first().map(|first| wanted.first().unwrap_or(first))
        else {
            return Some(false);
        };
        let split = Split::of(rows, position);
        let mut samples = self.samples(key, split.keys().chain([key]).collect());
        samples.retain(|sample| wanted.is_empty() || sample.matches(key));
        samples.retain(|sample| !split.covered.is_some_and(|range| sample.matches(range)));
        self.fuel = self.fuel.checked_sub(rows.len())?;
        for sample in samples {
            let without =
                |tests: &Tests| tests.iter().copied().filter(|(at, _)| *at != position).collect();
            let rest: Vec<Tests> =
                split.specialise(sample).into_iter().map(|row| without(&rows[row])).collect();
            let cost = split.ranges.len() + rest.iter().map(|tests| 1 + tests.len()).sum::<usize>();
            self.fuel = self.fuel.checked_sub(cost)?;
            if self.is_useful(wanted.get(1..).unwrap_or(&[]), &rest)? {
                self.samples.insert(position, sample);
                return Some(true);
            }
        }
        Some(false)
    }

    /// A value that no row names comes first, since it is the likeliest to match none.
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
            Key::Equal(bound) | Key::Above(std::cmp::Reverse(bound)) => Some(*bound),
            Key::Constructor(_) | Key::Char(_) => None,
        });
        let around = bounds.flat_map(|bound| bound.samples(self.numbers == Numbers::Natural));
        let mut points: Vec<Key> = around.map(Key::Equal).collect();
        points.sort();
        points.dedup();
        let negative = (self.numbers == Numbers::All).then_some(Sample::Negative);
        negative.into_iter().chain(points.into_iter().map(Sample::Key)).collect()
    }
}
