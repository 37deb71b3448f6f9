//! Formats a document as `hope2rs fmt` does. Where that would refuse a file with a syntax error,
//! this leaves the faulty statements as they are, and lays out the rest.

use std::time::Duration;

use lsp_types::{DocumentFormattingParams, TextEdit};
use similar::{DiffTag, TextDiff};

use super::lines::Lines;
use super::project::Project;
use crate::front::hope::analysis::{self, Document, Edit};
use crate::tools::format::lay_out;

/// How long the search for the fewest edits goes on before it settles for more of them.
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
    let (lines, line_end) = (Lines::new(old), project.line_end(&params.text_document.uri));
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

fn formatted(project: &Project, document: &Document) -> Option<String> {
    let (loader, text) = (&mut project.loader(&document.input), &document.input.text);
    let parsed = analysis::parse(document, loader);
    let byte_order_mark = if text.starts_with('\u{feff}') { "\u{feff}" } else { "" };
    Some(byte_order_mark.to_owned() + &lay_out(document, parsed, loader).ok()?)
}
