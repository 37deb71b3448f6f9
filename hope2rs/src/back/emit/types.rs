//! Which types the output needs, and how it writes one.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Context;
use super::code::Constructor;
use super::spelling::{Case, Namespace};
use crate::base::{Map, Set, reachable};
use crate::core::{ConstructorId, Definition, Expr, Prim, Program, Type, TypeId, Var};

pub(super) struct TypeUse {
    emitted: Set<TypeId>,
    /// The types that Rust code can meet through the interface.
    named: Set<TypeId>,
    /// The types that the program offers to others.
    exported: Set<TypeId>,
    /// The types that the runtime or another program defines.
    imported: Set<TypeId>,
    /// The `#[rust] abstype`s.
    opaque: Set<TypeId>,
    /// The empty type for each Rust function that is not imported, by that function's position.
    pub rust_functions: Map<usize, Ident>,
    /// The parameters that a definition does more with than pass them back to itself.
    used_params: Map<TypeId, Vec<bool>>,
}

impl TypeUse {
    pub fn of(program: &Program) -> TypeUse {
        let mut public: Set<TypeId> =
            program.types.ids().filter(|&id| program.types[id].exported).collect();
        program.spelling.exports.iter().flatten().for_each(|ty| note(&mut public, ty));
        let (interop, rust_functions) = (&program.interop, rust_functions(program));
        for function in rust_functions.keys().map(|&position| &interop.functions[position]) {
            function.params.iter().chain([&function.result]).for_each(|ty| note(&mut public, ty));
        }
        let mut public = closure(program, public, |id| !program.types[id].opaque);

        let exported: Set<TypeId> =
            interop.export.iter().flat_map(|export| &export.items.types).copied().collect();
        let imported = interop.imports.iter().flat_map(|import| &import.items.types);
        let imported: Set<TypeId> = imported.chain(interop.runtime_types.keys()).copied().collect();
        let mut emitted = public.clone();
        emitted.extend(exported.difference(&imported));
        for (id, function) in program.ids().zip(&program.functions) {
            let params = function.params.iter().map(|param| (Some(param.var.name()), param.ty()));
            for (name, ty) in params.chain([(None, &function.result)]) {
                note(&mut emitted, ty);
                note(&mut emitted, program.as_declared(id, name, ty));
            }
            function.body.walk(&mut |expr| note_node(&mut emitted, expr));
        }
        let mut emitted = closure(program, emitted, |_| true);
        for types in [&mut public, &mut emitted] {
            types.retain(|id| !id.is_built_in());
            types.sort();
        }
        let (used_params, opaque) =
            (used_params(program, &emitted), interop.opaque.keys().copied().collect());
        TypeUse { emitted, named: public, exported, imported, opaque, rust_functions, used_params }
    }

    pub fn emitted(&self) -> impl Iterator<Item = TypeId> {
        self.emitted.iter().copied()
    }

    /// The emitted types that are the output's own, and so need its `impl`s.
    pub fn defined(&self) -> impl Iterator<Item = TypeId> {
        self.emitted().filter(|&id| self.is_defined(id))
    }

    pub fn is_defined(&self, id: TypeId) -> bool {
        self.emitted.contains(&id) && !self.imported.contains(&id) && !self.opaque.contains(&id)
    }

    pub fn has_imports(&self) -> bool {
        !self.imported.is_empty() || self.exported.iter().any(|&id| !self.is_named(id))
    }

    /// Whether Rust code can meet it, here or in a program that uses this one.
    pub fn is_public(&self, id: TypeId) -> bool {
        self.is_named(id) || self.is_exported(id)
    }

    pub fn is_named(&self, id: TypeId) -> bool {
        self.named.contains(&id)
    }

    pub fn is_exported(&self, id: TypeId) -> bool {
        self.exported.contains(&id)
    }

    /// The parameters that a type does not use. Rust refuses those, so they go in a phantom field.
    pub fn unused_params(&self, id: TypeId) -> Vec<Type> {
        let used = self.used_params.get(&id).into_iter().flatten().enumerate();
        used.filter(|(_, used)| !**used).map(|(index, _)| Type::Param(index)).collect()
    }
}

fn rust_functions(program: &Program) -> Map<usize, Ident> {
    let (interop, mut space) = (&program.interop, Namespace::default());
    let is_imported =
        |at| interop.imports.iter().any(|import| import.items.functions.contains(&at));
    let own = interop.functions.iter().enumerate().filter(|(position, _)| !is_imported(*position));
    own.map(|(position, function)| {
        (position, space.claim(&function.site.function, Case::UpperCamel))
    })
    .collect()
}

fn note(types: &mut Set<TypeId>, ty: &Type) {
    types.extend(ty.heads());
}

fn note_node(found: &mut Set<TypeId>, expr: &Expr) {
    expr.each_binder(|var| note(found, var.ty()));
    match expr {
        Expr::Construct { constructor, types, .. } => {
            found.insert(constructor.owner);
            types.iter().for_each(|ty| note(found, ty));
        }
        Expr::Call { types, .. } => types.iter().for_each(|ty| note(found, ty)),
        Expr::Prim { prim: Prim::Rust { types, result, .. }, .. } => {
            types.iter().chain([result]).for_each(|ty| note(found, ty))
        }
        Expr::Prim { prim: Prim::Builtin(_, Some(alpha)), .. } => note(found, alpha),
        Expr::Prim { prim, .. } => note(found, &prim.result_type()),
        _ => {}
    }
}

/// Some types, and all that their definitions mention.
fn closure(program: &Program, types: Set<TypeId>, is_open: impl Fn(TypeId) -> bool) -> Set<TypeId> {
    let parts = |id| is_open(id).then(|| spelt_parts(program, id)).into_iter().flatten();
    reachable(types, |id| parts(id).flat_map(Type::heads))
}

fn spelt_parts(program: &Program, id: TypeId) -> impl Iterator<Item = &Type> {
    program.spelling.definitions.get(&id).into_iter().flatten().flatten()
}

fn used_params(program: &Program, emitted: &Set<TypeId>) -> Map<TypeId, Vec<bool>> {
    fn mark(known: &Map<TypeId, Vec<bool>>, ty: &Type, used: &mut [bool]) {
        match ty {
            Type::Param(index) => used[*index] = true,
            Type::Named(id, arguments) => {
                let counts = |&(at, _): &(usize, _)| known.get(id).is_none_or(|used| used[at]);
                arguments
                    .iter()
                    .enumerate()
                    .filter(counts)
                    .for_each(|(_, inner)| mark(known, inner, used))
            }
        }
    }
    let none_used = |&id: &TypeId| (id, vec![false; program.types[id].params.len()]);
    let mut known: Map<TypeId, Vec<bool>> = emitted.iter().map(none_used).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &id in emitted {
            let mut used = known[&id].clone();
            spelt_parts(program, id).for_each(|ty| mark(&known, ty, &mut used));
            changed |= known.insert(id, used.clone()) != Some(used);
        }
    }
    known
}

impl Context<'_> {
    pub(super) fn ty(&self, ty: &Type) -> TokenStream {
        let id = match ty {
            Type::Param(index) => return self.names.of_type_param(*index).into_token_stream(),
            Type::Named(id, _) => *id,
        };
        let kept = ty.arguments().iter().enumerate().filter(|(at, _)| self.keeps_param(id, *at));
        let (name, arguments) = (self.type_name(id), angled(kept.map(|(_, ty)| self.ty(ty))));
        quote!(#name #arguments)
    }

    pub(super) fn lazy_ty(&self, ty: &Type) -> TokenStream {
        let (lazy, ty) = (self.names.runtime("Lazy"), self.ty(ty));
        quote!(#lazy<#ty>)
    }

    /// The variable's own name, or one that its type suggests.
    pub(super) fn name_hint<'v>(&'v self, var: &'v Var) -> &'v str {
        if var.name().contains(char::is_alphabetic) {
            return var.name();
        }
        match var.ty().head() {
            None | Some(TypeId::UNSETTLED | TypeId::ERASED) => "x",
            Some(TypeId::NUM | TypeId::INT) => "n",
            Some(TypeId::CHAR) => "c",
            Some(TypeId::BOOL) => "flag",
            Some(TypeId::LIST) => "items",
            Some(TypeId::PAIR) => "pair",
            Some(TypeId::FUNCTION) => "f",
            Some(id) => &self.program.types[id].name,
        }
    }

    pub(super) fn is_alias(&self, id: TypeId) -> bool {
        let is_synonym = matches!(self.program.types[id].definition, Definition::Synonym(_));
        is_synonym && !self.program.spelling.newtypes.contains(&id)
    }

    /// Whether the Rust type has this parameter. An alias loses those that it does not mention.
    pub(super) fn keeps_param(&self, id: TypeId, index: usize) -> bool {
        match &self.program.types[id].definition {
            Definition::Synonym(body) if self.is_alias(id) => body.mentions_param(index),
            _ => true,
        }
    }

    pub(super) fn type_name(&self, id: TypeId) -> TokenStream {
        match id {
            TypeId::NUM => quote!(f64),
            TypeId::INT => quote!(i64),
            TypeId::CHAR => quote!(char),
            TypeId::BOOL => quote!(bool),
            TypeId::LIST => self.names.runtime("List"),
            TypeId::PAIR => self.names.runtime("Pair"),
            TypeId::FUNCTION => self.names.runtime("Func"),
            TypeId::ARRAY => self.names.runtime("Array"),
            TypeId::RELATION => self.names.runtime("Relation"),
            TypeId::UNSETTLED => quote!(rt::Unsettled),
            TypeId::ERASED => quote!(rt::Erased),
            _ => self.names.of_type(id).into_token_stream(),
        }
    }

    /// The path of a constructor, in an expression or a pattern.
    pub(super) fn variant(&self, id: ConstructorId) -> TokenStream {
        let owner = self.type_name(id.owner);
        let variant = match id.owner {
            TypeId::BOOL => return (id == ConstructorId::TRUE).into_token_stream(),
            TypeId::PAIR => return owner,
            TypeId::LIST => [quote!(Nil), quote!(Cons)][id.index].clone(),
            TypeId::RELATION => [quote!(Less), quote!(Equal), quote!(Greater)][id.index].clone(),
            _ => self.names.of_variant(id).into_token_stream(),
        };
        quote!(#owner::#variant)
    }

    /// A constructor at this path, with the Rust names of its fields.
    pub(super) fn constructor(&self, id: ConstructorId, path: TokenStream) -> Constructor {
        let (labels, mut space) =
            (&self.program.types.constructor(id).labels, Namespace::default());
        let labels = labels.iter().map(|label| space.claim(&label.name, Case::Snake)).collect();
        Constructor { path, labels }
    }

    /// A value as one of the newtype `to`.
    pub(super) fn wrapped(&self, to: &Type, value: impl ToTokens) -> TokenStream {
        let id = to.head().expect("a newtype has a name");
        let (name, has_phantom) = (self.type_name(id), !self.type_use.unused_params(id).is_empty());
        let turbofish = has_phantom.then(|| self.turbofish(to.arguments()));
        if !self.type_use.is_defined(id) {
            return quote!(#name #turbofish::hope_wrap(#value));
        }
        let phantom = has_phantom.then(|| quote!(, ::std::marker::PhantomData));
        quote!(#name #turbofish(#value #phantom))
    }

    /// What a value of the newtype `from` holds. The value must be able to stand before a `.`.
    pub(super) fn unwrapped(&self, from: &Type, value: impl ToTokens) -> TokenStream {
        let is_own = from.head().is_some_and(|id| self.type_use.is_defined(id));
        if is_own { quote!(#value.0) } else { quote!(#value.hope_unwrap()) }
    }

    /// How many variants an enum has, counting the one that holds a phantom.
    pub(super) fn variant_count(&self, id: TypeId) -> usize {
        let has_phantom = !self.type_use.unused_params(id).is_empty();
        self.program.types[id].constructors().len() + usize::from(has_phantom)
    }

    /// The first so many type parameters, as in `<A: Value, B: Value>`.
    pub(super) fn generics(&self, count: usize) -> TokenStream {
        let value = self.names.runtime("Value");
        let params = (0..count).map(|index| self.names.of_type_param(index));
        angled(params.map(|param| quote!(#param: #value)))
    }

    pub(super) fn turbofish(&self, types: &[Type]) -> TokenStream {
        let types = types.iter().map(|ty| self.ty(ty));
        quote!(::<#(#types),*>)
    }
}

pub(super) fn angled(items: impl Iterator<Item = TokenStream>) -> TokenStream {
    let items: Vec<_> = items.collect();
    if items.is_empty() { TokenStream::new() } else { quote!(<#(#items),*>) }
}
