//! What the session says on standard error.

use std::io::{self, Write};

use crate::base::diagnostic::{Diagnostic, Severity, render};
use crate::base::source::Sources;
use crate::tools::terminal::stderr_style;

pub(super) struct Reporter {
    /// The source is copied too, so messages are marked to stand out from it.
    pub is_listing: bool,
    pub has_failed: bool,
}

impl Reporter {
    pub fn new(is_listing: bool) -> Reporter {
        Reporter { is_listing, has_failed: false }
    }

    pub fn list(&self, source: &str) {
        if self.is_listing {
            say(&marked("", source));
        }
    }

    pub fn diagnostics(&mut self, diagnostics: &[Diagnostic], sources: &Sources) {
        if diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
            self.failure(&render(diagnostics, sources, stderr_style()));
        }
    }

    pub fn error(&mut self, message: &str) {
        self.failure(&format!("error: {message}"));
    }

    pub fn failure(&mut self, report: &str) {
        self.has_failed = true;
        say(&marked(if self.is_listing { "@ " } else { "" }, report));
    }
}

fn marked(mark: &str, text: &str) -> String {
    text.lines().flat_map(|line| [mark, line, "\n"]).collect()
}

/// There is nowhere to report a failure of standard error itself.
pub(super) fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
