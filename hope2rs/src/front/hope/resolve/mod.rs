//! Decides what each name means, and which expressions are patterns.
//!
//! Leaves no sections, and no difference between `let` and `where`. After an error it goes on with
//! a placeholder, so that the rest of the statement is checked too. It also reports what it has
//! found for each name, which is how an editor knows.

mod equivalents;
mod expr;
mod fields;
mod mention;
mod pattern;
mod scope;
mod types;
mod unknown;

pub(crate) use expr::{Context, clause};
pub(crate) use fields::{no_such_field, quoted};
pub(crate) use mention::{Mention, Resolution};
pub(crate) use scope::{Rules, Scope};
pub(crate) use types::TypeResolver;
pub(crate) use unknown::{Kind, unknown};
