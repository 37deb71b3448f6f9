//! The comments that document a definition.

use crate::base::source::{Sources, Span};

/// The comment lines directly above something that opens its line, or follows only a `++` there.
/// Attributes may stand among them.
pub(crate) fn doc_above(sources: &Sources, span: Span) -> Option<String> {
    let is_blank = |character: char| character != '\n' && character.is_whitespace();
    let before = sources.file(span.file).text[..span.start as usize].trim_end_matches(is_blank);
    let before = before.strip_suffix("++").unwrap_or(before).trim_end_matches(is_blank);
    let is_attribute = |line: &str| line.trim().starts_with("#[") && line.trim().ends_with(']');
    let above = before.strip_suffix('\n')?.rsplit('\n').filter(|line| !is_attribute(line));
    let mut lines: Vec<&str> = above
        .map_while(|line| line.trim().strip_prefix('!'))
        .map(|line| line.trim_start_matches('!'))
        .map(|line| line.strip_prefix(' ').unwrap_or(line))
        .collect();
    lines.reverse();
    Some(lines.join("\n").trim_matches('\n').to_owned()).filter(|doc| !doc.is_empty())
}
