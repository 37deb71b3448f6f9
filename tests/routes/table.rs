//! The routes, and which cases take each.

use std::fs;
use std::process::Command;

use crate::support::batch::{self, Build};
use crate::support::case::Case;
use crate::support::{Scratch, hope2rs};
use crate::{Means, Route};

const PLAIN: Build = Build { hope2rs_flags: &["--no-optimise"], ..Build::QUICK };
const AS_RUN: Build = Build { route: batch::Route::Run, ..Build::QUICK };
const SAFE: Build = Build { feature: Some("safe"), ..Build::QUICK };

/// These folders have a batch each, so that they build side by side.
const SET_APART: [&str; 4] = ["language", "library", "hll", "examples"];

pub fn routes() -> Vec<Route> {
    let route = |name: &'static str, cases, means| {
        let is_ignored = name.starts_with("slow_") || name == "safe";
        Route { name, is_ignored, cases, means }
    };
    let small = |is_wanted: &dyn Fn(&Case) -> bool| -> Vec<Case> {
        Case::small().into_iter().filter(|case| case.compiles() && is_wanted(case)).collect()
    };
    let all = || small(&|_| true);
    let only = |folder| small(&|case| case.is_in(folder));
    let batch = |build| Means::Batch(build, Case::fault_of);
    let release = |build| Build { release: true, ..build };
    let hope = |mut cases: Vec<Case>| {
        cases.retain(|case| case.name().ends_with(".hop"));
        cases
    };
    let large_session = route("session", hope(Case::large()), Means::Alone(in_the_session));
    vec![
        route("translated", only("language"), batch(Build::QUICK)),
        route(
            "translated",
            small(&|case| !SET_APART.iter().any(|folder| case.is_in(folder))),
            batch(Build::QUICK),
        ),
        route("translated", only("library"), batch(Build { edition: "2021", ..Build::QUICK })),
        route("translated", only("hll"), batch(Build::QUICK)),
        route("translated", only("examples"), batch(Build::QUICK)),
        route("refused", Case::refused(), Means::Alone(Case::fault_in_refusal)),
        route("session", hope(Case::small()), Means::Alone(in_the_session)),
        // An unoptimised evaluator would take minutes.
        Route { is_ignored: cfg!(debug_assertions), ..large_session },
        route("slow_plain", small(&|case| !case.is_in("language")), batch(PLAIN)),
        route("slow_as_run", all(), batch(AS_RUN)),
        route(
            "slow_valgrind",
            all(),
            Means::Batch(
                Build { feature: Some("system-allocator"), ..Build::QUICK },
                under_valgrind,
            ),
        ),
        route(
            "slow_plain",
            only("language"),
            batch(Build { edition: "2021", feature: Some("safe"), ..PLAIN }),
        ),
        route(
            "slow_translated",
            Case::large(),
            Means::Batch(release(Build::QUICK), measured::<true>),
        ),
        route("slow_plain", Case::large(), Means::Batch(release(PLAIN), measured::<false>)),
        route("slow_as_run", Case::large(), Means::Batch(release(AS_RUN), measured::<true>)),
        route(
            "slow_run",
            small(&|case| case.is_in("meaning") || case.is_in("names")),
            Means::Alone(through_run),
        ),
        route("safe", all(), batch(SAFE)),
        route("safe", Case::large(), batch(release(SAFE))),
    ]
}

fn in_the_session(case: &Case) -> Option<String> {
    let mut command = hope2rs(case.folder());
    if case.is_flat(false) {
        command.env("HOPE_STACK_MB", "8").env("HOPE_HEAP_MB", "32");
    }
    case.fault_of(command.arg("repl").args(case.flags()).args(["-f", case.name()]))
}

/// With no batch and none of the tests' flags: LLVM can change a meaning too.
fn through_run(case: &Case) -> Option<String> {
    let mut command = hope2rs(case.folder());
    command.env_remove("HOPE2RS_RUSTFLAGS").arg("run").args(case.flags());
    case.fault_of(command.arg(case.name()))
}

/// Holds a case that must run in constant space to 64 MB.
fn measured<const IS_OPTIMISED: bool>(case: &Case, command: &mut Command) -> Option<String> {
    if case.is_flat(IS_OPTIMISED) {
        command.env("MOST_KB", "65536");
    }
    case.fault_of(command)
}

/// The case makes no invalid access and, if it succeeds, leaves no cell behind.
fn under_valgrind(case: &Case, command: &mut Command) -> Option<String> {
    let (scratch, mut valgrind) = (Scratch::with(&[]), Command::new("valgrind"));
    // A program that has failed does not wait for its heap to be freed.
    let has_failed = case.path.with_extension("err").exists();
    valgrind.args(["--quiet", "--error-exitcode=99", "--show-leak-kinds=all"]);
    // Only the C library has records of inlining, and to read them takes a fifth of valgrind's start.
    valgrind.arg("--read-inline-info=no");
    valgrind.arg(if has_failed { "--leak-check=no" } else { "--leak-check=full" });
    valgrind.arg("--errors-for-leak-kinds=definite,indirect");
    valgrind.arg(format!("--log-file={}", scratch.join("log").display()));
    valgrind.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    // valgrind takes time in proportion to the size of the stack.
    let fault = case.fault_of(valgrind.env("HOPE_STACK_MB", "128").arg(command.get_program()));
    let log = fs::read_to_string(scratch.join("log")).unwrap();
    // The heap keeps a list of its cells, so one that leaks may still count as reachable.
    let has_leaked = log.contains("allocate_separately");
    (fault.is_some() || has_leaked).then(|| format!("{}\n{log:.3000}", fault.unwrap_or_default()))
}
