//! The definitions of the program's types.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::{applied, tuple};
use super::imports::Imports;
use super::types::angled;
use super::{Context, docs, interop};
use crate::core::{ConstructorId, Definition, Item, Type, TypeId};

pub(super) fn definitions(cx: &Context, imports: &mut Imports) -> TokenStream {
    let (mut items, mut private, mut names) = (TokenStream::new(), TokenStream::new(), Vec::new());
    for id in cx.type_use.emitted() {
        // Other Hope modules reach these through `hope_exports`, and Rust code not at all.
        let is_shared_only = cx.type_use.is_public(id) && !cx.type_use.is_named(id);
        if is_shared_only && !cx.program.interop.is_imported(id) {
            private.extend(definition(cx, id, true, imports));
            names.push(cx.names.of_type(id));
        } else {
            items.extend(definition(cx, id, cx.type_use.is_named(id), imports));
        }
    }
    if !private.is_empty() {
        items.extend(quote!(use hope_private::{#(#names),*}; #[doc(hidden)] mod hope_private { use super::*; #private }));
    }
    items
}

fn definition(cx: &Context, id: TypeId, is_public: bool, imports: &mut Imports) -> TokenStream {
    let definition = &cx.program.types[id];
    let name = cx.defining(cx.names.of_type(id), Item::Type(id));
    let docs = docs::of_item(cx, definition.doc.as_deref(), "type", &definition.name);
    let public = is_public.then(|| quote!(pub));
    if let Some(item) = interop::foreign_type(cx, id, &name) {
        let is_alias =
            cx.program.interop.opaque.contains_key(&id) && !cx.program.interop.is_imported(id);
        let docs = is_alias.then_some(docs);
        return quote!(#docs #public #item);
    }
    let spelt = || &cx.program.spelling.definitions[&id];
    if cx.is_alias(id) {
        let kept = (0..definition.params.len()).filter(|&index| cx.keeps_param(id, index));
        let params = angled(kept.map(|index| cx.ty(&Type::Param(index))));
        let body = imports.note(cx.ty(&spelt()[0][0]));
        return quote!(#docs #public type #name #params = #body;);
    }
    let generics = imports.note(cx.generics(definition.params.len()));
    let unused = cx.type_use.unused_params(id);
    let phantom = tuple(unused.iter().map(|param| cx.ty(param)));
    let general = Type::named(id, (0..definition.params.len()).map(Type::Param));
    let mut methods = None;
    let item = match &definition.definition {
        Definition::Abstract => {
            let field = imports.note(quote!(rt::Never<#phantom>));
            let reach = (is_public && !cx.type_use.is_named(id)).then(|| quote!(pub(super)));
            quote!(struct #name #generics(#reach #field);)
        }
        Definition::Synonym(_) => {
            let reach = (is_public && !cx.type_use.is_named(id)).then(|| quote!(pub(super)));
            let open = if definition.opaque { reach.clone() } else { public.clone() };
            let inside = imports.note(cx.ty(&spelt()[0][0]));
            let phantom =
                (!unused.is_empty()).then(|| quote!(, #reach ::std::marker::PhantomData<#phantom>));
            methods = cx.type_use.is_exported(id).then(|| newtype_methods(cx, &general, &inside));
            quote!(struct #name #generics(#open #inside #phantom);)
        }
        Definition::Data(constructors) => {
            let mut variants = Vec::new();
            for (index, (constructor, fields)) in constructors.iter().zip(spelt()).enumerate() {
                let docs =
                    docs::of_item(cx, constructor.doc.as_deref(), "constructor", &constructor.name);
                let labels = constructor.labels.iter();
                let comments = labels
                    .map(|label| docs::of_item(cx, label.doc.as_deref(), "field", &label.name));
                let constructor = ConstructorId { owner: id, index };
                let name =
                    cx.defining(cx.names.of_variant(constructor), Item::Constructor(constructor));
                let fields = fields.iter().map(|field| imports.note(cx.lazy_ty(field)));
                let variant = cx.constructor(constructor, quote!(#docs #name));
                let labels = &variant.labels;
                variants.push(match labels.is_empty() {
                    true => applied(&variant, fields),
                    false => quote!(#docs #name { #(#comments #labels: #fields),* }),
                });
            }
            if !unused.is_empty() {
                let (name, field) = (cx.names.of_phantom(id), quote!(rt::Never<#phantom>));
                let field = imports.note(field);
                variants.push(quote!(#[doc(hidden)] #name(#field)));
            }
            quote!(enum #name #generics { #(#variants),* })
        }
    };
    let derived = match definition.definition {
        _ if cx.program.types.is_scalar(&general) => {
            let asked = interop::derives_of_scalar(cx, id);
            quote!(#[derive(Clone, Copy, PartialEq, PartialOrd #asked)])
        }
        Definition::Data(_) if super::impls::clones_inline(cx, id) => quote!(),
        _ => quote!(#[derive(Clone)]),
    };
    quote!(#docs #derived #public #item #methods)
}

/// How the workers of other programs get into and out of a newtype, whose fields may be private.
fn newtype_methods(cx: &Context, ty: &Type, inside: &TokenStream) -> TokenStream {
    let (generics, wrapped) = (cx.generics(ty.arguments().len()), cx.wrapped(ty, quote!(inside)));
    let ty = cx.ty(ty);
    quote! {
        #[doc(hidden)]
        impl #generics #ty {
            #[inline]
            pub fn hope_wrap(inside: #inside) -> Self { #wrapped }
            #[inline]
            pub fn hope_unwrap(self) -> #inside { self.0 }
        }
    }
}
