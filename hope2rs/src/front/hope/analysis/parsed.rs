//! A document's statements as they are written, which is what the formatter needs.

use super::Document;
use super::pass::Pass;
use crate::base::Dialect;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{FileId, Loader, Sources, Span};
use crate::front::hope::layout::source::{Source, Written};

/// A document that has been cut into statements.
pub(crate) struct Parsed {
    pub sources: Sources,
    pub file: FileId,
    /// The syntax errors, and with them any error that may have hidden a fixity.
    pub errors: Vec<Diagnostic>,
    statements: Vec<Written>,
    dialect: Dialect,
}

/// Reads a document for its syntax. A type error is no concern here.
pub(crate) fn parse(document: &Document, loader: &mut dyn Loader) -> Parsed {
    let mut pass = Pass::new(document, loader);
    let file = pass.file();
    let own_errors = |pass: &Pass| {
        Vec::from_iter(pass.errors().filter(|error| error.span.file == file).cloned())
    };
    let (mut errors, mut failed_uses, mut statements) = (own_errors(&pass), Vec::new(), Vec::new());
    while let Some(step) = pass.next().filter(|step| !step.tokens.is_empty()) {
        if let Some(error) = pass.syntax_error.take() {
            errors.append(&mut failed_uses);
            errors.push(*error);
            statements.push(Written::verbatim(&step.tokens[0], step.span));
            continue;
        }
        // The compiler reads nothing after `exit`, so that need not be Hope.
        let text = pass.text().strip_suffix('\n').unwrap_or(pass.text());
        let is_exit = step.tokens[0].is("exit") && !step.is_faulty;
        if is_exit && !text[step.span.end as usize..].trim().is_empty() {
            let rest = Span { end: text.len() as u32, ..step.span };
            statements.push(Written::verbatim(&step.tokens[0], rest));
            break;
        }
        if step.tokens[0].is("uses") {
            failed_uses.extend(own_errors(&pass));
        }
        let (scope, tree) = (pass.scope(step.module), pass.tree(&step).ok());
        let fixities: Vec<_> =
            step.tokens.iter().map(|token| scope.fixity(token.name()?)).collect();
        statements.push(Written::new(step.tokens, &fixities, tree.map(|tree| tree.kind).as_ref()));
    }
    Parsed { sources: pass.into_sources(), file, errors, statements, dialect: document.dialect }
}

impl Parsed {
    pub fn source(&self) -> Source<'_> {
        let text = &self.sources.file(self.file).text;
        Source { text, statements: &self.statements, dialect: self.dialect }
    }
}
