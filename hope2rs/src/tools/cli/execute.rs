//! `hope2rs run` and `hope2rs build`.

use std::env::consts::EXE_EXTENSION;
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use super::arguments::Common;
use super::load::Program;
use super::messages::{self, Failure};
use super::{Outcome, files, output};
use crate::base::source::Sources;
use crate::base::{Dialect, Purpose, Warnings};
use crate::tools::native::Builder;

pub(super) fn run(file: &Path, args: &[OsString], common: &Common) -> Outcome {
    // The arguments of an HLL program are expressions, so they are compiled with it.
    let is_hll = common.dialect_of(file) == Dialect::Hll;
    let (goal_args, args) = args.split_at(if is_hll { args.len() } else { 0 });
    let warnings = if io::stderr().is_terminal() { Warnings::Report } else { Warnings::Ignore };
    let (program, sources) =
        common.load_program(file, Purpose::Execution(texts(goal_args)), warnings)?;
    if matches!(&program, Program::Core(core) if core.commands.is_empty()) {
        if io::stderr().is_terminal() {
            let name = files::name_of(file);
            messages::to_stderr(&format!(
                "note: {name} has no expression to run; `hope2rs repl {name}` loads it at a prompt\n"
            ));
        }
        return Ok(ExitCode::SUCCESS);
    }
    let (builder, executable) = executable(file, program, &sources, common)?;
    let mut command = Command::new(&executable);
    // The program's name would otherwise be a path in the cache.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::arg0(&mut command, file);
    let outcome = hand_over(command.args(args), builder.is_temporary());
    outcome.map_err(|cause| Failure::io("run", &executable, &cause))
}

pub(super) fn build(
    file: &Path,
    output: Option<PathBuf>,
    goal_args: &[OsString],
    common: &Common,
) -> Outcome {
    if let (Some(extra), false) = (goal_args.first(), common.dialect_of(file) == Dialect::Hll) {
        let message = format!("`build` takes one file, but also got {extra:?}");
        return Err(Failure::Usage(message));
    }
    let output = executable_path(file, output)?;
    let (program, sources) =
        common.load_program(file, Purpose::Execution(texts(goal_args)), Warnings::Report)?;
    files::refuse_to_overwrite(&output, &sources)?;
    let (_builder, executable) = executable(file, program, &sources, common)?;
    files::install(&executable, &output)?;
    Ok(ExitCode::SUCCESS)
}

/// Where `build` is to write. Unless `-o` has named it, a file that is there must be an executable.
fn executable_path(file: &Path, output: Option<PathBuf>) -> Outcome<PathBuf> {
    if let Some(output) = output {
        return Ok(output);
    }
    let name = file.file_name().filter(|_| !files::is_standard_stream(file));
    let name = name.ok_or(Failure::Usage("name the executable with `-o`".into()))?;
    let output = Path::new(name).with_extension(EXE_EXTENSION);
    if output.exists() && !files::is_executable(&output) {
        let message = format!("`{}` is there already, and is no executable", output.display());
        let help = "name the executable with `-o`, which replaces any file";
        return Err(Failure::Other { message, help: Some(help.into()) });
    }
    Ok(output)
}

/// Builds a program. Its executable lasts as long as its builder, at least.
fn executable(
    file: &Path,
    program: Program,
    sources: &Sources,
    common: &Common,
) -> Outcome<(Builder, PathBuf)> {
    let name = files::name_of(file);
    let texts: Vec<_> = sources.files().iter().map(|file| (&file.name, &file.text)).collect();
    let inputs = (texts, common.language, common.dialect_of(file), common.plan());
    let builder = match program {
        Program::Core(_) => Builder::new(common.level())?,
        Program::Hop(_) => Builder::without_runtime()?,
    };
    let executable = builder.executable(&name, inputs, || match program {
        Program::Core(program) => output::executable(*program, &common.plan()),
        Program::Hop(program) => output::hop(&program, &name),
    })?;
    Ok((builder, executable))
}

fn texts(args: &[OsString]) -> Vec<String> {
    args.iter().map(|arg| arg.to_string_lossy().into()).collect()
}

/// Where it can, the program takes this process's place, so that signals reach it directly.
fn hand_over(program: &mut Command, must_clean_up: bool) -> io::Result<ExitCode> {
    if !must_clean_up {
        #[cfg(unix)]
        return Err(std::os::unix::process::CommandExt::exec(program));
    }
    let code = program.status()?.code().and_then(|code| u8::try_from(code).ok());
    Ok(code.map_or(ExitCode::FAILURE, ExitCode::from))
}
