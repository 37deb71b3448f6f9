//! Has the workers use the representation of each `abstype`, as they do under `run`.
//!
//! ```text
//! serve(waiting: list ticket): list ticket      =>      serve(waiting: list num): list num
//! ```
//!
//! Only the exports and the Rust functions keep the *wrapper*, the newtype that hides it, so only
//! there is a value converted. A type whose definition holds a wrapper gets a private *twin*, which
//! holds the representation instead.

use super::nested::Nested;
use super::synonyms::{move_constructors, recursive_synonyms};
use crate::base::{Map, Set, reachable};
use crate::core::{Definition, Expr, FunctionId, Prim, Program, Type, TypeDef, TypeId, Types};

/// Retypes the workers. `hidden` are the `data` types that wrappers hold. Needs aliases expanded.
pub(super) fn use_representations(program: &mut Program, hidden: &Set<TypeId>) {
    let recursive = recursive_synonyms(&program.types);
    let is_wrapper = |id: &&TypeId| program.types[**id].opaque && !recursive.contains(id);
    let wrappers: Set<TypeId> =
        program.spelling.newtypes.iter().filter(is_wrapper).copied().collect();
    if wrappers.is_empty() {
        return;
    }
    let mut inside = Inside { types: program.types.clone(), wrappers, twins: Map::default() };
    // Rust code cannot see into these, so they need no twins for the sake of a wrapper.
    hidden.iter().chain(&inside.wrappers).for_each(|&id| inside.redefine(program, id));

    for id in holders(program, &inside.wrappers) {
        let original = &program.types[id];
        let name = if original.exported {
            format!("{}_inside", original.name).into()
        } else {
            original.name.clone()
        };
        let twin = TypeDef { name, doc: None, exported: false, opaque: false, ..original.clone() };
        let twin = program.types.add(twin);
        if program.types.is_synonym(id) {
            program.spelling.newtypes.insert(twin);
        }
        inside.twins.insert(id, twin);
    }
    inside.twins.values().for_each(|&twin| inside.redefine(program, twin));

    let exports: Set<FunctionId> = program.exports.iter().map(|export| export.function).collect();
    for id in program.ids() {
        let (names, retype) = (&mut Map::default(), &mut |ty: &Type| inside.of(ty));
        match &mut program[id] {
            function if matches!(function.body, Expr::Prim { prim: Prim::Rust { .. }, .. }) => {}
            function if exports.contains(&id) => function.body.rename(names, retype),
            function => function.retype(names, retype),
        }
    }
    move_constructors(program, &inside.twins);
}

/// The types that need twins. A nested type goes without, and its fields are converted as they are used.
fn holders(program: &Program, wrappers: &Set<TypeId>) -> Vec<TypeId> {
    let types = &program.types;
    let mut held_in = Map::<TypeId, Vec<TypeId>>::default();
    for id in types.ids() {
        types
            .mentioned_by(id)
            .into_iter()
            .for_each(|part| held_in.entry(part).or_default().push(id));
    }
    let found = reachable(wrappers.clone(), |id| held_in.get(&id).into_iter().flatten().copied());
    let nested = Nested::of(types);
    let is_alias = |id| types.is_synonym(id) && !program.spelling.newtypes.contains(&id);
    found
        .into_iter()
        .skip(wrappers.len())
        .filter(|&id| !is_alias(id) && !nested.grows(id))
        .collect()
}

/// How the workers spell a type.
struct Inside {
    types: Types,
    wrappers: Set<TypeId>,
    twins: Map<TypeId, TypeId>,
}

impl Inside {
    fn of(&self, ty: &Type) -> Type {
        let Type::Named(id, arguments) = ty else { return ty.clone() };
        match self.wrappers.contains(id).then(|| self.types.unfold(ty)).flatten() {
            Some(representation) => self.of(&representation),
            None => Type::named(
                *self.twins.get(id).unwrap_or(id),
                arguments.iter().map(|inner| self.of(inner)),
            ),
        }
    }

    fn redefine(&self, program: &mut Program, id: TypeId) {
        let before: Vec<Vec<Type>> =
            program.types[id].rows().into_iter().map(<[_]>::to_vec).collect();
        let after: Vec<Vec<Type>> =
            before.iter().map(|row| row.iter().map(|ty| self.of(ty)).collect()).collect();
        match &mut program.types[id].definition {
            Definition::Abstract => {}
            Definition::Synonym(body) => *body = after[0][0].clone(),
            Definition::Data(all) => {
                all.iter_mut().zip(&after).for_each(|(one, row)| one.fields = row.clone())
            }
        }
        if after != before || !program.spelling.definitions.contains_key(&id) {
            program.spelling.definitions.insert(id, after);
        }
    }
}
