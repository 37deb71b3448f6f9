//! Compiles Hope to readable, typed Rust.
#![forbid(unsafe_code)]
// Until the stages are joined up.
#![allow(dead_code, unused_imports)]

mod core;
mod diagnostic;
mod emit;
mod evaluate;
mod limits;
mod optimise;
mod represent;
mod source;
