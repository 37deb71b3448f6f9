//! Shows diagnostics and failures, for people or as JSON.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use serde_json::{Value, json};

use super::arguments::MessageFormat;
use crate::base::diagnostic::{Diagnostic, Severity, Style, render};
use crate::base::source::{Sources, Span};
use crate::tools::terminal::stderr_style;
use crate::tools::{disk, native};

/// The status that clap gives a wrong command line.
const USAGE: u8 = 2;

/// Why a command stopped.
pub(super) enum Failure {
    /// The program has errors, which have been shown.
    Reported,
    Usage(String),
    Other {
        message: String,
        help: Option<String>,
    },
}

impl Failure {
    pub fn new(message: String) -> Failure {
        Failure::Other { message, help: None }
    }

    pub fn io(attempt: &str, path: &Path, cause: &io::Error) -> Failure {
        Failure::new(disk::failure(attempt, path, cause))
    }

    pub fn report(self, format: MessageFormat) -> ExitCode {
        let (message, help, status) = match self {
            Failure::Reported => return ExitCode::FAILURE,
            Failure::Usage(message) => (message, None, ExitCode::from(USAGE)),
            Failure::Other { message, help } => (message, help, ExitCode::FAILURE),
        };
        let help_line = help.as_ref().map(|help| format!("help: {help}\n")).unwrap_or_default();
        let rendered = format!("error: {message}\n{help_line}");
        to_stderr(&match format {
            MessageFormat::Human => rendered,
            MessageFormat::Json => line(json!({
                "severity": "error", "message": message, "help": help, "rendered": rendered,
            })),
        });
        status
    }
}

impl From<native::Error> for Failure {
    fn from(error: native::Error) -> Failure {
        Failure::Other { message: error.to_string(), help: error.help().map(String::from) }
    }
}

/// There is nowhere to report a failure of standard error itself.
pub(super) fn to_stderr(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub(super) fn show(diagnostics: &[Diagnostic], sources: &Sources, format: MessageFormat) -> String {
    match format {
        MessageFormat::Human => render(diagnostics, sources, stderr_style()),
        MessageFormat::Json => diagnostics.iter().map(|one| line(to_json(one, sources))).collect(),
    }
}

/// `file` is given when there are several to tell apart.
pub(super) fn signatures(all: &[String], file: Option<&str>, format: MessageFormat) -> String {
    let show = |signature: &String| match (format, file) {
        (MessageFormat::Human, None) => format!("{signature}\n"),
        (MessageFormat::Human, Some(file)) => format!("{file}: {signature}\n"),
        (MessageFormat::Json, None) => line(json!({ "signature": signature })),
        (MessageFormat::Json, Some(file)) => line(json!({ "signature": signature, "file": file })),
    };
    all.iter().map(show).collect()
}

fn to_json(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let related = diagnostic.related.iter().map(|(span, label)| mark(*span, Some(label), sources));
    let mut object = mark(diagnostic.span, diagnostic.label.as_ref(), sources);
    object["severity"] = json!(match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    });
    object["message"] = json!(diagnostic.message);
    object["related"] = related.collect();
    object["notes"] = json!(diagnostic.notes);
    object["help"] = json!(diagnostic.help);
    object["rendered"] = json!(render(std::slice::from_ref(diagnostic), sources, Style::Plain));
    object
}

fn mark(span: Span, label: Option<&String>, sources: &Sources) -> Value {
    let file = sources.file(span.file);
    json!({
        "file": file.name,
        "line": file.line(span.start),
        "column": file.column(span.start),
        "end_line": file.line(span.end),
        "end_column": file.column(span.end),
        "label": label,
    })
}

fn line(object: Value) -> String {
    format!("{object}\n")
}
