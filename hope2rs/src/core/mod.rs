//! Core: the small typed language that every front end produces, and that the optimiser, the
//! emitter and the evaluator consume.
//!
//! Core has no patterns, operators, modules or overloading. Calls and constructors have exactly
//! their arguments, and a tuple that a declaration spells out is already several parameters or
//! fields. Evaluation is lazy: an argument, a field or a `Let` is evaluated when first needed, and
//! at most once.
//!
//! A front end's Core is typed *up to synonyms*: two types that meet have the same unrolling, but
//! may be spelt differently. The stage `represent` makes them identical.

mod builtin;
mod cheap;
mod check;
mod expr;
mod free;
pub(crate) mod graph;
mod integer;
mod interop;
mod naming;
mod observed;
mod position;
mod prim;
mod print;
mod program;
mod tails;
mod ticks;
mod types;
mod typing;
mod walk;

pub(crate) use builtin::Builtin;
pub(crate) use cheap::Conditions;
pub(crate) use check::{Equality, check};
pub(crate) use expr::{Arm, Expr, Pattern, Var};
#[cfg(feature = "session")]
pub(crate) use free::FreeVars;
pub(crate) use graph::CallGraph;
pub(crate) use integer::IntOp;
pub(crate) use interop::{
    DICT, Derivable, Derive, Exported, Imported, Interop, Item, RustFunction, RustPath, Shared,
};
pub(crate) use position::EvalPosition;
pub(crate) use prim::{Comparison, Fragment, Label, Prim};
#[cfg(any(test, feature = "cli"))]
pub(crate) use print::print;
pub(crate) use program::{
    Action, Command, Comment, Declared, Export, Function, FunctionId, Param, Passing, Program, Site,
};
pub(crate) use tails::TailGraph;
pub(crate) use ticks::{Tick, Ticks};
pub(crate) use types::{
    Constructor, ConstructorId, Definition, FieldName, Shortcut, Type, TypeDef, TypeId, Types,
};
pub(crate) use typing::Renumbering;
