//! Turns Core into Rust.
//!
//! The output has the program's types, a `pub fn` for each export, `main` if there are commands,
//! and a private module of *workers*: one function for each of Core's, whose signature is whatever
//! suits it best. Needs Core with no `Partial`, no unused binding and no very deep expression.

mod body;
mod code;
mod commands;
mod conventions;
mod data;
mod docs;
mod exports;
mod impls;
mod imports;
mod inlining;
mod interop;
mod lints;
mod names;
mod pretty;
mod recursion;
mod spelling;
mod statements;
mod test_module;
#[cfg(test)]
mod tests;
mod types;
mod variants;

use std::path::Path;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

pub use docs::MARKDOWN;
pub(crate) use interop::{EXPORTING_MACRO, Host, MacroInput, respanned};
pub(crate) use lints::of_reexport as lints_of_reexport;
pub(crate) use pretty::pretty;
pub(crate) use spelling::{Case, identifier, spell};

use crate::base::Set;
use crate::core::{FunctionId, Program, Site};
use code::Code;
use conventions::Conventions;
use imports::Imports;
use names::Names;
use recursion::Recursion;
use types::TypeUse;
use variants::Variants;

pub(crate) struct Options {
    /// The path of `hope-rt`, as a `use` beside the items would spell it.
    pub runtime: TokenStream,
    /// The version that the runtime must have, unless that comes with the output.
    pub runtime_version: Option<&'static str>,
    /// The name of the private module.
    pub workers: Ident,
    /// Whether a run-time error names a file with the folders that led to it, or by its name alone.
    pub names_folders: bool,
    pub host: Host,
}

pub(crate) struct Output {
    /// The contents of a file or a `mod`.
    pub items: TokenStream,
    /// What must stand beside the host's module, if it has one.
    pub outside: TokenStream,
    /// The Rust name of each export, in order.
    pub functions: Vec<Ident>,
}

/// What every part of the emitter may consult.
struct Context<'a> {
    program: &'a Program,
    options: &'a Options,
    type_use: TypeUse,
    conventions: Conventions,
    recursion: Recursion,
    inlined: Set<FunctionId>,
    names: Names,
}

impl Context<'_> {
    /// The `&'static str` by which a run-time error names a place.
    fn site(&self, site: &Site) -> Code {
        let is_whole = self.options.names_folders || site.is_in_library();
        let file = match Path::new(&*site.file).file_name() {
            Some(name) if !is_whole => name.to_string_lossy().into(),
            _ => site.file.clone(),
        };
        Code::atom(code::string(Site { file, ..site.clone() }).into_token_stream())
    }
}

pub(crate) fn emit(program: &Program, options: &Options) -> Output {
    let (type_use, conventions) = (TypeUse::of(program), Conventions::of(program));
    let names = Names::choose(program, &type_use, &conventions, &options.host);
    let recursion = Recursion::of(program);
    let inlined = inlining::inlined_workers(program, &recursion);
    let cx = Context { program, options, type_use, conventions, recursion, inlined, names };
    let mut variants = Variants::default();
    let (mut outer, mut inner) = (Imports::default(), Imports::default());

    let types = data::definitions(&cx, &mut outer);
    let exports = outer.note(exports::functions(&cx, &mut variants));
    let main = outer.note(commands::main(&cx, &mut variants));
    let tests = test_module::tests(&cx, &mut variants).map(|tests| outer.note(tests));
    let (interop, outside) = interop::items(&cx, &mut outer);
    let functions = inner.note(variants.define_all(&cx));
    let impls = impls::all(&cx);

    outer.note(if impls.is_empty() { quote!() } else { quote!(rt::data) });

    let (workers, lints) = (&options.workers, lints::of_workers(&cx));
    let (outer_uses, inner_uses) = imports::uses(&cx, &outer, &inner);
    let module =
        (!functions.is_empty()).then(|| quote!(#lints mod #workers { #inner_uses #functions }));
    let lints = lints::of_interface(&cx, &functions);
    Output {
        items: quote!(#lints #outer_uses  #types #exports #main #module #impls #interop #tests),
        outside,
        functions: cx.names.exports.clone(),
    }
}
