//! Names, and the tables that hold them. A table keeps the order of its entries, so that the same
//! input always gives the same output.

/// A name as the source spells it.
pub(crate) type Name = std::rc::Rc<str>;

pub(crate) type Map<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
pub(crate) type Set<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;

/// How an infix operator binds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Fixity {
    /// From 1, the weakest, to 9.
    pub level: u8,
    pub groups_right: bool,
}
