//! Finds the equations that win by counting alone.
//!
//! Of `f(0, _)` and a later `f(_, x :: y :: _)`, neither is a special case of the other, so a reader
//! expects the first to win where both match. The second does, since it has more constructors.

use super::coverage::{Numbers, Search, Tests, covers};
use super::witness::Witness;
use super::{Key, Position, Table};
use crate::base::Map;
use crate::front::hope::resolve::Scope;

/// A table of more rows than this is data, and the search compares each row with every other.
const MOST_ROWS: usize = 200;

/// A row that wins over an earlier one that is no less specific.
pub(crate) struct Overtaking {
    pub earlier: usize,
    pub later: usize,
    /// A left side for which that happens.
    pub call: String,
}

/// Each row that overtakes another, with the first such one for which `matters(earlier, later)`.
pub(crate) fn overtakings(
    table: &Table,
    scope: Scope,
    function: &str,
    matters: impl Fn(usize, usize) -> bool,
) -> Vec<Overtaking> {
    let (rows, mut search) = (&table.rows, Search::new(&scope.env.types, Numbers::Natural));
    let (order, mut found) = (table.best_first(), Vec::new());
    for (rank, &later) in order.iter().enumerate().filter(|_| rows.len() <= MOST_ROWS) {
        let overtaking = |earlier: usize| {
            let (first, second) = (&rows[earlier], &rows[later]);
            let is_by_count = first.weight < second.weight && !covers(&first.tests, &second.tests);
            let shared = (is_by_count && matters(earlier, later))
                .then(|| intersection(&second.tests, &first.tests))??;
            let better: Vec<Tests> =
                order[..rank].iter().map(|&row| rows[row].tests.clone()).collect();
            let samples = search.example(&shared, &better)?;
            let call = Witness { table, scope, samples: &samples }.left_side(function);
            Some(Overtaking { earlier, later, call })
        };
        found.extend((0..later).find_map(overtaking));
    }
    found.sort_by_key(|overtaking| overtaking.later);
    found
}

/// The tests that a value must pass to pass both sets, if any value can.
fn intersection(one: &Tests, other: &Tests) -> Option<Tests> {
    let mut both: Map<Position, Key> = one.iter().copied().collect();
    for &(at, key) in other {
        let narrowest = both.entry(at).or_insert(key);
        if key.implies(*narrowest) {
            *narrowest = key;
        } else if !narrowest.implies(key) {
            return None;
        }
    }
    Some(both.into_iter().collect())
}
