//! Finds nested (non-regular) data types, which hold themselves at ever larger arguments.
//!
//! ```text
//! Deep(nest (list a))      =>      Deep(Lazy<Nest<Erased>>)
//! ```
//!
//! In `data nest a == Flat a ++ Deep (nest (list a))`, Rust would need an enum for every depth. So
//! the argument that grows is erased, and the field is stored as a `nest ERASED`, each of whose
//! elements is a boxed `list a`.

use crate::base::Set;
use crate::core::graph::cycles;
use crate::core::{ConstructorId, Definition, Program, Type, TypeId, Types};

pub(super) struct Nested {
    /// The definitions before anything was erased.
    pub declared: Types,
    cycle_of: Vec<Option<usize>>,
    /// The cycles on which some argument grows.
    growing: Set<usize>,
}

impl Nested {
    pub fn of(types: &Types) -> Nested {
        let edges: Vec<Vec<usize>> = types
            .ids()
            .map(|id| types.mentioned_by(id).into_iter().map(|part| part.0).collect())
            .collect();
        let mut nested =
            Nested { declared: types.clone(), cycle_of: cycles(&edges), growing: Set::default() };
        for id in types.ids() {
            if types[id]
                .rows()
                .into_iter()
                .flatten()
                .any(|field| nested.stored(id, field) != *field)
            {
                nested.growing.extend(nested.cycle_of[id.0]);
            }
        }
        nested
    }

    /// Changes the program's definitions to what is stored.
    pub fn erase_growing_arguments(&self, program: &mut Program) {
        for id in program.types.ids().filter(|&id| self.grows(id)) {
            let Definition::Data(all) = &mut program.types[id].definition else { continue };
            for (constructor, spelt) in all.iter_mut().zip(&mut program.spelling.definitions[&id]) {
                for (field, spelt) in constructor.fields.iter_mut().zip(spelt) {
                    let stored = self.stored(id, field);
                    if stored != *field {
                        (*field, *spelt) = (stored.clone(), stored);
                    }
                }
            }
        }
    }

    pub fn grows(&self, id: TypeId) -> bool {
        self.cycle_of[id.0].is_some_and(|cycle| self.growing.contains(&cycle))
    }

    /// The types through which a field goes, from the declared one to the stored one. An erased
    /// argument is boxed as it is stored itself, so inner ones are erased first.
    pub fn stages(
        &self,
        constructor: ConstructorId,
        field: usize,
        arguments: &[Type],
    ) -> Vec<Type> {
        let declared = &self.declared.constructor(constructor).fields[field];
        self.erasures(constructor.owner, declared).map(|ty| ty.instantiate(arguments)).collect()
    }

    /// How a part of one of `owner`'s fields is stored.
    pub fn stored(&self, owner: TypeId, ty: &Type) -> Type {
        self.erasures(owner, ty).last().expect("the type itself comes first")
    }

    /// Whether, in one of `owner`'s fields, this argument of `head` is erased. It is given as stored.
    pub fn is_erased(&self, owner: TypeId, head: TypeId, argument: &Type) -> bool {
        let cycle = self.cycle_of[owner.0];
        let is_in_data = matches!(self.declared[owner].definition, Definition::Data(_));
        let wraps_a_param = argument.arguments().iter().any(has_param);
        is_in_data && cycle.is_some() && cycle == self.cycle_of[head.0] && wraps_a_param
    }

    fn erasures(&self, owner: TypeId, ty: &Type) -> impl Iterator<Item = Type> {
        let next = move |ty: &Type| Some(self.erase_innermost(owner, ty)).filter(|next| next != ty);
        std::iter::successors(Some(ty.clone()), next)
    }

    fn erase_innermost(&self, owner: TypeId, ty: &Type) -> Type {
        let Type::Named(head, arguments) = ty else { return ty.clone() };
        let erase = |argument: &Type| match self.erase_innermost(owner, argument) {
            same if same == *argument && self.is_erased(owner, *head, argument) => {
                Type::named(TypeId::ERASED, [])
            }
            other => other,
        };
        Type::named(*head, arguments.iter().map(erase))
    }
}

pub(super) fn has_param(ty: &Type) -> bool {
    ty.head().is_none() || ty.arguments().iter().any(has_param)
}
