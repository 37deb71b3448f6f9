//! The files of Rust that the command line writes.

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
    let items = items(program, level, quote!(self::hope_rt));
    let runtime = runtime_as_module();
    format!(
        "{}{advice}\n{items}\n\
         /// The crate hope-rt {VERSION}, of which a program uses only a part.\n\
         #[allow(dead_code, unused_imports, unexpected_cfgs)]\n\
         #[rustfmt::skip]\n\
         {runtime}",
        header(source)
    )
}

/// The file may itself be a module, so no path can start at `crate`. Instead, each module of the
/// runtime takes the name of the runtime's root from its parent.
fn runtime_as_module() -> String {
    let module = format!("pub mod hope_rt {{\n{}}}\n", hope_rt::internal::SOURCE);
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

fn items(program: Program, level: Level, runtime: TokenStream) -> String {
    emit::pretty(pipeline::back_end(program, level, &package::options(runtime)).items)
}
