//! Which of the runtime's two traits takes a Rust value into Hope.
//!
//! `IntoHope` gives each Rust type one Hope type, so rustc can infer a type variable from it: an
//! integer is a `num`, and a map a list. `ToHope` follows the declaration, and so serves the others.

use super::super::Context;
use crate::core::{DICT, Param, Type, TypeId};

impl Context<'_> {
    /// For each parameter of a `pub fn`, whether it needs `ToHope`, or `ToFunc` if it is a function.
    pub(in super::super) fn which_follow_declaration(&self, params: &[Param]) -> Vec<bool> {
        let converted = params.iter().map(|param| match param.ty() {
            Type::Named(TypeId::FUNCTION, sides) => &sides[1],
            other => other,
        });
        converted.map(|ty| self.follows_declaration(ty, &|_| false)).collect()
    }

    /// Whether a value of this type needs `ToHope`. `is_known` picks out the type variables that do.
    pub(super) fn follows_declaration(&self, ty: &Type, is_known: &dyn Fn(usize) -> bool) -> bool {
        let (id, arguments) = match ty {
            Type::Param(index) => return is_known(*index),
            Type::Named(id, arguments) => (*id, arguments),
        };
        if let Some(meaning) = self.program.types.unfold(ty).filter(|_| self.is_alias(id)) {
            return self.follows_declaration(&meaning, is_known);
        }
        let module = self.program.interop.runtime_types.get(&id);
        let is_container = module.is_some() || matches!(id, TypeId::LIST | TypeId::PAIR);
        id == TypeId::INT
            || module.is_some_and(|module| &**module == DICT)
            || is_container && arguments.iter().any(|part| self.follows_declaration(part, is_known))
    }
}
