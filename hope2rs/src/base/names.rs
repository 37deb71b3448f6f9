//! Names, and how they bind as operators.

pub(crate) use hope_rt::internal::Fixity;

/// A name as the source spells it.
pub(crate) type Name = std::rc::Rc<str>;
