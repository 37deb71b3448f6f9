//! The files of Rust, and of Core, that the command line writes.

use std::path::Path;
use std::sync::Arc;

use proc_macro2::TokenStream;
use quote::quote;

use super::standalone::with_runtime;
use crate::back::emit;
use crate::back::optimise::Plan;
use crate::core::{self, Program};
use crate::pipeline::optimised;
use crate::tools::package::{self, header};

/// A crate's `main.rs`, or the file of a `mod`.
pub(super) fn source_file(program: Program, plan: &Plan, source: &str) -> String {
    let advice = "\
        // It needs the crate hope-rt. `hope2rs new DIR --from FILE` makes a cargo project that has it,\n\
        // and `hope2rs --standalone FILE` makes Rust that needs no other crate.";
    file(source, advice, items(program, plan, package::options(quote!(::hope_rt))))
}

/// A program with the runtime as its last module.
pub(super) fn standalone(program: Program, plan: &Plan, source: &str) -> String {
    let use_it =
        if program.commands.is_empty() { "make it a module" } else { "run `rustc -O` on it" };
    let advice = format!("// To build it, {use_it}. The runtime is at the end.");
    let options =
        emit::Options { runtime_version: None, ..package::options(quote!(self::hope_rt)) };
    file(source, &advice, with_runtime(items(program, plan, options)))
}

/// What `run` and `build` give rustc.
pub(super) fn executable(program: Program, plan: &Plan) -> String {
    if program.commands.is_empty() {
        return "fn main() {}".into();
    }
    let program = optimised(program, plan, &mut |_, _| {});
    emit::pretty(emit::emit(&program, &package::options(quote!(::hope_rt))).items)
}

/// The Rust of a Hop program, which needs no crate.
pub(super) fn hop(program: &crate::hop::Program, source: &str) -> String {
    emit::pretty(crate::hop::emit(program, source))
}

/// The Core that `source_file` is written from.
pub(super) fn core(program: Program, plan: &Plan) -> String {
    core::print(&optimised(program, plan, &mut |_, _| {}))
}

/// The Core after each run of one pass.
pub(super) fn core_after(program: Program, plan: &Plan, wanted: &str) -> String {
    let mut dumps = Vec::new();
    optimised(program, plan, &mut |pass, program| {
        if pass == wanted {
            let mut program = program.clone();
            program.prune();
            dumps.push(format!(
                "! After {pass}, run {}\n\n{}",
                dumps.len() + 1,
                core::print(&program)
            ));
        }
    });
    dumps.join("\n")
}

/// The items of a file that may be committed, and so holds nothing of where its source was.
fn items(mut program: Program, plan: &Plan, options: emit::Options) -> TokenStream {
    let bundle =
        program.interop.export.as_mut().and_then(|export| Arc::get_mut(&mut export.bundle));
    let modules = bundle.into_iter().flat_map(|bundle| &mut bundle.modules);
    for module in modules.filter(|module| module.library.is_none()) {
        module.file = without_folders(&module.file);
    }
    let options = emit::Options { names_folders: false, ..options };
    emit::emit(&optimised(program, plan, &mut |_, _| {}), &options).items
}

fn file(source: &str, advice: &str, items: TokenStream) -> String {
    let rust = emit::pretty(quote!(#![cfg_attr(rustfmt, rustfmt::skip)] #items));
    format!("{}//\n{advice}\n\n{rust}", header(&without_folders(source)))
}

fn without_folders(file: &str) -> String {
    Path::new(file).file_name().map_or(file.into(), |name| name.to_string_lossy().into())
}
