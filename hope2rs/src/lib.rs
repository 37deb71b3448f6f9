//! Compiles Hope, a small lazy functional language, to readable, typed Rust.
//!
//! This is the interface for build scripts. To write Hope inside Rust, see the crate `hope-macros`.
//! Depend on this one with `default-features = false`, which leaves out the command line, and give
//! the crate that holds the output a dependency on `hope-rt`.
//!
//! ```no_run
//! // build.rs
//! use std::{env, error::Error, fs, path::Path};
//!
//! fn main() -> Result<(), Box<dyn Error>> {
//!     let output = hope2rs::Compiler::new().compile_file("src/shapes.hop")?;
//!     print!("{}", output.rerun_if_changed());
//!     fs::write(Path::new(&env::var("OUT_DIR")?).join("shapes.rs"), output.rust())?;
//!     Ok(())
//! }
//! ```
//!
//! The crate then has `include!(concat!(env!("OUT_DIR"), "/shapes.rs"));` where it wants the items.
#![forbid(unsafe_code)]

mod back;
mod base;
mod core;
mod front;
#[cfg(feature = "cli")]
mod hop;
mod pipeline;
mod tools;

pub use base::Dialect;
pub use tools::embed::{Compiler, Error, Message, Output};

/// What only our own binaries and macros call. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::back::emit::MARKDOWN;
    #[cfg(feature = "cli")]
    pub use crate::tools::cli::{hope_main, hope2rs_main};
    pub use crate::tools::embed::{Block, Code, Expansion, Problem, Settings, Text, Tokens};
    pub use crate::tools::fuzzing::exercise_front_end;
    #[cfg(feature = "session")]
    pub use crate::tools::playground;
}
