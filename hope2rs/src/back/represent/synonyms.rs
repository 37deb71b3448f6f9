//! Synonym expansion: decides which synonyms are newtypes, and expands the rest.
//!
//! ```text
//! f(p: point, s: stream)      =>      f(p: num # num, s: stream)
//! ```
//!
//! A synonym is a newtype if it leads back to itself, or if `private` hides it. A hidden `data`
//! type becomes a newtype too, around a copy of itself that Rust code cannot name.

use crate::base::{Map, Set, reachable};
use crate::core::graph::cycles;
use crate::core::{
    Declared, Definition, Expr, Interop, Pattern, Program, Type, TypeDef, TypeId, Types,
};

pub(super) fn expand(program: &mut Program) {
    share_nameless_cycles(&mut program.types, &program.interop);
    // A shortcut might pass over a newtype.
    program.types.ids().for_each(|id| program.types[id].shortcut = None);
    let types = program.types.clone();
    let newtypes = newtypes(&types);
    let mut aliases = Aliases { types: &types, newtypes: &newtypes, expanded: Map::default() };
    let mut expand = |ty: &Type| aliases.expand(ty);

    for id in types.ids() {
        let rows: Vec<&mut [Type]> = match &mut program.types[id].definition {
            Definition::Abstract => continue,
            Definition::Data(all) => all.iter_mut().map(|one| &mut one.fields[..]).collect(),
            Definition::Synonym(body) => vec![std::slice::from_mut(body)],
        };
        program.spelling.definitions.insert(id, rows.iter().map(|row| row.to_vec()).collect());
        rows.into_iter().flatten().for_each(|ty| *ty = expand(ty));
    }
    for export in &program.exports {
        let function = &program.functions[export.function.0];
        let spelt = function.params.iter().map(|param| param.ty()).chain([&function.result]);
        program.spelling.exports.push(spelt.cloned().collect());
    }
    for function in &mut program.functions {
        let params =
            function.params.iter().map(|param| (Some(param.var.name().clone()), param.ty()));
        let declared = params.chain([(None, &function.result)]);
        let declared: Vec<Declared> = declared
            .map(|(name, spelt)| Declared { name, expanded: expand(spelt), spelt: spelt.clone() })
            .collect();
        if declared.iter().any(|part| part.spelt != part.expanded) {
            program.spelling.signatures.entry(function.site.clone()).or_insert(declared);
        }
        function.retype(&mut Map::default(), &mut expand);
    }
    program.spelling.newtypes = newtypes;
}

/// Makes each hidden `data` type a synonym for a copy of itself, and returns the copies.
pub(super) fn wrap_hidden_data(program: &mut Program) -> Set<TypeId> {
    let mut copies = Map::default();
    for id in program.types.ids() {
        let hidden = &program.types[id];
        if hidden.opaque && matches!(hidden.definition, Definition::Data(_)) {
            let params = (0..hidden.params.len()).map(Type::Param);
            let name = format!("{}_inside", hidden.name).into();
            let copy =
                TypeDef { name, doc: None, exported: false, opaque: false, ..hidden.clone() };
            let copy = program.types.add(copy);
            program.types[id].definition = Definition::Synonym(Type::named(copy, params));
            copies.insert(id, copy);
        }
    }
    for shared in program.interop.shared_mut() {
        let hidden: Vec<TypeId> =
            shared.types.iter().filter_map(|id| copies.get(id)).copied().collect();
        shared.types.extend(hidden);
    }
    move_constructors(program, &copies);
    copies.into_values().collect()
}

/// Has the code build and match the copies of some types, in place of the originals.
pub(super) fn move_constructors(program: &mut Program, copies: &Map<TypeId, TypeId>) {
    let reown = |owner: &mut TypeId| *owner = *copies.get(owner).unwrap_or(owner);
    for function in &mut program.functions {
        function.body.rewrite(&mut |expr| match expr {
            Expr::Construct { constructor, .. } => reown(&mut constructor.owner),
            Expr::Case { arms, .. } => arms.iter_mut().for_each(|arm| {
                if let Pattern::Constructor(constructor, _) = &mut arm.pattern {
                    reown(&mut constructor.owner);
                }
            }),
            _ => {}
        });
    }
}

/// Redefines a nameless cycle as a use of another recursive synonym that fits, which saves
/// converting whole structures between the two.
fn share_nameless_cycles(types: &mut Types, interop: &Interop) {
    let recursive = recursive_synonyms(types);
    let (nameless, named): (Vec<TypeId>, Vec<TypeId>) = recursive
        .into_iter()
        .filter(|&id| !types[id].opaque)
        .partition(|&id| types[id].name.is_empty());
    // A model fits only a type that has all of its ingredients, so it is filed under one of them.
    let mut models = Map::<Option<TypeId>, Vec<TypeId>>::default();
    for id in named {
        models.entry(ingredients(types, id).max()).or_default().push(id);
    }
    for id in nameless {
        let shelves = ingredients(types, id).filter_map(|part| models.get(&Some(part)));
        let mut candidates: Vec<TypeId> = shelves.flatten().copied().collect();
        // An imported type must come out as it did where it is defined.
        if let Some(home) = interop.imports.iter().find(|import| import.items.types.contains(&id)) {
            candidates.retain(|model| home.items.types.contains(model));
        }
        candidates.sort_by_key(|&model| (types[model].name.is_empty(), model));
        match candidates.into_iter().find_map(|model| as_instance(types, id, model)) {
            Some(instance) => types[id].definition = Definition::Synonym(instance),
            None => models.entry(ingredients(types, id).max()).or_default().push(id),
        }
    }
}

/// The types other than synonyms that a synonym is made of.
fn ingredients(types: &Types, id: TypeId) -> impl Iterator<Item = TypeId> {
    reached(types, vec![id]).into_iter().filter(|&part| !types.is_synonym(part))
}

fn as_instance(types: &Types, id: TypeId, model: TypeId) -> Option<Type> {
    let general = |id: TypeId| Type::named(id, (0..types[id].params.len()).map(Type::Param));
    let mut arguments = vec![None; types[model].params.len()];
    let fits = types.agree(&general(model), &general(id), &mut |index, ty| {
        types.equivalent(arguments[index].get_or_insert_with(|| ty.clone()), ty)
    });
    let instance = Type::named(model, arguments.into_iter().collect::<Option<Vec<_>>>()?);
    (fits && !reached(types, instance.heads()).contains(&id)).then_some(instance)
}

/// Some types, and all that they lead to through synonyms.
fn reached(types: &Types, from: Vec<TypeId>) -> Set<TypeId> {
    reachable(from, |id| mentioned(types, id))
}

fn newtypes(types: &Types) -> Set<TypeId> {
    let is_hidden =
        |&id: &TypeId| types[id].opaque && matches!(types[id].definition, Definition::Synonym(_));
    recursive_synonyms(types).into_iter().chain(types.ids().filter(is_hidden)).collect()
}

pub(super) fn recursive_synonyms(types: &Types) -> Vec<TypeId> {
    let edges_from = |id| mentioned(types, id).into_iter().map(|target| target.0).collect();
    let cycle_of = cycles(&types.ids().map(edges_from).collect::<Vec<_>>());
    types.ids().filter(|id| cycle_of[id.0].is_some()).collect()
}

/// The types on the right of a synonym.
fn mentioned(types: &Types, id: TypeId) -> Vec<TypeId> {
    match &types[id].definition {
        Definition::Synonym(body) => body.heads(),
        Definition::Abstract | Definition::Data(_) => Vec::new(),
    }
}

/// The synonyms that are not newtypes.
struct Aliases<'a> {
    types: &'a Types,
    newtypes: &'a Set<TypeId>,
    /// The right sides that have been expanded.
    expanded: Map<TypeId, Type>,
}

impl Aliases<'_> {
    fn expand(&mut self, ty: &Type) -> Type {
        let Type::Named(id, arguments) = ty else { return ty.clone() };
        match &self.types[*id].definition {
            Definition::Synonym(body) if !self.newtypes.contains(id) => {
                let body = self.expanded.get(id).cloned().unwrap_or_else(|| self.expand(body));
                self.expanded.insert(*id, body.clone());
                body.map_params(&mut |index| self.expand(&arguments[index]))
            }
            _ if arguments.is_empty() => ty.clone(),
            _ => Type::named(*id, arguments.iter().map(|inner| self.expand(inner))),
        }
    }
}
