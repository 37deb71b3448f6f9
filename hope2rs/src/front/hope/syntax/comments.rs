//! Text without its comments, and the comments that document a definition.

use super::{Lexer, Lexicon};
use crate::base::source::{Sources, Span, UNDECODED};

/// Some text on one line, without its comments.
pub(crate) fn one_line(sources: &Sources, span: Span) -> String {
    let text = &sources.file(span.file).text[..span.end as usize];
    let (mut line, mut end) = (String::new(), span.start);
    for token in Lexer::new(span.file, text, span.start as usize, Lexicon::PLAIN) {
        line.extend([if token.span.start > end { " " } else { "" }, sources.text(token.span)]);
        end = token.span.end;
    }
    line.trim_start().to_owned()
}

/// The comment lines directly above something that opens its line, or follows only a `++` there.
/// Attributes may stand among them.
pub(crate) fn doc_above(sources: &Sources, span: Span) -> Option<String> {
    let is_blank = |character: char| character != '\n' && character.is_whitespace();
    let is_attribute = |line: &str| {
        line.trim().starts_with("#[") && line.trim().ends_with(']') && !line.contains(';')
    };
    let before = sources.file(span.file).text[..span.start as usize].trim_end_matches(is_blank);
    let line_start = || before.rfind('\n').map_or(0, |at| at + 1);
    let is_marked = before.ends_with(']') && is_attribute(&before[line_start()..]);
    let before = if is_marked { &before[..line_start()] } else { before };
    let before = before.strip_suffix("++").unwrap_or(before).trim_end_matches(is_blank);
    let above = before.strip_suffix('\n')?.rsplit('\n').filter(|line| !is_attribute(line));
    let mut lines: Vec<&str> = above
        .map_while(|line| line.trim().strip_prefix('!'))
        .map(|line| line.trim_start_matches('!'))
        .map(|line| line.strip_prefix(' ').unwrap_or(line))
        .collect();
    lines.reverse();
    Some(lines.join("\n").trim_matches('\n').replace(UNDECODED, "\u{fffd}"))
        .filter(|doc| !doc.is_empty())
}
