//! Prints Rust. prettyplease lays it out, and stand-ins make up for the three things that it does
//! not print: blank lines, plain comments, and the enum inside a call of `data!`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::Parse;
use syn::{ImplItem, Item, ItemMacro, parse_quote};

use super::docs::REMARK;

/// The line of each stand-in, and what it stands for. No line of a literal or a comment is like one.
const STAND_INS: [(&str, &str); 3] =
    [("blank_line!();", ""), ("mod RT_DATA {", "rt::data! {"), ("mod DATA {", "data! {")];

pub(crate) fn pretty(items: TokenStream) -> String {
    let mut file: syn::File = syn::parse2(items).expect("the emitter writes Rust");
    add_stand_ins(&mut file.items);
    if !file.attrs.is_empty() && !file.items.is_empty() {
        file.items.insert(0, parse_quote!(blank_line!();));
    }
    let restore = |line: &str| {
        let code = line.trim_start();
        let indent = &line[..line.len() - code.len()];
        if let Some(remark) = code.strip_prefix("///").and_then(|doc| doc.strip_prefix(REMARK)) {
            return format!("{indent}// {remark}\n");
        }
        match STAND_INS.iter().find(|(stand_in, _)| *stand_in == code) {
            Some((_, "")) => "\n".to_owned(),
            Some((_, real)) => format!("{indent}{real}\n"),
            None => format!("{line}\n"),
        }
    };
    prettyplease::unparse(&file).lines().map(restore).collect()
}

fn add_stand_ins(items: &mut Vec<Item>) {
    for item in items.iter_mut() {
        match item {
            Item::Mod(module) => {
                module.content.iter_mut().for_each(|(_, inner)| add_stand_ins(inner))
            }
            Item::Impl(block) => {
                insert_gaps(&mut block.items, |item| matches!(item, ImplItem::Fn(_)))
            }
            Item::Macro(ItemMacro { attrs, mac, .. })
                if mac.path.segments.last().is_some_and(|last| last.ident == "data") =>
            {
                let name = if mac.path.is_ident("data") { quote!(DATA) } else { quote!(RT_DATA) };
                let body = &mac.tokens;
                *item = parse_quote!(#(#attrs)* mod #name { #body });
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
