//! The end-to-end tests. They are one binary, so that they link once and share what they build.
#![forbid(unsafe_code)]

mod command_line;
mod compiled;
mod documents;
mod embedding;
mod native;
mod support;
