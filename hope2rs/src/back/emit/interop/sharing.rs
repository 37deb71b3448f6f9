//! The two ends of `#![export]`.
//!
//! An exported program has a hidden module `hope_exports`, with every type and Rust function of
//! every module that it reads. It also has a macro, which hands its source to a macro that asks.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::super::Context;
use super::super::spelling::{Case, Namespace, identifier, spell};
use super::{functions, host};
use crate::core::{Shared, TypeId};

/// rustc names it when a `uses` has the path of a module that exports nothing.
pub(crate) const EXPORTING_MACRO: &str = "hope_block_marked_export";

/// The names in `hope_exports` of the types, and then of the functions.
fn names(cx: &Context, items: &Shared) -> Vec<Ident> {
    let (program, mut space) = (cx.program, Namespace::default());
    let types = items.types.iter().map(|&id| &program.types[id].name);
    let functions = items.functions.iter().map(|&at| &program.interop.functions[at].site.function);
    types.chain(functions).map(|name| space.claim(name, Case::UpperCamel)).collect()
}

/// The path of an item in the first import that has it. `position` looks among an import's items.
fn imported(cx: &Context, position: impl Fn(&Shared) -> Option<usize>) -> Option<TokenStream> {
    cx.program.interop.imports.iter().enumerate().find_map(|(index, import)| {
        let at = position(&import.items)?;
        let (module, name) = (import_name(index), &names(cx, &import.items)[at]);
        Some(quote!(#module::#name))
    })
}

pub(super) fn imported_type(cx: &Context, id: TypeId) -> Option<TokenStream> {
    imported(cx, |items| items.types.iter().position(|&own| own == id))
}

pub(super) fn imported_function(cx: &Context, function: usize) -> Option<TokenStream> {
    let among = |items: &Shared| items.functions.iter().position(|&own| own == function);
    imported(cx, |items| Some(items.types.len() + among(items)?))
}

pub(super) fn runtime_type(cx: &Context, id: TypeId) -> Option<TokenStream> {
    let (runtime, module) =
        (&cx.options.runtime, identifier(cx.program.interop.runtime_types.get(&id)?));
    let name = identifier(&spell(&cx.program.types[id].name, Case::UpperCamel));
    Some(quote!(#runtime::#module::#name))
}

fn import_name(position: usize) -> Ident {
    format_ident!("hope_import_{}", position + 1)
}

pub(super) fn imports(cx: &Context) -> TokenStream {
    let mut items = TokenStream::new();
    for (position, import) in cx.program.interop.imports.iter().enumerate() {
        let (path, name) = (host::rust_module(cx, position), import_name(position));
        items.extend(quote!(use #path::hope_exports as #name;));
        // A macro got its source from the other side just now.
        if !cx.options.host.is_macro() {
            let (module, path) = (&import.module, &import.path.text);
            let message = format!(
                "`{path}` and this were translated from different source for the Hope module \
                 `{module}`, or by different versions of hope2rs: translate both again"
            );
            let fingerprint = Literal::u64_unsuffixed(import.items.fingerprint);
            items.extend(quote!(
                const _: () = assert!(#name::SOURCE == #fingerprint, "{}", #message);
            ));
        }
    }
    items
}

pub(super) fn export(cx: &Context) -> Option<TokenStream> {
    let items = &cx.program.interop.export.as_ref()?.items;
    let own_type = |id| {
        let name = cx.names.of_type(id);
        if cx.type_use.is_named(id) { quote!(#name) } else { quote!(hope_private::#name) }
    };
    let types = items.types.iter().map(|&id| imported_type(cx, id).unwrap_or_else(|| own_type(id)));
    let paths = types.chain(items.functions.iter().map(|&at| functions::marker(cx, at)));
    let uses = paths.zip(names(cx, items)).map(|(path, name)| {
        let is_renamed =
            path.clone().into_iter().last().is_some_and(|last| name != last.to_string());
        if is_renamed { quote!(#path as #name) } else { path }
    });
    let uses: Vec<TokenStream> = uses.collect();
    let lints = (!cx.options.host.is_macro()).then(|| quote!(#[allow(unused_imports)]));
    let uses = (!uses.is_empty()).then(|| quote!(#lints pub use super::{#(#uses),*};));
    let fingerprint = Literal::u64_unsuffixed(items.fingerprint);
    Some(quote! {
        /// For the Hope modules that use this one.
        #[doc(hidden)]
        pub mod hope_exports {
            #uses
            pub const SOURCE: u64 = #fingerprint;
        }
    })
}

/// A macro that calls another, with the source put before that one's input.
pub(super) fn source(cx: &Context) -> Option<TokenStream> {
    let export = cx.program.interop.export.as_ref().filter(|export| export.is_marked)?;
    // Every exported macro of a crate needs a name of its own.
    let name = format_ident!("hope_export_{:016x}", export.bundle.modules[0].key.0);
    let (alias, source) = (identifier(EXPORTING_MACRO), export.bundle.encode());
    let (hash, lints) = (quote!(#), super::super::lints::of_reexport(&cx.options.host));
    Some(quote! {
        #[doc(hidden)]
        #[macro_export]
        macro_rules! #name {
            ({ $($callback:tt)* } $name:literal $($input:tt)*) => {
                $($callback)*! { #hash![used($name, #source)] $($input)* }
            };
        }
        #[doc(hidden)]
        #lints
        pub use #name as #alias;
    })
}
