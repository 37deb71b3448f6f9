//! Pins the Rust for each construct, as `--no-optimise` writes it.

use quote::{format_ident, quote};

use super::{Options, pretty};
use crate::base::Level;
use crate::front::hope::tests::{compiled, everything};
use crate::pipeline::back_end;

/// Leaves out the lints and imports, and the `impl`s unless they are asked for.
fn hope_beside_rust(hope: &str, with_impls: bool) -> String {
    let program = compiled(hope, &everything()).program.expect("it is accepted");
    let options = Options {
        runtime_version: None,
        runtime: quote!(::hope_rt),
        workers: format_ident!("workers"),
        names_folders: true,
        host: Default::default(),
    };
    let mut file: syn::File =
        syn::parse2(back_end(program, Level::Minimal, &options).items).unwrap();
    file.attrs.clear();
    trim(&mut file.items, with_impls);
    let items = file.items;
    format!("{hope}\n\n{}", pretty(quote!(#(#items)*)))
}

fn trim(items: &mut Vec<syn::Item>, with_impls: bool) {
    items.retain_mut(|item| match item {
        syn::Item::Use(_) => false,
        syn::Item::Impl(_) => with_impls,
        syn::Item::Mod(module) => {
            module.attrs.clear();
            module.content.iter_mut().for_each(|(_, items)| trim(items, with_impls));
            true
        }
        _ => true,
    });
}

macro_rules! constructs {
    ($($name:ident: $hope:expr,)*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({ omit_expression => true }, {
                insta::assert_snapshot!(hope_beside_rust($hope, false));
            });
        }
    )*};
}

#[test]
fn traits_of_a_data_type() {
    insta::assert_snapshot!(hope_beside_rust("data option alpha == none ++ some alpha;", true));
}

constructs! {
    data_types: "! A shape.\ndata shape == dot ++ rect num num ++ pair(shape # shape);\ndata tag alpha == tag;",
    synonyms: "type point == num # num;\ntype seq alpha == alpha # seq alpha;",
    private_representation: "abstype money;\ndec cent : money;\nprivate;\ntype money == num;\n--- cent <= 1;",
    names: "infix <+> : 5;\ndec <+>, match, sumTo, sum_to, f' : num # num -> num;\n\
            --- a <+> b <= a;\n--- match p <= 1;\n--- sumTo p <= 2;\n--- sum_to p <= 3;\n--- f' p <= 4;",
    arithmetic_and_conditions: "dec f : num # num -> num;\n--- f(a, b) <= if a < b and not(a = 0) then b div a else sqrt(a * b);",
    structural_comparison: "dec max : alpha # alpha -> alpha;\n--- max(a, b) <= if a > b then a else b;",
    literals: "dec sample : list num # list char # char;\n--- sample <= ([1, 2.5], \"a\\\"b\", '\\n');",
    constructor_patterns: "dec length : list alpha -> num;\n--- length [] <= 0;\n--- length(_ :: rest) <= 1 + length rest;",
    overlapping_patterns: "dec f : char # bool -> num;\n--- f('a', true) <= 1;\n--- f(c, _) <= ord c * 2 + 1;",
    number_patterns_and_a_loop: "dec sum : num # num -> num;\n--- sum(0, total) <= total;\n--- sum(n + 1, total) <= sum(n, total + n);",
    mutual_tail_calls: "dec even, odd : num -> bool;\n--- even 0 <= true;\n--- even(n + 1) <= odd n;\n--- odd 0 <= false;\n--- odd(n + 1) <= even n;",
    lazy_fields: "dec from : num -> list num;\n--- from n <= n :: from(n + 1);",
    lazy_pair_pattern: "dec swap : list (alpha # beta) -> beta # alpha;\n--- swap [(a, b)] <= (b, a);",
    local_definitions: "dec f : num -> num;\n--- f x <= y * y where y == x + 1;",
    recursive_data: "dec cycle : alpha -> list alpha;\n--- cycle x <= xs whererec xs == x :: xs;",
    recursive_local_function: "dec f : num -> num;\n--- f k <= go 3 whererec go == lambda 0 => k | n + 1 => 2 * go n;",
    lambdas_and_partial_calls: "dec add : num -> num -> num;\n--- add a b <= a + b;\ndec steps : num -> list (num -> num);\n--- steps n <= [add n, (* n)];",
    map_function: "data box alpha == Box alpha;\ndec codes : box char -> box num;\n--- codes <= box ord;",
    inferred_cycle: "dec fix : (alpha -> alpha) -> alpha;\n--- fix f <= z z where z == lambda x => f(x x);",
    polymorphic_recursion: "dec grow : num -> alpha -> bool;\n--- grow 0 x <= x = x;\n--- grow (n + 1) x <= grow n (x, x);",
    failures: "dec later : num;\ndec f : bool -> num;\n--- f true <= error \"no\";",
    commands: "1 + 2;\nwrite input to \"copy.txt\";",
}
