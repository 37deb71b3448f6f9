//! `hope2rs FILE`, which writes Rust.

use std::process::ExitCode;

use super::arguments::{Common, Emit, Translate};
use super::{Outcome, files, forms};
use crate::base::{Purpose, Warnings};

pub(super) fn translate(options: &Translate, common: &Common) -> Outcome {
    let file = options.file.as_deref().expect("clap requires a file or a command");
    let (program, sources) = common.load_program(file, Purpose::Translation, Warnings::Ignore)?;
    let (name, level) = (files::name_of(file), common.level());
    let text = match options.emit {
        Emit::Core => forms::core(program, level),
        Emit::Rust if options.standalone => forms::standalone(program, level, &name),
        Emit::Rust => forms::source_file(program, level, &name),
    };
    match options.output.as_deref().filter(|output| !files::is_standard_stream(output)) {
        Some(output) => files::write(output, &text, &sources)?,
        None => files::print(&text)?,
    }
    Ok(ExitCode::SUCCESS)
}
