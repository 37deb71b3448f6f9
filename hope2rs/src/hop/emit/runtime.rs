//! Picks from the runtime the items that a program needs.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::Item;

use crate::base::Set;

/// It is text, and no module of this crate, which forbids `unsafe`.
const SOURCE: &str = include_str!("../library/runtime.rs");

/// The items with these names, and those that they name in turn.
pub(super) fn items(roots: &Set<&str>) -> Vec<Item> {
    let mut items = syn::parse_file(SOURCE).expect("the runtime is Rust").items;
    let names: Vec<String> = items.iter().map(name_of).collect();
    let mut needed: Set<String> = roots.iter().map(|name| (*name).into()).collect();
    let mut done = 0;
    while let Some(next) = needed.get_index(done).cloned() {
        for (item, _) in items.iter().zip(&names).filter(|(_, name)| **name == next) {
            collect_names(item.to_token_stream(), &mut needed);
        }
        done += 1;
    }
    items.retain(|item| needed.contains(&name_of(item)));
    items
}

fn name_of(item: &Item) -> String {
    let first = |tokens: TokenStream| {
        let mut names = Set::default();
        collect_names(tokens, &mut names);
        names.into_iter().find(|name| name != "static").unwrap_or_default()
    };
    match item {
        Item::Fn(it) => it.sig.ident.to_string(),
        Item::Struct(it) => it.ident.to_string(),
        Item::Trait(it) => it.ident.to_string(),
        Item::Mod(it) => it.ident.to_string(),
        Item::Macro(thread_local) => first(thread_local.mac.tokens.clone()),
        // It goes with its type or, if that is Rust's own, with its trait.
        Item::Impl(it) => match (first(it.self_ty.to_token_stream()), &it.trait_) {
            (ty, Some((name, _))) if ty.starts_with(char::is_lowercase) => {
                first(name.to_token_stream())
            }
            (ty, _) => ty,
        },
        _ => unreachable!("the runtime has no other items"),
    }
}

/// Leaves out methods, and all but the start of a path.
fn collect_names(tokens: TokenStream, names: &mut Set<String>) {
    let mut marks = String::new();
    for token in tokens {
        match token {
            TokenTree::Punct(mark) => {
                marks.push(mark.as_char());
                continue;
            }
            TokenTree::Ident(name) if !marks.ends_with('.') && !marks.ends_with("::") => {
                names.insert(name.to_string());
            }
            TokenTree::Group(group) => collect_names(group.stream(), names),
            _ => {}
        }
        marks.clear();
    }
}
