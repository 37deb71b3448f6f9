//! Errors, as rustc shows them.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// Each has a message, and the first and last tokens to underline.
#[derive(Debug, Default)]
pub(crate) struct Errors(Vec<(Span, Span, String)>);

impl Errors {
    pub fn at(span: Span, message: impl Into<String>) -> Errors {
        Errors(vec![(span, span, message.into())])
    }

    pub fn push(&mut self, first: Span, last: Span, message: impl Into<String>) {
        self.0.push((first, last, message.into()));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// One macro call, since only that can stand for both an expression and items. It expands its
    /// argument first, which reports each error, and then has nothing of its own to add.
    pub fn into_tokens(self) -> TokenStream {
        let errors = self.0.into_iter().map(|(first, last, message)| {
            let name = quote_spanned!(first=> ::core::compile_error!);
            quote_spanned!(last=> #name { #message })
        });
        quote!(::core::compile_error! { ::core::concat!(#(#errors),*) })
    }

    /// For a block that would have been items. A glob import that fails tells rustc that any name
    /// might have come from it, so no use of those items is a further error. rustc keeps quiet
    /// about importing from a module that has errors, and shows identical errors once.
    pub fn into_items(self) -> TokenStream {
        let name = hope2rs::internal::module_name(format!("{:?}", self.0));
        let errors = self.into_tokens();
        quote!(#errors mod #name { #errors } pub use #name::a_hope_block_with_errors::*;)
    }

    #[cfg(test)]
    pub fn messages(&self) -> Vec<&str> {
        self.0.iter().map(|(.., message)| message.as_str()).collect()
    }
}
