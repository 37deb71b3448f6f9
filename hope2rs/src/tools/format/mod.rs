//! The formatter: reads a text, lays it out, and checks that nothing but its spacing has changed.

mod encoding;

pub(crate) use encoding::encode_like;

use crate::base::Dialect;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Input, Loader, Sources, Span};
use crate::front::hope::written::{Reading, read};

/// Why a text has been left as it is.
pub(crate) struct Refusal {
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Sources,
}

/// For either dialect of Hope. Modules are read for their fixities.
pub(crate) fn format(
    input: Input,
    dialect: Dialect,
    loader: &mut dyn Loader,
) -> Result<String, Refusal> {
    let mut before = read(input.clone(), dialect, loader);
    let Some(source) = before.source() else {
        if dialect == Dialect::Hope && is_of_1980(input, loader) {
            let note = "if this is the Edinburgh Hope of 1980, use `--dialect 1980`";
            before.errors[0].notes.push(note.into());
        }
        return Err(Refusal { diagnostics: before.errors, sources: before.sources });
    };
    let text = source.laid_out();
    if text == input.text {
        return Ok(text);
    }
    let after = read(Input { text: text.clone(), ..input }, dialect, loader);
    if after.source().is_some_and(|after| source.says_the_same_as(after)) {
        return Ok(text);
    }
    Err(would_change(before, &after))
}

/// A program that only lacks a `;` or two reads in that dialect, but is not written in it.
fn is_of_1980(input: Input, loader: &mut dyn Loader) -> bool {
    let reading = read(input, Dialect::Hope1980, loader);
    reading.source().is_some_and(|source| {
        let ended = source.statements.iter().filter(|statement| statement.has_semicolon());
        2 * ended.count() + 2 < source.statements.len()
    })
}

fn would_change(before: Reading, after: &Reading) -> Refusal {
    let span = Span { file: before.file, start: 0, end: 0 };
    let note = match after.errors.first() {
        Some(error) => format!("the result would have an error: {}", error.message),
        None => "the result would not be the same program, which is a fault in hope2rs".into(),
    };
    let error = Diagnostic::error(span, "this file cannot be laid out").note(note);
    Refusal { diagnostics: vec![error], sources: before.sources }
}
