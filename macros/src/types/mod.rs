//! `#[types]`: describes a module's structs and enums in Hope, and compiles that as an exported block.
//!
//! ```text
//! enum Expr<V> { Lit(i64), Var(V) }      =>      abstype Expr(pos);
//!                                                #[rust(Expr<V>)] data Expr(V) == Lit(int) ++ Var(V);
//! ```

mod description;
mod fields;
mod items;

use std::rc::Rc;

use hope2rs::internal::{Code, Settings, Text};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Item, ItemMod};

use self::description::Description;
use crate::errors::Errors;
use crate::{attributes, expand};

/// The module, with what Hope needs added at its end. After an error it is still there, as it was.
pub(crate) fn types(arguments: TokenStream, input: TokenStream) -> TokenStream {
    let refusal = "`#[types]` belongs before a module with a body, as in `mod model { ... }`";
    let Ok(mut module @ ItemMod { content: Some(_), .. }) = syn::parse2(input.clone()) else {
        let error = Errors::at(Span::call_site(), refusal).into_tokens();
        return quote!(#input #error);
    };
    let (span, mut errors) = (module.ident.span(), Errors::default());
    let mut settings = Settings::of_types();
    if !arguments.is_empty() && attributes::read_runtime(&mut settings, arguments).is_none() {
        errors.push(
            Span::call_site(),
            Span::call_site(),
            "expected `#[types]` or `#[types(runtime = path)]`",
        );
    }
    let (_, content) = module.content.as_mut().expect("the pattern has checked it");
    let mut description = Description::of(&items::read(content, &mut errors), span, &mut errors);
    items::strip_attributes(content);
    if !errors.is_empty() {
        description = Description::faulty(span);
    }
    content.push(Item::Verbatim(compile(description, settings, span, errors)));
    module.into_token_stream()
}

fn compile(
    description: Description,
    settings: Settings,
    span: Span,
    mut errors: Errors,
) -> TokenStream {
    let text = Text::Inline { name: span.file(), text: description.text.clone() };
    let description = Rc::new(description);
    let expansion = expand::block(span, text, settings, description.clone()).expand();
    let expansion = expansion.expect("the text is at hand, and has no attributes");
    if errors.is_empty() {
        for problem in expansion.problems {
            let span = hope2rs::internal::Tokens::span(&*description, problem.range);
            errors.push(span, span, problem.message);
        }
    }
    let errors = errors.into_items(&expansion.name, &[]);
    match expansion.code {
        Some(Code::Items(items)) => quote!(#items #errors),
        _ => errors,
    }
}
