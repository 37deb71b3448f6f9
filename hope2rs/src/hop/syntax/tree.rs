//! The syntax tree. Expressions are already in postfix form, and the `let` of a function or a `for`
//! is an ordinary `let`.

use std::fmt;
use std::rc::Rc;

use crate::base::Name;
use crate::base::source::Span;

#[derive(Debug, Default)]
pub struct File {
    pub imports: Vec<Import>,
    pub structs: Vec<Struct>,
    pub globals: Vec<Global>,
    pub functions: Vec<Function>,
    /// Functions whose signatures have syntax errors.
    pub broken_functions: Vec<Name>,
    /// Some other item has one, so any name might have been defined.
    pub is_incomplete: bool,
}

#[derive(Debug, Clone)]
pub struct Identifier {
    pub name: Name,
    pub span: Span,
}

/// `name` or `module::name`.
#[derive(Debug, Clone)]
pub struct Path {
    pub module: Option<Identifier>,
    pub last: Identifier,
}

#[derive(Debug)]
pub struct Import {
    pub path: Vec<Identifier>,
    pub kind: ImportKind,
}

#[derive(Debug)]
pub enum ImportKind {
    Module,
    Functions(Vec<Identifier>),
    Structs(Vec<Identifier>),
}

#[derive(Debug)]
pub struct Struct {
    pub name: Identifier,
    pub variables: Vec<Identifier>,
    pub fields: Vec<(Identifier, Type)>,
}

#[derive(Debug)]
pub struct Global {
    pub name: Identifier,
    pub ty: Type,
    pub initialiser: Option<Block>,
}

#[derive(Debug)]
pub struct Function {
    pub name: Identifier,
    pub variables: Vec<Identifier>,
    pub parameters: Vec<Type>,
    pub results: Vec<Type>,
    /// `None` after a syntax error in it.
    pub body: Option<Block>,
}

#[derive(Debug)]
pub struct Type {
    pub stars: usize,
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeKind {
    Named(Path, Vec<Type>),
    Function(Vec<Type>, Vec<Type>),
}

#[derive(Debug)]
pub struct Block {
    pub open: Span,
    pub words: Vec<Word>,
    pub close: Span,
}

#[derive(Debug)]
pub struct Word {
    pub kind: WordKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum WordKind {
    Literal(Literal),
    Name(Path),
    /// `f[types]`.
    Pointer(Path, Vec<Type>),
    /// A name in an expression, after that many operands. A bare name has `None`.
    Operator(Path, Option<usize>),
    /// `[words]` in an expression.
    Operand(Block),
    Assert,
    Abort(Vec<Type>),
    Call,
    Typed(TypedWord, Type),
    Let(Vec<Identifier>, Vec<Word>),
    /// Its test is the words before it.
    If(Block, Option<Block>),
    While(Vec<Word>, Block),
    /// Its lower bound is the words before it, and `to` is the keyword's place.
    For {
        to: Span,
        upper: Vec<Word>,
        body: Block,
    },
}

/// The reserved words that take one type.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TypedWord {
    SizeOf,
    CastTo,
    Allocate { is_zeroed: bool, is_array: bool },
}

#[derive(Debug, Clone, PartialEq)]
pub enum Literal {
    Int(i64),
    /// An `int` that was written as a character.
    Character(char),
    Float(f64),
    Byte(u8),
    Bool(bool),
    Text(Rc<str>),
}

impl Path {
    pub fn span(&self) -> Span {
        self.module.as_ref().unwrap_or(&self.last).span.to(self.last.span)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(module) = &self.module {
            write!(formatter, "{}::", module.name)?;
        }
        formatter.write_str(&self.last.name)
    }
}

impl Import {
    pub fn span(&self) -> Span {
        self.path[0].span.to(self.module().span)
    }

    pub fn module(&self) -> &Identifier {
        self.path.last().expect("a path has a part")
    }
}
