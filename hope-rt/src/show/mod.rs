//! The rules of printing, for compiled programs and the interactive session alike.
//!
//! The printer knows no representation of values. It asks a value for its outermost [`Shape`], and
//! keeps the parts still to print on a list of its own, so depth costs no stack.

mod function;
mod level;
mod printer;
mod shape;
#[cfg(test)]
mod tests;

pub use self::function::{applied, applied_to, named, source};
pub use self::level::{Fixity, Level};
pub use self::printer::{Printer, Style, TooLong, push_escaped, show, show_in_pieces};
pub(crate) use self::shape::as_text;
pub use self::shape::{Inspect, Part, Piece, Shape};
