//! Maps and sets. They keep the order of their entries, so that the same input always gives the same
//! output.

use std::fmt;
use std::hash::Hash;
use std::iter::Zip;
use std::ops::{Index, IndexMut};

use indexmap::{Equivalent, set};

pub(crate) type Set<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;

/// An `IndexMap` whose values lie beside its keys. rustc then compiles a hash table for each type of
/// key, not for each pair of types. Every user of `hope!` builds this crate, and waits for that.
#[derive(Clone)]
pub(crate) struct Map<K, V> {
    keys: Set<K>,
    /// In the order of the keys.
    values: Vec<V>,
}

impl<K, V> Map<K, V> {
    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn iter(&self) -> Zip<set::Iter<'_, K>, std::slice::Iter<'_, V>> {
        self.keys.iter().zip(&self.values)
    }

    pub fn iter_mut(&mut self) -> Zip<set::Iter<'_, K>, std::slice::IterMut<'_, V>> {
        self.keys.iter().zip(&mut self.values)
    }

    pub fn keys(&self) -> set::Iter<'_, K> {
        self.keys.iter()
    }

    pub fn values(&self) -> std::slice::Iter<'_, V> {
        self.values.iter()
    }

    pub fn values_mut(&mut self) -> std::slice::IterMut<'_, V> {
        self.values.iter_mut()
    }

    pub fn into_values(self) -> std::vec::IntoIter<V> {
        self.values.into_iter()
    }

    pub fn value_at(&self, position: usize) -> &V {
        &self.values[position]
    }

    /// Removes the newest entry.
    pub fn pop(&mut self) -> Option<(K, V)> {
        self.keys.pop().zip(self.values.pop())
    }

    /// Takes the entries from `position` on.
    pub fn split_off(&mut self, position: usize) -> Self {
        Map { keys: self.keys.split_off(position), values: self.values.split_off(position) }
    }

    /// Keeps the `len` oldest entries.
    pub fn truncate(&mut self, len: usize) {
        self.keys.truncate(len);
        self.values.truncate(len);
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    pub fn contains_key<Q: Hash + Equivalent<K> + ?Sized>(&self, key: &Q) -> bool {
        self.keys.get_index_of(key).is_some()
    }

    pub fn get_index_of<Q: Hash + Equivalent<K> + ?Sized>(&self, key: &Q) -> Option<usize> {
        self.keys.get_index_of(key)
    }

    pub fn get_full<Q: Hash + Equivalent<K> + ?Sized>(&self, key: &Q) -> Option<(usize, &K, &V)> {
        let at = self.keys.get_index_of(key)?;
        Some((at, &self.keys[at], &self.values[at]))
    }

    pub fn get<Q: Hash + Equivalent<K> + ?Sized>(&self, key: &Q) -> Option<&V> {
        Some(&self.values[self.keys.get_index_of(key)?])
    }

    pub fn get_mut<Q: Hash + Equivalent<K> + ?Sized>(&mut self, key: &Q) -> Option<&mut V> {
        Some(&mut self.values[self.keys.get_index_of(key)?])
    }

    /// A key that is there already keeps its place, and gives back its old value.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let (at, is_new) = self.keys.insert_full(key);
        if is_new {
            self.values.push(value);
            return None;
        }
        Some(std::mem::replace(&mut self.values[at], value))
    }

    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry { map: self, key }
    }

    /// The newest entry takes the place of the one that is removed.
    pub fn swap_remove<Q: Hash + Equivalent<K> + ?Sized>(&mut self, key: &Q) -> Option<V> {
        let (at, _) = self.keys.swap_remove_full(key)?;
        Some(self.values.swap_remove(at))
    }

    /// The other entries keep their order.
    pub fn shift_remove<Q: Hash + Equivalent<K> + ?Sized>(&mut self, key: &Q) -> Option<V> {
        let (at, _) = self.keys.shift_remove_full(key)?;
        Some(self.values.remove(at))
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&K, &mut V) -> bool) {
        let (values, mut seen, mut kept) = (&mut self.values, 0, 0);
        retain(&mut self.keys, &mut |key| {
            let stays = keep(key, &mut values[seen]);
            if stays {
                values.swap(kept, seen);
                kept += 1;
            }
            seen += 1;
            stays
        });
        values.truncate(kept);
    }
}

fn retain<K>(keys: &mut Set<K>, keep: &mut dyn FnMut(&K) -> bool) {
    keys.retain(keep);
}

/// The place of a key, which may be empty.
pub(crate) struct Entry<'m, K, V> {
    map: &'m mut Map<K, V>,
    key: K,
}

impl<'m, K: Hash + Eq, V> Entry<'m, K, V> {
    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'m mut V {
        let (at, is_new) = self.map.keys.insert_full(self.key);
        if is_new {
            self.map.values.push(make());
        }
        &mut self.map.values[at]
    }

    pub fn or_insert(self, value: V) -> &'m mut V {
        self.or_insert_with(|| value)
    }

    pub fn or_default(self) -> &'m mut V
    where
        V: Default,
    {
        self.or_insert_with(V::default)
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Map { keys: Set::default(), values: Vec::new() }
    }
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for Map<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

impl<K: Hash + Eq, V, Q: Hash + Equivalent<K> + ?Sized> Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K: Hash + Eq, V, Q: Hash + Equivalent<K> + ?Sized> IndexMut<&Q> for Map<K, V> {
    fn index_mut(&mut self, key: &Q) -> &mut V {
        self.get_mut(key).expect("the key is in the map")
    }
}

impl<K: Hash + Eq, V> Extend<(K, V)> for Map<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Map::default();
        map.extend(entries);
        map
    }
}

impl<K, V> IntoIterator for Map<K, V> {
    type Item = (K, V);
    type IntoIter = Zip<set::IntoIter<K>, std::vec::IntoIter<V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.keys.into_iter().zip(self.values)
    }
}

impl<'m, K, V> IntoIterator for &'m Map<K, V> {
    type Item = (&'m K, &'m V);
    type IntoIter = Zip<set::Iter<'m, K>, std::slice::Iter<'m, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

#[cfg(test)]
mod tests {
    use super::Map;
    use crate::base::random::Random;

    #[test]
    fn a_map_behaves_as_an_index_map() {
        let (mut ours, mut model) = (Map::default(), indexmap::IndexMap::new());
        let mut random = Random(1);
        for value in 0..5000 {
            let key = random.below(40);
            let half = model.len() / 2;
            match random.below(32) {
                0 => assert_eq!(ours.pop(), model.pop()),
                1 => assert_eq!(ours.swap_remove(&key), model.swap_remove(&key)),
                2 => assert_eq!(ours.shift_remove(&key), model.shift_remove(&key)),
                3 => assert!(ours.split_off(half).into_iter().eq(model.split_off(half))),
                4 => {
                    ours.truncate(half);
                    model.truncate(half);
                }
                5 => {
                    ours.retain(|key, value| (key + *value) % 3 > 0);
                    model.retain(|key, value| (key + *value) % 3 > 0);
                }
                6..16 => {
                    assert_eq!(ours.entry(key).or_insert(value), model.entry(key).or_insert(value))
                }
                _ => assert_eq!(ours.insert(key, value), model.insert(key, value)),
            }
            assert!(ours.iter().eq(&model));
            assert_eq!(ours.get_full(&key), model.get_full(&key));
        }
    }
}
