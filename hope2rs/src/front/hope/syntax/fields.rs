//! The grammar of named fields. Each form was an error without them, so they reserve nothing.
//!
//! Any word can name a field, even a keyword or an operator, since its place is never in doubt.

use super::expr::{Grammar, Plain};
use super::{Expr, ExprKind, Field, Ident, Parse, Parser, Type, TypeKind};
use crate::base::Fixity;

/// What the statements so far have settled about how the next one is read.
pub(crate) trait Notation {
    fn fixity(&self, name: &str) -> Option<Fixity>;

    /// Whether a `.` before this word selects. `is_joined` if no space is on either side of it.
    fn selects(&self, word: &str, is_joined: bool) -> bool;

    /// Whether `constructor(field == ` opens a list of fields, and is no slip for a test.
    fn opens_record(&self, constructor: &str, field: &str) -> bool;
}

impl Parser<'_> {
    /// An atom, with the selections and updates that follow it.
    pub(super) fn atom_with_fields(&mut self) -> Parse<Option<Expr>> {
        let start = self.here();
        let mut atom = if let Some(constructor) = self.record_head() {
            let fields = self.field_values()?;
            self.node(start, ExprKind::Record(constructor, fields))?
        } else if self.sees(0, "(")
            && self.sees(3, ")")
            && let Some(field) = self.selected(1)
        {
            self.skip(4);
            self.node(start, ExprKind::Selector(field))?
        } else {
            let Some(atom) = Plain.common_atom(self)? else { return Ok(None) };
            atom
        };
        loop {
            let kind = if let Some(field) = self.selected(0) {
                self.skip(2);
                ExprKind::Select(atom, field)
            } else if self.sees_dot(0) && self.first_field(1, "==").is_some() {
                self.bump();
                ExprKind::Update(atom, self.field_values()?)
            } else {
                return Ok(Some(atom));
            };
            atom = self.node(start, kind)?;
        }
    }

    /// One alternative of a `data`.
    pub(super) fn alternative(&mut self) -> Parse<Type> {
        let is_named = self.notation.is_some() && self.first_field(1, ":").is_some();
        if !is_named {
            return self.ty();
        }
        let (name, open) = (self.id()?, self.bump());
        let args = self.separated(",", |parser| {
            let label = Some(parser.field_name(":")?);
            Ok(Type { label, ..parser.ty()? })
        })?;
        self.close(")", open)?;
        self.type_node(name.span, TypeKind::Named { name, args, tupled: true })
    }

    /// Takes a name, if a list of its fields follows.
    fn record_head(&mut self) -> Option<Ident> {
        let (constructor, field) = (self.peek()?.name()?, self.first_field(1, "==")?);
        self.notation?.opens_record(constructor, &field.name).then(|| self.try_id())?
    }

    /// `(x == 1, y == 2)`.
    fn field_values(&mut self) -> Parse<Vec<Field>> {
        let open = self.bump();
        let fields = self.separated(",", |parser| {
            Ok(Field { name: parser.field_name("==")?, value: Plain.expr(parser)? })
        })?;
        self.close(")", open).map(|()| fields)
    }

    /// Takes a field's name and the sign after it.
    fn field_name(&mut self, sign: &str) -> Parse<Ident> {
        let name = self.word(0).ok_or_else(|| self.expected("the name of a field"))?;
        self.bump();
        self.expect(sign).map(|()| name).map_err(|mut error| {
            error.help.get_or_insert(format!("name every field or none: `name {sign} ...`"));
            error
        })
    }

    /// The word between a `(` at some distance ahead and this sign.
    fn first_field(&self, distance: usize, sign: &str) -> Option<Ident> {
        self.word(distance + 1)
            .filter(|_| self.sees(distance, "(") && self.sees(distance + 2, sign))
    }

    /// The field that a `.` at some distance ahead selects.
    fn selected(&self, distance: usize) -> Option<Ident> {
        let field = self.sees_dot(distance).then(|| self.word(distance + 1))??;
        let before = distance.checked_sub(1).map_or(self.previous(), |at| self.ahead(at))?;
        let is_joined = before.span.end + 1 == field.span.start;
        self.notation?.selects(&field.name, is_joined).then_some(field)
    }

    fn sees_dot(&self, distance: usize) -> bool {
        self.ahead(distance).and_then(|token| token.name()).is_some_and(|name| &**name == ".")
    }

    fn word(&self, distance: usize) -> Option<Ident> {
        let token = self.ahead(distance)?;
        let name = token.name().cloned().or_else(|| Some(token.reserved()?.into()))?;
        // `\` is a spelling of `lambda`, and no word.
        let is_word = name.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && (token.span.end - token.span.start) as usize == name.len();
        is_word.then_some(Ident { name, span: token.span })
    }

    fn skip(&mut self, tokens: usize) {
        (0..tokens).for_each(|_| _ = self.bump());
    }
}
