//! What every stage reports, as data. The command line and the macros render it.

mod render;
mod suggest;

pub use render::{Style, render};
pub(crate) use suggest::nearest;

use crate::base::source::Span;

#[derive(Debug, Clone, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Span,
    /// Shown at the marker under `span`.
    pub label: Option<String>,
    /// Other places that explain the fault.
    pub related: Vec<(Span, String)>,
    pub notes: Vec<String>,
    /// The likely cure.
    pub help: Option<String>,
    /// The cure as an editor can carry it out.
    pub(crate) fix: Option<Fix>,
    /// The faulty statement of which this is only a consequence.
    pub(crate) cause: Option<Span>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Fix {
    Replace(Span, String),
    /// Bring a module into scope.
    Import {
        module: Box<str>,
        from_library: bool,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Warning,
    Error,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Diagnostic {
            severity: Severity::Error,
            message: message.into(),
            span,
            label: None,
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
            fix: None,
            cause: None,
        }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(span, message) }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn label(self, label: impl Into<String>) -> Self {
        Diagnostic { label: Some(label.into()), ..self }
    }

    pub fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Diagnostic { help: Some(help.into()), ..self }
    }

    /// Offers an editor this change to the text.
    pub(crate) fn replace(self, span: Span, text: impl Into<String>) -> Self {
        Diagnostic { fix: Some(Fix::Replace(span, text.into())), ..self }
    }

    pub(crate) fn follows_from(self, cause: Span) -> Self {
        Diagnostic { cause: Some(cause), ..self }
    }
}

/// The message and the help for source text that could not be decoded.
pub(crate) const NOT_UTF8: (&str, &str) = (
    "this text is not UTF-8",
    "save the file as UTF-8, or convert it with `iconv -f ITS_ENCODING -t UTF-8`",
);

/// The error for text at this place that could not be decoded.
pub(crate) fn not_utf8(span: Span) -> Diagnostic {
    Diagnostic::error(span, NOT_UTF8.0).help(NOT_UTF8.1)
}

/// A number of things in words, such as "no arguments" or "1 argument".
pub(crate) fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}
