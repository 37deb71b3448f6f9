//! Documents: text with the places where it may break, after Wadler's "A prettier printer".
//!
//! Each knows its own widths, so the page decides whether one fits without looking inside it.

use super::gap::Gap;

pub(super) struct Doc<'a> {
    pub kind: Kind<'a>,
    /// The columns that it takes on one line. With a comment or a kept break inside, the maximum.
    pub width: usize,
    /// The columns up to the first place where it may break, if there is one.
    pub head: Option<usize>,
}

pub(super) enum Kind<'a> {
    Text(&'a str),
    /// A line break, or else this text if the group around it fits on one line.
    Line(&'static str),
    /// Comments, after which there is always a `Line`.
    Comments(Gap<'a>),
    Sequence(Nesting, Vec<Doc<'a>>),
    /// Items that each follow a space if they fit there whole, and else start a line.
    Fill(Fill, Vec<Item<'a>>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Nesting {
    /// A sequence whose own `Line`s all break, unless all of it fits on one line.
    Group,
    /// A sequence whose lines start one step further in.
    Indent,
    /// A sequence whose lines start this many columns to the left of where it does.
    Align(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Fill {
    pub indents: bool,
    /// Whether a last item of several lines may start on this one, as a list's `[` does.
    pub hugs: bool,
}

pub(super) struct Item<'a> {
    pub before: Gap<'a>,
    pub doc: Doc<'a>,
}

impl<'a> Doc<'a> {
    pub fn new(kind: Kind<'a>) -> Doc<'a> {
        let (width, head) = match &kind {
            Kind::Text(text) => (text.chars().count(), None),
            Kind::Line(flat) => (flat.len(), Some(0)),
            Kind::Comments(_) => (usize::MAX, Some(0)),
            Kind::Sequence(_, parts) => parts.iter().fold((0, None), |(width, head), part| {
                let head = head.or_else(|| part.head.map(|own| width + own));
                (part.width.saturating_add(width), head)
            }),
            Kind::Fill(_, items) => {
                let width = |Item { before, doc }: &Item| match before.has_comment() {
                    true => usize::MAX,
                    false => doc.width.saturating_add(1),
                };
                (items.iter().map(width).fold(0, usize::saturating_add), items.first().map(|_| 0))
            }
        };
        Doc { kind, width, head }
    }

    /// How much must share a line with what stands before it, if `after` must follow it.
    pub fn reach(&self, after: usize) -> usize {
        self.head.unwrap_or_else(|| self.width + after)
    }
}
