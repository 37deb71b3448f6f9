//! What stands between two tokens: comments and blank lines.

use std::ops::Range;

const TAB: usize = 8;

#[derive(Default)]
pub(super) struct Gap<'a> {
    /// The comment on the line of the token before, and any that continue it in the same column.
    pub trailing: Vec<&'a str>,
    /// The comments on lines of their own. A run of blank lines is one empty string.
    pub lines: Vec<&'a str>,
    pub has_line_break: bool,
}

impl<'a> Gap<'a> {
    pub fn read(text: &'a str, range: Range<usize>) -> Gap<'a> {
        let (mut gap, mut trailing_column) = (Gap::default(), None);
        let mut start = range.start;
        for (index, line) in text[range.clone()].split('\n').enumerate() {
            let comment = line.trim_start_matches(is_space);
            let (at, comment) = (start + line.len() - comment.len(), comment.trim_end());
            start += line.len() + 1;
            gap.has_line_break = index > 0;
            let follows_token = index == 0 && range.start > 0;
            if comment.is_empty() {
                // The last piece is the next token's indentation.
                if !follows_token && start <= range.end && gap.lines.last() != Some(&"") {
                    gap.lines.push("");
                }
            } else if follows_token
                || (gap.lines.is_empty() && trailing_column == Some(column(text, at)))
            {
                trailing_column = Some(column(text, at));
                gap.trailing.push(comment);
            } else {
                gap.lines.push(comment);
            }
        }
        gap
    }

    pub fn comments(&self) -> impl Iterator<Item = &'a str> {
        self.trailing.iter().chain(&self.lines).copied().filter(|line| !line.is_empty())
    }

    pub fn has_comment(&self) -> bool {
        self.comments().next().is_some()
    }

    /// The gaps on the two sides of a token, as one.
    pub fn join(mut self, mut later: Gap<'a>) -> Gap<'a> {
        if !later.has_comment() {
            return self;
        }
        if !self.has_comment() && !self.has_line_break {
            return later;
        }
        self.lines.append(&mut later.trailing);
        self.lines.append(&mut later.lines);
        self.lines.dedup_by(|line, above| line.is_empty() && above.is_empty());
        self
    }
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

fn column(text: &str, offset: usize) -> usize {
    let line = text[..offset].rsplit('\n').next().unwrap_or_default();
    line.chars().fold(
        0,
        |column, letter| if letter == '\t' { (column / TAB + 1) * TAB } else { column + 1 },
    )
}
