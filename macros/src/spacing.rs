//! Decides whether two tokens touched in the source. In Hope `=<` is one name and `= <` is two.
//!
//! Positions settle it where there are any. Under rust-analyzer, and for tokens that another macro
//! made, there may be none; then only the `Spacing` of punctuation is left.

use proc_macro2::{LineColumn, Spacing, Span};

/// A token of Rust, or one bracket of a group.
#[derive(Clone)]
pub(crate) struct Piece {
    pub text: String,
    pub span: Span,
    /// Whether rustc joined it to the next. Only punctuation has any.
    pub spacing: Option<Spacing>,
}

impl Piece {
    pub fn new(text: impl ToString, span: Span) -> Piece {
        Piece { text: text.to_string(), span, spacing: None }
    }

    /// Its start and end, if its span really is that of its text.
    pub fn position(&self) -> Option<(LineColumn, LineColumn)> {
        let (start, end) = (self.span.start(), self.span.end());
        let last_line = self.text.rsplit('\n').next().unwrap_or_default();
        let lines = self.text.matches('\n').count();
        let indent = if lines == 0 { start.column } else { 0 };
        let expected = (start.line + lines, indent + last_line.chars().count());
        (start.line > 0 && (end.line, end.column) == expected).then_some((start, end))
    }

    pub fn touches(&self, next: &Piece) -> bool {
        if let (Some((_, end)), Some((start, _))) = (self.position(), next.position()) {
            return end == start;
        }
        match (self.text.as_str(), next.text.as_str()) {
            // Some macro expanders forget the spacing between token trees. These pairs are
            // Standard's and the library's names, and mean nothing apart.
            ("-", "-") | ("+", "+") | ("=", "<") | ("<", ">") | ("{", "}") => true,
            _ => self.spacing == Some(Spacing::Joint),
        }
    }
}
