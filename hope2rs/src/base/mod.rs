//! What every other layer stands on: texts, messages, names and options. It knows no language.

pub(crate) mod diagnostic;
mod dialect;
pub(crate) mod limits;
pub(crate) mod linking;
mod names;
mod options;
pub(crate) mod source;

pub use dialect::Dialect;
pub(crate) use limits::on_large_stack;
pub(crate) use names::{Fixity, Map, Name, Set};
pub(crate) use options::{Level, Options, Purpose, Warnings};
