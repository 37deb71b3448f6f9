//! A test for each case by each route, named as `translated::language::lambdas.hop` is.
#![forbid(unsafe_code)]

#[path = "../suite/support/mod.rs"]
#[allow(dead_code, unused_imports)] // The rest is for the suite.
mod support;
mod table;

use std::process::{Command, ExitCode};
use std::sync::{Arc, OnceLock};

use libtest_mimic::{Arguments, Trial};

use crate::support::batch::{Build, Built};
use crate::support::case::Case;

/// One way to run some cases.
struct Route {
    name: &'static str,
    /// Whether it runs only with `--ignored`.
    is_ignored: bool,
    cases: Vec<Case>,
    means: Means,
}

/// How a route runs a case, and says how that falls short.
#[derive(Clone, Copy)]
enum Means {
    Alone(fn(&Case) -> Option<String>),
    /// The chosen cases are built as one batch, when the first of them needs that.
    Batch(Build, fn(&Case, &mut Command) -> Option<String>),
}

fn main() -> ExitCode {
    let arguments = Arguments::from_args();
    let routes = table::routes().into_iter();
    let mut trials: Vec<(usize, Trial)> =
        routes.flat_map(|route| route.trials(&arguments).into_iter().enumerate()).collect();
    // With the routes in turn, the threads build different batches, and do not wait for the same one.
    trials.sort_by_key(|(position, _)| *position);
    libtest_mimic::run(&arguments, trials.into_iter().map(|(_, trial)| trial).collect()).exit_code()
}

impl Route {
    fn trials(self, arguments: &Arguments) -> Vec<Trial> {
        let Route { name, is_ignored, mut cases, means } = self;
        let trial = |case: &Case, fault: Box<dyn FnOnce() -> Option<String> + Send>| {
            let folder = case.folder().file_name().unwrap().display();
            let test = move || fault().map_or(Ok(()), |fault| Err(fault.into()));
            Trial::test(format!("{name}::{folder}::{}", case.name()), test)
                .with_ignored_flag(is_ignored)
        };
        cases.retain(|case| !arguments.is_filtered_out(&trial(case, Box::new(|| None))));
        let shared = Arc::new((cases, OnceLock::new()));
        let trial_at = |(position, case)| {
            let shared = shared.clone();
            let fault = move || match (means, &*shared) {
                (Means::Alone(fault_of), (cases, _)) => fault_of(&cases[position]),
                (Means::Batch(build, fault_of), (cases, built)) => {
                    match built.get_or_init(|| Built::new(cases, build)).command(position) {
                        Ok(mut command) => fault_of(&cases[position], &mut command),
                        Err(fault) => Some(fault),
                    }
                }
            };
            trial(case, Box::new(fault))
        };
        shared.0.iter().enumerate().map(trial_at).collect()
    }
}
