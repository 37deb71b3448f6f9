//! Recognises a file that has failed because it is in another language.

use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{FileId, Input, SourceFile, Sources, Span};
use crate::base::{Dialect, Options, Purpose};
use crate::front::compiled::Compiled;
use crate::front::hope::syntax::{Lexer, Lexicon, Token, TokenKind};

/// `passes_as_1980` is asked only if the program has errors.
pub(super) fn explain(
    compiled: &mut Compiled,
    options: &Options,
    passes_as_1980: impl FnOnce(Input) -> bool,
) {
    let Compiled { sources, main, diagnostics, .. } = compiled;
    let Some(first) = first_error(diagnostics, *main) else { return };
    if explain_hop(diagnostics, sources, *main) {
        return;
    }
    let SourceFile { name, path, text, .. } = sources.file(*main);
    let input = || Input { name: name.clone(), path: path.clone(), text: text.clone() };
    if options.dialect == Dialect::Hope
        && is_1980(*main, text, diagnostics, || passes_as_1980(input()))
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

/// Whether a file with errors is in Hop. If so, they give way to one that says that.
pub(super) fn explain_hop(errors: &mut Vec<Diagnostic>, sources: &Sources, file: FileId) -> bool {
    let found =
        first_error(errors, file).and_then(|_| hop_procedure(file, &sources.file(file).text));
    let Some(span) = found else { return false };
    let error = Diagnostic::error(span, "this file is written in Hop, not in Hope")
        .note("Hop is an unrelated stack language whose files also end in `.hop`")
        .help("`hope2rs run --dialect hop FILE` compiles and runs it");
    *errors = vec![error];
    true
}

/// Whether a text that has these errors as Paterson's Hope seems to be in the dialect of 1980.
pub(super) fn is_1980(
    file: FileId,
    text: &str,
    errors: &[Diagnostic],
    passes_as_1980: impl FnOnce() -> bool,
) -> bool {
    // A program that only lacks a `;` or two passes in that dialect, but is not written in it.
    let is_cure = |help: &String| help.starts_with("a `;`") || help.contains("starts a comment");
    let lacks_semicolon = |error: &Diagnostic| error.help.as_ref().is_some_and(is_cure);
    let is_slip = text.contains(';') && errors.iter().any(lacks_semicolon);
    looks_like_1980(file, text) || !is_slip && passes_as_1980()
}

fn first_error(diagnostics: &[Diagnostic], file: FileId) -> Option<usize> {
    diagnostics.iter().position(|it| it.span.file == file && it.severity == Severity::Error)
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
    let is_start = |token: &Token| token.is(";") || matches!(token.kind, TokenKind::Attribute(_));
    let (ended, unended): (Vec<_>, Vec<_>) = starts.partition(|two| is_start(&two[0]));
    let is_unary =
        |token: &Token| token.name().is_some_and(|name| matches!(&**name, "prefix" | "postfix"));
    unended.len() > ended.len().max(1)
        || tokens.windows(3).any(|it| is_unary(&it[0]) && it[2].is(":"))
}
