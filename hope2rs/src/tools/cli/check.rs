//! `hope2rs check`.

use std::path::PathBuf;
use std::process::ExitCode;

use super::arguments::{Common, MessageFormat};
use super::{Outcome, files, messages};
use crate::base::{Purpose, Warnings};

/// Goes on to the next file after any fault in one.
pub(super) fn check(programs: &[PathBuf], types: bool, common: &Common) -> Outcome {
    let (format, mut status) = (common.message_format, ExitCode::SUCCESS);
    for file in programs {
        let checked = match common.load(file, Purpose::Translation, Warnings::Report) {
            Ok(loaded) => loaded,
            Err(failure) => {
                status = failure.report(format);
                continue;
            }
        };
        if checked.program.is_none() {
            status = ExitCode::FAILURE;
        }
        let shown = messages::show(&checked.diagnostics, &checked.sources, format);
        match format {
            MessageFormat::Human => messages::to_stderr(&shown),
            MessageFormat::Json => files::print(&shown)?,
        }
        if types && checked.program.is_some() {
            let name = (programs.len() > 1).then(|| file.to_string_lossy());
            files::print(&messages::signatures(&checked.signatures, name.as_deref(), format))?;
        }
    }
    Ok(status)
}
