//! From one file's text to its tree.

mod lexer;
mod literal;
mod parser;
mod tree;
mod words;

pub(super) use parser::parse;
pub(super) use tree::*;
