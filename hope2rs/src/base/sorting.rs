//! A stable sort that rustc compiles once. The standard one is compiled afresh for each closure,
//! some 3,000 lines of LLVM's IR each time, in the build of every crate that uses `hope!`.

use std::cmp::Ordering;
use std::hash::Hash;

use super::Set;

pub(crate) fn sort<T: Ord>(items: &mut [T]) {
    let order = sorted_positions(items.len(), &|a, b| items[a].cmp(&items[b]));
    permute(order, &mut |a, b| items.swap(a, b));
}

pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let order = sorted_positions(items.len(), &|a, b| key(&items[a]).cmp(&key(&items[b])));
    permute(order, &mut |a, b| items.swap(a, b));
}

pub(crate) fn sort_set<T: Ord + Hash>(set: &mut Set<T>) {
    let mut items: Vec<T> = set.drain(..).collect();
    sort(&mut items);
    set.extend(items);
}

fn sorted_positions(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..len).collect();
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

/// Brings the item at `sources[i]` to `i`, one cycle after another.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut at = start;
        loop {
            let source = std::mem::replace(&mut sources[at], at);
            if source == start {
                break;
            }
            swap(at, source);
            at = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::base::random::Random;

    #[test]
    fn sorts_as_the_standard_sort_does() {
        let mut random = Random(1);
        for len in 0..100 {
            let mut ours: Vec<usize> = (0..len).map(|_| random.below(256)).collect();
            let mut model = ours.clone();
            super::sort_by_key(&mut ours, |item| item % 5);
            model.sort_by_key(|item| item % 5);
            assert_eq!(ours, model);
            super::sort(&mut ours);
            model.sort();
            assert_eq!(ours, model);
        }
    }
}
