//! The interface of the Hope front end. Until that is joined up, it refuses every program.

use crate::core::{Name, Program};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Input, Loader, Sources, Span};

pub(crate) enum Dialect {
    Paterson,
    Edinburgh1980,
}

pub(crate) struct Options {
    pub dialect: Dialect,
    pub exports: bool,
    pub warnings: bool,
    pub exhaustive: bool,
    pub block: bool,
}

pub(crate) struct Compiled {
    pub sources: Sources,
    pub main: FileId,
    pub diagnostics: Vec<Diagnostic>,
    pub program: Option<Program>,
    pub signatures: Vec<String>,
    pub declared: Vec<Name>,
    pub value: Option<BlockValue>,
}

pub(crate) struct BlockValue {
    pub export: usize,
    pub variables: Vec<(Name, Span)>,
}

pub(crate) fn compile(input: Input, _: &Options, _: &mut dyn Loader) -> Compiled {
    let mut sources = Sources::default();
    let main = sources.add(input.name, input.path, input.text);
    let diagnostics = vec![Diagnostic::error(
        Span { file: main, start: 0, end: 0 },
        "only HLL can be read so far",
    )];
    Compiled {
        sources,
        main,
        diagnostics,
        program: None,
        signatures: vec![],
        declared: vec![],
        value: None,
    }
}
