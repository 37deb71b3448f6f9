//! The module of Rust tests, one for each `#[test]`.

use hope_rt::internal::Form as Sample;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::conventions::Form;
use super::spelling::{Case, Namespace};
use super::variants::Variants;
use super::{Context, MARKDOWN};
use crate::core::Action;

/// How many characters of a test's name go into its Rust name.
const NAME_LENGTH: usize = 100;

pub(super) fn tests(cx: &Context, variants: &mut Variants) -> Option<TokenStream> {
    let (module, mut names, mut tests) = (&cx.options.workers, Namespace::default(), Vec::new());
    for command in &cx.program.commands {
        let Action::Test { name, forms } = &command.action else { continue };
        let name = name.replace(MARKDOWN, "");
        let name: String = name.trim_end_matches('.').chars().take(NAME_LENGTH).collect();
        let name = names.claim(name.trim_end_matches('_'), Case::Snake);
        let (place, forms) = (cx.site(&cx.program[command.function].site), forms.iter().map(form));
        let worker = variants.owning(cx, command.function);
        let report = match cx.conventions.form(command.function, 0) {
            Form::Lazy => quote!(#module::#worker),
            Form::Value => quote!(|choices| #module::#worker(choices.into_value())),
        };
        tests.push(quote!(#[test] fn #name() { rt::run_test(#place, &[#(#forms),*], #report); }));
    }
    (!tests.is_empty())
        .then(|| quote!(#[cfg(test)] mod tests { use super::{rt, #module}; #(#tests)* }))
}

fn form(form: &Sample) -> TokenStream {
    match form {
        Sample::Num => quote!(rt::Form::Num),
        Sample::Int => quote!(rt::Form::Int),
        Sample::Char => quote!(rt::Form::Char),
        Sample::List(element) => quote!(rt::Form::List(#element)),
        Sample::Data(constructors) => {
            let rows = constructors.iter().map(|fields| {
                let fields = fields.iter().copied().map(Literal::usize_unsuffixed);
                quote!(&[#(#fields),*])
            });
            quote!(rt::Form::data(&[#(#rows),*]))
        }
    }
}
