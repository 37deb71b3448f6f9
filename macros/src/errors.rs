//! Errors, as rustc shows them.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

/// Some errors. Each has a message, and the first and last tokens to underline.
#[derive(Debug, Default)]
pub(crate) struct Errors(Vec<(Span, Span, String)>);

impl Errors {
    pub fn at(span: Span, message: impl Into<String>) -> Errors {
        Errors(vec![(span, span, message.into())])
    }

    pub fn push(&mut self, first: Span, last: Span, message: impl Into<String>) {
        self.0.push((first, last, message.into()));
    }

    /// Adds an error that underlines all of some Rust.
    pub fn over(&mut self, rust: impl ToTokens, message: impl Into<String>) {
        let spans: Vec<Span> =
            rust.into_token_stream().into_iter().map(|token| token.span()).collect();
        self.push(spans[0], spans[spans.len() - 1], message);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn calls(self) -> Vec<TokenStream> {
        let call = |(first, last, message): (Span, Span, String)| {
            let name = quote_spanned!(first=> ::core::compile_error!);
            quote_spanned!(last=> #name { #message })
        };
        self.0.into_iter().map(call).collect()
    }

    /// One macro call, since only that can stand for both an expression and items. It expands its
    /// argument first, which reports each error, and then has nothing of its own to add.
    pub fn into_tokens(self) -> TokenStream {
        match &self.calls()[..] {
            [only] => only.clone(),
            calls => quote!(::core::compile_error! { ::core::concat!(#(#calls),*) }),
        }
    }

    /// The errors of a block of items, which would also have defined the `lost` names. rustc accepts any use
    /// of a name whose import has failed, and keeps quiet about importing from a module that has
    /// errors. So no use of those names is a further error.
    pub fn into_items(self, module: &Ident, lost: &[Ident]) -> TokenStream {
        let (calls, module) = (self.calls(), format_ident!("{}_errors", module));
        // An editor would show each failed import as an error of its own.
        if lost.is_empty() || calls.is_empty() || !is_rustc() {
            return quote!(#(#calls)*);
        }
        quote! {
            mod #module {
                mod block_with_errors { #(#calls)* }
                pub use self::block_with_errors::{#(#lost),*};
            }
            pub use #module::*;
        }
    }

    #[cfg(test)]
    pub fn messages(&self) -> Vec<&str> {
        self.0.iter().map(|(.., message)| message.as_str()).collect()
    }
}

/// Whether the macro runs in a build, and not for an editor.
pub(crate) fn is_rustc() -> bool {
    std::env::current_exe().is_ok_and(|path| !path.to_string_lossy().contains("rust-analyzer"))
}
