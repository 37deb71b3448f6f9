//! Runs the front end of a file's language.

use std::io::ErrorKind;
use std::path::Path;

use super::arguments::{Common, Language};
use super::messages::{self, Failure};
use super::{Outcome, files};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Found, Sources};
use crate::base::{Purpose, Warnings};
use crate::front::compiled::Compiled;
use crate::tools::disk::{Disk, failure};
use crate::{core, hop, pipeline};

/// A program that has no errors.
pub(super) enum Program {
    Core(Box<core::Program>),
    Hop(Box<hop::Program>),
}

/// What a front end makes of a file.
pub(super) struct Loaded {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// The type of each of the file's own definitions.
    pub signatures: Vec<String>,
    pub program: Option<Program>,
}

impl Common {
    pub(super) fn load(
        &self,
        file: &Path,
        purpose: Purpose,
        warnings: Warnings,
    ) -> Outcome<Loaded> {
        if self.language == Some(Language::Hop) {
            return self.load_hop(file);
        }
        let mut disk = Disk::with_hopepath(&self.include);
        let input = files::read_program(file, &mut disk)?;
        let options = self.options(self.dialect_of(file), purpose, warnings);
        let Compiled { sources, diagnostics, signatures, program, .. } =
            pipeline::front_end(input, &options, &mut disk);
        let program = program.map(Box::new).map(Program::Core);
        Ok(Loaded { sources, diagnostics, signatures, program })
    }

    /// As `load`, for a command that needs the program, and stops at errors.
    pub(super) fn load_program(
        &self,
        file: &Path,
        purpose: Purpose,
        warnings: Warnings,
    ) -> Outcome<(Program, Sources)> {
        let Loaded { sources, diagnostics, program, .. } = self.load(file, purpose, warnings)?;
        messages::to_stderr(&messages::show(&diagnostics, &sources, self.message_format));
        Ok((program.ok_or(Failure::Reported)?, sources))
    }

    fn load_hop(&self, file: &Path) -> Outcome<Loaded> {
        let mut disk = Disk::default();
        let input = files::read_program(file, &mut disk)?;
        let hop::Checked { sources, mut diagnostics, mut program } =
            hop::front_end(input, &mut |module| {
                let path = file.with_file_name(module);
                match disk.read(&path) {
                    Ok(input) => Found::File(input),
                    Err(cause) if cause.kind() == ErrorKind::NotFound => Found::Missing,
                    Err(cause) => Found::Unreadable(failure("read", &path, &cause)),
                }
            });
        if self.deny_warnings && !diagnostics.is_empty() {
            Warnings::Deny.apply(&mut diagnostics);
            program = None;
        }
        let signatures = program.iter().flat_map(hop::signatures).collect();
        Ok(Loaded {
            sources,
            diagnostics,
            signatures,
            program: program.map(Box::new).map(Program::Hop),
        })
    }
}
