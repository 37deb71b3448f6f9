//! Formats a document as `hope2rs fmt` does. Where that would refuse a file with a syntax error,
//! this leaves the faulty statements as they are, and lays out the rest.

use std::time::Duration;

use lsp_types::{DocumentFormattingParams, TextEdit};
use similar::{DiffOp, DiffTag, TextDiff};

use super::lines::Lines;
use super::project::Project;
use crate::front::hope::analysis::{self, Edit};
use crate::tools::format::lay_out;

/// How long the search for the fewest edits goes on before it settles for more of them.
const PATIENCE: Duration = Duration::from_millis(200);

/// The edits of just the lines that change, so that the editor keeps its marks on the others.
pub(super) fn edits(project: &Project, params: DocumentFormattingParams) -> Option<Vec<TextEdit>> {
    let uri = &params.text_document.uri;
    let document = project.hope_document(uri)?;
    let (loader, old) = (&mut project.loader(&document.input), &document.input.text);
    let mut new = lay_out(&document, analysis::parse(&document, loader), loader).ok()?;
    new.insert_str(0, if old.starts_with('\u{feff}') { "\u{feff}" } else { "" });
    let diff = TextDiff::configure().timeout(PATIENCE).diff_lines(old, &new);
    let (lines, mut edits, mut end) = (Lines::new(old), Vec::new(), 0);
    for (tag, removed, added) in diff.ops().iter().map(DiffOp::as_tag_tuple) {
        let start = end;
        end += diff.old_slices()[removed].iter().map(|line| line.len() as u32).sum::<u32>();
        if tag != DiffTag::Equal {
            let text = diff.new_slices()[added].concat();
            edits.push(lines.edit(&Edit { start, end, text }, project.line_end(uri)));
        }
    }
    Some(edits)
}
