//! Puts the runtime inside a translation, as its module `hope_rt`.
//!
//! The result may be a crate or a module, in any edition. So no path may start at `crate`, and no
//! macro may be called by a path, which edition 2015 cannot do within a crate.

use hope_rt::internal::SOURCE;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{File, Item, ItemMacro, parse_quote};

use crate::tools::package::VERSION;

/// Starts the name of each macro that the runtime exports, and `internal` leaves it off.
const MACRO_PREFIX: &str = "__hope_";

pub(super) fn with_runtime(items: TokenStream) -> TokenStream {
    let File { attrs: runtime_attributes, items: mut runtime, .. } =
        syn::parse_file(SOURCE).expect("the runtime is Rust");
    let macros = take_macros(&mut runtime);
    let names: Vec<&Ident> =
        macros.iter().filter_map(|definition| definition.ident.as_ref()).collect();
    import_root(&mut runtime);

    let File { attrs, mut items, .. } = syn::parse2(items).expect("the emitter writes Rust");
    // A macro must be defined above its calls, and those are all below the interface.
    let is_below = |item: &Item| matches!(item, Item::Mod(_) | Item::Macro(_));
    let below = items.split_off(items.iter().position(is_below).unwrap_or(items.len()));
    let below = call_by_name(quote!(#(#macros)* #(#below)*), &names);
    let runtime = from_own_root(call_by_name(quote!(#(#runtime_attributes)* #(#runtime)*), &names));
    let doc = format!(" The crate hope-rt {VERSION}, of which a program uses only a part.");
    quote! {
        #(#attrs)* #(#items)* #below
        #[doc = #doc]
        #[allow(dead_code, unused_imports, unexpected_cfgs)]
        pub mod hope_rt { #runtime }
    }
}

/// Empties the module `macros`, and returns its definitions under their short names.
fn take_macros(runtime: &mut [Item]) -> Vec<ItemMacro> {
    let module = runtime.iter_mut().find_map(|item| match item {
        Item::Mod(module) if module.ident == "macros" => module.content.as_mut(),
        _ => None,
    });
    let (_, items) = module.expect("the runtime has macros");
    let shorten = |item| {
        let Item::Macro(mut definition) = item else { return None };
        let name = definition.ident.as_mut()?;
        *name = Ident::new(name.to_string().trim_start_matches(MACRO_PREFIX), name.span());
        definition.attrs = vec![parse_quote!(#[allow(unused_macros)])];
        Some(definition)
    };
    items.drain(..).filter_map(shorten).collect()
}

/// Has each module take the name of the runtime's root from its parent.
fn import_root(items: &mut Vec<Item>) {
    for item in items.iter_mut() {
        if let Item::Mod(module) = item {
            module.content.iter_mut().for_each(|(_, inner)| import_root(inner));
        }
    }
    items.insert(
        0,
        parse_quote!(
            use super::hope_rt;
        ),
    );
}

/// `crate::` becomes `self::hope_rt::`.
fn from_own_root(tokens: TokenStream) -> TokenStream {
    replace(tokens, &|rest| match rest {
        [TokenTree::Ident(root), TokenTree::Punct(colon), ..]
            if root == "crate" && colon.as_char() == ':' =>
        {
            Some((1, quote!(self::hope_rt)))
        }
        _ => None,
    })
}

/// `rt::data!` becomes `data!`.
fn call_by_name(tokens: TokenStream, macros: &[&Ident]) -> TokenStream {
    replace(tokens, &|rest| match rest {
        [TokenTree::Ident(root), TokenTree::Punct(colon), _, TokenTree::Ident(name), ..]
            if root == "rt" && colon.as_char() == ':' && macros.contains(&name) =>
        {
            Some((4, name.to_token_stream()))
        }
        _ => None,
    })
}

/// Says how many of the first tokens are to go, and what takes their place.
type Rule<'a> = dyn Fn(&[TokenTree]) -> Option<(usize, TokenStream)> + 'a;

/// Applies a rule at each place. syn's visitors would pass over the paths inside macros.
fn replace(tokens: TokenStream, rule: &Rule) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let (mut replaced, mut rest) = (TokenStream::new(), &tokens[..]);
    while let Some(first) = rest.first() {
        let (count, new) = rule(rest).unwrap_or_else(|| match first {
            TokenTree::Group(group) => (
                1,
                Group::new(group.delimiter(), replace(group.stream(), rule)).into_token_stream(),
            ),
            token => (1, token.to_token_stream()),
        });
        replaced.extend(new);
        rest = &rest[count..];
    }
    replaced
}
