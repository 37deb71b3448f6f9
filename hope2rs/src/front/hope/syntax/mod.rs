//! Text to syntax trees, one statement at a time.
//!
//! Tokens do not depend on fixities, so a statement is first cut out as a list of tokens and then
//! parsed with the fixities of that moment. A syntax error therefore costs just that statement.

mod attributes;
mod comments;
mod definitions;
mod expr;
mod fields;
mod lexer;
mod literal;
mod numeral;
mod parser;
mod statement;
mod strays;
mod token;
mod tree;
mod types;

pub(crate) use attributes::{inner_attributes, split_attributes};
pub(crate) use comments::{doc_above, one_line};
pub(crate) use expr::Grammar;
pub(crate) use fields::Notation;
pub(crate) use lexer::{Lexer, Lexicon};
pub(crate) use numeral::Numeral;
pub(crate) use parser::{Parse, Parser, powers};
pub(crate) use statement::{is_keyword, names_introduced, statement};
pub(crate) use token::{Token, TokenKind};
pub(crate) use tree::{
    Binding, Branch, Expr, ExprKind, Field, Head, Ident, SET_OF, Side, Statement, StatementKind,
    Type, TypeKind,
};
