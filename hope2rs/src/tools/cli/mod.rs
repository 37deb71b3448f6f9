//! The command line: it supplies files, shows messages and chooses the exit status.

mod arguments;
mod check;
mod execute;
mod files;
mod fmt;
mod forms;
mod hop;
mod lsp;
mod messages;
mod new;
mod repl;
mod standalone;
mod translate;

use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command, Common, Translate};
use self::messages::Failure;
pub use self::repl::hope_main;
use crate::back::optimise::Plan;
use crate::base::linking::{Exporting, Linking};
use crate::base::source::Sources;
use crate::base::{Dialect, Level, Options, Purpose, Warnings, on_large_stack};
use crate::core::Program;
use crate::front::compiled::Compiled;
use crate::pipeline;
use crate::tools::disk::Disk;
use crate::tools::native::tether;

/// The `main` of the binary `hope2rs`.
pub fn hope2rs_main() -> ExitCode {
    if let Some(status) = tether::serve() {
        return status;
    }
    let Arguments { command, translate, common } = Arguments::parse();
    if command.is_some() && translate != Translate::default() {
        let message =
            "a file, `-o`, `--check`, `--emit` or `--standalone` cannot come before a command";
        Arguments::command().error(ErrorKind::ArgumentConflict, message).exit();
    }
    let outcome = on_large_stack(|| match command {
        command if common.dialect == Some(Dialect::Hop) => {
            hop::command(command, &translate, &common)
        }
        None => translate::translate(&translate, &common),
        Some(Command::Run { words }) => execute::run(words[0].as_ref(), &words[1..], &common),
        Some(Command::Build { file, output, args }) => {
            execute::build(&file, output, &args, &common)
        }
        Some(Command::Repl(arguments)) => repl::repl(arguments, &common),
        Some(Command::New(arguments)) => new::new(&arguments, &common),
        Some(Command::Fmt(arguments)) => fmt::fmt(&arguments, &common),
        Some(Command::Lsp(arguments)) => lsp::lsp(&arguments, &common),
        Some(Command::Check { files, types }) => check::check(&files, types, &common),
    });
    outcome.unwrap_or_else(|failure| failure.report(common.message_format))
}

type Outcome<T = ExitCode> = Result<T, Failure>;

impl Common {
    fn dialect_of(&self, file: &Path) -> Dialect {
        self.dialect.unwrap_or_else(|| Dialect::of_file(file))
    }

    fn level(&self) -> Level {
        if self.no_optimise { Level::Minimal } else { Level::Full }
    }

    fn plan(&self) -> Plan {
        let mut plan = Plan { skipped: self.skip_pass.clone(), ..Plan::at(self.level()) };
        plan.checks_core |= self.check_core;
        plan
    }

    fn options(&self, dialect: Dialect, purpose: Purpose, warnings: Warnings) -> Options {
        let warnings = if self.deny_warnings { Warnings::Deny } else { warnings };
        let (externs, export) = (self.externs.clone(), Exporting::IfModule);
        let linking = Linking { externs, export, ..Linking::default() };
        Options { dialect, purpose, warnings, level: self.level(), linking, ..Options::default() }
    }

    /// Runs the front end on a file.
    fn load(&self, file: &Path, purpose: Purpose, warnings: Warnings) -> Outcome<Compiled> {
        let mut disk = Disk::with_hopepath(&self.include);
        let input = files::read_program(file, &mut disk)?;
        let options = self.options(self.dialect_of(file), purpose, warnings);
        Ok(pipeline::front_end(input, &options, &mut disk))
    }

    /// As `load`, for a command that needs the program, and stops at errors.
    fn load_program(
        &self,
        file: &Path,
        purpose: Purpose,
        warnings: Warnings,
    ) -> Outcome<(Program, Sources)> {
        let Compiled { sources, diagnostics, program, .. } = self.load(file, purpose, warnings)?;
        messages::to_stderr(&messages::show(&diagnostics, &sources, self.message_format));
        Ok((program.ok_or(Failure::Reported)?, sources))
    }
}
