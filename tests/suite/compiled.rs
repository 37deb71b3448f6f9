//! The cases and the examples, translated to Rust and built.

use crate::support::batch::{Build, assert_pass};
use crate::support::case::Case;
use crate::support::{assert_no_faults, children, hope2rs, root};

/// The folders that have tests of their own, here or for the session. Any other is run by `the_rest`.
const SET_APART: [&str; 5] = ["language", "library", "scale", "session", "hll"];

fn pass(cases: &[Case], build: Build) {
    assert_pass(cases, build, |_, _| {});
}

#[test]
fn language() {
    pass(&Case::running("language"), Build::QUICK);
}

#[test]
fn language_without_the_optimiser_on_the_safe_runtime() {
    let build = Build { hope2rs_flags: &["--no-optimise"], feature: Some("safe"), ..Build::QUICK };
    pass(&Case::running("language"), Build { edition: "2021", ..build });
}

#[test]
fn library() {
    pass(&Case::running("library"), Build { edition: "2021", ..Build::QUICK });
}

#[test]
fn the_rest() {
    let mut folders = children(&root().join("tests/cases"));
    folders
        .retain(|folder| folder.is_dir() && !SET_APART.iter().any(|name| folder.ends_with(name)));
    let cases: Vec<Case> = folders.iter().flat_map(|folder| Case::running_in(folder)).collect();
    pass(&cases, Build::QUICK);
}

#[test]
fn scale() {
    assert_pass(
        &Case::running("scale"),
        Build { release: true, ..Build::QUICK },
        |case, command| {
            if case.name().starts_with("flat_") {
                command.env("MOST_KB", "65536");
            }
        },
    );
}

#[test]
fn hll() {
    pass_with_goals(Case::running("hll"));
}

#[test]
fn examples() {
    let folder = root().join("examples");
    let programs = children(&folder)
        .into_iter()
        .filter(|path| crate::support::has_suffix(path, &["hop", "hll"]));
    let untested = programs.filter(|program| !program.with_extension("out").exists());
    assert_no_faults(untested.map(|program| format!("{} has no .out", program.display())));
    pass_with_goals(Case::running_in(&folder));
}

/// The arguments of an HLL goal are compiled in, so a case that has any needs a `run` of its own.
fn pass_with_goals(cases: Vec<Case>) {
    let is_open = |case: &Case| case.name().ends_with(".hll") && !case.args().is_empty();
    let (open, closed): (Vec<Case>, Vec<Case>) = cases.into_iter().partition(is_open);
    pass(&closed, Build::QUICK);
    let fault = |case: &Case| case.fault_of(hope2rs(case.folder()).args(["run", case.name()]));
    assert_no_faults(open.iter().filter_map(fault));
}

#[test]
fn programs_with_errors_are_refused() {
    let folders = children(&root().join("tests/cases"));
    let folders = folders.iter().filter(|folder| folder.is_dir());
    let cases = folders.flat_map(|folder| Case::refused_in(folder));
    assert_no_faults(cases.filter_map(|case| case.fault_in_refusal()));
}
