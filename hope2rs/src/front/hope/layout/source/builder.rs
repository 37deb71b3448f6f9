//! Builds a document from a file's words, taken in order.
//!
//! A comment goes into the document at the first break or word after it. So it breaks the group
//! that it stands inside, and not one that merely ends before it.

use std::mem::take;

use super::doc::{Doc, Fill, Item, Kind, Nesting};
use super::gap::Gap;
use crate::base::Dialect;

/// The most that an `else if` chain or a lambda of several branches may take on one line.
const CASES_WIDTH: usize = 80;

pub(super) struct Builder<'a> {
    pub words: Vec<&'a str>,
    /// The gap before each word, until it is taken.
    gaps: Vec<Gap<'a>>,
    pub at: usize,
    pub dialect: Dialect,
    /// The sequence that is being built.
    parts: Vec<Doc<'a>>,
}

impl<'a> Builder<'a> {
    pub fn new(words: Vec<&'a str>, gaps: Vec<Gap<'a>>, dialect: Dialect) -> Self {
        Builder { words, gaps, at: 0, dialect, parts: Vec::new() }
    }

    pub fn take_gap(&mut self) -> Gap<'a> {
        take(&mut self.gaps[self.at])
    }

    pub fn push(&mut self, kind: Kind<'a>) {
        self.parts.push(Doc::new(kind));
    }

    pub fn build(&mut self, nesting: Nesting, inside: impl FnOnce(&mut Self)) -> Doc<'a> {
        let outer = take(&mut self.parts);
        inside(self);
        Doc::new(Kind::Sequence(nesting, std::mem::replace(&mut self.parts, outer)))
    }

    pub fn nest(&mut self, nesting: Nesting, inside: impl FnOnce(&mut Self)) {
        let doc = self.build(nesting, inside);
        self.parts.push(doc);
    }

    pub fn group(&mut self, inside: impl FnOnce(&mut Self)) {
        self.nest(Nesting::Group, inside);
    }

    /// A group that is easier to read with a line for each case, unless it is short.
    pub fn cases(&mut self, has_several: bool, inside: impl FnOnce(&mut Self)) {
        let mut doc = self.build(Nesting::Group, inside);
        if has_several && doc.width > CASES_WIDTH {
            doc.width = usize::MAX;
        }
        self.parts.push(doc);
    }

    pub fn indent(&mut self, inside: impl FnOnce(&mut Self)) {
        self.nest(Nesting::Indent, inside);
    }

    pub fn item(&mut self, inside: impl FnOnce(&mut Self)) -> Item<'a> {
        Item { before: self.take_gap(), doc: self.build(Nesting::Group, inside) }
    }

    pub fn hang(&mut self, hugs: bool, inside: impl FnOnce(&mut Self)) {
        let item = self.item(inside);
        self.push(Kind::Fill(Fill { indents: true, hugs }, vec![item]));
    }

    pub fn word(&mut self) {
        self.past_comments(|this| {
            this.push(Kind::Text(this.words[this.at]));
            this.at += 1;
        });
    }

    pub fn space(&mut self) {
        if !self.gaps[self.at].has_comment() {
            self.push(Kind::Text(" "));
        }
    }

    pub fn line(&mut self, flat: &'static str) {
        self.comments();
        self.push(Kind::Line(flat));
    }

    /// A place to break that, with `is_kept`, breaks the group round it however short that is.
    pub fn kept_line(&mut self, is_kept: bool) {
        self.comments();
        let line = Doc::new(Kind::Line(" "));
        self.parts.push(if is_kept { Doc { width: usize::MAX, ..line } } else { line });
    }

    /// Whether the author has broken the line before the word at this index.
    pub fn starts_line(&self, word: usize) -> bool {
        self.gaps[word].has_line_break
    }

    /// Whether the author has broken the line on either side of the word at this index.
    pub fn is_at_break(&self, word: usize) -> bool {
        self.starts_line(word) || self.starts_line(word + 1)
    }

    /// Whether the author has broken the line at every comma of the brackets that open here.
    pub fn is_table(&self) -> bool {
        let mut depth = 0;
        for (index, &word) in self.words.iter().enumerate().skip(self.at) {
            match word {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" if depth == 1 => break,
                ")" | "]" | "}" => depth -= 1,
                "," if depth == 1 && !self.is_at_break(index) => return false,
                _ => {}
            }
        }
        true
    }

    pub fn comments(&mut self) {
        let gap = self.take_gap();
        if gap.has_comment() {
            self.push(Kind::Comments(gap));
        }
    }

    /// Breaks the line, at a place where it would not otherwise, if there are comments here.
    pub fn past_comments(&mut self, then: impl FnOnce(&mut Self)) {
        if !self.gaps[self.at].has_comment() {
            return then(self);
        }
        self.indent(|this| {
            this.line("");
            then(this);
        });
    }

    /// Moves the comments after the next word before it, since it will start its line.
    pub fn hoist_comments(&mut self) {
        self.gaps[self.at] = self.take_gap().join(take(&mut self.gaps[self.at + 1]));
    }

    /// Writes a comma. It will end its line, so the comments before it go after it.
    pub fn comma(&mut self) {
        self.gaps[self.at + 1] = self.take_gap().join(take(&mut self.gaps[self.at + 1]));
        self.word();
    }

    /// Writes a `;`. A comment on a line of its own stays before it, or it would seem to be about
    /// what follows.
    pub fn semicolon(&mut self) {
        let (before, after) = (&self.gaps[self.at], &self.gaps[self.at + 1]);
        if before.trailing.len() == 1 && before.comments().count() == 1 && after.trailing.is_empty()
        {
            self.gaps[self.at + 1].trailing = self.take_gap().trailing;
        }
        self.word();
    }
}
