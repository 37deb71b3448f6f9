//! Missing cases, idle equations, and declarations with no equations.

use super::{compiled, diagnostics, everything};
use crate::front::Options;

diagnostics! { everything();
    missing_case: "dec head : list alpha -> alpha;\n--- head (x :: _) <= x;",
    equation_never_chosen: "dec f : bool -> num;\n--- f b <= 0;\n--- f true <= 1;\n--- f false <= 2;",
    declaration_without_equations: "dec later : num;",
}

diagnostics! { Options { exhaustive: true, ..Options::default() };
    missing_case_as_an_error: "dec f : num -> num;\n--- f 0 <= 1;",
}

/// What is said about a function `f` of some type, with some left sides.
fn said(ty: &str, left_sides: &[&str]) -> Vec<String> {
    let equations: String = left_sides.iter().map(|left| format!("--- f {left} <= 0;\n")).collect();
    let text = format!("data tree == Tip ++ Fork tree tree; dec f : {ty} -> num;\n{equations}");
    let compiled = compiled(&text, &everything());
    let summary = |it: &crate::diagnostic::Diagnostic| match it.message.split_once("matches ") {
        Some((_, missing)) => missing.trim_matches('`').to_owned(),
        None => format!("idle {}", compiled.sources.text(it.span)),
    };
    compiled.diagnostics.iter().map(summary).collect()
}

#[test]
fn a_missing_case_is_shown_as_a_left_side() {
    assert_eq!(said("list num", &["[]", "[x]"]), ["f (_ :: _ :: _)"]);
    assert_eq!(said("num", &["0", "(n + 2)"]), ["f 1"]);
    assert_eq!(said("char", &["'a'"]), ["f 'b'"]);
    assert_eq!(said("bool # num # bool", &["(true, _)", "(_, _, true)"]), ["f (false, _, false)"]);
    assert_eq!(said("tree -> bool", &["Tip _", "(Fork Tip _) _"]), ["f (Fork (Fork _ _) _) _"]);
}

#[test]
fn zero_and_succ_cover_the_numbers() {
    assert!(said("num", &["0", "(succ n)"]).is_empty());
    assert!(said("num", &["0", "1", "(n + 2)"]).is_empty());
}

#[test]
fn an_equation_for_negative_numbers_or_fractions_is_not_idle() {
    assert!(said("num", &["0", "(n + 1)", "n"]).is_empty());
    assert!(said("num", &["0", "1", "(n + 1)", "(n + 2)"]).is_empty());
}

#[test]
fn a_general_equation_may_come_first_but_a_repeat_is_idle() {
    assert!(said("list num", &["xs", "[]"]).is_empty());
    assert_eq!(said("list num", &["xs", "[]", "nil"]), ["idle f nil"]);
    assert_eq!(said("num", &["n", "(n + 1)", "(succ m)"]), ["idle f (succ m)"]);
}
