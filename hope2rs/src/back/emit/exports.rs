//! The `pub fn`s. Each converts its arguments and calls a worker, so its signature depends on
//! nothing but the Hope declaration.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::conventions::Form;
use super::spelling::{Case, Namespace};
use super::variants::Variants;
use super::{Context, docs};
use crate::base::Set;
use crate::core::{Export, Expr, FunctionId, Item, Param, Type, TypeId};

pub(super) fn functions(cx: &Context, variants: &mut Variants) -> TokenStream {
    let exports = cx.program.exports.iter().zip(&cx.program.spelling.exports);
    let named = exports.zip(&cx.names.exports);
    let defined = named.enumerate().map(|(position, ((export, spelt), name))| {
        function(cx, variants, export, spelt, &cx.defining(name, Item::Export(position)))
    });
    defined.collect()
}

fn function(
    cx: &Context,
    variants: &mut Variants,
    export: &Export,
    spelt: &[Type],
    name: &Ident,
) -> TokenStream {
    let function = &cx.program[export.function];
    let (worker, types, passed) = forwarding(cx, export.function);
    let mut locals = Namespace::default();
    let (mut params, mut names) = (Vec::new(), Vec::new());
    let by_declaration = cx.which_follow_declaration(&function.params);
    for (position, (param, spelt)) in function.params.iter().zip(spelt).enumerate() {
        let name = locals.claim(cx.name_hint(&param.var).trim_start_matches('$'), Case::Snake);
        let bound = bound(cx, spelt, param.ty(), by_declaration[position]);
        let pattern =
            if passed.contains(&position) { name.clone() } else { format_ident!("_{}", name) };
        params.push(quote!(#pattern: impl #bound));
        names.push(name);
    }
    let args = passed.iter().enumerate().map(|(slot, &position)| {
        let (name, lazy) = (&names[position], cx.names.runtime("Lazy"));
        let is_function = function.params[position].ty().is(TypeId::FUNCTION);
        match (is_function, by_declaration[position], cx.conventions.form(worker, slot)) {
            (true, false, Form::Value) => quote!(#name.into_func()),
            (true, false, Form::Lazy) => quote!(#lazy::ready(#name.into_func())),
            (true, true, Form::Value) => quote!(#name.convert_func()),
            (true, true, Form::Lazy) => quote!(#lazy::ready(#name.convert_func())),
            (false, false, Form::Value) => quote!(#name.into_hope()),
            (false, false, Form::Lazy) => quote!(#name.into_lazy()),
            (false, true, Form::Value) => quote!(rt::declared(#name)),
            (false, true, Form::Lazy) => quote!(rt::pass(#name)),
        }
    });
    let docs = docs::of_function(export.doc.as_deref(), &export.signature);
    let generics = cx.generics(function.type_params.len());
    let result = cx.ty(spelt.last().expect("the result comes last"));
    let (module, callee) = (&cx.options.workers, variants.owning(cx, worker));
    let turbofish = (!is_inferred(cx, worker)).then(|| cx.turbofish(&types));
    let finish = cx.recursion.steps(worker).then(|| quote!(.finish()));
    quote! {
        #docs
        pub fn #name #generics(#(#params),*) -> #result {
            rt::returning(#module::#callee #turbofish(#(#args),*) #finish)
        }
    }
}

/// The worker to call, its type arguments, and which parameter each of its arguments is.
fn forwarding(cx: &Context, id: FunctionId) -> (FunctionId, Vec<Type>, Set<usize>) {
    let function = &cx.program[id];
    if let Expr::Call { function: callee, types, args } = &function.body {
        let position = |arg: &Expr| function.params.iter().position(|param| arg.is_var(&param.var));
        let passed: Set<usize> = args.iter().filter_map(position).collect();
        if passed.len() == args.len() {
            return (*callee, types.clone(), passed);
        }
    }
    (id, function.own_types(), (0..function.params.len()).collect())
}

/// Whether rustc can tell a worker's type arguments from its parameters and result.
fn is_inferred(cx: &Context, worker: FunctionId) -> bool {
    let worker = &cx.program[worker];
    let signature = || worker.params.iter().map(Param::ty).chain([&worker.result]);
    (0..worker.type_params.len()).all(|index| signature().any(|ty| ty.mentions_param(index)))
}

fn bound(cx: &Context, spelt: &Type, expanded: &Type, by_declaration: bool) -> TokenStream {
    if expanded.is(TypeId::FUNCTION) {
        let sides = if spelt.is(TypeId::FUNCTION) { spelt } else { expanded }.arguments();
        let sides = sides.iter().map(|ty| cx.ty(ty));
        let name = cx.names.runtime(if by_declaration { "ToFunc" } else { "IntoFunc" });
        return quote!(#name<#(#sides),*>);
    }
    let (name, ty) =
        (cx.names.runtime(if by_declaration { "ToHope" } else { "IntoHope" }), cx.ty(spelt));
    if by_declaration { quote!(#name<#ty>) } else { quote!(#name<Hope = #ty>) }
}
