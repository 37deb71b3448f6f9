//! The grammar of the statements that hold no expression.

use super::{Parse, Parser, StatementKind, TokenKind};

impl Parser<'_> {
    /// Takes a `typevar`, `uses`, `abstype`, `type`, `data` or `dec`, if one comes next.
    pub fn definition(&mut self) -> Parse<Option<StatementKind>> {
        Ok(Some(if self.eat("typevar") {
            StatementKind::Typevar(self.separated(",", Parser::id)?)
        } else if self.eat("uses") {
            StatementKind::Uses(self.separated(",", Parser::id)?)
        } else if self.eat("abstype") {
            StatementKind::Abstype(self.separated(",", Parser::head)?)
        } else if self.eat("type") {
            let head = self.head()?;
            self.expect("==")?;
            StatementKind::Synonym(head, self.ty()?)
        } else if self.eat("data") {
            let head = self.head()?;
            self.expect("==")?;
            StatementKind::Data(head, self.separated("++", Parser::ty)?)
        } else if self.eat("dec") {
            self.declaration()?
        } else {
            return Ok(None);
        }))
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
        Ok((*level as u8).clamp(1, 9))
    }
}
