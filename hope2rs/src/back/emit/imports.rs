//! The `use` lines, which must name exactly what the code does.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::Context;
use super::spelling::identifier;
use crate::base::Set;

const RUNTIME_ITEMS: [&str; 8] =
    ["Func", "IntoFunc", "IntoHope", "Lazy", "List", "Pair", "Relation", "Value"];

/// The names that start a path somewhere in a module.
#[derive(Default)]
pub(super) struct Imports(Set<String>);

impl Imports {
    pub fn note(&mut self, tokens: TokenStream) -> TokenStream {
        self.scan(tokens.clone());
        tokens
    }

    fn scan(&mut self, tokens: TokenStream) {
        let mut colons = 0;
        let mut word: Option<Ident> = None;
        for token in tokens {
            let is_colon = matches!(&token, TokenTree::Punct(it) if it.as_char() == ':');
            // A local variable or a function may be called `rt`, but has no `::` and name after it.
            if let (Some(_), 2, TokenTree::Ident(_)) = (&word, colons, &token) {
                self.0.extend(word.take().filter(|word| word == "rt").map(|it| it.to_string()));
            }
            match token {
                TokenTree::Group(group) => self.scan(group.stream()),
                TokenTree::Ident(name) if colons < 2 => {
                    let text = name.to_string();
                    self.0.extend(Some(text).filter(|text| text.starts_with(char::is_uppercase)));
                    word = Some(name);
                }
                _ if is_colon => {}
                _ => word = None,
            }
            colons = if is_colon { colons + 1 } else { 0 };
        }
    }
}

/// For the outer module and for the workers, which take everything from it.
pub(super) fn uses(cx: &Context, outer: &Imports, inner: &Imports) -> (TokenStream, TokenStream) {
    let is_wanted = |name: &&str| outer.0.contains(*name) || inner.0.contains(*name);
    let items = RUNTIME_ITEMS.into_iter().filter(|name| !cx.names.is_type(name)).filter(is_wanted);
    let mut from_runtime: Vec<_> = items.map(|name| identifier(name).into_token_stream()).collect();
    from_runtime.extend(is_wanted(&"rt").then(|| quote!(internal as rt)));

    let is_outer =
        |name: &str| name == "rt" || RUNTIME_ITEMS.contains(&name) || cx.names.is_type(name);
    let mut from_outer: Vec<&String> = inner.0.iter().filter(|name| is_outer(name)).collect();
    from_outer.sort();
    let from_outer = from_outer.into_iter().map(|name| identifier(name).into_token_stream());
    (line(&cx.options.runtime, from_runtime), line(&quote!(super), from_outer.collect()))
}

fn line(path: &TokenStream, items: Vec<TokenStream>) -> TokenStream {
    match &items[..] {
        [] => TokenStream::new(),
        [only] => quote!(use #path::#only;),
        _ => quote!(use #path::{#(#items),*};),
    }
}
