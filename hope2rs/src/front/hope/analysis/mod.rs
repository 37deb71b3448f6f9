//! Answers an editor's questions about one file: its faults, and what its names mean.
//!
//! Each question reads the file afresh, through the same steps as the compiler, and keeps nothing
//! afterwards. That takes milliseconds, and no answer can be stale. A statement that does not parse
//! is repaired first, so the answers cover faulty text too. Nothing here runs the program.
//!
//! Places are byte offsets into the document's text. Call these functions on the large stack.
#![cfg_attr(
    not(feature = "cli"),
    allow(dead_code, unused_imports, reason = "only the language server asks every question")
)]

mod complete;
mod fixes;
mod highlight;
mod hover;
mod index;
mod indexer;
mod outline;
#[cfg(feature = "cli")]
mod parsed;
mod pass;
mod rename;
mod repair;
mod trial;

pub(crate) use complete::{Completion, complete};
pub(crate) use fixes::{QuickFix, quick_fixes};
pub(crate) use highlight::{Highlight, highlight};
pub(crate) use hover::{Hover, hover};
pub(crate) use index::{Index, Place, index};
pub(crate) use outline::{Symbol, outline};
#[cfg(feature = "cli")]
pub(crate) use parsed::{Parsed, parse};
pub(crate) use pass::options;
pub(crate) use rename::{references, rename};

use self::pass::Pass;
use super::detect;
use super::syntax::{Lexer, Lexicon};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{FileId, Input, Loader, Sources};
use crate::base::{Dialect, Name};

/// A text, in either dialect of Hope.
#[derive(Clone)]
pub(crate) struct Document {
    pub input: Input,
    pub dialect: Dialect,
}

/// What kind of thing a token is or names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Keyword,
    Comment,
    Number,
    /// A string or a character.
    Text,
    Operator,
    Function,
    Constructor,
    Field,
    Type,
    TypeVariable,
    Variable,
    Module,
}

/// Replaces some bytes of a document.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Edit {
    pub start: u32,
    pub end: u32,
    pub text: String,
}

/// The errors and warnings of a document and its modules.
pub(crate) struct Report {
    pub sources: Sources,
    pub main: FileId,
    pub diagnostics: Vec<Diagnostic>,
}

/// What `hope2rs check` says, with warnings even beside errors.
pub(crate) fn check(document: &Document, loader: &mut dyn Loader) -> Report {
    let mut pass = Pass::new(document, loader);
    while pass.next_as_compiled().is_some() {}
    let (main, mut diagnostics) = (pass.file(), pass.conclude());
    let sources = pass.into_sources();
    detect::explain_hop(&mut diagnostics, &sources, main);
    Report { sources, main, diagnostics }
}

/// The dialect that a text names near its top, as in `! --dialect 1980` or `#![dialect = "1980"]`.
pub(crate) fn declared_dialect(text: &str) -> Option<Dialect> {
    let says_1980 = |line: &str| {
        line.starts_with('!') && line.contains("--dialect 1980")
            || line.starts_with("#![dialect") && line.contains("1980")
    };
    let mut head = text.trim_start_matches('\u{feff}').lines().take(5);
    head.any(says_1980).then_some(Dialect::Hope1980)
}

/// The dialect of a text that does not say which it is in.
pub(crate) fn guess_dialect(input: &Input, loader: &mut dyn Loader) -> Dialect {
    let report = check(&Document { input: input.clone(), dialect: Dialect::Hope }, loader);
    let is_1980 = report.diagnostics.iter().any(|found| found.severity == Severity::Error)
        && detect::is_1980(input, &options(Dialect::Hope), loader);
    if is_1980 { Dialect::Hope1980 } else { Dialect::Hope }
}

/// The names in a text's `uses` statements, by their looks alone.
pub(crate) fn modules_named(input: Input) -> Vec<Name> {
    let mut sources = Sources::default();
    let file = sources.add(input.name, input.path, input.text);
    let (mut names, mut in_uses) = (Vec::new(), false);
    for token in Lexer::new(file, &sources.file(file).text, 0, Lexicon::PLAIN) {
        match token.reserved() {
            Some(",") => {}
            Some(word) => in_uses = word == "uses",
            None => names.extend(token.name().filter(|_| in_uses).cloned()),
        }
    }
    names
}
