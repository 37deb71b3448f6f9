//! The grammar of the statements that hold no expression.

use super::{Ident, Parse, Parser, StatementKind, Token, TokenKind};

impl Parser<'_> {
    /// Takes a `typevar`, `uses`, `abstype`, `type`, `data` or `dec`, if one comes next.
    pub fn definition(&mut self) -> Parse<Option<StatementKind>> {
        Ok(Some(if self.eat("typevar") {
            StatementKind::Typevar(self.separated(",", Parser::id)?)
        } else if self.eat("uses") {
            StatementKind::Uses(self.separated(",", Parser::module)?)
        } else if self.eat("abstype") {
            StatementKind::Abstype(self.separated(",", Parser::head)?)
        } else if self.eat("type") {
            let head = self.head()?;
            self.expect("==")?;
            StatementKind::Synonym(head, self.ty()?)
        } else if self.eat("data") {
            let head = self.head()?;
            self.expect("==")?;
            StatementKind::Data(head, self.separated("++", Parser::alternative)?)
        } else if self.eat("dec") {
            self.declaration()?
        } else {
            return Ok(None);
        }))
    }

    /// The name of a module, or a Rust path, whose words may be ones that Hope reserves.
    fn module(&mut self) -> Parse<Ident> {
        let is_separator =
            |token: Option<&Token>| token.and_then(Token::name).is_some_and(|it| &**it == "::");
        if !is_separator(self.peek()) && !is_separator(self.ahead(1)) {
            return self.id();
        }
        let start = self.here();
        let mut path = if is_separator(self.peek()) { String::new() } else { self.segment()? };
        while is_separator(self.peek()) {
            self.bump();
            path = format!("{path}::{}", self.segment()?);
        }
        Ok(Ident { name: path.into(), span: self.since(start) })
    }

    fn segment(&mut self) -> Parse<String> {
        let word = self.peek().and_then(|token| token.name().map(|it| &**it).or(token.reserved()));
        let is_word = |word: &&str| word.chars().all(unicode_ident::is_xid_continue);
        let word =
            word.filter(is_word).ok_or_else(|| self.expected("the name of a Rust module"))?;
        self.bump();
        Ok(word.to_owned())
    }

    /// What follows `dec`.
    pub(super) fn declaration(&mut self) -> Parse<StatementKind> {
        let names = self.separated(",", Parser::name)?;
        self.expect(":")?;
        Ok(StatementKind::Dec(names, self.ty()?))
    }

    /// The `: 5` of a fixity.
    pub fn level(&mut self) -> Parse<u8> {
        self.expect(":")?;
        let Some(TokenKind::Num(level)) = self.peek().map(|token| &token.kind) else {
            return Err(self.expected("a level from 1 to 9"));
        };
        self.bump();
        Ok((level.num as u8).clamp(1, 9))
    }
}
