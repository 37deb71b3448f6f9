//! Which of the runtime's two traits takes a Rust value into Hope.
//!
//! `IntoHope` gives each Rust type one Hope type, so rustc can infer a type variable from it: an
//! integer is a `num`, and a map a list. `ToHope` follows the declaration, and so serves the others.

use super::super::Context;
use crate::core::{DICT, Param, Type, TypeId};

impl Context<'_> {
    /// For each parameter of a `pub fn`, whether it needs `ToHope`, or `ToFunc` if it is a function.
    pub(in super::super) fn which_follow_declaration(&self, params: &[Param]) -> Vec<bool> {
        // A described type's argument decides a type variable, and the other parameters then follow.
        let mut decided: Vec<Type> = Vec::new();
        for param in params.iter().filter(|param| !param.ty().is(TypeId::FUNCTION)) {
            param.ty().walk(&mut |ty| {
                if ty.head().is_some_and(|id| self.program.interop.described.contains_key(&id)) {
                    decided.push(ty.clone());
                }
            });
        }
        let is_known = |index| decided.iter().any(|ty| ty.mentions_param(index));
        let converted = params.iter().map(|param| match param.ty() {
            Type::Named(TypeId::FUNCTION, sides) => &sides[1],
            other => other,
        });
        converted.map(|ty| self.follows_declaration(ty, &is_known)).collect()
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
            || self.program.interop.described.contains_key(&id)
            || module.is_some_and(|module| &**module == DICT)
            || is_container && arguments.iter().any(|part| self.follows_declaration(part, is_known))
    }
}
