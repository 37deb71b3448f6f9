//! Writes syntax trees back as text.
//!
//! `display`, and the labels by which lambdas print, have only the tree: they spell it in one
//! standard way, on one line. The formatter, in `source`, also has the author's tokens and comments.

mod definitions;
mod expr;
mod form;
#[cfg(feature = "cli")]
pub(crate) mod source;
mod types;

pub(crate) use definitions::display;
pub(crate) use expr::label;
use hope_rt::internal::Level;

use crate::base::Fixity;

/// The fixity that each name has where the text is printed.
pub(crate) type Fixities<'a> = &'a dyn Fn(&str) -> Option<Fixity>;

/// The level of an infix expression, and those that its operands must reach.
fn levels(fixity: Fixity) -> (Level, Level, Level) {
    let (left, right) = fixity.operands();
    (Level::Operator(fixity.level), left, right)
}

/// A name that stands alone.
fn name(name: &str, fixities: Fixities) -> String {
    if fixities(name).is_some() { format!("({name})") } else { name.to_owned() }
}

/// Whether a symbol that followed this token at once would be a part of it.
fn ends_in_symbol(token: &str) -> bool {
    token.ends_with(|last: char| last.is_ascii_punctuation() && !"_'\")]".contains(last))
}
