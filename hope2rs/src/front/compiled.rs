//! What a front end gives.

use crate::base::Name;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{FileId, Sources, Span};
use crate::core::Program;

pub(crate) struct Compiled {
    pub sources: Sources,
    pub main: FileId,
    pub diagnostics: Vec<Diagnostic>,
    /// `None` after any error.
    pub program: Option<Program>,
    /// `name : type` for each function that the program declares.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only `check` shows them"))]
    pub signatures: Vec<String>,
    /// The program's public functions, even after errors.
    pub declared: Vec<Name>,
    pub value: Option<BlockValue>,
}

/// The expression that ends a macro's block.
pub(crate) struct BlockValue {
    /// Its position among the program's exports.
    pub export: usize,
    /// The Rust variable for each parameter, without its `$`, and its first use.
    pub variables: Vec<(Name, Span)>,
}
