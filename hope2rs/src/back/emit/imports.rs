//! The `use` lines, which must name exactly what the code does.

use proc_macro2::{Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::Context;
use super::names::SHORTHANDS;
use super::spelling::identifier;
use crate::base::Set;

const RUNTIME_ITEMS: [&str; 11] = [
    "Array", "Func", "IntoFunc", "IntoHope", "Lazy", "List", "Pair", "Relation", "ToFunc",
    "ToHope", "Value",
];

/// The names that start a path somewhere in a module.
#[derive(Default)]
pub(super) struct Imports(Set<String>);

impl Imports {
    pub fn note(&mut self, tokens: TokenStream) -> TokenStream {
        self.scan(tokens.clone());
        tokens
    }

    fn scan(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let is = |at: usize, mark: char, spacing: Option<Spacing>| {
            matches!(tokens.get(at), Some(TokenTree::Punct(found))
                if found.as_char() == mark && spacing.is_none_or(|wanted| found.spacing() == wanted))
        };
        let is_separator = |at: usize| is(at, ':', Some(Spacing::Joint)) && is(at + 1, ':', None);
        for (at, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.scan(group.stream()),
                TokenTree::Ident(_)
                    if at > 1 && (is_separator(at - 2) || is(at - 1, '.', None)) => {}
                TokenTree::Ident(name) => {
                    // A local variable or a function may be called `rt`, but leads to no name.
                    let leads_on = is_separator(at + 1) && !is(at + 3, '<', None);
                    if name != "rt" || leads_on {
                        self.0.insert(name.to_string());
                    }
                }
                _ => {}
            }
        }
    }
}

/// The `use` lines of the outer module, and of the workers, which take everything from it.
pub(super) fn uses(cx: &Context, outer: &Imports, inner: &Imports) -> (TokenStream, TokenStream) {
    let is_short = |name: &&str| inner.0.contains(*name) && cx.names.has_shorthand(name);
    let short: Vec<_> = SHORTHANDS.into_iter().filter(is_short).map(token).collect();

    let is_wanted = |name: &&str| outer.0.contains(*name) || inner.0.contains(*name);
    let items = RUNTIME_ITEMS.into_iter().filter(|name| !cx.names.is_type(name)).filter(is_wanted);
    let mut from_runtime: Vec<_> = items.map(token).collect();
    let (runtime, needs_rt) = (&cx.options.runtime, is_wanted(&"rt") || !short.is_empty());
    let from_runtime = match cx.options.runtime_version.filter(|_| needs_rt) {
        // Every name comes by way of the check, so that if it fails, rustc blames none of their uses.
        Some(version) => quote! {
            #runtime::internal::of_version!(#version as hope_internal);
            use self::hope_internal::{#(#from_runtime,)* self as rt};
        },
        None => {
            from_runtime.extend(needs_rt.then(|| quote!(internal as rt)));
            line(runtime, from_runtime)
        }
    };

    let is_outer =
        |name: &str| name == "rt" || RUNTIME_ITEMS.contains(&name) || cx.names.is_type(name);
    let mut from_outer: Vec<&String> = inner.0.iter().filter(|name| is_outer(name)).collect();
    from_outer.sort();
    let from_outer = line(&quote!(super), from_outer.into_iter().map(|name| token(name)).collect());
    let short = line(&quote!(super::rt), short);
    (from_runtime, quote!(#short #from_outer))
}

fn token(name: &str) -> TokenStream {
    identifier(name).into_token_stream()
}

fn line(path: &TokenStream, items: Vec<TokenStream>) -> TokenStream {
    match &items[..] {
        [] => TokenStream::new(),
        [only] => quote!(use #path::#only;),
        _ => quote!(use #path::{#(#items),*};),
    }
}
