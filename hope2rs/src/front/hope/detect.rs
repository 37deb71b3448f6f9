//! Recognises a file that has failed because it is in another language.

use super::syntax::{Lexer, Lexicon, Token, TokenKind};
use super::{FrontEnd, Step};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{FileId, Input, Loader, Sources, Span, library_text};
use crate::base::{Dialect, Options, Purpose};

/// The advice for a text that has errors as Paterson's Hope, if it seems to be in that of 1980.
pub(crate) fn note_on_1980(
    input: &Input,
    options: &Options,
    loader: &mut dyn Loader,
) -> Option<String> {
    let flag = match options.purpose {
        Purpose::Block => "#![dialect = \"1980\"]",
        _ => "--dialect 1980",
    };
    (options.dialect == Dialect::Hope && is_1980(input, options, loader))
        .then(|| format!("if this is the Edinburgh Hope of 1980, use `{flag}`"))
}

/// Whether a text that has errors as Paterson's Hope seems to be in the dialect of 1980.
pub(super) fn is_1980(input: &Input, options: &Options, loader: &mut dyn Loader) -> bool {
    let options = Options { dialect: Dialect::Hope1980, ..options.clone() };
    let (mut front, mut cursor) = FrontEnd::of_program(input.clone(), &options, loader);
    if looks_like_1980(cursor.file, &input.text) {
        return true;
    }
    let (mut ends, mut uses_library) = (Vec::new(), false);
    for Step { tokens, .. } in front.steps(&mut cursor) {
        ends.push(tokens.last().is_some_and(|last| last.is(";")));
        uses_library |= tokens.first().is_some_and(|first| first.is("uses"))
            && tokens.iter().filter_map(Token::name).any(|name| library_text(name).is_some());
    }
    let ended = ends.iter().filter(|&&has_semicolon| has_semicolon).count();
    // A program that only lacks a `;` or two passes in that dialect, but is not written in it.
    // The last statement needs none in either.
    let unended = ends.len() - ended - usize::from(ends.last() == Some(&false));
    let only_lacks_semicolons = input.text.contains(';') && (1..=ended.max(2)).contains(&unended);
    // So does one in which the library's names clash, since there they are overloaded.
    let is_patersons = only_lacks_semicolons || uses_library && ended > 0 && unended == 0;
    !is_patersons && front.conclude(false).iter().all(|found| found.severity == Severity::Warning)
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

/// The position of the first error in a file.
pub(super) fn first_error(diagnostics: &[Diagnostic], file: FileId) -> Option<usize> {
    diagnostics
        .iter()
        .position(|found| found.span.file == file && found.severity == Severity::Error)
}

/// A line such as `fn main {`, in a file with no line that starts as only Hope's do.
fn hop_procedure(file: FileId, text: &str) -> Option<Span> {
    let lines = || text.split_inclusive('\n');
    if lines().any(|line| {
        ["dec ", "--- ", "data ", "uses "]
            .iter()
            .any(|keyword| line.trim_start().starts_with(keyword))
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
        || tokens.windows(3).any(|three| is_unary(&three[0]) && three[2].is(":"))
}
