//! What a front end gives.

use crate::base::Name;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{FileId, Input, Sources, Span};
use crate::core::Program;

pub(crate) struct Compiled {
    pub sources: Sources,
    pub main: FileId,
    pub diagnostics: Vec<Diagnostic>,
    /// `None` after any error, unless the options ask to recover.
    pub program: Option<Program>,
    /// `name : type` for each function that the program declares.
    #[cfg_attr(
        not(any(test, feature = "cli")),
        expect(dead_code, reason = "only `check` shows them")
    )]
    pub signatures: Vec<String>,
    /// The program's public functions, even after errors.
    pub declared: Vec<Name>,
    pub value: Option<BlockValue>,
    /// The exported modules that the options did not supply. Until they do, the rest means nothing.
    pub wanted: Vec<Wanted>,
}

pub(crate) struct Wanted {
    /// As the `uses` spells it.
    pub name: String,
    pub span: Span,
    pub rust_path: String,
    /// A macro has none, and must get it through rustc.
    pub source: Option<Input>,
}

/// The expression that ends a macro's block.
pub(crate) struct BlockValue {
    /// Its position among the program's exports.
    pub export: usize,
    /// The Rust variable for each parameter, without its `$`, and its first use.
    pub variables: Vec<(Name, Span)>,
}
