//! Missing cases, idle equations, and declarations with no equations.

use fastrand::Rng;

use super::{compiled, diagnostics, everything};
use crate::base::{Options, on_large_stack};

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
    let summary = |it: &crate::base::diagnostic::Diagnostic| match it.message.split_once("matches ")
    {
        Some((_, missing)) => missing.trim_matches('`').to_owned(),
        None => format!("idle {}", compiled.sources.text(it.span)),
    };
    compiled.diagnostics.iter().map(summary).collect()
}

/// The equations cover every way to put 10 pigeons in 9 holes, which no short search can show.
#[test]
#[ignore = "uses all the fuel of the search"]
fn slow_a_search_for_missing_cases_that_gives_up_says_so() {
    let (pigeons, holes) = (0..10, 9);
    let equation = |value: &str, places: Vec<usize>| {
        let pattern = |place| if places.contains(&place) { value } else { "_" };
        format!(
            "--- f({}) <= 0;\n",
            Vec::from_iter((0..pigeons.end * holes).map(pattern)).join(", ")
        )
    };
    let mut text = format!("dec f : {} -> num;\n", vec!["bool"; pigeons.end * holes].join(" # "));
    for pigeon in pigeons.clone() {
        text += &equation("false", (0..holes).map(|hole| pigeon * holes + hole).collect());
        for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |hole| (other, hole)))
        {
            text += &equation("true", vec![pigeon * holes + hole, other * holes + hole]);
        }
    }
    let options = Options { exhaustive: true, ..Options::default() };
    let compiled = on_large_stack(|| compiled(&text, &options));
    let messages = Vec::from_iter(compiled.diagnostics.iter().map(|found| &found.message));
    assert_eq!(
        messages,
        ["the equations of `f` overlap too much to tell whether they miss a case"]
    );
    assert!(compiled.program.is_none());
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

#[test]
fn the_warnings_agree_with_trying_every_argument() {
    // Each pattern has its text, its number of tests, and the samples that it matches.
    let samples = [-1.0, 0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0];
    let numeral = |k: usize| (k.to_string(), k + 1, samples.map(|it| it == k as f64));
    let plus = |k: usize| (format!("_ + {k}"), k, samples.map(|it| it > k as f64 - 1.0));
    let any = || ("_".to_owned(), 0, [true; 8]);
    let patterns = [any(), any(), numeral(0), numeral(1), numeral(2), plus(1), plus(2), plus(3)];
    let mut random = Rng::with_seed(3);
    for _ in 0..200 {
        let rows: Vec<_> = (0..1 + random.usize(..12))
            .map(|_| [(); 2].map(|()| random.choice(&patterns).unwrap()))
            .collect();
        let winner = |a: usize, b: usize| {
            let matching = (0..rows.len()).filter(|&row| rows[row][0].2[a] && rows[row][1].2[b]);
            matching.rev().max_by_key(|&row| rows[row][0].1 + rows[row][1].1)
        };
        let winners: Vec<usize> = (0..64).filter_map(|at| winner(at / 8, at % 8)).collect();
        let naturals = [1, 3, 5, 7];
        let has_gap = naturals.iter().any(|&a| naturals.iter().any(|&b| winner(a, b).is_none()));

        // The spaces tell equal equations apart.
        let text =
            |row: usize| format!("({},{}{})", rows[row][0].0, " ".repeat(row), rows[row][1].0);
        let left_sides: Vec<String> = (0..rows.len()).map(text).collect();
        let said = said("num # num", &left_sides.iter().map(|it| &**it).collect::<Vec<_>>());
        let (idle, gaps): (Vec<_>, Vec<_>) =
            said.into_iter().partition(|it| it.starts_with("idle"));
        let losers = (0..rows.len()).filter(|row| !winners.contains(row));
        let expected: Vec<String> = losers.map(|row| format!("idle f {}", text(row))).collect();
        assert_eq!((idle, !gaps.is_empty()), (expected, has_gap), "{left_sides:?}");
    }
}
