//! Runs a `#[test]`, on the evaluator or as compiled Rust, and explains a failure.
//!
//! The compiler turns a test into a function from a list of numbers, the *choices*, to a *report*:
//! `(verdict, input, sides)`. The choices spell out the input, so one generator and one shrinker
//! serve every type and both engines. `sides` lists the operands of the `=` that gave the verdict,
//! if one did.

mod compiled;
mod generate;
mod sample;
mod shrink;

use std::fmt;

pub use self::compiled::run_test;
use self::generate::Generator;
pub use self::sample::{Form, least_depths};
use self::sample::{Sample, Schema};
use super::show::{Part, Printer, Shape, Style};

/// How many inputs a property is tried on.
pub const TRIALS: usize = 100;
/// The seed of a run that is given none.
pub const USUAL_SEED: u64 = 1;
/// How many smaller inputs are tried after a failure.
const SHRINKS: usize = 5000;
/// How many bytes of a value are shown, and how many steps that may take. It may have no end.
const SHOWN: usize = 2000;

/// Looks at a report. Its second argument says whether all that it has seen so far is real.
pub type Look<'a> = &'a mut dyn FnMut(Part, &dyn Fn() -> bool);

/// What evaluates one test.
pub trait Engine {
    /// Why an evaluation stopped.
    type Error;

    /// Makes the report for some choices afresh, and evaluates what `look` asks for.
    fn inspect(&mut self, choices: &[f64], look: Look<'_>) -> Result<(), Self::Error>;

    /// Whether the time allowed has run out.
    fn is_late(&self) -> bool {
        false
    }

    /// Allows the whole time again.
    fn restart_clock(&mut self) {}
}

/// How a test has failed.
pub struct Refutation<E> {
    /// The error that stopped the test, or `None` if it gave `false`.
    pub error: Option<E>,
    /// The printed input, if the test is a property.
    pub input: Option<String>,
    /// The printed operands of the `=` that was false.
    pub sides: Option<[String; 2]>,
    /// How many inputs had passed.
    pub passed: usize,
}

/// Runs a test. The first of the forms is that of its input, and a plain `bool` has none.
pub fn check<E: Engine>(
    engine: &mut E,
    forms: &[Form],
    seed: u64,
    style: Style<'_>,
) -> Result<(), Refutation<E::Error>> {
    if forms.is_empty() {
        return trial(engine, &[]).map_err(|error| explain(engine, &[], error, style));
    }
    let schema = Schema::new(forms);
    let mut generator = Generator::new(&schema, seed);
    for passed in 0..TRIALS {
        let sample = generator.sample(passed);
        if let Err(error) = trial(engine, &sample.choices()) {
            let (sample, error) = minimise(engine, &schema, sample, error);
            let refutation = explain(engine, &sample.choices(), error, style);
            return Err(Refutation { passed, ..refutation });
        }
    }
    Ok(())
}

/// Evaluates the verdict. It fails with `None` if that is `false`.
fn trial<E: Engine>(engine: &mut E, choices: &[f64]) -> Result<(), Option<E::Error>> {
    let mut holds = false;
    engine.inspect(choices, &mut |report, _| {
        let verdict = follow(report, &[0]).map(|verdict| verdict.shape());
        holds = matches!(verdict, Some(Shape::Named { ref name, .. }) if name == "true");
    })?;
    if holds { Ok(()) } else { Err(None) }
}

/// The smallest input found that fails too, with its error. Running out of time is not shrunk,
/// since each attempt would take as long again.
fn minimise<E: Engine>(
    engine: &mut E,
    schema: &Schema<'_>,
    mut sample: Sample,
    mut error: Option<E::Error>,
) -> (Sample, Option<E::Error>) {
    if engine.is_late() {
        return (sample, error);
    }
    engine.restart_clock();
    let mut attempts = 0;
    loop {
        let mut smaller = None;
        schema.any_smaller(&sample, &mut |candidate| {
            attempts += 1;
            let outcome = trial(engine, &candidate.choices());
            if attempts > SHRINKS || engine.is_late() {
                return true;
            }
            smaller = outcome.err().map(|error| (candidate, error));
            smaller.is_some()
        });
        match smaller {
            Some(found) => (sample, error) = found,
            None => return (sample, error),
        }
    }
}

fn explain<E: Engine>(
    engine: &mut E,
    choices: &[f64],
    error: Option<E::Error>,
    style: Style<'_>,
) -> Refutation<E::Error> {
    engine.restart_clock();
    let mut print = |path: &[usize]| printed(engine, choices, path, style);
    let input = if choices.is_empty() { None } else { print(&[1, 0]) };
    let left = if error.is_some() { None } else { print(&[1, 1, 0, 0]) };
    let sides = left.and_then(|left| Some([left, print(&[1, 1, 0, 1])?]));
    Refutation { error, input, sides, passed: 0 }
}

/// The text of a part of the report, if it has that part. It ends in `...` if it is very long, or
/// if the rest fails.
fn printed<E: Engine>(
    engine: &mut E,
    choices: &[f64],
    path: &[usize],
    style: Style<'_>,
) -> Option<String> {
    let (mut text, mut is_whole) = (None, false);
    let _ = engine.inspect(choices, &mut |report, is_real| {
        let Some(value) = follow(report, path) else { return };
        let (text, mut printer) = (text.insert(String::new()), Printer::new(value, style));
        for _ in 0..SHOWN {
            is_whole = printer.step() == Ok(false);
            if is_whole || !is_real() || text.len() >= SHOWN {
                break;
            }
            text.extend(printer.text.drain(..));
        }
    });
    text.map(|text| if is_whole { text } else { text + "..." })
}

/// Takes the left (0) or the right (1) of each pair or list cell in turn.
fn follow(value: Part, path: &[usize]) -> Option<Part> {
    path.iter().try_fold(value, |value, &side| match value.shape() {
        Shape::Pair(left, right) | Shape::Cons(left, right) => {
            Some(if side == 0 { left } else { right })
        }
        _ => None,
    })
}

/// Writes a line for the input and for each side.
impl<E> fmt::Display for Refutation<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(input) = &self.input {
            writeln!(formatter, "input: {input}")?;
        }
        if let Some([left, right]) = &self.sides {
            writeln!(formatter, " left: {left}\nright: {right}")?;
        }
        Ok(())
    }
}
