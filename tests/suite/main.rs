//! The end-to-end tests. They are one binary, so that they link once and share what they build.
#![forbid(unsafe_code)]

mod command_line;
mod compiled;
mod differential;
mod documents;
mod embedding;
mod generate;
mod input_output;
mod large;
mod layers;
mod native;
mod runtimes;
mod saved_forms;
mod session;
mod support;
mod terminal;
