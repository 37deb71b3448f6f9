//! Lays out a file. Every token is written as the author spelt it, and in order, so all that is
//! chosen is the space between them.
//!
//! `shape` fits the syntax tree to the tokens, `gap` finds the comments between them, `style` and
//! `builder` make a document of the two, and `page` chooses the document's line breaks.

mod builder;
mod doc;
mod gap;
mod page;
mod shape;
mod style;

use self::builder::Builder;
use self::gap::Gap;
use self::page::Page;
use self::shape::Outline;
use crate::base::source::Span;
use crate::base::{Dialect, Fixity};
use crate::front::hope::syntax::{StatementKind, Token, split_attributes};

const WIDTH: usize = 100;
const INDENT: usize = 4;

/// A statement as it stands in a file.
pub(crate) struct Written {
    /// Its tokens, with any attributes and `;`. There is at least one.
    tokens: Vec<Token>,
    /// The form of what follows the attributes.
    outline: Outline,
}

impl Written {
    /// A statement from its tokens and the fixity of each. One that is only words needs no tree.
    pub fn new(
        tokens: Vec<Token>,
        fixities: &[Option<Fixity>],
        tree: Option<&StatementKind>,
    ) -> Written {
        let (attributes, rest) = split_attributes(&tokens);
        Written { outline: shape::outline(rest, &fixities[attributes.len()..], tree), tokens }
    }

    /// Text that is to stay as it is, and so counts as one token.
    pub fn verbatim(first: &Token, span: Span) -> Written {
        Written { tokens: vec![Token { span, ..first.clone() }], outline: Outline::Verbatim }
    }

    /// The parts that may each start a line: every attribute, and then the statement itself.
    fn lines(&self) -> impl Iterator<Item = (&[Token], &Outline)> {
        let (attributes, rest) = split_attributes(&self.tokens);
        let attributes = attributes.chunks(1).map(|attribute| (attribute, &Outline::Words));
        attributes.chain((!rest.is_empty()).then_some((rest, &self.outline)))
    }
}

/// A text, and all its statements.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub text: &'a str,
    pub statements: &'a [Written],
    pub dialect: Dialect,
}

impl<'a> Source<'a> {
    pub fn laid_out(self) -> String {
        let mut builder = Builder::new(self.words().collect(), self.gaps(), self.dialect);
        let (mut page, mut module_indent) = (Page::default(), 0);
        let mut follows_test_mark = false;
        for (tokens, outline) in self.statements.iter().flat_map(Written::lines) {
            let (first, gap) = (&tokens[0], builder.take_gap());
            let is_boundary = first.is("module") || first.is("end");
            let indent = match outline {
                Outline::Verbatim => first.indent.unwrap_or(module_indent),
                // In 1980 an expression is told from the statement before it by being in column 1.
                Outline::Expression(_) => 0,
                _ if is_boundary => 0,
                _ => module_indent,
            };
            let doc = builder.statement(outline, tokens.len());
            if follows_test_mark && !gap.has_comment() && page.has_room_for(&doc) {
                page.put(" ");
            } else if !first.is(";") || gap.has_comment() || page.is_empty() {
                page.comments(&gap, if first.is("end") { module_indent } else { indent });
                page.new_line(indent);
            }
            page.write(&doc, indent);
            follows_test_mark = first.marks_test();
            if is_boundary && self.dialect == Dialect::Hope1980 {
                module_indent = if first.is("module") { INDENT } else { 0 };
            }
        }
        page.comments(&builder.take_gap(), 0);
        page.finish()
    }

    /// Whether two texts have the same statements, trees, tokens and comments.
    pub fn says_the_same_as(self, other: Source) -> bool {
        let (own_gaps, other_gaps) = (self.gaps(), other.gaps());
        self.trees().eq(other.trees())
            && self.words().eq(other.words())
            && own_gaps.iter().flat_map(Gap::comments).eq(other_gaps.iter().flat_map(Gap::comments))
    }

    fn trees(self) -> impl Iterator<Item = (usize, &'a Outline)> {
        self.statements.iter().map(|statement| (statement.tokens.len(), &statement.outline))
    }

    fn ranges(self) -> impl Iterator<Item = std::ops::Range<usize>> {
        let tokens = self.statements.iter().flat_map(|statement| &statement.tokens);
        tokens.map(|token| token.span.start as usize..token.span.end as usize)
    }

    fn words(self) -> impl Iterator<Item = &'a str> {
        self.ranges().map(move |range| &self.text[range])
    }

    /// The gap before each token, and the one after the last.
    fn gaps(self) -> Vec<Gap<'a>> {
        let starts = [0].into_iter().chain(self.ranges().map(|range| range.end));
        let ends = self.ranges().map(|range| range.start).chain([self.text.len()]);
        starts.zip(ends).map(|(start, end)| Gap::read(self.text, start..end)).collect()
    }
}
