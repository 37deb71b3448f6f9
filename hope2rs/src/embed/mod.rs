//! Hope in a Rust project: the compiler as build scripts and the macros see it.

mod block;
mod script;

pub use block::{Block, Code, Expansion, Problem, Settings, Text};
pub use script::{Compiler, Error, Message, Output};
