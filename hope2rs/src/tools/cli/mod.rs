//! The command line: it supplies files, shows messages and chooses the exit status.

mod arguments;
mod check;
mod execute;
mod files;
mod fmt;
mod load;
mod lsp;
mod messages;
mod new;
mod output;
mod repl;
mod standalone;
mod test;
mod translate;

use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command, Common, Language, Translate};
use self::messages::Failure;
pub use self::repl::hope_main;
use crate::back::optimise::Plan;
use crate::base::linking::{Exporting, Linking};
use crate::base::{Dialect, Level, Options, Purpose, Warnings, on_large_stack};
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
        Some(
            Command::Repl(_)
            | Command::Test(_)
            | Command::New(_)
            | Command::Fmt(_)
            | Command::Lsp(_),
        ) if common.language == Some(Language::Hop) => {
            let message = "this command is not for Hop; `hope2rs run --dialect hop` runs a program";
            Err(Failure::Usage(message.into()))
        }
        None => translate::translate(&translate, &common),
        Some(Command::Run { words }) => execute::run(words[0].as_ref(), &words[1..], &common),
        Some(Command::Build { file, output, args }) => {
            execute::build(&file, output, &args, &common)
        }
        Some(Command::Repl(arguments)) => repl::repl(arguments, &common),
        Some(Command::Test(arguments)) => test::test(&arguments, &common),
        Some(Command::New(arguments)) => new::new(&arguments, &common),
        Some(Command::Fmt(arguments)) => fmt::fmt(&arguments, &common),
        Some(Command::Lsp(arguments)) => lsp::lsp(&arguments, &common),
        Some(Command::Check { files, types }) => check::check(&files, types, &common),
    });
    outcome.unwrap_or_else(|failure| failure.report(common.message_format))
}

type Outcome<T = ExitCode> = Result<T, Failure>;

impl Common {
    fn dialect(&self) -> Option<Dialect> {
        match self.language? {
            Language::Dialect(dialect) => Some(dialect),
            Language::Hop => None,
        }
    }

    fn dialect_of(&self, file: &Path) -> Dialect {
        self.dialect().unwrap_or_else(|| Dialect::of_file(file))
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
}
