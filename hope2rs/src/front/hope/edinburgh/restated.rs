//! The paper defines `list` and `device` itself, and programs copy those definitions.
//!
//! A new type would give `nil` and `tty` a second meaning that few uses could choose between, and
//! `[1]` would not be of it. So a `data` that says just what is built in defines nothing new.

use crate::core::{ConstructorId, Type, TypeId};
use crate::front::hope::environment::{Environment, ModuleId};
use crate::front::hope::resolve::{Scope, TypeResolver};
use crate::front::hope::syntax::{self, Head, TypeKind};

/// The built-in type that has this name and these constructors, whatever its parameters are called.
pub(super) fn restated(scope: Scope, head: &Head, written: &[syntax::Type]) -> Option<TypeId> {
    let (env, id) = (scope.env, scope.find_type(&head.name.name)?);
    let (facts, definition) = (&env.facts[&id], &env.types[id]);
    let is_alike = &*env[facts.module].name == "Standard"
        && env.names.types.own(&head.name.name, scope.module).next().is_none()
        && (head.params.len(), head.tupled) == (definition.params.len(), facts.tupled)
        && written.len() == definition.constructors().len();
    if !is_alike {
        return None;
    }
    let mut resolver = TypeResolver::new(scope, Some((head, id)));
    let whole = Type::named(id, (0..head.params.len()).map(Type::Param));
    let mut built_in = definition.constructors().iter().zip(&facts.constructors);
    let agree = written.iter().zip(&mut built_in).all(|(written, (constructor, (_, ty)))| {
        let TypeKind::Named { name, args, tupled } = &written.kind else { return false };
        let mut args: Vec<Type> = args.iter().map(|arg| resolver.resolve(arg)).collect();
        if *tupled {
            let tuple = args.into_iter().rev().reduce(|right, left| Type::pair(left, right));
            args = Vec::from_iter(tuple);
        }
        let own = args.into_iter().rfold(whole.clone(), |ty, arg| Type::function(arg, ty));
        name.name == constructor.name && own == *ty
    });
    (agree && resolver.errors.is_empty()).then_some(id)
}

/// Makes the type and its constructors a module's own names too, so that it can export them.
pub(super) fn adopt(env: &mut Environment, module: ModuleId, owner: TypeId) {
    let entry = env.entry(module, owner);
    env.names.types.add(&env.types[owner].name, entry);
    for (index, constructor) in env.types[owner].constructors().iter().enumerate() {
        let entry = env.entry(module, ConstructorId { owner, index });
        env.names.constructors.add(&constructor.name, entry);
    }
}
