//! Between byte offsets and the protocol's positions, which count lines and units of UTF-16.

use line_index::{LineIndex, WideEncoding, WideLineCol};
use lsp_types::{Position, Range, TextEdit};

use crate::base::source::Span;
use crate::front::hope::analysis::Edit;

/// The lines of a text in which each ends with `\n` alone.
pub(super) struct Lines<'a> {
    text: &'a str,
    index: LineIndex,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Lines { text, index: LineIndex::new(text) }
    }

    /// The offset at a position. One past the end of its line, or of the text, stands for that end.
    pub fn offset(&self, Position { line, character: col }: Position) -> u32 {
        let Some(range) = self.index.line(line) else { return self.text.len() as u32 };
        let place = self.index.to_utf8(WideEncoding::Utf16, WideLineCol { line, col });
        let text = self.text[range].trim_end_matches('\n');
        let length = place.and_then(|place| text.get(..place.col as usize)).unwrap_or(text).len();
        u32::from(range.start()) + length as u32
    }

    fn position(&self, offset: u32) -> Position {
        let place = self.index.to_wide(WideEncoding::Utf16, self.index.line_col(offset.into()));
        place.map_or(Position::default(), |WideLineCol { line, col }| Position::new(line, col))
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn edit(&self, Edit { start, end, text }: &Edit, line_end: &str) -> TextEdit {
        let range = Range::new(self.position(*start), self.position(*end));
        TextEdit::new(range, text.replace('\n', line_end))
    }
}
