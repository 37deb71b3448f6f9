//! What every other layer stands on: texts, messages, names and options. It knows no language.

pub(crate) mod diagnostic;
mod dialect;
pub(crate) mod limits;
pub(crate) mod linking;
mod names;
mod options;
#[cfg(test)]
pub(crate) mod random;
mod sorting;
pub(crate) mod source;
mod tables;

pub use dialect::Dialect;
pub(crate) use limits::on_large_stack;
pub(crate) use names::{Fixity, Name};
pub(crate) use options::{Level, Options, Purpose, Warnings};
pub(crate) use sorting::{sort, sort_by_key, sort_set};
pub(crate) use tables::{Map, Set};
