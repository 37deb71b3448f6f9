//! A trie of rows, keyed by their tests (a discrimination tree). It finds the rows that overlap a
//! given one without comparing it with each, which keeps the redundancy check of a long table fast.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{Key, Position};
use crate::base::Map;

#[derive(Default)]
pub(super) struct RowTrie {
    /// The row whose tests end here.
    row: Option<usize>,
    next: BTreeMap<Position, BTreeMap<Key, RowTrie>>,
}

impl RowTrie {
    pub fn insert(&mut self, tests: &[(Position, Key)], row: usize) {
        let end = tests.iter().fold(self, |node, &(at, key)| {
            node.next.entry(at).or_default().entry(key).or_default()
        });
        end.row = Some(row);
    }

    pub fn remove(&mut self, tests: &[(Position, Key)]) {
        let [(at, key), rest @ ..] = tests else { return self.row = None };
        let Some(keys) = self.next.get_mut(at) else { return };
        let Some(child) = keys.get_mut(key) else { return };
        child.remove(rest);
        if child.row.is_none() && child.next.values().all(BTreeMap::is_empty) {
            keys.remove(key);
        }
    }

    /// The rows that some value matches along with the wanted tests, and how many nodes were visited.
    pub fn overlapping(&self, wanted: &Map<Position, Key>) -> (Vec<usize>, usize) {
        let (mut rows, mut steps, mut pending) = (Vec::new(), 0, vec![self]);
        while let Some(node) = pending.pop() {
            steps += 1;
            rows.extend(node.row);
            for (at, keys) in &node.next {
                match wanted.get(at) {
                    None => pending.extend(keys.values()),
                    Some(&key) => {
                        pending.extend(keys.get(&key));
                        pending.extend(other_numbers(keys, key));
                    }
                }
            }
        }
        (rows, steps)
    }
}

/// The children whose keys differ from this one, but share a number with it.
fn other_numbers(keys: &BTreeMap<Key, RowTrie>, key: Key) -> impl Iterator<Item = &RowTrie> {
    let first = match key {
        Key::Equal(number) => Some(Key::Above(Reverse(number))),
        Key::Above(Reverse(bound)) => Some(Key::Equal(bound)),
        Key::Constructor(_) | Key::Char(_) => None,
    };
    let overlaps = move |other: Key| other != key && (other.implies(key) || key.implies(other));
    let candidates = first.into_iter().flat_map(|first| keys.range(first..));
    candidates.filter(move |(other, _)| overlaps(**other)).map(|(_, child)| child)
}
