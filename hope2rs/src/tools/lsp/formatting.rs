//! Formats a document as `hope2rs fmt` does. Where that would refuse a file with a syntax error,
//! this leaves the faulty statements as they are, and lays out the rest.

use std::time::Duration;

use lsp_types::{DocumentFormattingParams, TextEdit};
use similar::{DiffTag, TextDiff};

use super::lines::Lines;
use super::project::Project;
use crate::base::source::{Input, Span};
use crate::front::hope::analysis::{self, Document, Edit};
use crate::front::hope::workspace::Identity;
use crate::tools::format::format;

/// After this, the search for the fewest edits settles for more of them.
const PATIENCE: Duration = Duration::from_millis(200);

pub(super) fn edits(project: &Project, params: DocumentFormattingParams) -> Option<Vec<TextEdit>> {
    let document = project.hope_document(&params.text_document.uri)?;
    let (old, new) = (&document.input.text, formatted(project, &document)?);
    let diff = TextDiff::configure().timeout(PATIENCE).diff_lines(old.as_str(), new.as_str());
    let starts = diff.old_slices().iter().scan(0, |at, line| {
        *at += line.len() as u32;
        Some(*at)
    });
    let starts: Vec<u32> = [0].into_iter().chain(starts).collect();
    let (lines, line_end) = (Lines::new(old), project.line_end(&Identity::of(&document.input)));
    let (mut edits, mut line) = (Vec::new(), 0);
    for operation in diff.ops() {
        let (tag, removed, added) = operation.as_tag_tuple();
        let (start, end) = (starts[line], starts[line + removed.len()]);
        line += removed.len();
        if tag != DiffTag::Equal {
            let text = diff.new_slices()[added].concat();
            edits.push(lines.edit(&Edit { start, end, text }, line_end));
        }
    }
    Some(edits)
}

/// Each faulty statement goes through the formatter as a comment, which it keeps.
fn formatted(project: &Project, document: &Document) -> Option<String> {
    let text = &document.input.text;
    let mark = format!("! faulty {:x}", xxhash_rust::xxh3::xxh3_64(text.as_bytes()));
    let (mut masked, mut faulty, mut copied) = (String::new(), Vec::new(), 0);
    for span in analysis::unparsed(document, &mut project.loader()) {
        let (start, end) = with_surroundings(text, span);
        masked += &text[copied..start.max(copied)];
        let before = if masked.is_empty() || masked.ends_with('\n') { "" } else { "\n" };
        let after = if text[end..].starts_with('\n') { "" } else { "\n" };
        masked += &format!("{before}{mark}{after}");
        faulty.push(&text[start.max(copied)..end]);
        copied = end;
    }
    masked += &text[copied..];

    let (byte_order_mark, masked) =
        masked.split_at(if masked.starts_with('\u{feff}') { 3 } else { 0 });
    let input = Input { text: masked.into(), ..document.input.clone() };
    let formatted = format(input, document.dialect, &mut project.loader()).ok()?;
    let (mut faulty, mut restored) = (faulty.into_iter(), byte_order_mark.to_owned());
    for line in formatted.lines() {
        restored += if line.trim() == mark { faulty.next()? } else { line };
        restored.push('\n');
    }
    faulty.next().is_none().then_some(restored)
}

/// A statement with its indentation, and with any comment after it on its line.
fn with_surroundings(text: &str, span: Span) -> (usize, usize) {
    let (start, end) = (span.start as usize, span.end as usize);
    let before = text[..start].rsplit('\n').next().unwrap_or_default();
    let after = text[end..].split('\n').next().unwrap_or_default();
    let is_last = after.trim().is_empty() || after.trim_start().starts_with('!');
    let indent = if before.trim().is_empty() { before.len() } else { 0 };
    (start - indent, end + if is_last { after.len() } else { 0 })
}
