//! The formatter: reads a text, lays it out, and checks that nothing but its spacing has changed.

use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source::{Loader, Sources, Span};
use crate::front::hope::analysis::{Document, Parsed, options, parse};
use crate::front::hope::detect::note_on_1980;

/// Why a text has been left as it is.
pub(crate) struct Refusal {
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Sources,
}

/// Lays out a document that has no syntax error. Modules are read for their fixities.
pub(crate) fn format(document: &Document, loader: &mut dyn Loader) -> Result<String, Refusal> {
    let mut before = parse(document, loader);
    if let Some(first) = before.errors.first_mut() {
        first.notes.extend(note_on_1980(&document.input, &options(document.dialect), loader));
        before.errors.truncate(limits::ERRORS);
        return Err(Refusal { diagnostics: before.errors, sources: before.sources });
    }
    lay_out(document, before, loader)
}

/// Lays out a document that has been parsed, and leaves each statement with a syntax error as it is.
pub(crate) fn lay_out(
    document: &Document,
    before: Parsed,
    loader: &mut dyn Loader,
) -> Result<String, Refusal> {
    let text = before.source().laid_out();
    if text == document.input.text {
        return Ok(text);
    }
    let mut result = document.clone();
    result.input.text = text;
    let after = parse(&result, loader);
    if before.source().says_the_same_as(after.source()) {
        return Ok(result.input.text);
    }
    let note = match after.errors.first() {
        Some(error) => format!("the result would have an error: {}", error.message),
        None => "the result would not be the same program, which is a fault in hope2rs".into(),
    };
    let span = Span { file: before.file, start: 0, end: 0 };
    let error = Diagnostic::error(span, "this file cannot be laid out").note(note);
    Err(Refusal { diagnostics: vec![error], sources: before.sources })
}
