//! The text of a program's files, and places in it.

mod decode;
mod loader;
mod quote;

use std::path::PathBuf;

pub use decode::{UNDECODED, decode, normalise};
pub use loader::{
    Found, Input, LibraryOnly, Loader, is_library, library_file, library_module_of, library_names,
    library_text,
};

pub const MAX_FILE_BYTES: usize = crate::base::limits::FILE_BYTES;

/// Every file that one compilation or session has read.
#[derive(Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

#[derive(Debug)]
pub struct SourceFile {
    /// What messages call the file.
    pub name: String,
    /// Where it was read from; library modules and macro bodies have no path.
    pub path: Option<PathBuf>,
    /// The decoded text, with every line ended by `\n` alone.
    pub text: String,
    line_starts: Vec<usize>,
}

/// A range of bytes in a file's text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Sources {
    pub fn add(&mut self, name: String, path: Option<PathBuf>, text: String) -> FileId {
        let after_newlines = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(after_newlines).collect();
        self.files.push(SourceFile { name, path, text, line_starts });
        FileId(self.files.len() as u32 - 1)
    }

    /// Adds to a text that arrives a line at a time.
    #[cfg(feature = "session")]
    pub fn append(&mut self, id: FileId, more: &str) {
        let SourceFile { text, line_starts, .. } = &mut self.files[id.0 as usize];
        line_starts.extend(more.match_indices('\n').map(|(at, _)| text.len() + at + 1));
        text.push_str(more);
    }

    pub fn text(&self, span: Span) -> &str {
        &self.file(span.file).text[span.start as usize..span.end as usize]
    }

    /// `file:line:column`.
    pub fn place(&self, span: Span) -> String {
        let file = self.file(span.file);
        format!("{}:{}:{}", file.name, file.line(span.start), file.column(span.start))
    }

    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }

    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }
}

impl SourceFile {
    /// The number of the line that has this byte, counted from 1.
    pub fn line(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset as usize)
    }

    /// The column of this byte, in characters and counted from 1.
    pub fn column(&self, offset: u32) -> usize {
        let start = self.line_starts[self.line(offset) - 1];
        self.text[start..offset as usize].chars().count() + 1
    }

    /// The bytes of the lines that a span touches, without the last one's end.
    pub fn lines_around(&self, span: Span) -> std::ops::Range<usize> {
        let end = self.line_starts.get(self.line(span.end)).map_or(self.text.len(), |at| at - 1);
        self.line_starts[self.line(span.start) - 1]..end
    }
}

impl Span {
    /// The span from the start of this one to the end of a later one.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    /// The empty span just after this one.
    pub fn after(self) -> Span {
        Span { start: self.end, ..self }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }
}
