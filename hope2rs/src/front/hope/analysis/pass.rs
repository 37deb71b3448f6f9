//! Takes a document through the front end, and stops after each statement so that it can be studied
//! in the scope in which it stands.

use super::Document;
use super::repair::repair;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{FileId, Loader, Sources};
use crate::base::{Dialect, Options, Purpose, Warnings};
use crate::front::hope::environment::{Clause, Environment, FunctionRef, ModuleId};
use crate::front::hope::resolve::{self, Context, Mention, Scope};
use crate::front::hope::syntax::{self, Parse, Statement, StatementKind, Token};
use crate::front::hope::types::{self, Sketch};
use crate::front::hope::workspace::Cursor;
use crate::front::hope::{FrontEnd, Step};

/// How many bytes may be read again after missing `;`s. Each costs the rest of its statement, which
/// in a file with no `;` at all is the rest of the file.
const REREADING: usize = 4 << 20;

/// One reading of a document, which recovers from a missing `;`.
pub(super) struct Pass<'l> {
    front: FrontEnd<'l>,
    cursor: Cursor,
    pub dialect: Dialect,
    /// The syntax error of the latest statement.
    pub syntax_error: Option<Box<Diagnostic>>,
    /// How many bytes have been read twice.
    reread: usize,
}

impl<'l> Pass<'l> {
    pub fn new(Document { input, dialect }: &Document, loader: &'l mut dyn Loader) -> Self {
        let (front, cursor) = FrontEnd::of_program(input.clone(), &options(*dialect), loader);
        Pass { front, cursor, dialect: *dialect, syntax_error: None, reread: 0 }
    }

    /// The next statement, even after `exit` or any number of errors. Earlier errors are dropped,
    /// and new ones have no cures, since each of those costs a search through every name.
    pub fn next(&mut self) -> Option<Step> {
        self.front.space.env.skips_cures = true;
        self.front.space.events.clear();
        self.front.space.diagnostics.clear();
        self.next_as_compiled()
    }

    /// The next statement, unless the compiler would stop here.
    pub fn next_as_compiled(&mut self) -> Option<Step> {
        let mut step = self.front.steps(&mut self.cursor).next()?;
        let is_suspect = step.is_faulty && !step.tokens.is_empty();
        self.syntax_error = is_suspect.then(|| self.tree(&step).err()).flatten();
        if self.syntax_error.is_some() {
            self.resynchronise(&mut step);
        }
        Some(step)
    }

    /// The errors that `next` has not dropped yet.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.front.space.diagnostics.iter().filter(|found| found.severity == Severity::Error)
    }

    /// The diagnostics, after the last `next_as_compiled`.
    pub fn conclude(&mut self) -> Vec<Diagnostic> {
        self.front.conclude(true)
    }

    /// Ends a statement that is being typed, which has no `;` yet and swallows the next. That one is
    /// given back, and a declaration that lacks nothing else is accepted.
    fn resynchronise(&mut self, step: &mut Step) {
        let Step { tokens, span, .. } = step;
        let is_keyword = |token: &Token| token.reserved().is_some_and(syntax::is_keyword);
        let second = syntax::split_attributes(tokens).0.len() + 1;
        let next = (second..tokens.len())
            .find(|&at| is_keyword(&tokens[at]) && tokens[at].indent.is_some());
        let Some(next) = next.filter(|_| self.reread < REREADING) else { return };
        self.reread += (span.end - tokens[next].span.start) as usize;
        self.cursor.at = tokens[next].span.start as usize;
        *span = span.to(tokens[next - 1].span);
        tokens.truncate(next);
        if let Ok(statement) = self.tree(step)
            && let StatementKind::Dec(..) | StatementKind::Data(..) | StatementKind::Synonym(..) =
                statement.kind
        {
            let FrontEnd { space, reader } = &mut self.front;
            step.is_faulty = space.take(&statement, step.module, reader.rules()).is_err();
        }
    }

    pub fn file(&self) -> FileId {
        self.cursor.file
    }

    pub fn env(&self) -> &Environment {
        &self.front.space.env
    }

    pub fn text(&self) -> &str {
        &self.env().sources.file(self.file()).text
    }

    pub fn into_sources(self) -> Sources {
        self.front.space.env.sources
    }

    pub fn scope(&self, module: ModuleId) -> Scope<'_> {
        Scope { module, ..self.front.scope() }
    }

    /// A statement's syntax tree. It must have tokens.
    pub fn tree(&self, step: &Step) -> Parse<Statement> {
        self.front.reader.parse(self.scope(step.module), &step.tokens)
    }

    /// The tree of as much of a statement as can be read.
    pub fn repaired(&self, step: &Step) -> Option<Statement> {
        repair(&step.tokens, &|tokens| self.front.reader.parse(self.scope(step.module), tokens))
    }

    /// The functions that an equation with this head defines, or may have been meant to.
    pub fn defined_by(&self, step: &Step, name: &str) -> Vec<FunctionRef> {
        let scope = self.scope(step.module);
        step.defined.map_or_else(|| scope.rules.definable(scope, name), |only| vec![only])
    }

    /// An equation or an expression, resolved: the function that it is of, if that is certain, its
    /// clause, and its names.
    pub fn resolve(
        &self,
        step: &Step,
        statement: &Statement,
    ) -> Option<(Option<FunctionRef>, Clause, Vec<Mention>)> {
        let (function, context, patterns, body) = match &statement.kind {
            StatementKind::Equation { left, right } => {
                let (head, patterns) = left.left_side();
                let candidates = head.map(|head| self.defined_by(step, &head.name));
                let only = candidates.filter(|all| all.len() == 1).map(|all| all[0]);
                (only, Context::Equation, patterns, right)
            }
            StatementKind::Show(body) | StatementKind::Write { list: body, .. } => {
                (None, Context::Command, Vec::new(), body)
            }
            _ => return None,
        };
        let scope = self.scope(step.module);
        let (clause, _, mentions) =
            resolve::clause(scope, context, statement.span, &patterns, body);
        Some((function, clause, mentions))
    }

    /// The types in an equation or an expression.
    pub fn sketch(&self, step: &Step, statement: &Statement) -> Sketch {
        let Some((function, clause, _)) = self.resolve(step, statement) else {
            return Sketch::default();
        };
        types::sketch(self.scope(step.module), function, &clause)
    }
}

/// The options under which a document is checked.
pub(crate) fn options(dialect: Dialect) -> Options {
    Options {
        dialect,
        purpose: Purpose::Translation,
        warnings: Warnings::Report,
        ..Options::default()
    }
}
