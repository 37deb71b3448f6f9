//! `hope2rs FILE`, which writes Rust.

use std::path::Path;
use std::process::ExitCode;
use std::{fs, io};

use super::arguments::{Common, Emit, Translate};
use super::load::Program;
use super::messages::Failure;
use super::{Outcome, files, output};
use crate::base::source::Sources;
use crate::base::{Purpose, Warnings};

pub(super) fn translate(options: &Translate, common: &Common) -> Outcome {
    let file = options.file.as_deref().expect("clap requires a file or a command");
    let (program, sources) = common.load_program(file, Purpose::Translation, Warnings::Report)?;
    let name = files::name_of(file);
    let program = match program {
        Program::Core(program) => *program,
        Program::Hop(program) if options.emit == Emit::Rust => {
            return deliver(options, &output::hop(&program, &name), &sources);
        }
        Program::Hop(_) => {
            let message = "Hop does not go through Core, so only Rust can be emitted";
            return Err(Failure::Usage(message.into()));
        }
    };
    let plan = &common.plan();
    let text = match (&options.dump_after, options.emit) {
        (Some(pass), _) => output::core_after(program, plan, pass),
        (None, Emit::Core) => output::core(program, plan),
        (None, Emit::Rust) if options.standalone => output::standalone(program, plan, &name),
        (None, Emit::Rust) => output::source_file(program, plan, &name),
    };
    deliver(options, &text, &sources)
}

/// Prints a translation, writes it, or compares it with what was written before.
fn deliver(options: &Translate, text: &str, sources: &Sources) -> Outcome {
    match options.output.as_deref().filter(|output| !files::is_standard_stream(output)) {
        Some(output) if options.check => check(output, text)?,
        Some(output) => files::write(output, text, sources)?,
        None if options.check => {
            return Err(Failure::Usage("`--check` needs a file, with `-o`".into()));
        }
        None => files::print(text)?,
    }
    Ok(ExitCode::SUCCESS)
}

/// Fails unless the file has this text. Git may have changed its line ends.
fn check(output: &Path, text: &str) -> Outcome<()> {
    let fault = match fs::read(output) {
        Ok(found) if String::from_utf8_lossy(&found).lines().eq(text.lines()) => return Ok(()),
        Ok(_) => "is stale",
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => "is missing",
        Err(cause) => return Err(Failure::io("read", output, &cause)),
    };
    let help = Some("the same command without `--check` writes it".into());
    Err(Failure::Other { message: format!("`{}` {fault}", output.display()), help })
}
