//! Best-fit pattern matching, apart from any code that it leads to.
//!
//! The equations of a function, or the branches of a lambda, become a `Table` of tests. From that
//! come the decision `Tree`, which fixes what a call evaluates, and the answers about coverage.

mod coverage;
mod magnitude;
mod misspelt;
mod overtaken;
mod table;
mod tree;
mod trie;
mod witness;

#[cfg(feature = "session")]
pub(crate) use coverage::missing_cases;
pub(crate) use coverage::{GaveUp, missing_case, never_chosen};
pub(crate) use magnitude::Magnitude;
pub(crate) use misspelt::misspelt_constructors;
pub(crate) use overtaken::{Overtaking, overtakings};
pub(crate) use table::{Key, Position, Step, Table};
pub(crate) use tree::{Node, NodeRef, Tree};
