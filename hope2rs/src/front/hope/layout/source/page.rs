//! Chooses a document's line breaks, and gathers the lines.

use super::doc::{Doc, Fill, Item, Kind, Nesting};
use super::gap::Gap;
use super::{INDENT, WIDTH};

/// The largest indent, in columns, which keeps the text in proportion to its tokens.
const DEEPEST: usize = 60;

#[derive(Default)]
pub(super) struct Page<'a> {
    lines: Vec<Line<'a>>,
}

#[derive(Default)]
struct Line<'a> {
    text: String,
    width: usize,
    /// The comment at its end, and those that continue it below.
    trailing: Vec<&'a str>,
}

#[derive(Clone, Copy)]
struct Place {
    indent: usize,
    is_flat: bool,
    /// The width of what must follow on the same line.
    after: usize,
}

impl<'a> Page<'a> {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn write(&mut self, doc: &Doc<'a>, indent: usize) {
        self.doc(doc, Place { indent, is_flat: false, after: 0 });
    }

    pub fn new_line(&mut self, indent: usize) {
        let width = indent.min(DEEPEST);
        self.lines.push(Line { text: " ".repeat(width), width, trailing: Vec::new() });
    }

    pub fn comments(&mut self, gap: &Gap<'a>, indent: usize) {
        if let Some(last) = self.lines.last_mut() {
            last.trailing.extend(&gap.trailing);
        }
        for line in &gap.lines {
            if !line.is_empty() {
                self.new_line(indent);
                self.put(line);
            } else if !self.is_empty() {
                self.new_line(0);
            }
        }
    }

    /// Whether a document fits on the current line, after a space.
    pub fn has_room_for(&self, doc: &Doc) -> bool {
        fits(self.column() + 1, doc.width, 0)
    }

    pub fn put(&mut self, text: &str) {
        let line = self.lines.last_mut().expect("a statement starts a line");
        line.text += text;
        line.width += text.chars().count();
    }

    fn column(&self) -> usize {
        self.lines.last().map_or(0, |line| line.width)
    }

    fn doc(&mut self, doc: &Doc<'a>, place: Place) {
        match &doc.kind {
            Kind::Text(text) => self.put(text),
            Kind::Line(flat) if place.is_flat => self.put(flat),
            Kind::Line(_) => self.new_line(place.indent),
            Kind::Comments(gap) => self.comments(gap, place.indent),
            Kind::Sequence(nesting, parts) => {
                let place = match *nesting {
                    Nesting::Group => {
                        let fits = fits(self.column(), doc.width, place.after);
                        Place { is_flat: place.is_flat || fits, ..place }
                    }
                    Nesting::Indent => Place { indent: place.indent + INDENT, ..place },
                    Nesting::Align(back) => {
                        Place { indent: self.column().saturating_sub(back).max(1), ..place }
                    }
                };
                self.sequence(parts, place);
            }
            Kind::Fill(fill, items) => self.fill(*fill, items, place),
        }
    }

    fn sequence(&mut self, parts: &[Doc<'a>], place: Place) {
        let mut afters = vec![place.after; parts.len()];
        for index in (1..parts.len()).rev() {
            afters[index - 1] = parts[index].reach(afters[index]);
        }
        for (part, after) in parts.iter().zip(afters) {
            self.doc(part, Place { after, ..place });
        }
    }

    fn fill(&mut self, fill: Fill, items: &[Item<'a>], place: Place) {
        let indent = place.indent + if fill.indents { INDENT } else { 0 };
        let (first_line, mut follows_tall_item) = (self.lines.len(), false);
        for (index, Item { before, doc }) in items.iter().enumerate() {
            let is_last = index + 1 == items.len();
            let after = if is_last { place.after } else { 0 };
            if before.has_comment() {
                self.comments(before, indent);
            }
            let (here, may_stay) = (self.column() + 1, !before.has_comment() && !follows_tall_item);
            let hugs = fill.hugs
                && is_last
                && self.lines.len() == first_line
                && !fits(indent, doc.width, after)
                && fits(here, doc.reach(after), 0);
            let indent = if place.is_flat || (may_stay && (hugs || fits(here, doc.width, after))) {
                self.put(" ");
                place.indent
            } else if may_stay && here <= indent && fill.indents {
                // A new line would give it no more room.
                self.put(" ");
                indent
            } else {
                self.new_line(indent);
                indent
            };
            let line = self.lines.len();
            self.doc(doc, Place { indent, after, ..place });
            follows_tall_item = self.lines.len() > line;
        }
    }

    pub fn finish(mut self) -> String {
        self.lines.pop_if(|last| last.text.is_empty());
        let mut text = String::new();
        // The comments at the ends of adjacent lines stand in one column, if they all fit there.
        for run in self
            .lines
            .chunk_by(|above, below| above.trailing.len() == 1 && !below.trailing.is_empty())
        {
            let shared = run.iter().map(|line| line.width + 1).max().unwrap_or(0);
            let firsts = run.iter().filter_map(|line| line.trailing.first());
            let aligns = firsts.into_iter().all(|comment| fits(shared, comment.chars().count(), 0));
            for line in run {
                let column = if aligns { shared } else { line.width + 1 };
                text += &line.text;
                for (index, comment) in line.trailing.iter().enumerate() {
                    let (start, used) = if index == 0 { ("", line.width) } else { ("\n", 0) };
                    text.extend([start, &" ".repeat(column - used), comment]);
                }
                text.push('\n');
            }
        }
        text
    }
}

fn fits(column: usize, width: usize, after: usize) -> bool {
    width.saturating_add(column + after) <= WIDTH
}
