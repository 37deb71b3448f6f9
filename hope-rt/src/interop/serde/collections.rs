//! The library's `set` and `dict`. Each is stored as it is represented. What is read may have been
//! written by anyone, so it is put in order.

use super::{Deserializer, Reader, Serial, Serializer, Variants, Writer, Written};
use crate::compare::Order;
use crate::interop::dict::{Dict, ascending};
use crate::show::Shape;
use crate::{Lazy, List, Value};

/// The representation of the set of these elements: an ascending list with no repeats.
pub fn set_of<A: Value>(elements: List<A>) -> List<A> {
    let entries = elements.into_iter().map(|element| (Lazy::ready(element), ()));
    ascending(entries.collect()).into_iter().map(|(element, ())| element).collect()
}

impl<K: Serial, V: Serial> Serial for Dict<K, V> {
    fn write<S: Serializer>(&self, to: S, depth: usize) -> Written<S> {
        Tree(self.clone()).write(to, depth)
    }

    fn read<'de, D: Deserializer<'de>>(from: D, depth: usize) -> Result<Self, D::Error> {
        Tree::read(from, depth).map(Tree::into_dict)
    }
}

/// A dict's tree as it is stored, which may have any keys, sizes and shape.
#[derive(Clone)]
struct Tree<K: Value, V: Value>(Dict<K, V>);

impl<K: Value, V: Value> Tree<K, V> {
    /// A tree that is sound keeps its shape, and so is written again just as it was read.
    fn into_dict(self) -> Dict<K, V> {
        let (mut entries, mut is_sound) = (Vec::new(), true);
        let (mut above, mut next) = (Vec::new(), &self.0);
        loop {
            while let Dict::Branch(size, lesser, key, value, greater) = next {
                let (left, right) = (weight(lesser.force()), weight(greater.force()));
                // The library's `balance` has the same ratio.
                let is_balanced = left <= 3.0 * right && right <= 3.0 * left;
                is_sound &= is_balanced && size.get() + 1.0 == left + right;
                above.push((key, value, greater));
                next = lesser.force();
            }
            let Some((key, value, greater)) = above.pop() else { break };
            is_sound &= entries.last().is_none_or(|(previous, _)| previous < key);
            entries.push((key.clone(), value.clone()));
            next = greater.force();
        }
        if is_sound { self.0 } else { Dict::of(entries) }
    }
}

fn weight<K: Value, V: Value>(dict: &Dict<K, V>) -> f64 {
    if let Dict::Branch(size, ..) = dict { size.get() + 1.0 } else { 1.0 }
}

/// A tree is a value only so that a `Lazy` can hold one.
impl<K: Value, V: Value> Value for Tree<K, V> {
    fn compare(&self, other: &Self) -> Order {
        self.0.compare(&other.0)
    }

    fn shape(self) -> Shape {
        self.0.shape()
    }
}

converts_to_itself!([K: Value, V: Value] Tree<K, V>);

impl<K: Serial, V: Serial> Variants for Tree<K, V> {
    const NAME: &'static str = "DictInside";
    const VARIANTS: &'static [&'static str] = &["Tip", "Branch"];
    const WIDTHS: &'static [usize] = &[0, 5];

    fn index(&self) -> usize {
        usize::from(matches!(self.0, Dict::Branch(..)))
    }

    fn write_fields<W: Writer>(&self, to: &mut W) -> Result<(), W::Error> {
        if let Dict::Branch(size, lesser, key, value, greater) = &self.0 {
            to.field(size)?;
            to.field(&Lazy::ready(Tree(lesser.get())))?;
            to.field(key)?;
            to.field(value)?;
            to.field(&Lazy::ready(Tree(greater.get())))?;
        }
        to.end()
    }

    fn read_fields<R: Reader>(index: usize, from: &mut R) -> Result<Self, R::Error> {
        let side = |from: &mut R| from.field::<Self>().map(|tree| tree.into_value().0.into());
        let dict = match index {
            0 => Dict::Tip,
            _ => {
                Dict::Branch(from.field()?, side(from)?, from.field()?, from.field()?, side(from)?)
            }
        };
        from.end(Tree(dict))
    }
}
