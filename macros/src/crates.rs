//! The crate that calls a macro, and the names by which it knows ours.

use std::path::PathBuf;
use std::{env, fs};

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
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
/// from a crate that re-exports it, and most likely keeps it beside the runtime.
pub(crate) fn this_macro(name: &str, runtime: TokenStream) -> TokenStream {
    let name = format_ident!("{name}");
    if let Some(macros) = dependency("hope-macros") {
        return quote!(::#macros::#name);
    }
    let call = Span::call_site().source_text().unwrap_or_default();
    let written = call.split_once('!').and_then(|(path, _)| syn::parse_str::<syn::Path>(path).ok());
    written.map(|path| quote!(#path)).unwrap_or_else(|| {
        let mut segments: Vec<TokenTree> = runtime.into_iter().collect();
        if segments.iter().filter(|token| matches!(token, TokenTree::Ident(_))).count() > 1 {
            segments.truncate(segments.len() - "::".len() - 1);
        }
        quote!(#(#segments)*::#name)
    })
}

/// The name of a dependency, which the crate's manifest or its workspace's may have changed.
///
/// A parser of TOML would be five more crates in every user's build, so this reads just enough.
fn dependency(package: &str) -> Option<Ident> {
    let root = root();
    let mut manifests = root.ancestors().flat_map(|it| fs::read_to_string(it.join("Cargo.toml")));
    let own = manifests.next()?;
    let workspace = manifests.find(|manifest| manifest.contains("[workspace")).unwrap_or_default();
    let key = key_of(package, &own, &workspace)?;
    syn::parse_str(&key.replace('-', "_")).ok()
}

fn key_of(package: &str, own: &str, workspace: &str) -> Option<String> {
    let renaming = format!("package={package}");
    let names_it = |setting: &str| setting.split(['{', ',', '}', '.']).any(|it| it == renaming);
    let (own, workspace) = (dependencies(own), dependencies(workspace));
    let is_renamed = |key: &String| {
        own.iter().chain(&workspace).any(|(other, setting)| other == key && names_it(setting))
    };
    let keys = || own.iter().map(|(key, _)| key);
    keys().find(|key| *key == package).or_else(|| keys().find(|key| is_renamed(key))).cloned()
}

/// Each line in a table of dependencies, without spaces or quotes, after the key that it is about.
fn dependencies(manifest: &str) -> Vec<(String, String)> {
    let (mut found, mut table, mut key, mut open) = (Vec::new(), String::new(), String::new(), 0);
    for line in manifest.lines() {
        let line = line.split('#').next().unwrap_or("").replace([' ', '\t', '"', '\''], "");
        if open == 0 && line.starts_with('[') {
            table = line.trim_matches(['[', ']']).to_owned();
            continue;
        }
        let Some((_, inner)) = table.split_once("dependencies") else { continue };
        if open == 0 {
            let named = inner.strip_prefix('.').or_else(|| line.split(['=', '.']).next());
            key = named.unwrap_or("").to_owned();
        }
        open = (open + line.matches(['{', '[']).count())
            .saturating_sub(line.matches(['}', ']']).count());
        found.push((key.clone(), line));
    }
    found
}

#[cfg(test)]
mod tests {
    use super::key_of;

    #[test]
    fn a_dependency_is_found_however_it_is_renamed() {
        let key = |own: &str, workspace| key_of("hope-rt", own, workspace);
        assert_eq!(key("[dev-dependencies]\nhope-rt.workspace = true", "").unwrap(), "hope-rt");
        let inherited = "[workspace.dependencies]\nrt = { package = 'hope-rt' }";
        for own in [
            "[dependencies]\nother = \"1\"\nrt = { path = \"a.b\", package = \"hope-rt\" } # Lazy.",
            "[dependencies]\nrt = { features = [\n\"serde\",\n], package = \"hope-rt\" }",
            "[dependencies]\n\"rt\".package = \"hope-rt\"",
            "[target.'cfg(unix)'.dependencies.rt]\npath = \"..\"\npackage = \"hope-rt\"",
        ] {
            assert_eq!(key(own, "").as_deref(), Some("rt"), "{own}");
        }
        assert_eq!(key("[dependencies]\nrt.workspace = true", inherited).unwrap(), "rt");
        assert_eq!(
            key("[dependencies]\n# hope-rt = \"1\"\nx = { package = \"hope-rt2\" }", inherited),
            None
        );
    }
}
