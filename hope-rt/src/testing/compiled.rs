//! A Hope test as the body of a Rust test.

use std::env;

use super::super::show::Style;
use super::{Engine, Form, Look, USUAL_SEED, check};
use crate::{Error, Lazy, List, Value, catch};

/// The environment variable that gives a Rust test its seed.
const SEED_VARIABLE: &str = "HOPE_SEED";

/// Panics with an account of the failure, if the test that `report` stands for fails.
#[track_caller]
pub fn run_test<T: Value>(place: &str, forms: &[Form], report: fn(Lazy<List<f64>>) -> T) {
    let seed = env::var(SEED_VARIABLE)
        .map_or(USUAL_SEED, |text| text.trim().parse().expect("HOPE_SEED is a whole number"));
    let Err(refutation) = check(&mut Compiled(report), forms, seed, Style::Declared) else {
        return;
    };
    let mut account = match &refutation.error {
        Some(error) => format!("{}\n{refutation}", error.report(place)),
        None => format!("the test at {place} is false\n{refutation}"),
    };
    if refutation.input.is_some() {
        account += &format!(" seed: {seed}, which {SEED_VARIABLE} can set");
    }
    panic!("{}", account.trim_end())
}

struct Compiled<T>(fn(Lazy<List<f64>>) -> T);

impl<T: Value> Engine for Compiled<T> {
    type Error = Error;

    fn inspect(&mut self, choices: &[f64], look: Look<'_>) -> Result<(), Error> {
        let choices = Lazy::ready(choices.iter().copied().collect());
        catch(|| look(Lazy::ready(self.0(choices)).part(), &|| true))
    }
}
