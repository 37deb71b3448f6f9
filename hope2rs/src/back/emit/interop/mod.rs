//! What a program has to do with the Rust around it: the functions and types that it names, the
//! traits that it derives, and the types that it shares with other programs.

mod arguments;
mod derives;
mod described;
mod functions;
mod host;
mod sharing;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub(super) use derives::of_scalar as derives_of_scalar;
pub(crate) use host::{Host, MacroInput, respanned};
pub(crate) use sharing::EXPORTING_MACRO;

use super::Context;
use super::imports::Imports;
use crate::core::TypeId;

/// The items that go with the program's own, and those that must stand where its paths resolve.
pub(super) fn items(cx: &Context, imports: &mut Imports) -> (TokenStream, TokenStream) {
    let (markers, functions) = (functions::markers(cx), functions::implementations(cx));
    let (surroundings, bindings) = host::surroundings(cx);
    let (uses, export) = (sharing::imports(cx), sharing::export(cx));
    let derives = imports.note(derives::implementations(cx));
    let source = sharing::source(cx);
    let (conversions, (inner_links, outer_links)) =
        (described::conversions(cx), described::links(cx));
    let inside = quote!(#derives #markers #surroundings #uses #export #inner_links);
    let outside = quote!(#bindings #functions #conversions #source #outer_links);
    match cx.options.host.module {
        Some(_) => (inside, outside),
        None => (quote!(#inside #outside), TokenStream::new()),
    }
}

/// The item that names a type which is defined elsewhere, without its visibility.
pub(super) fn foreign_type(cx: &Context, id: TypeId, name: &Ident) -> Option<TokenStream> {
    let (interop, runtime) = (&cx.program.interop, &cx.options.runtime);
    if let Some(path) = sharing::imported_type(cx, id).or_else(|| sharing::runtime_type(cx, id)) {
        let is_renamed =
            path.clone().into_iter().last().is_some_and(|last| *name != last.to_string());
        return Some(if is_renamed { quote!(use #path as #name;) } else { quote!(use #path;) });
    }
    let held = host::rust_type(cx, interop.opaque.get_index_of(&id)?);
    Some(quote!(type #name = #runtime::Opaque<#held>;))
}
