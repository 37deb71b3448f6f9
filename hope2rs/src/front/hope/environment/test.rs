//! Tests that have been checked.

use std::rc::Rc;

use hope_rt::internal::Form;

use super::{Checked, Value};
use crate::base::{Fixity, Name};
use crate::core::Type;

/// A `#[test]` of the program itself. Those of the modules that it uses are checked, but not kept.
pub(crate) struct Test {
    /// The comment above it or else its text, on one line.
    pub name: String,
    pub checked: Checked,
    /// The type of each curried argument. There is none unless it is a property.
    pub arguments: Vec<Type>,
    /// How to make the tuple of the arguments, and then each type inside that.
    pub recipes: Vec<Recipe>,
    pub fixities: Rc<[(Name, Fixity)]>,
}

/// How the values of one type are made for a property.
pub(crate) struct Recipe {
    pub ty: Type,
    pub form: Form,
    /// What stands for each constructor of the form.
    pub makers: Vec<Maker>,
}

/// A constructor, or a function by which the library lets an abstract type be made.
pub(crate) struct Maker {
    pub value: Value,
    /// Its type arguments.
    pub types: Vec<Type>,
    /// The recipe of each field of a constructor, or of each component of a function's argument.
    pub parts: Vec<usize>,
}
