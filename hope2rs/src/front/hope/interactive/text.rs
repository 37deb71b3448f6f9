//! The texts of a session, which grow a line at a time.

use crate::base::source::{FileId, Input, SourceFile, Span};
use crate::front::hope::FrontEnd;
use crate::front::hope::resolve::Scope;
use crate::front::hope::syntax::{Lexer, Lexicon, one_line};
use crate::front::hope::workspace::Cursor;

impl FrontEnd<'_> {
    pub fn append(&mut self, cursor: &Cursor, text: &str) {
        self.space.env.sources.append(cursor.file, text);
    }

    /// Whether some of a statement has been appended, and not yet taken.
    pub fn is_mid_statement(&self, cursor: &Cursor) -> bool {
        self.space.tokens(cursor, Lexicon::PLAIN).next().is_some()
    }

    /// Whether the statement so far has a syntax error at its very end, which more text may cure.
    pub fn is_cut_short(&self, cursor: &Cursor) -> bool {
        let tokens = self.reader.rest(&self.space, cursor);
        let Some(last) = tokens.last() else { return false };
        let scope = Scope { module: self.reader.module_at(cursor), ..self.scope() };
        self.reader.parse(scope, &tokens).is_err_and(|error| error.span == last.span.after())
    }

    /// Whether the statement so far is a declaration that has not come to its `:`.
    pub fn awaits_colon(&self, cursor: &Cursor) -> bool {
        let mut tokens = self.space.tokens(cursor, Lexicon::PLAIN);
        let declares = |word| matches!(word, "dec" | "infix" | "infixr" | "prefix" | "postfix");
        tokens.next().is_some_and(|first| declares(self.sources().text(first.span)))
            && !tokens.any(|token| token.is(":"))
    }

    pub fn skip_rest(&self, cursor: &mut Cursor) {
        cursor.at = self.sources().file(cursor.file).text.len();
    }

    /// An empty text that is no part of the program.
    pub fn open_aside(&mut self, name: &str) -> Cursor {
        let file = self.space.env.sources.add(name.into(), None, String::new());
        Cursor { file, at: 0, module: self.space.main }
    }

    pub fn input(&self, file: FileId) -> Input {
        let SourceFile { name, path, text, .. } = self.sources().file(file);
        Input { name: name.clone(), path: path.clone(), text: text.clone() }
    }

    /// Some text on one line, without its comments.
    pub fn one_line(&self, span: Span) -> String {
        one_line(self.sources(), span)
    }

    pub(super) fn tokens_in(&self, Span { file, start, end }: Span) -> Lexer<'_> {
        let text = &self.sources().file(file).text[..end as usize];
        Lexer::new(file, text, start as usize, Lexicon::PLAIN)
    }
}
