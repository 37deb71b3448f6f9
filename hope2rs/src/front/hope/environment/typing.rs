//! The types in a clause that has been checked.

use super::{NodeId, Term, Value};
use crate::base::{Map, Name};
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
