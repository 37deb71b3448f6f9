//! The crate that calls a macro, and the names by which it knows ours.

use std::env;
use std::path::PathBuf;

use proc_macro_crate::{FoundCrate, crate_name};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

pub(crate) fn root() -> PathBuf {
    env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

pub(crate) fn name() -> String {
    let parts = ["CARGO_PKG_NAME", "CARGO_PKG_VERSION", "CARGO_CRATE_NAME"];
    parts.map(|variable| env::var(variable).unwrap_or_default()).join(" ")
}

/// The path of `hope-rt`.
pub(crate) fn runtime() -> TokenStream {
    let name = dependency("hope-rt").unwrap_or_else(|| format_ident!("hope_rt"));
    quote!(::#name)
}

/// A path for the macro that is being expanded. A crate that does not depend on this one has it
/// from a crate that re-exports it beside the runtime.
pub(crate) fn this_macro(name: &str, runtime: TokenStream) -> TokenStream {
    let name = format_ident!("{name}");
    if let Some(macros) = dependency("hope-macros") {
        return quote!(::#macros::#name);
    }
    let mut segments: Vec<TokenTree> = runtime.into_iter().collect();
    if segments.iter().filter(|token| matches!(token, TokenTree::Ident(_))).count() > 1 {
        segments.truncate(segments.len() - "::".len() - 1);
    }
    quote!(#(#segments)*::#name)
}

/// The name of a dependency, which the crate's manifest or its workspace's may have changed.
fn dependency(package: &str) -> Option<Ident> {
    match crate_name(package).ok()? {
        FoundCrate::Name(name) => syn::parse_str(&name).ok(),
        FoundCrate::Itself => syn::parse_str(&package.replace('-', "_")).ok(),
    }
}
