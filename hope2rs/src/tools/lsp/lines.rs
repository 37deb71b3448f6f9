//! Between byte offsets and the protocol's positions, which count lines and units of UTF-16.

use std::cell::Cell;

use lsp_types::{Position, Range, TextEdit};

use crate::base::source::Span;
use crate::front::hope::analysis::Edit;

/// A line ends with LF, CRLF or CR. So a position is the same in the editor's text and in the
/// compiler's, which has only LF.
pub(super) struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
    /// The last offset converted. Going on from there keeps a long line with many names cheap.
    last: Cell<(usize, Position)>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        let starts = [0].into_iter().chain((0..bytes.len()).filter(ends_line).map(|at| at + 1));
        Lines { text, starts: starts.collect(), last: Cell::default() }
    }

    /// A position past the end of its line, or of the text, stands for that end.
    pub fn offset(&self, Position { line, character }: Position) -> u32 {
        let Some(&start) = self.starts.get(line as usize) else { return self.text.len() as u32 };
        let mut units = 0;
        let length = self.text[start..].find(|next: char| {
            units += next.len_utf16();
            units > character as usize || next == '\r' || next == '\n'
        });
        length.map_or(self.text.len(), |length| start + length) as u32
    }

    pub fn position(&self, offset: u32) -> Position {
        let offset = offset as usize;
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let (from, before) = match self.last.get() {
            (last, at) if at.line as usize == line && last <= offset => (last, at.character),
            _ => (self.starts[line], 0),
        };
        let more = self.text[from..offset].encode_utf16().count();
        let position = Position::new(line as u32, before + more as u32);
        self.last.set((offset, position));
        position
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn edit(&self, Edit { start, end, text }: &Edit, line_end: &str) -> TextEdit {
        let range = Range::new(self.position(*start), self.position(*end));
        TextEdit::new(range, text.replace('\n', line_end))
    }
}
