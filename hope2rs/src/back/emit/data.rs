//! The definitions of the program's types.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::{applied, tuple};
use super::imports::Imports;
use super::types::angled;
use super::{Context, docs};
use crate::core::{ConstructorId, Definition, Type, TypeId};

pub(super) fn definitions(cx: &Context, imports: &mut Imports) -> TokenStream {
    cx.type_use.emitted().map(|id| definition(cx, id, imports)).collect()
}

fn definition(cx: &Context, id: TypeId, imports: &mut Imports) -> TokenStream {
    let definition = &cx.program.types[id];
    let (name, docs) = (cx.names.of_type(id), docs::comment(definition.doc.as_deref()));
    let public = cx.type_use.is_public(id).then(|| quote!(pub));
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
    let item = match &definition.definition {
        Definition::Abstract => {
            let field = imports.note(quote!(rt::Never<#phantom>));
            quote!(struct #name #generics(#field);)
        }
        Definition::Synonym(_) => {
            let open = public.as_ref().filter(|_| !definition.opaque);
            let inside = imports.note(cx.ty(&spelt()[0][0]));
            let phantom =
                (!unused.is_empty()).then(|| quote!(, ::std::marker::PhantomData<#phantom>));
            quote!(struct #name #generics(#open #inside #phantom);)
        }
        Definition::Data(constructors) => {
            let mut variants = Vec::new();
            for (index, (constructor, fields)) in constructors.iter().zip(spelt()).enumerate() {
                let docs = docs::comment(constructor.doc.as_deref());
                let name = cx.names.of_variant(ConstructorId { owner: id, index });
                let fields = fields.iter().map(|field| imports.note(cx.lazy_ty(field)));
                variants.push(applied(&quote!(#docs #name), fields));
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
        _ if cx.program.types.is_scalar(&super::impls::general(cx, id)) => {
            quote!(#[derive(Clone, Copy, PartialEq, PartialOrd)])
        }
        Definition::Data(_) if super::impls::clones_inline(cx, id) => quote!(),
        _ => quote!(#[derive(Clone)]),
    };
    quote!(#docs #derived #public #item)
}
