//! Recognises a file that has failed because it is in another language.

use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{FileId, Input, SourceFile, Span};
use crate::base::{Dialect, Options, Purpose};
use crate::front::compiled::Compiled;
use crate::front::hope::syntax::{Lexer, Lexicon, Token};

/// `passes_as_1980` is asked only if the program has errors.
pub(super) fn explain(
    compiled: &mut Compiled,
    options: &Options,
    passes_as_1980: impl FnOnce(Input) -> bool,
) {
    let Compiled { sources, main, diagnostics, .. } = compiled;
    let is_own_error = |it: &Diagnostic| it.span.file == *main && it.severity == Severity::Error;
    let Some(first) = diagnostics.iter().position(is_own_error) else { return };
    let SourceFile { name, path, text, .. } = sources.file(*main);
    if let Some(span) = hop_procedure(*main, text) {
        let error = Diagnostic::error(span, "this file is written in Hop, not in Hope")
            .note("Hop is an unrelated stack language whose files also end in `.hop`");
        *diagnostics = vec![error];
        return;
    }
    // A program that only lacks a `;` or two passes in that dialect, but is not written in it.
    let lacks_semicolon =
        |error: &Diagnostic| error.help.as_ref().is_some_and(|it| it.starts_with("a `;`"));
    let is_slip = text.contains(';') && diagnostics.iter().any(lacks_semicolon);
    let input = || Input { name: name.clone(), path: path.clone(), text: text.clone() };
    if options.dialect == Dialect::Hope
        && (looks_like_1980(*main, text) || !is_slip && passes_as_1980(input()))
    {
        let flag = if options.purpose == Purpose::Block {
            "#![dialect = \"1980\"]"
        } else {
            "--dialect 1980"
        };
        let note = format!("if this is the Edinburgh Hope of 1980, use `{flag}`");
        diagnostics[first].notes.push(note);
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

/// Whether definitions mostly lack their `;`, or an operator is declared to be unary.
fn looks_like_1980(file: FileId, text: &str) -> bool {
    let tokens: Vec<Token> = Lexer::new(file, text, 0, Lexicon::PLAIN).take(100_000).collect();
    let starts =
        tokens.windows(2).filter(|two| matches!(two[1].reserved(), Some("dec" | "---" | "data")));
    let (ended, unended): (Vec<_>, Vec<_>) = starts.partition(|two| two[0].is(";"));
    let is_unary =
        |token: &Token| token.name().is_some_and(|name| matches!(&**name, "prefix" | "postfix"));
    unended.len() > ended.len().max(1)
        || tokens.windows(3).any(|it| is_unary(&it[0]) && it[2].is(":"))
}
