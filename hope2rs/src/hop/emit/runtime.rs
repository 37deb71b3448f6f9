//! Picks from the runtime the items that a program needs.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::Item;

use crate::base::{Set, reachable};

/// It is text, and no module of this crate, which forbids `unsafe`.
const SOURCE: &str = include_str!("../library/runtime.rs");

/// The items with these names, and those that they name in turn.
pub(super) fn items(roots: &Set<&str>) -> Vec<Item> {
    let mut items = syn::parse_file(SOURCE).expect("the runtime is Rust").items;
    let names: Vec<String> = items.iter().map(name_of).collect();
    let needed = reachable(roots.iter().map(|name| name.to_string()), |wanted| {
        let found = items.iter().zip(&names).filter(|(_, name)| **name == wanted);
        names_in(found.map(|(item, _)| item.to_token_stream()).collect())
    });
    items.retain(|item| needed.contains(&name_of(item)));
    items
}

fn name_of(item: &Item) -> String {
    let first =
        |tokens| names_in(tokens).into_iter().find(|name| name != "static").unwrap_or_default();
    match item {
        Item::Fn(item) => item.sig.ident.to_string(),
        Item::Struct(item) => item.ident.to_string(),
        Item::Trait(item) => item.ident.to_string(),
        Item::Mod(item) => item.ident.to_string(),
        Item::Macro(thread_local) => first(thread_local.mac.tokens.clone()),
        // It goes with its type or, if that is Rust's own, with its trait.
        Item::Impl(item) => match (first(item.self_ty.to_token_stream()), &item.trait_) {
            (ty, Some((name, _))) if ty.starts_with(char::is_lowercase) => {
                first(name.to_token_stream())
            }
            (ty, _) => ty,
        },
        _ => unreachable!("the runtime has no other items"),
    }
}

/// The names that some code uses. It leaves out methods, and all but the start of a path.
fn names_in(tokens: TokenStream) -> Set<String> {
    let (mut names, mut marks) = (Set::default(), String::new());
    for token in tokens {
        match token {
            TokenTree::Punct(mark) => {
                marks.push(mark.as_char());
                continue;
            }
            TokenTree::Ident(name) if !marks.ends_with('.') && !marks.ends_with("::") => {
                names.insert(name.to_string());
            }
            TokenTree::Group(group) => names.extend(names_in(group.stream())),
            _ => {}
        }
        marks.clear();
    }
    names
}
