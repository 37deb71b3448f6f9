//! The ways in which a function can print.

use std::borrow::Cow;

use super::{Level, Part, Piece, Shape};

/// A named function or constructor, with the arguments that it has so far.
pub fn named(name: impl Into<Cow<'static, str>>, arguments: impl Into<Vec<Part>>) -> Part {
    Box::new(Shape::Named {
        name: name.into(),
        fixity: None,
        arguments: arguments.into(),
        labels: Vec::new(),
    })
}

/// A lambda, or a part of one.
pub fn source(level: Level, pieces: impl Into<Vec<Piece>>) -> Part {
    Box::new(Shape::Source(level, pieces.into()))
}

/// In a lambda, a captured function that is applied to a pair.
pub fn applied(function: Part, left: Part, right: Part) -> Part {
    applied_to(function, Box::new(Shape::Pair(left, right)))
}

/// In a lambda, a function that is applied to a value which may be a pair.
pub fn applied_to(function: Part, argument: Part) -> Part {
    Box::new(Shape::Applied(function, argument))
}

impl Piece {
    /// Text that prints as it stands.
    pub fn text(text: impl Into<Cow<'static, str>>) -> Piece {
        Piece::Text(text.into())
    }
}
