//! The cases and the examples, translated to Rust and built, by every route.

use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

use crate::support::batch::{Build, Route, assert_pass};
use crate::support::case::Case;
use crate::support::{assert_no_faults, children, has_suffix, hope2rs, root};

const UNOPTIMISED: Build = Build { hope2rs_flags: &["--no-optimise"], ..Build::QUICK };
const AS_RUN: Build = Build { route: Route::Run, ..Build::QUICK };

/// A batch each, so that they build side by side. Any other folder is run by `the_rest`.
const SET_APART: [&str; 4] = ["language", "library", "hll", "examples"];

/// Fails if the optimised Rust has over three times the tokens of the plain.
pub fn check_growth(optimised: &str, plain: &str) -> Result<(), String> {
    fn count(tokens: TokenStream) -> usize {
        let of_token = |token| match token {
            TokenTree::Group(group) => 2 + count(group.stream()),
            _ => 1,
        };
        tokens.into_iter().map(of_token).sum()
    }
    let [optimised, plain] = [optimised, plain].map(|rust| count(rust.parse().unwrap()));
    if optimised > 3 * plain { Err(format!("{plain} tokens grow to {optimised}")) } else { Ok(()) }
}

fn small_cases(is_wanted: impl Fn(&Case) -> bool) -> Vec<Case> {
    Case::small().into_iter().filter(|case| case.compiles() && is_wanted(case)).collect()
}

fn pass(cases: &[Case], build: Build) {
    assert_pass(cases, build, |_, _| {});
}

#[test]
fn language() {
    pass(&small_cases(|case| case.is_in("language")), Build::QUICK);
}

#[test]
fn library() {
    pass(&small_cases(|case| case.is_in("library")), Build { edition: "2021", ..Build::QUICK });
}

#[test]
fn hll() {
    pass(&small_cases(|case| case.is_in("hll")), Build::QUICK);
}

#[test]
fn examples() {
    let programs = programs_under(&root().join("examples"), 0).into_iter();
    let untested = programs.filter(|program| !program.with_extension("out").exists());
    assert_no_faults(untested.map(|program| format!("{} has no .out", program.display())));
    pass(&small_cases(|case| case.is_in("examples")), Build::QUICK);
}

#[test]
fn the_rest() {
    pass(&small_cases(|case| !SET_APART.iter().any(|folder| case.is_in(folder))), Build::QUICK);
}

#[test]
#[ignore = "builds every case again"]
fn slow_small_cases_without_the_optimiser() {
    let (language, others): (Vec<_>, Vec<_>) =
        small_cases(|_| true).into_iter().partition(|case| case.is_in("language"));
    pass(&language, Build { edition: "2021", feature: Some("safe"), ..UNOPTIMISED });
    pass(&others, UNOPTIMISED);
}

#[test]
#[ignore = "builds every case again"]
fn slow_small_cases_as_run_builds_them() {
    pass(&small_cases(|_| true), AS_RUN);
}

/// With no batch and none of the tests' flags: LLVM can change a meaning too.
#[test]
#[ignore = "rustc optimises each case"]
fn slow_meaning_and_names_through_run_itself() {
    let cases = small_cases(|case| case.is_in("meaning") || case.is_in("names"));
    assert_no_faults(cases.iter().filter_map(|case| {
        let mut command = hope2rs(case.folder());
        command.env_remove("HOPE2RS_RUSTFLAGS").arg("run").args(case.flags());
        case.fault_of(command.arg(case.name()))
    }));
}

fn large_cases_pass(build: Build) {
    assert_pass(&Case::large(), Build { release: true, ..build }, |case, command| {
        if case.is_flat(build.hope2rs_flags.is_empty()) {
            command.env("MOST_KB", "65536");
        }
    });
}

#[test]
#[ignore = "each case takes millions of steps"]
fn slow_large_cases_translated() {
    large_cases_pass(Build::QUICK);
}

#[test]
#[ignore = "each case takes millions of steps"]
fn slow_large_cases_without_the_optimiser() {
    large_cases_pass(UNOPTIMISED);
}

#[test]
#[ignore = "each case takes millions of steps"]
fn slow_large_cases_as_run_builds_them() {
    large_cases_pass(AS_RUN);
}

#[test]
#[ignore = "translates every case, example and benchmark twice"]
fn slow_the_optimiser_at_most_triples_the_rust() {
    let benchmarks = programs_under(&root().join("benches"), 1);
    assert!(!benchmarks.is_empty());
    let benchmarks = benchmarks.into_iter().map(|path| Case { path });
    // Hop has the same suffix, and no optimiser.
    let benchmarks = benchmarks.filter(|benchmark| !benchmark.is_in("hop"));
    let cases = Case::all().into_iter().filter(Case::compiles).chain(benchmarks);
    assert_no_faults(cases.filter_map(|case| {
        let [optimised, plain] =
            [&[][..], UNOPTIMISED.hope2rs_flags].map(|flags| case.translate(flags).succeeds());
        let fault = check_growth(&optimised, &plain).err()?;
        Some(format!("{}: {fault}", case.path.display()))
    }));
}

/// Those that lie exactly so many folders down.
fn programs_under(folder: &Path, depth: usize) -> Vec<PathBuf> {
    let paths = children(folder).into_iter();
    match depth {
        0 => paths.filter(|path| has_suffix(path, &["hop", "hll"])).collect(),
        _ => paths.filter(|it| it.is_dir()).flat_map(|it| programs_under(&it, depth - 1)).collect(),
    }
}

#[test]
fn programs_with_errors_are_refused() {
    let folders = children(&root().join("tests/cases"));
    let folders = folders.iter().filter(|folder| folder.is_dir());
    let cases = folders.flat_map(|folder| Case::refused_in(folder));
    assert_no_faults(cases.filter_map(|case| case.fault_in_refusal()));
}
