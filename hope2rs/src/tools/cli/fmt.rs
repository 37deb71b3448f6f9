//! `hope2rs fmt`.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use hope_rt::internal::replace_file;
use similar::TextDiff;

use super::arguments::Common;
use super::messages::Failure;
use super::{Outcome, files, messages};
use crate::base::Dialect;
use crate::base::diagnostic::NOT_UTF8;
use crate::base::source::{Input, UNDECODED, decode, normalise};
use crate::front::hope::analysis::{Document, declared_dialect};
use crate::tools::disk::{Disk, read_bytes};
use crate::tools::folders::{is_hope_file, unreadable, walk};
use crate::tools::format::{Refusal, format};

/// How long a diff is worked on before it settles for being longer than it need be.
const DIFF_PATIENCE: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
pub(super) struct Fmt {
    /// Files, or folders of `.hop` files, to change in place; `-` is a filter
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write nothing, show what would change, and exit with 1 if anything would
    #[arg(long)]
    check: bool,
}

/// Formats each file, and goes on to the next after any fault in one.
pub(super) fn fmt(arguments: &Fmt, common: &Common) -> Outcome {
    let (mut found, mut status) = (Vec::new(), ExitCode::SUCCESS);
    for path in &arguments.paths {
        match !files::is_standard_stream(path) && path.is_dir() {
            true => search(path, &mut found),
            false => found.push(Ok(path.clone())),
        }
    }
    for file in found {
        if let Err(failure) = file.and_then(|file| one_file(&file, arguments.check, common)) {
            status = failure.report(common.message_format);
        }
    }
    Ok(status)
}

/// Adds the `.hop` files in a folder. A link is left alone, since its file may be another's.
fn search(folder: &Path, found: &mut Vec<Outcome<PathBuf>>) {
    for entry in walk(folder, usize::MAX) {
        match entry {
            Ok(entry) if entry.path_is_symlink() || !is_hope_file(&entry) => {}
            Ok(entry) => found.push(Ok(entry.into_path())),
            Err(error) => found.push(Err(Failure::new(unreadable(&error)))),
        }
    }
}

fn one_file(file: &Path, is_check: bool, common: &Common) -> Outcome<()> {
    let (name, dialect) = (files::name_of(file), common.dialect_of(file));
    if !matches!(dialect, Dialect::Hope | Dialect::Hope1980) {
        return Err(Failure::new(format!("can't lay out `{name}`: `fmt` is only for Hope")));
    }
    let mut disk = Disk::with_hopepath(&common.include);
    let (old, input) =
        read(file, &mut disk).map_err(|cause| Failure::io("read", name.as_ref(), &cause))?;
    if let Some((before, _)) = input.text.split_once(UNDECODED) {
        let line = before.matches('\n').count() + 1;
        let message = format!("can't lay out `{name}`: line {line} is not UTF-8");
        return Err(Failure::Other { message, help: Some(NOT_UTF8.1.into()) });
    }
    let dialect = declared_dialect(&input.text).unwrap_or(dialect);
    let text = format(&Document { input: input.clone(), dialect }, &mut disk).map_err(
        |Refusal { diagnostics, sources }| {
            messages::to_stderr(&messages::show(&diagnostics, &sources, common.message_format));
            Failure::Reported
        },
    )?;
    let is_filter = files::is_standard_stream(file) && !is_check;
    if text == input.text {
        return if is_filter { print_bytes(&old) } else { Ok(()) };
    }
    if is_check {
        let diff = TextDiff::configure().timeout(DIFF_PATIENCE).diff_lines(&input.text, &text);
        files::print(&diff.unified_diff().header(&name, &name).to_string())?;
        return Err(Failure::Reported);
    }
    let new = text.replace('\n', line_end(&decode(&old)));
    match is_filter {
        true => print_bytes(new.as_bytes()),
        false => {
            replace_file(file, new.as_bytes()).map_err(|cause| Failure::io("write", file, &cause))
        }
    }
}

/// CRLF if most of the lines have that, and otherwise LF.
fn line_end(text: &str) -> &'static str {
    if 2 * text.matches("\r\n").count() > text.matches('\n').count() { "\r\n" } else { "\n" }
}

/// The bytes as they are saved, and their text.
fn read(file: &Path, disk: &mut Disk) -> io::Result<(Vec<u8>, Input)> {
    let (bytes, path) = if files::is_standard_stream(file) {
        (read_bytes(io::stdin())?, None)
    } else if fs::metadata(file)?.is_file() {
        // Having read it, the disk looks for modules beside it.
        (read_bytes(File::open(file)?)?, disk.read(file)?.path)
    } else {
        return Err(io::Error::other("it is neither a file nor a folder"));
    };
    let text = normalise(&decode(&bytes));
    Ok((bytes, Input { name: files::name_of(file), path, text }))
}

/// A reader that has left, as `head` does, is no failure.
fn print_bytes(bytes: &[u8]) -> Outcome<()> {
    let mut output = io::stdout().lock();
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::io("write", "<stdout>".as_ref(), &cause))
        }
        _ => Ok(()),
    }
}
