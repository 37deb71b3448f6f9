//! Recognises a file that has failed because it is in another language.

use super::{Dialect, Options};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources, Span};
use crate::syntax::{Lexer, Lexicon, Token};

pub(super) fn explain(
    sources: &Sources,
    main: FileId,
    options: &Options,
    errors: &mut Vec<Diagnostic>,
) {
    let Some(first) = errors.iter_mut().find(|error| error.span.file == main) else { return };
    let text = &sources.file(main).text;
    if let Some(span) = hop_procedure(main, text) {
        let error = Diagnostic::error(span, "this file is written in Hop, not in Hope")
            .note("Hop is an unrelated stack language whose files also end in `.hop`");
        *errors = vec![error];
    } else if options.dialect == Dialect::Paterson && looks_like_1980(main, text) {
        let flag = if options.block { "#![dialect = \"1980\"]" } else { "--dialect 1980" };
        first.notes.push(format!(
            "this looks like the Edinburgh Hope of 1980, for which there is `{flag}`"
        ));
    }
}

/// A line such as `fn main {`, in a file with no line that starts as only Hope's do.
fn hop_procedure(file: FileId, text: &str) -> Option<Span> {
    let lines = || text.split_inclusive('\n');
    if lines().any(|line| {
        ["dec ", "--- ", "data ", "uses "].iter().any(|it| line.trim_start().starts_with(it))
    }) {
        return None;
    }
    let mut start = 0;
    for line in lines() {
        let rest = &text[start + line.len()..];
        let opens_block = || line.contains('{') || rest.trim_start().starts_with('{');
        if line.trim_start().starts_with("fn ") && opens_block() {
            return Some(Span {
                file,
                start: start as u32,
                end: (start + line.trim_end().len()) as u32,
            });
        }
        start += line.len();
    }
    None
}

/// Whether statements mostly lack their `;`, or the text has a form that only that dialect has.
fn looks_like_1980(file: FileId, text: &str) -> bool {
    let tokens: Vec<Token> = Lexer::new(file, text, 0, Lexicon::PLAIN).take(100_000).collect();
    let is_named =
        |token: &Token, names: &[&str]| token.name().is_some_and(|name| names.contains(&&**name));
    let starts =
        tokens.windows(2).filter(|two| matches!(two[1].reserved(), Some("dec" | "---" | "data")));
    let (ended, unended): (Vec<_>, Vec<_>) = starts.partition(|two| two[0].is(";"));
    let count = |word| tokens.iter().filter(|token| token.is(word)).count();
    let has_unary_fixity =
        tokens.windows(3).any(|it| is_named(&it[0], &["prefix", "postfix"]) && it[2].is(":"));
    let lcons: Vec<_> = tokens.windows(2).filter(|two| is_named(&two[1], &["lcons"])).collect();
    let uses_lcons =
        !lcons.is_empty() && lcons.iter().all(|two| !two[0].is("dec") && !two[0].is("++"));
    // A single forgotten `;` or `if` is a slip, not a dialect.
    let has_other_conditionals = count("else") > 1 && (count("if") == 0 || count("then") == 0);
    unended.len() > ended.len().max(1) || has_unary_fixity || uses_lcons || has_other_conditionals
}
