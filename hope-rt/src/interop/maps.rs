//! Rust's maps as a `dict`, or as a list of pairs.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

use super::collections::{list_of, try_list_of};
use super::depth::nested;
use super::from_hope::ConvertsTo;
use super::{Counterpart, Dict};
use crate::{Error, FromHope, IntoHope, Lazy, List, Pair, ToHope, Value};

/// Rust and Hope order text alike. Any other keys are sorted once they are Hope's.
fn dict_of<'a, A: Value, B: Value, K: ToHope<A> + 'a, V: ToHope<B> + 'a>(
    entries: impl IntoIterator<Item = (&'a K, &'a V)>,
) -> Result<Lazy<Dict<A, B>>, Error> {
    let mut entries: Vec<(&K, &V)> = entries.into_iter().collect();
    let is_text = entries.iter().all(|&(key, _)| K::text_for_hope(key).is_some());
    if is_text {
        entries.sort_by_key(|&(key, _)| K::text_for_hope(key));
    }
    let convert = |(key, value): (&K, &V)| Ok((key.try_to_hope()?, value.try_to_hope()?));
    let entries: Vec<_> =
        nested(|| entries.into_iter().map(convert).collect::<Result<_, Error>>())?;
    Ok(Lazy::ready(if is_text { Dict::balanced(&entries) } else { Dict::of(entries) }))
}

macro_rules! maps {
    ($($map:ident<K, V $(, $hasher:ident)?> where $($key:ident)+;)*) => {$(
        impl<K: IntoHope, V: IntoHope $(, $hasher)?> IntoHope for $map<K, V $(, $hasher)?> {
            type Hope = List<Pair<K::Hope, V::Hope>>;

            fn into_hope(self) -> Self::Hope {
                list_of(self)
            }
        }

        impl<K: IntoHope + Clone, V: IntoHope + Clone $(, $hasher)?> IntoHope
            for &$map<K, V $(, $hasher)?>
        {
            type Hope = List<Pair<K::Hope, V::Hope>>;

            fn into_hope(self) -> Self::Hope {
                list_of(self.iter().map(|(key, value)| (key.clone(), value.clone())))
            }
        }

        impl<A: Value, B: Value, K: ToHope<A>, V: ToHope<B> $(, $hasher)?> ToHope<List<Pair<A, B>>>
            for $map<K, V $(, $hasher)?>
        {
            fn try_to_hope(&self) -> Result<Lazy<List<Pair<A, B>>>, Error> {
                try_list_of(self)
            }
        }

        impl<A: Value, B: Value, K: ToHope<A>, V: ToHope<B> $(, $hasher)?> ToHope<Dict<A, B>>
            for $map<K, V $(, $hasher)?>
        {
            fn try_to_hope(&self) -> Result<Lazy<Dict<A, B>>, Error> {
                dict_of(self)
            }
        }

        impl<A: Value, B: Value, K: Counterpart<A>, V: Counterpart<B> $(, $hasher)?>
            Counterpart<Dict<A, B>> for $map<K, V $(, $hasher)?>
        {
        }

        /// Of two entries for one key, the later wins.
        impl<A: ConvertsTo<(K, V)>, K: $($key +)+, V $(, $hasher: BuildHasher + Default)?>
            FromHope<List<A>> for $map<K, V $(, $hasher)?>
        {
            fn from_lazy(entries: Lazy<List<A>>) -> Result<Self, Error> {
                Ok(Vec::<(K, V)>::from_lazy(entries)?.into_iter().collect())
            }
        }

        impl<A: ConvertsTo<K>, B: ConvertsTo<V>, K: $($key +)+, V $(, $hasher: BuildHasher + Default)?>
            FromHope<Dict<A, B>> for $map<K, V $(, $hasher)?>
        {
            fn from_lazy(dict: Lazy<Dict<A, B>>) -> Result<Self, Error> {
                let entries = Lazy::ready(dict.into_value().entries());
                Ok(Vec::<(K, V)>::from_lazy(entries)?.into_iter().collect())
            }
        }
    )*};
}

maps! {
    BTreeMap<K, V> where Ord;
    HashMap<K, V, S> where Eq Hash;
}
