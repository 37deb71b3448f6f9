//! What a session says, apart from its answers.

use std::rc::Rc;

use crate::back::evaluate::Failure;
use crate::base::diagnostic::{Diagnostic, Style, render};
use crate::base::source::Sources;
use crate::core::Site;

pub(crate) enum Message<'a> {
    /// Errors or warnings, of which there is at least one.
    Diagnostics(&'a [Diagnostic], &'a Sources),
    RunTime(&'a RunTimeError),
    /// An error that has no place in any text.
    Error {
        message: &'a str,
        help: Option<&'a str>,
    },
    Note(&'a str),
}

pub(crate) struct RunTimeError {
    pub message: String,
    pub site: Rc<Site>,
    pub notes: Vec<String>,
}

impl Message<'_> {
    /// The message as a terminal shows it, with a newline at the end.
    pub fn render(&self, style: Style) -> String {
        match self {
            Message::Diagnostics(diagnostics, sources) => render(diagnostics, sources, style),
            Message::RunTime(RunTimeError { message, site, notes }) => {
                let notes: String =
                    notes.iter().map(|note| format!("  = note: {note}\n")).collect();
                format!("error: {message}\n --> {site}\n{notes}")
            }
            Message::Error { message, help: None } => format!("error: {message}\n"),
            Message::Error { message, help: Some(help) } => {
                format!("error: {message}\nhelp: {help}\n")
            }
            Message::Note(note) => format!("note: {note}\n"),
        }
    }
}

impl RunTimeError {
    pub fn new(message: String, failure: Failure, statement: &Rc<Site>) -> RunTimeError {
        let site = failure.site.unwrap_or(statement.clone());
        let callers = failure.callers.iter().map(|caller| format!("called from {caller}"));
        let outermost =
            (!site.function.is_empty()).then(|| format!("in the statement at {statement}"));
        let notes = failure.note.into_iter().chain(callers).chain(outermost).collect();
        RunTimeError { message, site, notes }
    }
}
