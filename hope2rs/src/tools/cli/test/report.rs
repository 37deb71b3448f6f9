//! Reports a run of tests as Cargo does, or as a line of JSON for each test.

use hope_rt::internal::{Refutation, push_escaped};
use serde_json::{Value, json};

use super::super::arguments::MessageFormat;
use super::super::messages::{self, Failure};
use super::super::{Outcome, files};
use crate::base::Set;
use crate::base::diagnostic::{Diagnostic, Style, count};
use crate::base::source::Sources;
use crate::core::Site;
use crate::tools::session::{Message, RunTimeError};

pub(super) enum Verdict {
    Passed,
    Failed(Box<Refutation<RunTimeError>>),
    /// The test cannot be run here, for this reason.
    Ignored(String),
}

pub(super) struct Report {
    format: MessageFormat,
    seed: u64,
    passed: usize,
    /// The name of each test that has failed, and the account of that.
    failures: Vec<(String, String)>,
    ignored: usize,
    filtered_out: usize,
    /// How many files could not be read, or have errors.
    faulty_files: usize,
    /// The messages shown so far. Several files may use one module.
    shown: Set<String>,
}

impl Report {
    pub fn new(format: MessageFormat, seed: u64) -> Report {
        let (failures, shown) = (Vec::new(), Set::default());
        Report {
            format,
            seed,
            passed: 0,
            failures,
            ignored: 0,
            filtered_out: 0,
            faulty_files: 0,
            shown,
        }
    }

    /// Reports a file that cannot be read as a program.
    pub fn refuse(&mut self, failure: Failure) {
        self.faulty_files += 1;
        failure.report(self.format);
    }

    /// Shows a file's errors and warnings, and says whether its tests can run.
    pub fn diagnostics(&mut self, all: &[Diagnostic], sources: &Sources) -> Outcome<bool> {
        let format = self.format;
        let is_new = |&one: &&Diagnostic| {
            self.shown.insert(messages::show(std::slice::from_ref(one), sources, format))
        };
        let text =
            messages::show(&Vec::from_iter(all.iter().filter(is_new).cloned()), sources, format);
        match format {
            MessageFormat::Human => messages::to_stderr(&text),
            MessageFormat::Json => files::print(&text)?,
        }
        let is_sound = !all.iter().any(Diagnostic::is_error);
        self.faulty_files += usize::from(!is_sound);
        Ok(is_sound)
    }

    pub fn start_file(&mut self, file: &str, chosen: usize, filtered_out: usize) -> Outcome<()> {
        self.filtered_out += filtered_out;
        match chosen {
            0 => Ok(()),
            _ => self.say(&format!("running {} in {}\n", count(chosen, "test"), harmless(file))),
        }
    }

    pub fn start_test(&self, name: &str) -> Outcome<()> {
        self.say(&format!("test {} ... ", harmless(name)))
    }

    pub fn end_test(&mut self, name: &str, site: &Site, verdict: Verdict) -> Outcome<()> {
        let mut object =
            json!({ "type": "test", "name": name, "file": *site.file, "line": site.line });
        let (event, word) = match verdict {
            Verdict::Passed => {
                self.passed += 1;
                ("ok", "ok".to_owned())
            }
            Verdict::Ignored(reason) => {
                self.ignored += 1;
                object["message"] = json!(reason);
                ("ignored", format!("ignored, {reason}"))
            }
            Verdict::Failed(refutation) => {
                let account = self.account(site, &refutation);
                let Refutation { error, input, sides, .. } = *refutation;
                object["message"] = json!(error.map_or(IS_FALSE.into(), |error| error.message));
                object["seed"] = json!(input.is_some().then_some(self.seed));
                object["input"] = json!(input);
                object["left"] = json!(sides.as_ref().map(|[left, _]| left));
                object["right"] = json!(sides.as_ref().map(|[_, right]| right));
                object["rendered"] = json!(account);
                self.failures.push((harmless(name), account));
                ("failed", "FAILED".to_owned())
            }
        };
        object["event"] = json!(event);
        self.either(&(word + "\n"), &object)
    }

    /// Prints the failures and the totals, and says whether the run is a success.
    pub fn finish(self) -> Outcome<bool> {
        let Report { passed, ignored, filtered_out, faulty_files, .. } = self;
        let failed = self.failures.len();
        if passed + failed + faulty_files == 0 {
            let (message, help) = match (ignored, filtered_out) {
                (0, 0) => {
                    ("no test was found", "a test is a statement such as `#[test] 1 + 1 = 2;`")
                }
                (0, _) => (
                    "no test has such a name",
                    "a test is named by the comment above it, or else by its text",
                ),
                _ => {
                    ("no test can run here", "in `include_hope!`, each is a test for `cargo test`")
                }
            };
            Failure::Other { message: message.into(), help: Some(help.into()) }.report(self.format);
        }
        let is_success = passed > 0 && failed + faulty_files == 0;
        let mut text = String::from(if failed > 0 { "\nfailures:\n" } else { "" });
        for (name, account) in &self.failures {
            text += &format!("\n---- {name} ----\n");
            // A program's own message must not pass for a line of the report.
            text.extend(account.lines().map(|line| format!("    {}\n", harmless(line))));
        }
        text += &format!(
            "\ntest result: {}. {passed} passed; {failed} failed; {ignored} ignored; {filtered_out} filtered out",
            if is_success { "ok" } else { "FAILED" }
        );
        if faulty_files > 0 {
            text += &format!("; {} with errors", count(faulty_files, "file"));
        }
        let totals = json!({
            "type": "suite", "event": if is_success { "ok" } else { "failed" }, "passed": passed,
            "failed": failed, "ignored": ignored, "filtered_out": filtered_out, "faulty_files": faulty_files,
        });
        self.either(&(text + "\n"), &totals).map(|()| is_success)
    }

    fn account(&self, site: &Site, refutation: &Refutation<RunTimeError>) -> String {
        let mut text = match &refutation.error {
            Some(error) => Message::RunTime(error).render(Style::Plain),
            None => format!("error: {IS_FALSE}\n --> {site}\n"),
        };
        text += &refutation.to_string();
        if refutation.input.is_some() {
            let (seed, trial) = (self.seed, refutation.passed + 1);
            text += &format!("found at trial {trial}; `--seed {seed}` repeats it\n");
        }
        text
    }

    /// Prints what only people are shown.
    fn say(&self, text: &str) -> Outcome<()> {
        if self.format == MessageFormat::Human { files::print(text) } else { Ok(()) }
    }

    fn either(&self, text: &str, object: &Value) -> Outcome<()> {
        match self.format {
            MessageFormat::Human => files::print(text),
            MessageFormat::Json => files::print(&format!("{object}\n")),
        }
    }
}

const IS_FALSE: &str = "the test is false";

/// A line with its control characters escaped, so that it cannot redraw the terminal.
fn harmless(line: &str) -> String {
    let mut text = String::new();
    line.chars().for_each(|character| push_escaped(&mut text, character));
    text
}
