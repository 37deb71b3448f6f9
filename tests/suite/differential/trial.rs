//! Builds programs, runs them beside the model, and judges what they print.

use std::time::Duration;

use super::growth;
use crate::compiled::check_growth;
use crate::generate::{GUARD, Part, Program, program_without};
use crate::support::batch::{Batch, Build};
use crate::support::{Run, RunExt, Scratch};

/// For a program that takes no size. Nearly all take under a thousandth of this.
const MOST_STEPS: usize = 100_000_000;
/// The meter stops an endless program long before, unless the loop is in the runtime.
const TIME_LIMIT: Duration = Duration::from_secs(60);

pub struct Subject {
    pub seed: u64,
    pub is_optimised: bool,
    pub program: Program,
}

pub enum Verdict {
    Agrees,
    /// It does end, but two recursive calls at each element of a long list can take too long.
    TooSlow,
    Differs(Fault),
}

pub struct Fault {
    pub kind: Kind,
    pub details: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    RefusedByHope2rs,
    RefusedByRustc,
    Size,
    Output,
    Guard,
    Cells,
    Stack,
    Work,
}

impl Kind {
    pub fn fault<T>(self, details: String) -> Result<T, Fault> {
        Err(Fault { kind: self, details })
    }
}

impl Subject {
    pub fn new(seed: u64, is_optimised: bool, left_out: &[Part]) -> Subject {
        Subject { seed, is_optimised, program: program_without(seed, left_out) }
    }
}

pub fn try_all(subjects: &[Subject], build: Build) -> Vec<Verdict> {
    if subjects.is_empty() {
        return Vec::new();
    }
    let scratch = Scratch::with(&[]);
    let file = |index| format!("p{index}.hop");
    let mut translations = Vec::new();
    for (index, subject) in subjects.iter().enumerate() {
        scratch.write(&file(index), &subject.program.text);
        translations.push(translate(&scratch, &file(index), subject.is_optimised));
    }
    let batch = build_those_that_build(&mut translations, build);
    let judge = |(index, translation): (usize, Result<String, Fault>)| {
        let engines = Engines { scratch: &scratch, file: file(index), batch: &batch, index };
        translation
            .and_then(|_| engines.judge(&subjects[index].program))
            .unwrap_or_else(Verdict::Differs)
    };
    translations.into_iter().enumerate().map(judge).collect()
}

fn translate(scratch: &Scratch, file: &str, is_optimised: bool) -> Result<String, Fault> {
    let rust = |flag| match scratch.hope2rs(&format!("--check-core {flag} {file}")) {
        Run { status: Some(0), stdout, .. } => Ok(stdout),
        run => Kind::RefusedByHope2rs.fault(run.stderr),
    };
    let plain = rust("--no-optimise")?;
    if !is_optimised {
        return Ok(plain);
    }
    let optimised = rust("")?;
    check_growth(&optimised, &plain).or_else(|fault| Kind::Size.fault(fault))?;
    Ok(optimised)
}

/// A program that rustc complains of becomes a fault, and the others are built again.
fn build_those_that_build(translations: &mut [Result<String, Fault>], build: Build) -> Batch {
    loop {
        let text = |translation: &Result<String, Fault>| match translation {
            Ok(rust) if rust.contains("\npub fn main()") => rust.clone(),
            _ => "pub fn main() {}".into(),
        };
        let (batch, run) =
            Batch::attempt(&translations.iter().map(text).collect::<Vec<_>>(), build);
        if run.status == Some(0) {
            return batch;
        }
        let mut is_explained = false;
        for (index, translation) in translations.iter_mut().enumerate() {
            let place = format!("--> p{index}.rs:");
            let message = run.stderr.split("\n\n").find(|message| message.contains(&place));
            if let (Some(message), true) = (message, translation.is_ok()) {
                *translation = Kind::RefusedByRustc.fault(message.into());
                is_explained = true;
            }
        }
        assert!(is_explained, "{:.8000}", run.stderr);
    }
}

/// The two ways to run one program.
pub struct Engines<'a> {
    scratch: &'a Scratch,
    file: String,
    batch: &'a Batch,
    index: usize,
}

impl Engines<'_> {
    pub fn evaluate(&self, size: usize, seconds: usize, limits: &[(&str, &str)]) -> Run {
        let mut session =
            self.scratch.command(&format!("repl -t {seconds} -f {} {size}", self.file));
        session.envs(limits.iter().copied()).run()
    }

    pub fn run_compiled(&self, size: usize, most_steps: usize) -> Run {
        let mut command = self.batch.command(self.index);
        command.arg(size.to_string()).env("MOST_STEPS", most_steps.to_string());
        command.env("HOPE_STACK_MB", "256").run_within(TIME_LIMIT, b"")
    }

    fn judge(&self, program: &Program) -> Result<Verdict, Fault> {
        let model = self.evaluate(growth::SMALL, 2, &[]);
        if model.stderr.contains("time limit exceeded") {
            return Ok(Verdict::TooSlow);
        }
        let compiled = self.run_compiled(growth::SMALL, MOST_STEPS);
        compare_outcomes(&model, &compiled)?;
        if program.is_scaled {
            assert_eq!(model.status, Some(0), "{}{}", program.text, model.stderr);
            growth::check(self, &compiled)?;
        }
        Ok(Verdict::Agrees)
    }
}

pub fn is_out_of_steps(run: &Run) -> bool {
    run.stderr.contains("meter: out of steps")
}

/// A command that fails in the model may fail in another way, or never end, unless a guard stops it.
fn compare_outcomes(model: &Run, compiled: &Run) -> Result<(), Fault> {
    let [expected, found] = [model, compiled].map(|run| {
        run.stderr.lines().filter_map(|line| line.strip_prefix("error: ")).collect::<Vec<_>>()
    });
    let details = || format!("\nthe model: {model:?}\ncompiled: {compiled:?}");
    let differs = |at: usize| found.get(at) != expected.get(at);
    if is_out_of_steps(compiled) {
        return match expected.get(found.len()) {
            Some(error) if error.starts_with(GUARD) => Kind::Guard.fault(details()),
            Some(_) if model.stdout.starts_with(&compiled.stdout) => Ok(()),
            _ => Kind::Work.fault(details()),
        };
    }
    if (model.status, &model.stdout, expected.len())
        != (compiled.status, &compiled.stdout, found.len())
    {
        return Kind::Output.fault(details());
    }
    if (0..expected.len()).any(|at| expected[at].starts_with(GUARD) && differs(at)) {
        return Kind::Guard.fault(details());
    }
    Ok(())
}
