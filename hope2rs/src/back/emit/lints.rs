//! The lints that the output allows. Each is named, and only where the program could set it off.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::Context;
use super::spelling::identifier;
use crate::core::{Expr, Prim};

/// A Hope program may define what it never uses, and chooses its own names and signatures.
pub(super) fn of_interface() -> TokenStream {
    quote! {
        #![allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant)]
        #![allow(clippy::disallowed_names, clippy::too_many_arguments, clippy::type_complexity)]
    }
}

/// rustc follows calls from function to function, and gives up once it has passed through 128
/// instances of `Lazy::thunk`. Only a crate's root can raise that limit; in a `mod` this is idle.
pub(super) fn recursion_limit(workers: &TokenStream) -> Option<TokenStream> {
    fn closures(tokens: TokenStream) -> usize {
        let count = |token| match token {
            TokenTree::Group(group) => closures(group.stream()),
            TokenTree::Ident(name) => usize::from(
                ["thunk", "cheap", "attempt", "closure", "stepping", "tail"]
                    .iter()
                    .any(|it| name == it),
            ),
            _ => 0,
        };
        tokens.into_iter().map(count).sum()
    }
    let closures = closures(workers.clone());
    // A generic function may lie on one path at several types.
    let limit = (8 * closures).next_power_of_two().to_string();
    (closures > 100).then(|| quote!(#![allow(unused_attributes)] #![recursion_limit = #limit]))
}

pub(super) fn of_workers(cx: &Context) -> TokenStream {
    let functions = &cx.program.functions;
    let has = |test: fn(&Expr) -> bool| functions.iter().any(|function| function.body.any(test));
    let recurses = cx.program.ids().any(|id| cx.recursion.is_recursive(id));
    let groups = [
        // The arithmetic, the tests and the recursion are the programmer's, however odd.
        (has(|it| matches!(it, Expr::Num(_))), "approx_constant neg_multiply"),
        (has(|it| matches!(it, Expr::Prim { .. })), "eq_op assign_op_pattern"),
        (
            has(|it| matches!(it, Expr::Prim { prim: Prim::Test(_), .. })),
            "manual_range_contains manual_clamp double_comparisons impossible_comparisons \
             redundant_comparisons neg_cmp_op_on_partial_ord float_equality_without_abs",
        ),
        (recurses, "only_used_in_recursion empty_loop while_let_loop"),
        // Each construct has one translation, where a person would choose among several.
        (
            has(|it| matches!(it, Expr::Case { .. })),
            "nonminimal_bool overly_complex_bool_expr needless_bool ifs_same_cond \
             if_same_then_else collapsible_if collapsible_match match_like_matches_macro \
             needless_match",
        ),
        (true, "single_match redundant_closure let_and_return extra_unused_type_parameters"),
    ];
    let wanted = groups.into_iter().filter(|(applies, _)| *applies);
    let names: Vec<&str> = wanted.flat_map(|(_, names)| names.split(' ')).collect();
    let lines = names.chunks(2).map(|line| {
        let names = line.iter().map(|name| identifier(name));
        quote!(#[allow(#(clippy::#names),*)])
    });
    let endless = recurses.then(|| quote!(#[allow(unconditional_recursion)]));
    quote!(#endless #(#lines)*)
}
