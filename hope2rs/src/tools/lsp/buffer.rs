//! A text that is open in the editor.

use lsp_types::Range;

use super::lines::Lines;
use crate::base::Dialect;
use crate::base::source::normalise;
use crate::front::hope::workspace::Identity;

/// What the editor holds under one URI. A file and a link to it have a buffer each.
pub(super) struct Buffer {
    pub file: Identity,
    pub version: i32,
    /// The dialect that the editor has named, or else the one guessed on opening.
    pub dialect: Option<Dialect>,
    /// How the editor ends a line, once it has sent one.
    pub line_end: Option<&'static str>,
    /// The editor's text, with `\n` for every line end, which moves no position.
    text: String,
}

impl Buffer {
    pub fn new(file: Identity, version: i32, dialect: Option<Dialect>, text: &str) -> Buffer {
        let mut buffer = Buffer { file, version, dialect, line_end: None, text: String::new() };
        buffer.replace(None, text);
        buffer
    }

    /// Replaces a range of the text, or all of it.
    pub fn replace(&mut self, range: Option<Range>, new: &str) {
        let line_end = ["\r\n", "\n", "\r"].into_iter().find(|end| new.contains(end));
        self.line_end = range.and(self.line_end).or(line_end);
        let lines = Lines::new(&self.text);
        let ends =
            range.map(|range| [range.start, range.end].map(|end| lines.offset(end) as usize));
        let [start, end] = ends.unwrap_or([0, self.text.len()]);
        let new = new.replace("\r\n", "\n").replace('\r', "\n");
        self.text.replace_range(start.min(end)..start.max(end), &new);
    }

    /// The text for the compiler. A byte order mark stays, since it takes up a column.
    pub fn source(&self) -> String {
        let is_marked = self.text.starts_with('\u{feff}') && !self.text[3..].starts_with('#');
        let mark = if is_marked { "\u{feff}" } else { "" };
        mark.to_owned() + &normalise(&self.text)
    }
}
