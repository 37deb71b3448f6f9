//! Compiles Hope to readable, typed Rust.
#![forbid(unsafe_code)]
// Until the stages are joined up.
#![allow(dead_code, unused_imports)]

mod core;
mod diagnostic;
mod evaluate;
mod limits;
mod represent;
mod source;
