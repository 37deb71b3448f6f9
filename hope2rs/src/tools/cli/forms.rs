//! The files of Rust that the command line writes.

use hope_rt::internal::SOURCE;
use proc_macro2::TokenStream;
use quote::quote;

use crate::back::emit;
use crate::base::Level;
use crate::core::Program;
use crate::pipeline;
use crate::tools::package::{self, VERSION, header};

/// A crate's `main.rs`, or the file of a `mod`.
pub(super) fn source_file(program: Program, level: Level, source: &str) -> String {
    let advice = "//\n\
        // It needs the crate hope-rt. `hope2rs new DIR --from FILE` makes a cargo project that has it,\n\
        // and `hope2rs --standalone FILE` makes Rust that needs no other crate.\n";
    format!("{}{advice}\n{}", header(source), items(program, level, quote!(::hope_rt)))
}

/// A program with the runtime as its last module.
pub(super) fn standalone(program: Program, level: Level, source: &str) -> String {
    let use_it =
        if program.commands.is_empty() { "make it a module" } else { "run `rustc -O` on it" };
    let advice = format!("//\n// To build it, {use_it}. The runtime is at the end.\n");
    let (runtime, macros) = runtime_and_macros();
    let items = with_macros(&items(program, level, quote!(self::hope_rt)), &macros);
    let runtime = as_module(&runtime);
    format!(
        "{}{advice}\n{items}\n\
         /// The crate hope-rt {VERSION}, of which a program uses only a part.\n\
         #[allow(dead_code, unused_imports, unexpected_cfgs)]\n\
         #[rustfmt::skip]\n\
         {runtime}",
        header(source)
    )
}

/// Edition 2015 can reach a module's macros by no path, so they are taken out of the runtime.
fn runtime_and_macros() -> (String, String) {
    let (before, rest) = SOURCE.split_once("mod macros {\n").expect("the runtime has macros");
    let (macros, rest) = rest.split_once("pub use crate::{__hope_").expect("it exports them");
    let after = rest.split_once('\n').map_or("", |(_, after)| after);
    let macros = macros.replace("#[doc(hidden)]\n#[macro_export]", "#[allow(unused_macros)]");
    let macros =
        macros.replace("macro_rules! __hope_", "macro_rules! ").replace("rt::data!", "data!");
    (format!("{before}mod macros {{\n{after}"), macros)
}

/// Defines the macros after the interface, and calls them by their bare names.
fn with_macros(items: &str, macros: &str) -> String {
    let (mut text, mut macros) = (String::new(), Some(macros));
    for line in items.split_inclusive('\n') {
        let code = line.trim_start();
        if ["#[allow(clippy::all", "rt::data!"].iter().any(|start| line.starts_with(start)) {
            text.extend(
                macros.take().map(|it| format!("// The runtime's macros.\n{}\n\n", it.trim())),
            );
        }
        let is_call = ["rt::data!", "rt::check_stack!", "rt::take!"]
            .iter()
            .any(|start| code.starts_with(start));
        text += &if is_call { line.replacen("rt::", "", 1) } else { line.to_owned() };
    }
    text
}

/// The file may itself be a module, so no path can start at `crate`. Instead, each module of the
/// runtime takes the name of the runtime's root from its parent.
fn as_module(runtime: &str) -> String {
    let module = format!("pub mod hope_rt {{\n{runtime}}}\n");
    let (mut text, mut is_import_due) = (String::new(), false);
    for line in module.replace("crate::", "self::hope_rt::").split_inclusive('\n') {
        let code = line.trim();
        if is_import_due && !code.is_empty() && !code.starts_with("#![") {
            text.push_str("use super::hope_rt;\n");
            is_import_due = false;
        }
        is_import_due |= code.ends_with('{') && code.split(' ').take(2).any(|word| word == "mod");
        text.push_str(line);
    }
    text
}

/// What `run` and `build` give rustc.
pub(super) fn executable(program: Program, level: Level) -> String {
    if program.commands.is_empty() {
        return "fn main() {}".into();
    }
    items(program, level, quote!(::hope_rt))
}

/// The Core that `source_file` is written from.
pub(super) fn core(program: Program, level: Level) -> String {
    crate::core::print(&pipeline::optimised(program, level, &package::options(quote!(::hope_rt))).0)
}

fn items(program: Program, level: Level, runtime: TokenStream) -> String {
    emit::pretty(pipeline::back_end(program, level, &package::options(runtime)).items)
}
