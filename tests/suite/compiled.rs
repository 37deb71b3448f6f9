//! What holds of the Rust of the cases and the examples. `tests/routes` runs them.

use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

use crate::support::case::Case;
use crate::support::{assert_no_faults, children, has_suffix, root};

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

#[test]
fn every_example_has_its_output() {
    let programs = programs_under(&root().join("examples"), 0).into_iter();
    let untested = programs.filter(|program| !program.with_extension("out").exists());
    assert_no_faults(untested.map(|program| format!("{} has no .out", program.display())));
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
            [&[][..], &["--no-optimise"]].map(|flags| case.translate(flags).succeeds());
        let fault = check_growth(&optimised, &plain).err()?;
        Some(format!("{}: {fault}", case.path.display()))
    }));
}

/// Those that lie exactly so many folders down.
fn programs_under(folder: &Path, depth: usize) -> Vec<PathBuf> {
    let paths = children(folder).into_iter();
    match depth {
        0 => paths.filter(|path| has_suffix(path, &["hop", "hll"])).collect(),
        _ => paths
            .filter(|path| path.is_dir())
            .flat_map(|inner| programs_under(&inner, depth - 1))
            .collect(),
    }
}
