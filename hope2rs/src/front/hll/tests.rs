//! The rules of syntax, scope and types, and the wording of each diagnostic. How programs run is
//! tested by the cases in `tests/cases/hll`.

use super::compile;
use crate::base::diagnostic::{Style, render};
use crate::base::source::Input;
use crate::base::{Options, Purpose, limits, on_large_stack};
use crate::core::{Equality, check};
use crate::front::compiled::Compiled;

/// Put before each program that `types` is given.
const DATA: &str = "data Nat = Z | S Nat; data Bit = Off | On; data Pair a b = P a b;\n";

fn compiled(text: &str, purpose: Purpose) -> Compiled {
    let input = Input { name: "a.hll".into(), path: None, text: text.into() };
    on_large_stack(|| {
        let compiled = compile(input, &Options { purpose, ..Options::default() });
        compiled.program.iter().for_each(|it| check(it, Equality::UpToSynonyms, "lowering"));
        compiled
    })
}

fn messages_of(text: &str, purpose: Purpose) -> String {
    let Compiled { diagnostics, sources, .. } = compiled(text, purpose);
    render(&diagnostics, &sources, Style::Plain)
}

fn messages(programs: &[&str]) -> String {
    let show = |text: &&str| {
        let messages = messages_of(text, Purpose::Translation);
        assert!(!messages.is_empty(), "nothing is wrong with {text}");
        messages
    };
    programs.iter().map(show).collect::<Vec<_>>().join("\n")
}

#[track_caller]
fn types(text: &str) -> String {
    let compiled = compiled(&format!("{DATA}{text}"), Purpose::Translation);
    assert_eq!(render(&compiled.diagnostics, &compiled.sources, Style::Plain), "");
    compiled.signatures.join("; ")
}

fn titles(text: &str) -> Vec<String> {
    compiled(text, Purpose::Translation).diagnostics.into_iter().map(|it| it.message).collect()
}

#[test]
fn only_six_words_are_reserved() {
    let text = "data Self = Self; if = \\let fn1 -> let; goal = Self;";
    assert_eq!(types(text), "if : a -> b -> a; goal : Self");
}

#[test]
fn comments_come_in_four_kinds_and_do_not_nest() {
    assert_eq!(types("{-# PRAGMA {- #-} S /* /* */ -- {-\n // /*\n Z"), "goal : Nat");
}

#[test]
fn application_groups_to_the_left_and_arrows_to_the_right() {
    let text = "data F = F (Nat -> Bit -> Nat); open = \\f -> case f of { F g -> g Z On; };";
    assert_eq!(types(text), "open : F -> Nat");
}

#[test]
fn a_lambda_or_letrec_reaches_as_far_right_as_it_can() {
    assert_eq!(types("f = \\g -> g \\x -> x Z;"), "f : (((Nat -> a) -> a) -> b) -> b");
    assert_eq!(types("S letrec f = \\x -> x in f Z"), "goal : Nat");
}

#[test]
fn there_are_two_layouts_and_any_expression_may_be_defined() {
    assert_eq!(types("one where one = S Z;"), "one : Nat; goal : Nat");
    assert_eq!(types("Z where"), "goal : Nat");
    assert_eq!(types("one = letrec z = Z in S z;"), "one : Nat");
}

#[test]
fn the_three_name_spaces_are_separate_and_take_any_order() {
    assert_eq!(types("data A = B B; data B = A; a = B b; b = A;"), "a : A; b : B");
}

#[test]
fn a_type_may_recur_in_any_way() {
    let text = "data D = D (D -> D); data Nest a = Flat a | Deep (Nest (Pair a a));
        inner = \\n -> case n of { Flat x -> Flat (P x x); Deep m -> m; };";
    assert_eq!(types(text), "inner : Nest a -> Nest (Pair a a)");
}

#[test]
fn a_constructor_alone_as_an_argument_has_no_arguments() {
    assert_eq!(types("P Z On"), "goal : Pair Nat Bit");
}

#[test]
fn an_inner_binding_hides_an_outer_one() {
    let text = "x = Z; f = \\x -> case x of { P x y -> letrec y = On in P x y; };";
    assert_eq!(types(text), "x : Nat; f : Pair a b -> Pair a Bit");
}

#[test]
fn a_group_is_monomorphic_inside_and_general_outside() {
    assert_eq!(types("p = P (f Z) (f On); f = \\x -> x;"), "p : Pair Nat Bit; f : a -> a");
    let text = "f = \\x -> letrec unused = g Z in x; g = \\y -> f y;";
    assert_eq!(types(text), "f : Nat -> Nat; g : Nat -> Nat");
}

#[test]
fn a_letrec_is_general_after_in_but_not_in_what_it_captures() {
    let text = "f = \\y -> letrec k = \\x -> P x y in P (k Z) (k On);";
    assert_eq!(types(text), "f : a -> Pair (Pair Nat a) (Pair Bit a)");
}

#[test]
fn other_variables_are_monomorphic_even_in_unused_definitions() {
    for text in [
        "Z where unused = \\f -> P (f Z) (f On);",
        "g = \\p -> case p of { P f x -> P (f Z) (f On); };",
        "P (free Z) (free On)",
        "letrec f = \\x -> P (f Z) x in f On",
    ] {
        assert!(!titles(&format!("{DATA}{text}")).is_empty(), "{text}");
    }
}

#[test]
fn the_goal_takes_its_free_variables_in_order_of_appearance() {
    assert_eq!(
        types("P (S n) (case b of { Off -> n; On -> m; })"),
        "goal : Nat -> Bit -> Nat -> Pair Nat Nat"
    );
}

#[test]
fn syntax_errors() {
    insta::assert_snapshot!(messages(&[
        "my_name = 1;",
        "f = \\x → x;\ng = \\x –> x;\nh = x + x;",
        "f = f; {- unfinished",
        "f = (f;\ng = \\ -> g;",
        "f = f\ng = g",
        "data U = U; case U of { U -> U }",
        "f; where f = f;",
        "f = f; data U = U;",
        "twice f x = f (f x);",
        "data N = Z | S N; case Z of { S (S n) -> Z; }",
        "data u = U; data T = t;",
        "",
    ]));
}

#[test]
fn errors_in_data() {
    insta::assert_snapshot!(messages(&[
        "data T = A | A; data T = B; B",
        "data T a a = A a; data U b = B; data V = C c; x",
        "data List a = Nil | Cons a List; data T = A (Lsit T); x",
    ]));
}

#[test]
fn errors_in_expressions() {
    insta::assert_snapshot!(messages(&[
        "twice = \\x x -> twcie;\ntwice = Zero;",
        "data N = Z | S N;\nf = S;\ng = case Z of { S -> Z; Z -> Z; Z -> Z; };",
        "data P a = P a a;\nf = \\p -> case p of { P x x -> x; };",
        "data N = Z | S N; data U = U;\nf = S U;\ng = case Z of { Z -> Z; U -> Z; };",
        "data U = U; u = U;\nf = u u;\ng = \\x -> x x;",
    ]));
}

#[test]
fn a_missing_branch_is_a_warning() {
    let texts = [
        "data T = A | B; case A of { A -> A; }",
        "data T = A | B | C | D | E | F; case x of { A -> A; }",
        "case x of {}",
    ];
    assert!(texts.iter().all(|text| compiled(text, Purpose::Translation).program.is_some()));
    insta::assert_snapshot!(messages(&texts));
}

#[test]
fn an_error_is_not_repeated_by_its_uses() {
    assert_eq!(titles("data T = A (; data U = U; f = A U; g = oops; h = g g (f f);").len(), 2);
}

#[test]
fn errors_in_the_arguments_of_run() {
    let run = |text: &str, args: &[&str]| {
        let args: Vec<String> = args.iter().map(|&arg| arg.into()).collect();
        messages_of(&format!("{DATA}{text}"), Purpose::Execution(args))
    };
    assert_eq!(run("f x where two = S (S Z);", &["\\n -> S n", "two"]), "");
    insta::assert_snapshot!(
        [
            run("one = S Z;", &[]),
            run("P x y", &["Z"]),
            run("P x y", &["S (Z", "x"]),
            run("f x", &["\\n -> S n", "On"]),
        ]
        .join("\n")
    );
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let deep = format!("f = {}", "(".repeat(limits::NESTING * 25));
    let doubling = (0..40).map(|n| format!("f{} = \\x -> f{n} (f{n} x);\n", n + 1));
    let doubling = format!("{DATA}f0 = \\x -> P x x;\n{}", doubling.collect::<String>());
    let copies = (0..40).fold("x".to_owned(), |inner, _| {
        format!("letrec f = \\y -> {inner} in case P (f Z) (f On) of {{ P a b -> a; }}")
    });
    let texts = [deep, doubling, format!("{DATA}{copies}")];
    let shown = |text: &String| {
        let diagnostics = compiled(text, Purpose::Translation).diagnostics.into_iter();
        diagnostics.map(|it| format!("{} {:?} {:?}\n", it.message, it.notes, it.help)).collect()
    };
    insta::assert_snapshot!(texts.iter().map(shown).collect::<Vec<String>>().concat());
}

#[test]
fn no_damaged_program_panics() {
    let text = "data N = Z | S N; data L a = E | C a (L a) | F (a -> N); f n (C Z E) where
        f = \\n l -> case l of { E -> g n; C x r -> letrec k = \\y -> S x in k (k r); };
        g = \\m -> f (S m) E;";
    let tokens: Vec<&str> = text.split_inclusive([' ', ';', '(', ')']).collect();
    for gap in 0..tokens.len() {
        for filler in ["", tokens[gap * 7 % tokens.len()]] {
            let damaged = [&tokens[..gap], &[filler], &tokens[gap + 1..]].concat().concat();
            let Compiled { program, diagnostics, .. } = compiled(&damaged, Purpose::Translation);
            assert!(program.is_some() || !diagnostics.is_empty(), "{damaged}");
        }
    }
}
