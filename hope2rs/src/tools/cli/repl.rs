//! The two ways into the session: `hope2rs repl`, and the binary `hope`.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, CommandFactory, FromArgMatches, Parser};

use super::Outcome;
use super::arguments::{Common, MessageFormat, dialects};
use super::messages::{Failure, to_stderr};
use crate::back::evaluate::Settings;
use crate::base::{Dialect, on_large_stack};
use crate::tools::session;

#[derive(Args)]
pub(super) struct Repl {
    /// Files to load first
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Read the statements from FILE, and take the remaining words as `argv`
    #[arg(short = 'f', num_args = 1.., allow_hyphen_values = true, value_names = ["FILE", "ARGS"])]
    script: Vec<OsString>,
    #[command(flatten)]
    flags: Flags,
}

/// An interactive session in the lazy functional language Hope
#[derive(Parser)]
#[command(name = "hope", version)]
struct Hope {
    /// Read the statements from FILE, in place of standard input
    #[arg(short = 'f', value_name = "FILE")]
    script: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags,
    /// Look for modules here too, before HOPEPATH
    #[arg(short = 'I', value_name = "DIR")]
    include: Vec<PathBuf>,
    /// The language of the statements [default: hope]
    #[arg(long, value_parser = dialects())]
    dialect: Option<Dialect>,
    /// The value of `argv`
    #[arg(trailing_var_arg = true)]
    args: Vec<OsString>,
}

#[derive(Args)]
struct Flags {
    /// Copy the source to standard error, with each message after its line
    #[arg(short = 'l')]
    listing: bool,
    /// Forbid `edit`, and every use of a file but the library's modules
    #[arg(short = 'r')]
    restricted: bool,
    /// Stop any one expression after this long; 0 means never
    #[arg(short = 't', value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

pub(super) fn repl(Repl { files, script, flags }: Repl, common: &Common) -> Outcome {
    let (script, args) =
        script.split_first().map_or((None, &[][..]), |(file, args)| (Some(file.into()), args));
    start(files, script, args, flags, common.include.clone(), common.dialect)
}

/// The `main` of the binary `hope`.
pub fn hope_main() -> ExitCode {
    let Hope { mut script, flags, include, dialect, mut args } = parse_hope();
    if let (None, Some(first)) = (&script, args.first().map(Path::new)) {
        if is_hope_script(first) && !flags.restricted {
            script = Some(args.remove(0).into());
        } else if first.extension().is_some_and(|suffix| suffix == "hop")
            && io::stdin().is_terminal()
        {
            let file = first.display();
            to_stderr(&format!(
                "note: `{file}` is only an argument; `hope -f {file}` runs it, and `hope2rs repl {file}` loads it\n"
            ));
        }
    }
    let outcome = on_large_stack(|| start(vec![], script, &args, flags, include, dialect));
    outcome.unwrap_or_else(|failure| failure.report(MessageFormat::Human))
}

/// After `-f FILE`, a word that looks like an option but is none of ours starts the arguments.
fn parse_hope() -> Hope {
    Hope::try_parse().unwrap_or_else(|error| {
        let lenient = Hope::command().mut_arg("args", |args| args.allow_hyphen_values(true));
        let parsed = lenient.try_get_matches().and_then(|found| Hope::from_arg_matches(&found));
        let is_for_script = |hope: &Hope| hope.script.is_some() && error.use_stderr();
        parsed.ok().filter(is_for_script).unwrap_or_else(|| error.exit())
    })
}

fn start(
    files: Vec<PathBuf>,
    script: Option<PathBuf>,
    args: &[OsString],
    Flags { listing, restricted, time_limit }: Flags,
    include: Vec<PathBuf>,
    dialect: Option<Dialect>,
) -> Outcome {
    let implied = script.iter().chain(&files).next().map(|file| Dialect::of_file(file));
    let dialect = dialect.or(implied).unwrap_or(Dialect::Hope);
    if dialect == Dialect::Hll {
        return Err(Failure::Usage("HLL has no session; `hope2rs run` runs a program".into()));
    }
    let argv = args.iter().map(|arg| arg.to_string_lossy().into()).collect();
    let time_limit = time_limit.filter(|limit| !limit.is_zero());
    let settings = Settings { argv, restricted, time_limit, ..Settings::default() };
    Ok(session::run(session::Options { files, script, include, dialect, listing, settings }))
}

/// A script that starts `#!/usr/bin/env hope` has no room there for `-f`.
fn is_hope_script(file: &Path) -> bool {
    let first_line = || BufReader::new(File::open(file).ok()?.take(256)).lines().next()?.ok();
    let names_hope = |line: String| {
        line.starts_with("#!") && matches!(line.trim_end().rsplit([' ', '/']).next(), Some("hope"))
    };
    file.is_file() && first_line().is_some_and(names_hope)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds =
        text.trim().parse().ok().and_then(|number| Duration::try_from_secs_f64(number).ok());
    seconds.ok_or("expected a number of seconds")
}
