//! The end-to-end tests. They are one binary, so that they link once and share what they build.
#![forbid(unsafe_code)]

mod back_end;
mod command_line;
mod compiled;
mod differential;
mod documents;
mod embedding;
mod faults;
mod format;
mod generate;
mod hop;
mod input_output;
mod large;
mod layers;
mod ledger;
mod library;
mod lsp;
mod messages;
mod names;
mod native;
mod new_project;
mod prompt;
mod released;
mod runtimes;
mod saved_forms;
mod session;
#[allow(dead_code)] // Some of it is only for `routes`.
mod support;
mod terminal;
mod testing;
mod threads;
mod two_way;
