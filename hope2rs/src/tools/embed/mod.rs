//! Hope in a Rust project: the compiler as build scripts and the macros see it.

mod block;
mod script;
#[cfg(test)]
mod tests;

pub use block::{Block, Code, Expansion, Problem, Settings, Text};
pub use script::{Compiler, Error, Message, Output};
