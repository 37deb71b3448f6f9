//! What the printer sees of a value.

use std::any::Any;
use std::borrow::Cow;

use super::{Fixity, Level};
use crate::{Iter, Lazy, List};

/// A value that can be printed.
pub trait Inspect: Any {
    /// Evaluates the outermost layer. After a Hope error it does not return.
    fn shape(self: Box<Self>) -> Shape;
}

/// A value of any type, perhaps not yet evaluated.
pub type Part = Box<dyn Inspect>;

/// The characters of a compiled program's string, with no shape made for each; or else the value.
pub(crate) fn as_text(value: Part) -> Result<Iter<char>, Part> {
    if !<dyn Any>::is::<Lazy<List<char>>>(&*value) {
        return Err(value);
    }
    let text = <Box<dyn Any>>::downcast::<Lazy<List<char>>>(value).expect("it has that type");
    Ok(text.into_value().into_iter())
}

/// The outermost layer of a value.
pub enum Shape {
    /// A number.
    Num(f64),
    /// An integer.
    Int(i64),
    /// A character.
    Char(char),
    /// The empty list.
    Nil,
    /// The head and tail of a list.
    Cons(Part, Part),
    /// The halves of a pair.
    Pair(Part, Part),
    /// A constructor or a named function.
    Named {
        /// The name, as the source spells it.
        name: Cow<'static, str>,
        /// At its definition.
        fixity: Option<Fixity>,
        /// Its curried arguments so far.
        arguments: Vec<Part>,
        /// The name of each argument, if they are named fields.
        labels: Vec<Cow<'static, str>>,
    },
    /// A set of the 1980 dialect, as the ascending list of its elements.
    Set(Part),
    /// The source of a lambda, or of a part of one, with its level.
    Source(Level, Vec<Piece>),
    /// In such source, a function and its argument. An operator on a pair is infix.
    Applied(Part, Part),
    /// A function, and what it prints as.
    Labelled(Part),
    /// A function of which nothing is known.
    Function,
}

/// A piece of a lambda's source.
pub enum Piece {
    /// Text that is printed as it stands.
    Text(Cow<'static, str>),
    /// A captured value, in a place that asks for this level.
    Value(Part, Level),
}

impl Inspect for Shape {
    fn shape(self: Box<Self>) -> Shape {
        *self
    }
}

impl Shape {
    /// A constructor without arguments.
    pub fn constant(name: impl Into<Cow<'static, str>>) -> Shape {
        Shape::data(name, &[], [])
    }

    /// A constructor whose curried arguments hold `widths` of the fields each, as tuples.
    pub fn data(
        name: impl Into<Cow<'static, str>>,
        widths: &[usize],
        fields: impl Into<Vec<Part>>,
    ) -> Shape {
        let arguments = tuples(widths, fields.into());
        Shape::Named { name: name.into(), fixity: None, arguments, labels: Vec::new() }
    }

    /// A constructor with named fields.
    pub fn record<Text: Into<Cow<'static, str>>>(
        name: Text,
        fields: impl IntoIterator<Item = (Text, Part)>,
    ) -> Shape {
        let (labels, arguments) =
            fields.into_iter().map(|(label, part)| (label.into(), part)).unzip();
        Shape::Named { name: name.into(), fixity: None, arguments, labels }
    }

    /// This shape, with a name that was an operator at its definition.
    pub fn infix(mut self, declared: Fixity) -> Shape {
        if let Shape::Named { fixity, .. } = &mut self {
            *fixity = Some(declared);
        }
        self
    }
}

fn tuples(widths: &[usize], mut fields: Vec<Part>) -> Vec<Part> {
    if widths.len() == fields.len() {
        return fields;
    }
    let pair = |right: Part, left: Part| -> Part { Box::new(Shape::Pair(left, right)) };
    widths.iter().filter_map(|&width| fields.drain(..width).rev().reduce(pair)).collect()
}
