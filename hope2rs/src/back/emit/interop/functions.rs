//! `#[rust(path)] dec`.
//!
//! The path must resolve where the macro stands, perhaps in the body of a function, and yet the
//! workers must call it from a module of their own. An inherent `impl` holds wherever it is written,
//! so each Rust function gets an empty type, whose method `call` converts the arguments and result.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::super::Context;
use super::super::spelling::{Case, Namespace};
use super::super::types::angled;
use super::host::respanned;
use super::sharing;
use crate::core::{RustFunction, Type, TypeId};

impl Context<'_> {
    /// What a worker calls, with a `Lazy` for each parameter.
    pub(in super::super) fn rust_callee(&self, function: usize, types: &[Type]) -> TokenStream {
        let (marker, turbofish) =
            (marker(self, function), (!types.is_empty()).then(|| self.turbofish(types)));
        quote!(super::#marker::call #turbofish)
    }
}

/// The path of a function's empty type, from beside the items.
pub(super) fn marker(cx: &Context, function: usize) -> TokenStream {
    sharing::imported_function(cx, function).unwrap_or_else(|| {
        let name = &cx.type_use.rust_functions[&function];
        quote!(hope_rust::#name)
    })
}

pub(super) fn markers(cx: &Context) -> Option<TokenStream> {
    let (names, functions) = (cx.type_use.rust_functions.values(), &cx.type_use.rust_functions);
    let visibility = cx.options.host.module.is_some().then(|| quote!(pub(super)));
    (!functions.is_empty())
        .then(|| quote!(#[doc(hidden)] #visibility mod hope_rust { #(pub enum #names {})* }))
}

pub(super) fn implementations(cx: &Context) -> TokenStream {
    let functions = cx.type_use.rust_functions.iter();
    functions
        .map(|(&at, name)| implementation(cx, &cx.program.interop.functions[at], name))
        .collect()
}

fn implementation(cx: &Context, function: &RustFunction, name: &Ident) -> TokenStream {
    let (host, runtime) = (&cx.options.host, &cx.options.runtime);
    let mut space = Namespace::default();
    let variables = function.type_params.iter().map(|name| space.claim(name, Case::UpperCamel));
    let scope = Outside { cx, variables: variables.collect() };
    let generics = scope.variables.iter().map(|name| quote!(#name: #runtime::internal::Variable));
    let (generics, marker) = (angled(generics), item(cx, quote!(hope_rust::#name)));

    // Whatever does not fit is an error at the attribute.
    let span = host.locate(function.path.span);
    let names = (1..=function.params.len()).map(|at| format_ident!("argument_{at}", span = span));
    let names: Vec<Ident> = names.collect();
    let params = function.params.iter().map(|ty| scope.ty(ty));
    let (result, site) = (scope.ty(&function.result), cx.site(&function.site));
    let call = format_ident!("call_{}", names.len());
    let (call, path) =
        (respanned(quote!(#runtime::internal::#call), span), host.tokens(&function.path));
    let (declared, site) = (&*function.site.function, respanned(quote!(#site), span));
    // A type variable may be an `int`, which `IntoHope` would make a `num`.
    let finish = match cx.follows_declaration(&function.result, &|_| true) {
        true => quote!(#runtime::internal::declared),
        false => quote!(#runtime::IntoHope::into_hope),
    };
    let (finish, slot) =
        (respanned(finish, span), quote_spanned!(span=> &mut ::std::option::Option::None));
    let body =
        quote_spanned!(span=> #call(#path, #((#names, #slot),)* #finish, (#declared, #site)));
    let lints = super::super::lints::of_rust_function(cx);
    quote! {
        #lints
        #[doc(hidden)]
        impl #marker {
            #[inline]
            pub fn call #generics(#(#names: #runtime::Lazy<#params>),*) -> #result { #body }
        }
    }
}

/// Spells types where nothing of the output's is in scope.
struct Outside<'a> {
    cx: &'a Context<'a>,
    variables: Vec<Ident>,
}

impl Outside<'_> {
    fn ty(&self, ty: &Type) -> TokenStream {
        let (cx, runtime) = (self.cx, &self.cx.options.runtime);
        let (id, arguments) = match ty {
            Type::Param(index) => return quote::ToTokens::to_token_stream(&self.variables[*index]),
            Type::Named(id, arguments) => (*id, arguments.iter().enumerate()),
        };
        let name = match id {
            TypeId::LIST => quote!(#runtime::List),
            TypeId::PAIR => quote!(#runtime::Pair),
            TypeId::FUNCTION => quote!(#runtime::Func),
            TypeId::RELATION => quote!(#runtime::Relation),
            _ if id.is_built_in() => cx.type_name(id),
            _ => item(cx, cx.type_name(id)),
        };
        let kept = arguments.filter(|(at, _)| cx.keeps_param(id, *at));
        let arguments = angled(kept.map(|(_, ty)| self.ty(ty)));
        quote!(#name #arguments)
    }
}

/// The path of one of the output's items, from where the program's paths resolve.
pub(super) fn item(cx: &Context, path: TokenStream) -> TokenStream {
    match &cx.options.host.module {
        Some(module) => quote!(#module::#path),
        None => quote!(self::#path),
    }
}
