//! `fn main`, which hands the top-level expressions and `write`s to the runtime.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::string;
use super::variants::Variants;
use super::{Context, impls};
use crate::base::{Name, Set};
use crate::core::{Action, Command, Expr, Prim, Type};

pub(super) fn main(cx: &Context, variants: &mut Variants) -> TokenStream {
    if !cx.options.main || cx.program.commands.is_empty() {
        return TokenStream::new();
    }
    let printable = printable_names(cx);
    let commands = cx.program.commands.iter().map(|it| command(cx, variants, it, &printable));
    let commands: Vec<_> = commands.collect();
    quote! {
        /// Runs the program.
        pub fn main() {
            rt::run([#(#commands),*]);
        }
    }
}

fn command(
    cx: &Context,
    variants: &mut Variants,
    command: &Command,
    printable: &Option<Set<&Name>>,
) -> TokenStream {
    let function = &cx.program[command.function];
    let (module, name) = (&cx.options.workers, variants.owning(cx, command.function));
    let (place, lazy) = (string(&function.site), cx.names.runtime("Lazy"));
    let value = quote!(|| #lazy::new(#module::#name).part());
    let made = match &command.action {
        Action::Show { ty } => quote!(rt::Command::show(#place, #value, #ty)),
        Action::Output => quote!(rt::Command::output(#place, #value)),
        Action::Print => quote!(rt::Command::print(#place, #value)),
        Action::Write { file } => {
            let [some, none] =
                ["Some", "None"].map(|it| cx.names.prelude(quote!(option::Option), it));
            let file = file.as_ref().map_or(none, |file| quote!(#some(#file)));
            if function.result == Type::text() {
                return quote!(rt::Command::write_text(#place, #module::#name, #file));
            }
            quote!(rt::Command::write(#place, #value, #file))
        }
    };
    let may_print = |name| printable.as_ref().is_none_or(|names| names.contains(name));
    let operators = command.fixities.iter().filter(|(name, _)| may_print(name));
    let (names, fixities): (Vec<_>, Vec<_>) =
        operators.map(|(name, fixity)| (string(name), impls::fixity(*fixity))).unzip();
    if names.is_empty() {
        return made;
    }
    quote!(#made.operators(const { &[#((#names, #fixities)),*] }))
}

/// The constructors, or `None` if functions are printed too and so any name might be.
fn printable_names<'a>(cx: &'a Context) -> Option<Set<&'a Name>> {
    let is_label = |expr: &Expr| matches!(expr, Expr::Prim { prim: Prim::Describe(..), .. });
    let has_labels = cx.program.functions.iter().any(|function| function.body.any(is_label));
    let constructors = cx.type_use.emitted().flat_map(|id| cx.program.types[id].constructors());
    (!has_labels).then(|| constructors.map(|constructor| &constructor.name).collect())
}
