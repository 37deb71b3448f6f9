//! Hope in a Rust project: the compiler as build scripts and the macros see it.

#[doc(hidden)]
mod block;
#[doc(hidden)]
mod problem;
mod script;
#[doc(hidden)]
mod settings;
#[cfg(test)]
mod tests;

pub use block::{Block, Code, Expansion, Text, Tokens};
pub use problem::Problem;
pub use script::{Compiler, Error, Message, Output};
pub use settings::Settings;
