//! `#[derive(...)]` on a `data`. The runtime does the work, and is told only what the variants are.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use super::super::Context;
use super::super::code::applied;
use super::super::types::angled;
use super::host::respanned;
use crate::core::{ConstructorId, Derivable, Derive, Type, TypeId};

/// A type with no fields takes what it can from Rust's own derives.
pub(in super::super) fn of_scalar(cx: &Context, id: TypeId) -> TokenStream {
    let derives = cx.program.interop.derives.iter().filter(|derive| derive.ty == id);
    let name = |derive: &Derive| match derive.derived {
        Derivable::Eq => Some(quote!(, Eq)),
        Derivable::Ord => Some(quote!(, Ord)),
        Derivable::Hash => Some(quote!(, Hash)),
        Derivable::Serialize | Derivable::Deserialize => None,
    };
    derives.filter_map(name).collect()
}

pub(super) fn implementations(cx: &Context) -> TokenStream {
    let (types, derives) = (&cx.program.types, &cx.program.interop.derives);
    // Rust can ask nothing of a type that it cannot meet.
    let is_wanted = |id| cx.type_use.is_defined(id) && cx.type_use.is_public(id);
    let derives: Vec<&Derive> = derives.iter().filter(|derive| is_wanted(derive.ty)).collect();
    let mut items: TokenStream =
        derives.iter().filter_map(|derive| implementation(cx, derive)).collect();

    let mut serialised = derives.into_iter().filter(|derive| derive.derived.is_serde()).peekable();
    let Some(first) = serialised.peek() else { return items };
    // Without the runtime's feature `serde`, this one line is the error.
    let span = cx.options.host.locate(first.span);
    items.extend(respanned(
        quote!(
            use rt::serde as hope_serde;
        ),
        span,
    ));
    let held = types.held_by(serialised.map(|derive| derive.ty)).into_iter();
    let held = held.filter(|&id| cx.type_use.is_defined(id) && !cx.is_alias(id));
    items.extend(
        held.map(|id| if types.is_synonym(id) { newtype(cx, id) } else { variants(cx, id) }),
    );
    items
}

/// A type at its own parameters, and those parameters with a bound.
fn general(cx: &Context, id: TypeId, bound: TokenStream) -> (Type, Vec<TokenStream>) {
    let params: Vec<Type> = (0..cx.program.types[id].params.len()).map(Type::Param).collect();
    let bounded = params.iter().map(|param| cx.ty(param)).map(|name| quote!(#name: #bound));
    (Type::named(id, params.clone()), bounded.collect())
}

fn implementation(cx: &Context, &Derive { ty, derived, .. }: &Derive) -> Option<TokenStream> {
    let bound = if derived.is_serde() { quote!(hope_serde::Serial) } else { quote!(rt::Value) };
    let (ty, mut params) = general(cx, ty, bound);
    let (name, items) = match derived {
        _ if cx.program.types.is_scalar(&ty) && !derived.is_serde() => return None,
        Derivable::Eq => (quote!(::std::cmp::Eq), quote!()),
        Derivable::Ord => {
            let items = quote! {
                fn cmp(&self, other: &Self) -> ::std::cmp::Ordering { rt::ordering(self, other) }
            };
            (quote!(::std::cmp::Ord), items)
        }
        Derivable::Hash => {
            let items = quote! {
                fn hash<__H: ::std::hash::Hasher>(&self, state: &mut __H) { rt::hash(self, state) }
            };
            (quote!(::std::hash::Hash), items)
        }
        Derivable::Serialize => {
            let items = quote! {
                fn serialize<__S: hope_serde::Serializer>(&self, to: __S) -> hope_serde::Written<__S> {
                    hope_serde::serialize(self, to)
                }
            };
            (quote!(hope_serde::Serialize), items)
        }
        Derivable::Deserialize => {
            params.insert(0, quote!('de));
            let items = quote! {
                fn deserialize<__D: hope_serde::Deserializer<'de>>(from: __D) -> ::std::result::Result<Self, __D::Error> {
                    hope_serde::deserialize(from)
                }
            };
            (quote!(hope_serde::Deserialize<'de>), items)
        }
    };
    let (generics, ty) = (angled(params.into_iter()), cx.ty(&ty));
    Some(quote!(impl #generics #name for #ty { #items }))
}

/// A newtype is written as what it holds.
fn newtype(cx: &Context, id: TypeId) -> TokenStream {
    let (ty, params) = general(cx, id, quote!(hope_serde::Serial));
    let is_set = cx.program.interop.sets.contains(&id);
    let inside = if is_set { quote!(hope_serde::set_of(inside)) } else { quote!(inside) };
    let wrapped = cx.wrapped(&ty, inside);
    let (generics, ty) = (angled(params.into_iter()), cx.ty(&ty));
    quote! {
        impl #generics hope_serde::Serial for #ty {
            fn write<__S: hope_serde::Serializer>(&self, to: __S, depth: usize) -> hope_serde::Written<__S> {
                hope_serde::Serial::write(&self.0, to, depth)
            }
            fn read<'de, __D: hope_serde::Deserializer<'de>>(from: __D, depth: usize) -> ::std::result::Result<Self, __D::Error> {
                let inside = hope_serde::Serial::read(from, depth)?;
                ::std::result::Result::Ok(#wrapped)
            }
        }
    }
}

fn variants(cx: &Context, id: TypeId) -> TokenStream {
    let (mut names, mut widths, mut labelled) = (Vec::new(), Vec::new(), Vec::new());
    let (mut indices, mut writes, mut reads) = (Vec::new(), Vec::new(), Vec::new());
    let constructors = cx.program.types[id].constructors();
    for (index, constructor) in constructors.iter().enumerate() {
        let name = cx.names.of_variant(ConstructorId { owner: id, index });
        let fields = (1..=constructor.fields.len()).map(|at| format_ident!("field_{at}"));
        let fields: Vec<_> = fields.collect();
        let read = fields.iter().map(|_| quote!(from.field()?));
        let variant = cx.constructor(ConstructorId { owner: id, index }, quote!(Self::#name));
        let (pattern, built) = (applied(&variant, fields.iter()), applied(&variant, read));
        let number = Literal::usize_unsuffixed(index);
        let key = if index + 1 < constructors.len() { quote!(#number) } else { quote!(_) };
        indices.push(quote!(Self::#name { .. } => #number,));
        writes.push(quote!(#pattern => { #(to.field(#fields)?;)* }));
        reads.push(quote!(#key => #built,));
        if !variant.labels.is_empty() {
            let labels = variant.labels.iter().map(|label| label.unraw().to_string());
            labelled.push(quote!(#number => &[#(#labels),*],));
        }
        names.push(name.to_string());
        widths.push(Literal::usize_unsuffixed(fields.len()));
    }
    let phantom = (cx.variant_count(id) > constructors.len()).then(|| {
        let name = cx.names.of_phantom(id);
        quote!(Self::#name(never) => never.absurd(),)
    });
    let field_names = (!labelled.is_empty()).then(|| {
        quote!(fn field_names(index: usize) -> &'static [&'static str] { match index { #(#labelled)* _ => &[] } })
    });
    let (ty, params) = general(cx, id, quote!(hope_serde::Serial));
    let (generics, ty) = (angled(params.into_iter()), cx.ty(&ty));
    let (name, result) = (cx.names.of_type(id).to_string(), quote!(::std::result::Result));
    quote! {
        impl #generics hope_serde::Variants for #ty {
            const NAME: &'static str = #name;
            const VARIANTS: &'static [&'static str] = &[#(#names),*];
            const WIDTHS: &'static [usize] = &[#(#widths),*];
            fn index(&self) -> usize { match self { #(#indices)* #phantom } }
            #field_names
            fn write_fields<__W: hope_serde::Writer>(&self, to: &mut __W) -> #result<(), __W::Error> {
                match self { #(#writes)* #phantom }
                to.end()
            }
            fn read_fields<__R: hope_serde::Reader>(index: usize, from: &mut __R) -> #result<Self, __R::Error> {
                let value = match index { #(#reads)* };
                from.end(value)
            }
        }
    }
}
