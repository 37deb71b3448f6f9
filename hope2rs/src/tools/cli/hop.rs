//! The commands, under `--dialect hop`.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{self, ExitCode};

use super::arguments::{Command, Common, Emit, MessageFormat, Translate};
use super::execute::{executable_path, hand_over};
use super::messages::{self, Failure};
use super::{Outcome, files};
use crate::back::emit::pretty;
use crate::base::Dialect;
use crate::base::diagnostic::Severity;
use crate::base::source::{Found, Sources};
use crate::hop::{self, Checked, Program};
use crate::tools::disk::{Disk, failure};
use crate::tools::native::Builder;

pub(super) fn command(command: Option<Command>, options: &Translate, common: &Common) -> Outcome {
    let refuse =
        |why| Err(Failure::Usage(format!("{why}; `hope2rs run --dialect hop` runs a program")));
    match command {
        None => translate(options, common),
        Some(Command::Check { files, types }) => check(&files, types, common),
        Some(Command::Run { words }) => run(words[0].as_ref(), &words[1..], common),
        Some(Command::Build { file, output, args }) => match args.first() {
            Some(extra) => {
                Err(Failure::Usage(format!("`build` takes one file, but also got {extra:?}")))
            }
            None => build(&file, &executable_path(&file, output)?, common),
        },
        Some(Command::Repl(_)) => refuse("Hop has no session"),
        Some(_) => refuse("this command is not for Hop"),
    }
}

fn translate(options: &Translate, common: &Common) -> Outcome {
    if options.emit != Emit::Rust {
        return Err(Failure::Usage(
            "Hop does not go through Core, so only Rust can be emitted".into(),
        ));
    }
    let file = options.file.as_deref().expect("clap requires a file or a command");
    let (program, sources) = load_program(file, common)?;
    let text = pretty(hop::emit(&program, &files::name_of(file)));
    super::translate::deliver(options, &text, &sources)
}

/// Goes on to the next file after any fault in one.
fn check(programs: &[PathBuf], types: bool, common: &Common) -> Outcome {
    let format = common.message_format;
    let check_one = |file: &PathBuf| {
        let Checked { sources, diagnostics, program } = load(file, common)?;
        match messages::show(&diagnostics, &sources, format) {
            shown if format == MessageFormat::Json => files::print(&shown)?,
            shown => messages::to_stderr(&shown),
        }
        let program = program.ok_or(Failure::Reported)?;
        let signatures = if types { hop::signatures(&program) } else { Vec::new() };
        let name = (programs.len() > 1).then(|| file.to_string_lossy());
        files::print(&messages::signatures(&signatures, name.as_deref(), format))
    };
    let failures = programs.iter().filter_map(|file| check_one(file).err());
    Ok(failures.fold(ExitCode::SUCCESS, |_, failure| failure.report(format)))
}

fn run(file: &Path, args: &[OsString], common: &Common) -> Outcome {
    let (program, _) = load_program(file, common)?;
    let builder = Builder::without_runtime()?;
    let executable = executable(&builder, file, &program)?;
    let mut command = process::Command::new(&executable);
    // The program's name would otherwise be a path in the cache.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::arg0(&mut command, file);
    let outcome = hand_over(command.args(args), builder.is_temporary());
    outcome.map_err(|cause| Failure::io("run", &executable, &cause))
}

fn build(file: &Path, output: &Path, common: &Common) -> Outcome {
    let (program, sources) = load_program(file, common)?;
    files::refuse_to_overwrite(output, &sources)?;
    let builder = Builder::without_runtime()?;
    files::install(&executable(&builder, file, &program)?, output)?;
    Ok(ExitCode::SUCCESS)
}

/// The cache knows a program by its Rust, which is quick to make.
fn executable(builder: &Builder, file: &Path, program: &Program) -> Outcome<PathBuf> {
    let name = files::name_of(file);
    let rust = pretty(hop::emit(program, &name));
    Ok(builder.executable(&name, (Dialect::Hop, &rust), || rust.clone())?)
}

fn load_program(file: &Path, common: &Common) -> Outcome<(Program, Sources)> {
    let Checked { sources, diagnostics, program } = load(file, common)?;
    messages::to_stderr(&messages::show(&diagnostics, &sources, common.message_format));
    Ok((program.ok_or(Failure::Reported)?, sources))
}

fn load(file: &Path, common: &Common) -> Outcome<Checked> {
    let mut disk = Disk::default();
    let input = files::read_program(file, &mut disk)?;
    let mut checked = hop::front_end(input, &mut |module| {
        let path = file.with_file_name(module);
        match disk.read(&path) {
            Ok(input) => Found::File(input),
            Err(cause) if cause.kind() == ErrorKind::NotFound => Found::Missing,
            Err(cause) => Found::Unreadable(failure("read", &path, &cause)),
        }
    });
    if common.deny_warnings && !checked.diagnostics.is_empty() {
        checked.diagnostics.iter_mut().for_each(|found| found.severity = Severity::Error);
        checked.program = None;
    }
    Ok(checked)
}
