//! Prints Rust with a blank line between items.

use proc_macro2::TokenStream;
use syn::parse::Parse;
use syn::{ImplItem, Item, parse_quote};

/// prettyplease prints no blank lines, so an item stands in for each. No line of a literal or a
/// comment can look like it.
const GAP: &str = "blank_line!();";

pub(crate) fn pretty(items: TokenStream) -> String {
    let mut file: syn::File = syn::parse2(items).expect("the emitter writes Rust");
    space_items(&mut file.items);
    if !file.attrs.is_empty() && !file.items.is_empty() {
        file.items.insert(0, parse_quote!(blank_line!();));
    }
    let text = prettyplease::unparse(&file);
    text.lines().flat_map(|line| [if line.trim_start() == GAP { "" } else { line }, "\n"]).collect()
}

fn space_items(items: &mut Vec<Item>) {
    for item in items.iter_mut() {
        match item {
            Item::Mod(module) => module.content.iter_mut().for_each(|it| space_items(&mut it.1)),
            Item::Impl(block) => {
                let is_function = |item: &ImplItem| matches!(item, ImplItem::Fn(_));
                insert_gaps(&mut block.items, is_function)
            }
            _ => {}
        }
    }
    insert_gaps(items, |item| !matches!(item, Item::Use(_)));
}

fn insert_gaps<T: Parse>(items: &mut Vec<T>, stands_apart: impl Fn(&T) -> bool) {
    for item in std::mem::take(items) {
        if !items.is_empty() && stands_apart(&item) {
            items.push(parse_quote!(blank_line!();));
        }
        items.push(item);
    }
}
