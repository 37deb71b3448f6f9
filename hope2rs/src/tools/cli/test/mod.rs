//! `hope2rs test`.

mod report;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;
use std::time::Duration;

use hope_rt::internal::{Refutation, USUAL_SEED, megabytes_from};

use self::report::{Report, Verdict};
use super::arguments::{Common, seconds};
use super::messages::Failure;
use super::repl::Console;
use super::{Outcome, files};
use crate::back::evaluate::{self, Stop};
use crate::base::source::Input;
use crate::base::{Dialect, Purpose, Warnings};
use crate::core::{Expr, Prim, Program, Ticks};
use crate::front::hope::suite::{Suite, has_tests};
use crate::tools::disk::Disk;
use crate::tools::folders::{is_hope_file, unreadable, walk};
use crate::tools::session::{Host, RunTimeError};

/// The limit on a test's stack, and on its data, in megabytes.
const MEMORY_LIMIT: usize = 256;

#[derive(clap::Args)]
pub(super) struct Test {
    /// Files, or folders in which to look for `.hop` files that have tests
    #[arg(default_value = ".", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Run only the tests whose names hold this text, in capitals or not
    #[arg(short = 'k', long, value_name = "TEXT")]
    filter: Option<String>,
    /// Make the inputs of properties from this number
    #[arg(long, default_value_t = USUAL_SEED, value_name = "NUMBER")]
    seed: u64,
    /// Fail any one test after this long; 0 means never
    #[arg(short = 't', default_value = "10", value_name = "SECONDS", value_parser = seconds)]
    time_limit: Duration,
    /// Forbid every use of a file, but for the modules of the library and of `-I`
    #[arg(short = 'r')]
    restricted: bool,
}

/// Runs the tests of each file, and goes on to the next after any fault in one.
pub(super) fn test(arguments: &Test, common: &Common) -> Outcome {
    let Test { paths, seed, time_limit, restricted, .. } = arguments;
    let console = Console::new(&common.include, *restricted, Some(*time_limit));
    let settings = evaluate::Settings {
        stack_limit: megabytes_from("HOPE_STACK_MB", MEMORY_LIMIT),
        heap_limit: megabytes_from(evaluate::HEAP_VARIABLE, MEMORY_LIMIT),
        ..evaluate::Settings::default()
    };
    let runner = Runner { arguments, common, console: Rc::new(console), settings };
    let mut report = Report::new(common.message_format, *seed);
    for path in paths {
        let found = programs(path, &mut runner.console.disk.borrow_mut());
        for program in found {
            match program {
                Ok(input) => runner.run_file(input, &mut report)?,
                Err(failure) => report.refuse(failure),
            }
        }
    }
    Ok(ExitCode::from(u8::from(!report.finish()?)))
}

/// The program in a file, or those in a folder that have tests.
fn programs(path: &Path, disk: &mut Disk) -> Vec<Outcome<Input>> {
    if files::is_standard_stream(path) || !path.is_dir() {
        return vec![files::read_program(path, disk)];
    }
    let program = |entry: walkdir::Result<walkdir::DirEntry>| match entry {
        Ok(entry) if !is_hope_file(&entry) => None,
        Ok(entry) => {
            let file = entry.path().strip_prefix(".").unwrap_or(entry.path());
            Some(files::read_program(file, disk))
                .filter(|read| read.as_ref().map_or(true, has_tests))
        }
        Err(error) => Some(Err(Failure::new(unreadable(&error)))),
    };
    walk(path, usize::MAX).filter_map(program).collect()
}

struct Runner<'a> {
    arguments: &'a Test,
    common: &'a Common,
    console: Rc<Console>,
    settings: evaluate::Settings,
}

impl Runner<'_> {
    fn run_file(&self, input: Input, report: &mut Report) -> Outcome<()> {
        let name = input.name.clone();
        if self.common.dialect_of(name.as_ref()) != Dialect::Hope {
            report.refuse(Failure::new(format!(
                "can't test `{name}`: only Paterson's Hope has tests"
            )));
            return Ok(());
        }
        let options =
            self.common.options(Dialect::Hope, Purpose::Execution(vec![]), Warnings::Report);
        let mut disk = self.console.disk.borrow().clone();
        let mut suite = Suite::read(input, &options, &mut disk);
        options.warnings.apply(&mut suite.diagnostics);
        if !report.diagnostics(&suite.diagnostics, suite.sources())? {
            return Ok(());
        }
        let filter = self.arguments.filter.as_deref().unwrap_or_default().to_lowercase();
        let (chosen, others): (Vec<_>, Vec<_>) =
            suite.names().enumerate().partition(|(_, name)| name.to_lowercase().contains(&filter));
        report.start_file(&name, chosen.len(), others.len())?;
        for (position, name) in chosen {
            let lowered = suite.lower(position);
            let site = lowered.0[lowered.0.commands[0].function].site.clone();
            report.start_test(name)?;
            report.end_test(name, &site, self.verdict(&lowered))?;
        }
        Ok(())
    }

    fn verdict(&self, lowered: &(Program, Ticks)) -> Verdict {
        let (program, _) = lowered;
        let calls_rust = |expr: &Expr| matches!(expr, Expr::Prim { prim: Prim::Rust { .. }, .. });
        if let Some(function) = program.functions.iter().find(|function| calls_rust(&function.body))
        {
            let message = format!("it needs the Rust function `{}`", function.name);
            // A module that is not trusted must not be able to excuse itself.
            if !self.arguments.restricted {
                return Verdict::Ignored(message);
            }
            let error =
                Some(RunTimeError { message, site: function.site.clone(), notes: Vec::new() });
            return Verdict::Failed(Box::new(Refutation {
                error,
                input: None,
                sides: None,
                passed: 0,
            }));
        }
        let (host, restart_clock) = (self.console.clone(), || self.console.start_evaluation());
        let outcome =
            evaluate::test(lowered, host, &restart_clock, &self.settings, self.arguments.seed);
        let Err(Refutation { error, input, sides, passed }) = outcome else {
            return Verdict::Passed;
        };
        let error = error.map(|failure| {
            let message = match &failure.stop {
                Stop::Error(message) => message.clone(),
                _ => "the test was stopped".into(),
            };
            RunTimeError::new(message, *failure, &program[program.commands[0].function].site)
        });
        Verdict::Failed(Box::new(Refutation { error, input, sides, passed }))
    }
}
