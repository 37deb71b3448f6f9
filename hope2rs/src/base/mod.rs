//! What every other layer stands on: source texts and their modules, diagnostics, dialects, names
//! and options.

pub(crate) mod diagnostic;
mod dialect;
pub(crate) mod limits;
pub(crate) mod linking;
pub(crate) mod markdown;
mod names;
mod options;
mod search;
pub(crate) mod source;

pub use dialect::Dialect;
pub(crate) use limits::on_large_stack;
pub(crate) use names::{Fixity, Name};
pub(crate) use options::{Level, Options, Purpose, Warnings};
pub(crate) use search::reachable;

/// A map that keeps the order of its entries, so that the same input always gives the same output.
pub(crate) type Map<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;

/// A set that keeps the order of its elements, as [`Map`] does.
pub(crate) type Set<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
