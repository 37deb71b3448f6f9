//! The two ways into the session: `hope2rs repl`, and the binary `hope`.

mod colours;
mod console;
mod files;
mod paste;
mod prompt;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::ops::ControlFlow::Break;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;
use std::time::Duration;

use clap::{Args, CommandFactory, FromArgMatches, Parser};
use hope_rt::internal::{input_line, megabytes_from};

pub(super) use self::console::Console;
use self::prompt::{Line, Prompt};
use super::Outcome;
use super::arguments::{Common, MessageFormat, dialects, seconds};
use super::messages::{Failure, to_stderr};
use crate::back::evaluate;
use crate::base::source::{Input, decode, normalise};
use crate::base::{Dialect, Options, Purpose, Warnings, on_large_stack};
use crate::tools::session::{Files, Flow, Session, Settings};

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
    /// Forbid `edit`, and every use of a file but the modules of the library and of `-I`
    #[arg(short = 'r')]
    restricted: bool,
    /// Stop any one expression after this long; 0 means never
    #[arg(short = 't', value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

pub(super) fn repl(Repl { files, script, flags }: Repl, common: &Common) -> Outcome {
    let (script, args) =
        script.split_first().map_or((None, &[][..]), |(file, args)| (Some(file.into()), args));
    let first = script.iter().chain(&files).next();
    let dialect = common.dialect_of(first.map_or(Path::new(""), |file: &PathBuf| file));
    let options = common.options(dialect, Purpose::Execution(Vec::new()), Warnings::Ignore);
    Start { files, script, args, flags, include: &common.include, options }
        .run(common.message_format)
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
    let dialect = dialect.or(script.as_deref().map(Dialect::of_file)).unwrap_or(Dialect::Hope);
    let options = Options { dialect, ..Options::default() };
    let start = Start { files: vec![], script, args: &args, flags, include: &include, options };
    let outcome = on_large_stack(|| start.run(MessageFormat::Human));
    outcome.unwrap_or_else(|failure| failure.report(MessageFormat::Human))
}

/// The command line of `hope`. After `-f FILE`, an option that is not ours starts the arguments.
fn parse_hope() -> Hope {
    Hope::try_parse().unwrap_or_else(|error| {
        let lenient = Hope::command().mut_arg("args", |args| args.allow_hyphen_values(true));
        let parsed = lenient.try_get_matches().and_then(|found| Hope::from_arg_matches(&found));
        let is_for_script = |hope: &Hope| hope.script.is_some() && error.use_stderr();
        parsed.ok().filter(is_for_script).unwrap_or_else(|| error.exit())
    })
}

/// What either command line asks for.
struct Start<'a> {
    /// The files to load first.
    files: Vec<PathBuf>,
    /// Where the statements come from, if not from standard input.
    script: Option<PathBuf>,
    args: &'a [OsString],
    flags: Flags,
    include: &'a [PathBuf],
    options: Options,
}

impl Start<'_> {
    /// Runs the session. The status is 1 if there has been any error.
    fn run(self, format: MessageFormat) -> Outcome {
        let Start { files, script, args, flags, include, mut options } = self;
        if options.dialect == Dialect::Hll {
            return Err(Failure::Usage("HLL has no session; `hope2rs run` runs a program".into()));
        }
        let is_interactive = script.is_none() && io::stdin().is_terminal();
        if is_interactive && options.warnings == Warnings::Ignore {
            options.warnings = Warnings::Report;
        }
        let console = Rc::new(Console {
            format,
            is_listing: flags.listing,
            is_interactive,
            ..Console::new(include, flags.restricted, flags.time_limit)
        });
        script.iter().chain(&files).for_each(|file| console.search_beside(file));
        let prompt = is_interactive.then(|| Prompt::open(&console)).flatten();
        let settings = Settings {
            is_interactive,
            home: script.iter().chain(&files).next().cloned(),
            files: files.clone(),
            evaluation: evaluation(args, is_interactive && io::stdout().is_terminal()),
        };
        let session = &mut Session::new(console.clone(), options, settings);
        if files.iter().try_for_each(|file| run_file(session, &console, file)).is_continue() {
            let _ = match script {
                Some(script) => run_file(session, &console, &script),
                None => converse(session, &console, prompt),
            };
        }
        Ok(ExitCode::from(session.status()))
    }
}

fn evaluation(args: &[OsString], streams: bool) -> evaluate::Settings {
    let usual = evaluate::Settings::default();
    evaluate::Settings {
        argv: args.iter().map(|arg| arg.to_string_lossy().into()).collect(),
        stack_limit: megabytes_from("HOPE_STACK_MB", usual.stack_limit >> 20),
        heap_limit: megabytes_from(evaluate::HEAP_VARIABLE, usual.heap_limit >> 20),
        streams,
    }
}

/// Runs a file that the command line names, which even a restricted session reads.
fn run_file(session: &mut Session, console: &Console, file: &Path) -> Flow {
    match console.read(file) {
        Ok(input) if console.is_listing => {
            session.start_file(Input { text: String::new(), ..input });
            for line in input.text.split_inclusive('\n') {
                console.list(line);
                session.lines(line)?;
            }
            session.end()
        }
        Ok(input) => session.run(input),
        Err(message) => give_up(session, &message),
    }
}

fn converse(session: &mut Session, console: &Console, mut prompt: Option<Prompt>) -> Flow {
    loop {
        match prompt.as_mut().map_or_else(piped_line, |prompt| prompt.read(session)) {
            Ok(Line::Text(line)) => {
                console.list(&line);
                session.lines(&line)?;
            }
            Ok(Line::Cancelled) => session.cancel(),
            Ok(Line::Ended) => return session.end(),
            Err(message) => return give_up(session, &message),
        }
    }
}

/// The next line of a pipe. `input` shares the lines, and so reads those after the current one.
fn piped_line() -> Result<Line, String> {
    let (_, line) = input_line().map_err(|error| error.to_string())?;
    Ok(if line.is_empty() { Line::Ended } else { Line::Text(normalise(&decode(&line))) })
}

fn give_up(session: &mut Session, message: &str) -> Flow {
    session.error(message, None);
    Break(())
}

/// Whether a file starts `#!/usr/bin/env hope`, which leaves no room for `-f`.
fn is_hope_script(file: &Path) -> bool {
    let first_line = || BufReader::new(File::open(file).ok()?.take(256)).lines().next()?.ok();
    let names_hope = |line: String| {
        line.starts_with("#!") && matches!(line.trim_end().rsplit([' ', '/']).next(), Some("hope"))
    };
    file.is_file() && first_line().is_some_and(names_hope)
}
