//! Names, and how they bind as operators.

/// A name as the source spells it.
pub(crate) type Name = std::rc::Rc<str>;

/// How an infix operator binds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Fixity {
    /// From 1, the weakest, to 9.
    pub level: u8,
    pub groups_right: bool,
}
