//! The types in a clause that has been checked.

use super::{NodeId, Term, Value};
use crate::base::source::Span;
use crate::base::{Map, Name, Set};
use crate::core::Type;

/// What inference has found out about a clause.
pub(crate) struct Typing {
    pub types: Vec<Type>,
    /// The meaning of each name, and its type arguments.
    pub uses: Map<NodeId, (Value, Vec<Type>)>,
    /// The types of the clause's Rust variables.
    pub rust_variables: Vec<Type>,
    /// The names of the `Type::Param`s.
    pub params: Vec<Name>,
    /// The patterns that test an `int`, or a `number` that may be one.
    pub int_patterns: Set<NodeId>,
    /// The whole numerals that may be `num`s, and that no `num` equals.
    pub rounded: Vec<(Span, f64)>,
}

impl Typing {
    pub fn of(&self, term: &Term) -> &Type {
        &self.types[term.id.0]
    }

    pub fn meaning(&self, id: NodeId) -> (Value, &[Type]) {
        let (value, types) = &self.uses[&id];
        (*value, types)
    }
}
