//! `fn main`, which hands the top-level expressions and `write`s to the runtime.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::code::string;
use super::spelling::{Case, Namespace};
use super::variants::Variants;
use super::{Context, impls};
use crate::base::{Fixity, Map, Name, Set};
use crate::core::{Action, Command, Expr, Prim, Type};

pub(super) fn main(cx: &Context, variants: &mut Variants) -> TokenStream {
    if cx.program.commands.iter().all(Command::is_test) {
        return TokenStream::new();
    }
    let printable = printable_names(cx);
    let may_print =
        |(name, _): &&(Name, Fixity)| printable.as_ref().is_none_or(|all| all.contains(name));
    let (mut tables, mut names) = (Map::<Vec<_>, Ident>::default(), Namespace::default());
    let (mut commands, has_show) = (Vec::new(), !cx.program.shown_types().is_empty());
    for each in cx.program.commands.iter().filter(|command| !command.is_test()) {
        let operators: Vec<&(Name, Fixity)> = each.fixities.iter().filter(may_print).collect();
        let is_text = cx.program[each.function].result == Type::text()
            || matches!(each.action, Action::Perform { .. });
        let table = (!operators.is_empty() && (has_show || !is_text)).then(|| {
            tables.entry(operators).or_insert_with(|| names.claim("operators", Case::Snake))
        });
        let (command, table) = (command(cx, variants, each), table.iter());
        commands.push(quote!(#command #(.operators(#table))*));
    }
    let tables = tables.iter().map(|(operators, table)| {
        let entries = operators.iter().map(|(name, fixity)| {
            let (name, (side, level)) = (string(name), impls::fixity(*fixity));
            quote!((#name, rt::Fixity::#side(#level)))
        });
        quote!(let #table = const { &[#(#entries),*] };)
    });
    quote! {
        /// Runs the program.
        pub fn main() {
            #(#tables)*
            rt::run([#(#commands),*]);
        }
    }
}

fn command(cx: &Context, variants: &mut Variants, command: &Command) -> TokenStream {
    let function = &cx.program[command.function];
    let (module, name) = (&cx.options.workers, variants.owning(cx, command.function));
    let (place, value) = (cx.site(&function.site), quote!(#module::#name));
    match &command.action {
        Action::Show { ty } => quote!(rt::Command::show(#place, || rt::part(#value), #ty)),
        Action::Output => quote!(rt::Command::output(#place, || rt::part(#value))),
        Action::Print => quote!(rt::Command::print(#place, || rt::part(#value))),
        Action::Test { .. } => unreachable!("`main` runs no test"),
        Action::Write { file } | Action::Perform { file } => {
            let [some, none] =
                ["Some", "None"].map(|name| cx.names.prelude(quote!(option::Option), name));
            let file = file.as_ref().map_or(none, |file| quote!(#some(#file)));
            match function.result == Type::text() {
                _ if matches!(command.action, Action::Perform { .. }) => {
                    quote!(rt::Command::perform(#place, || rt::part(#value), #file))
                }
                true => quote!(rt::Command::write_text(#place, #value, #file)),
                false => quote!(rt::Command::write(#place, || rt::part(#value), #file)),
            }
        }
    }
}

/// The constructors, or `None` if functions are printed too and so any name might be.
fn printable_names<'a>(cx: &'a Context) -> Option<Set<&'a Name>> {
    let is_label = |expr: &Expr| matches!(expr, Expr::Prim { prim: Prim::Describe(..), .. });
    let has_labels = cx.program.functions.iter().any(|function| function.body.any(is_label));
    let constructors = cx.type_use.emitted().flat_map(|id| cx.program.types[id].constructors());
    (!has_labels).then(|| constructors.map(|constructor| &constructor.name).collect())
}
