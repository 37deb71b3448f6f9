//! Errors, as rustc shows them.

use proc_macro2::{Ident, Span, TokenStream};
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

    /// For a block that would have been these items. rustc accepts any use of a name whose import
    /// has failed, and keeps quiet about importing from a module that has errors. So no use of the
    /// items is a further error.
    pub fn into_items(self, module: &Ident, items: &[Ident]) -> TokenStream {
        let errors = self.into_tokens();
        quote! {
            #[allow(unused_imports)]
            mod #module {
                mod block_with_errors { #errors }
                pub use self::block_with_errors::{#(#items),*};
            }
            #[allow(unused_imports)]
            pub use #module::*;
            // Here they excuse any other name too. Identical errors are shown once.
            #errors
        }
    }

    #[cfg(test)]
    pub fn messages(&self) -> Vec<&str> {
        self.0.iter().map(|(.., message)| message.as_str()).collect()
    }
}
