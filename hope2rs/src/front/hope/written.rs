//! Reads a text for its syntax alone, as the formatter needs it.
//!
//! Of the text's own statements, only those that can change a fixity are carried out. So a type
//! error goes unseen, and `exit` stops nothing.

use super::edinburgh::Edinburgh;
use super::layout::source::{Source, Written};
use super::paterson::Paterson;
use super::resolve::Scope;
use super::syntax::{self, Lexicon, Parse, StatementKind, Token};
use super::workspace::{Cursor, Reader, Workspace};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{FileId, Input, Loader, Sources};
use crate::base::{Dialect, Fixity, Options, limits};

pub(crate) struct Reading {
    pub sources: Sources,
    pub file: FileId,
    /// The syntax errors, and with them any error that may have hidden a fixity.
    pub errors: Vec<Diagnostic>,
    statements: Vec<Written>,
    dialect: Dialect,
}

/// A statement's tokens, the fixity of each, and its tree if it has one.
type Peeked = (Vec<Token>, Vec<Option<Fixity>>, Parse<Option<StatementKind>>);

pub(crate) fn read(input: Input, dialect: Dialect, loader: &mut dyn Loader) -> Reading {
    let mut space = Workspace::new(Box::new(loader), Options { dialect, ..Options::default() });
    let paterson = Paterson::start(&mut space, input.path.as_deref());
    let (file, (statements, errors)) = match dialect {
        Dialect::Hope1980 => {
            let edinburgh = Edinburgh::start(&mut space, paterson);
            read_with(edinburgh, Edinburgh::peek, &mut space, input)
        }
        _ => read_with(paterson, peek, &mut space, input),
    };
    Reading { sources: space.env.sources, file, errors, statements, dialect }
}

impl Reading {
    pub fn source(&self) -> Option<Source<'_>> {
        let (text, statements) = (&self.sources.file(self.file).text, &self.statements);
        self.errors.is_empty().then_some(Source { text, statements, dialect: self.dialect })
    }
}

fn read_with<R: Reader>(
    mut reader: R,
    peek: fn(&R, &Workspace, &Cursor) -> Peeked,
    space: &mut Workspace,
    input: Input,
) -> (FileId, (Vec<Written>, Vec<Diagnostic>)) {
    // A faulty module still gives its fixities to a whole program.
    space.is_whole_program = true;
    space.diagnostics.clear();
    let mut cursor = space.open(input, space.main);
    let mut errors = std::mem::take(&mut space.diagnostics);
    let (mut statements, mut failed_uses) = (Vec::new(), Vec::new());
    while errors.len() < limits::ERRORS {
        let (tokens, fixities, tree) = peek(&reader, space, &cursor);
        let Some(end) = tokens.last().map(|last| last.span.end as usize) else { break };
        match tree {
            Ok(tree) => {
                if matches!(tree, None | Some(StatementKind::Fixity(..) | StatementKind::Uses(_))) {
                    space.events.clear();
                    reader.step(space, &mut cursor, true);
                    let is_own = |it: &Diagnostic| {
                        it.severity == Severity::Error && it.span.file == cursor.file
                    };
                    let said = space.diagnostics.drain(..).filter(is_own);
                    failed_uses
                        .extend(said.filter(|_| matches!(tree, Some(StatementKind::Uses(_)))));
                }
                statements.push(Written::new(tokens, &fixities, tree.as_ref()));
            }
            Err(error) => {
                errors.append(&mut failed_uses);
                errors.push(*error);
            }
        }
        cursor.at = end;
    }
    (cursor.file, (statements, errors))
}

fn peek(paterson: &Paterson, space: &Workspace, cursor: &Cursor) -> Peeked {
    let mut tokens: Vec<Token> = Vec::new();
    for token in space.tokens(cursor, Lexicon::PLAIN) {
        tokens.push(token);
        if tokens.last().is_some_and(Token::ends_statement) {
            break;
        }
    }
    let scope = Scope { env: &space.env, module: cursor.module, rules: paterson.rules() };
    let fixities = tokens.iter().map(|token| scope.fixity(token.name()?)).collect();
    let tree = match tokens.is_empty() {
        true => Ok(None),
        false => syntax::statement(&tokens, &|name| scope.fixity(name)).map(|it| Some(it.kind)),
    };
    (tokens, fixities, tree)
}
