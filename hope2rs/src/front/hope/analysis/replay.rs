//! Takes a document through the front end, and stops after each statement so that it can be studied
//! in the scope in which it stands.

use super::Document;
use super::repair::repair;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{FileId, Loader, Sources, Span};
use crate::base::{Dialect, Options, Purpose, Warnings, limits};
use crate::front::hope::environment::{Clause, Environment, FunctionRef, ModuleId};
use crate::front::hope::resolve::{self, Context, Mention, Scope};
use crate::front::hope::syntax::{self, Expr, ExprKind, Lexicon, Statement, StatementKind, Token};
use crate::front::hope::types::{self, Sketch};
use crate::front::hope::workspace::Cursor;
use crate::front::hope::{FrontEnd, edinburgh};

/// Names are worth knowing well past the error at which the compiler gives up.
const MOST_ERRORS: usize = 10 * limits::ERRORS;

/// How many bytes may be read again after missing `;`s. Each costs the rest of its statement, which
/// in a file with no `;` at all is the rest of the file.
const REREADING: usize = 4 << 20;

pub(super) struct Replay<'l> {
    front: FrontEnd<'l>,
    cursor: Cursor,
    pub dialect: Dialect,
    /// The messages of the errors that `next` has passed.
    pub errors: Vec<String>,
    reread: usize,
}

/// A statement that the front end has just taken or refused.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub span: Span,
    pub module: ModuleId,
    pub is_faulty: bool,
    /// It has no `;`, and ends where the next statement seems to start.
    pub is_cut_short: bool,
    /// The last function that it gave an equation or a body.
    pub defined: Option<FunctionRef>,
}

impl<'l> Replay<'l> {
    pub fn new(Document { input, dialect }: &Document, loader: &'l mut dyn Loader) -> Self {
        let (dialect, purpose, warnings) = (*dialect, Purpose::Translation, Warnings::Report);
        let options = Options { dialect, purpose, warnings, ..Options::default() };
        let mut front = FrontEnd::new(Box::new(loader), &options, input.path.as_deref());
        front.space.is_whole_program = true;
        let cursor = front.open(input.clone());
        Replay { front, cursor, dialect, errors: Vec::new(), reread: 0 }
    }

    /// The next statement, even after `exit`. Diagnostics are not kept.
    pub fn next(&mut self) -> Option<Step> {
        self.front.space.events.clear();
        let step = (self.errors.len() < MOST_ERRORS).then(|| self.step()).flatten();
        let errors = self.front.space.diagnostics.drain(..);
        let errors = errors.filter(|diagnostic| diagnostic.severity == Severity::Error);
        self.errors.extend(errors.map(|error| error.message));
        step
    }

    /// The next statement, unless the compiler would stop here.
    pub fn next_as_compiled(&mut self) -> Option<Step> {
        if self.front.space.has_stopped() { None } else { self.step() }
    }

    /// The diagnostics, after the last `next_as_compiled`.
    pub fn conclude(&mut self) -> Vec<Diagnostic> {
        self.front.conclude(true)
    }

    fn step(&mut self) -> Option<Step> {
        let FrontEnd { space, reader } = &mut self.front;
        let (module, errors, time) =
            (reader.module_at(&self.cursor), space.errors, space.env.now());
        let span = reader.step(space, &mut self.cursor, true)?;
        let defined = space.env.changes[time.0..].last().copied();
        let step =
            Step { span, module, is_faulty: space.errors > errors, is_cut_short: false, defined };
        Some(if step.is_faulty { self.resynchronise(step) } else { step })
    }

    /// A statement that is being typed has no `;` yet, and swallows the next. This gives that one
    /// back, and accepts a declaration that lacks nothing else.
    fn resynchronise(&mut self, mut step: Step) -> Step {
        let tokens = self.tokens(step.span);
        let is_keyword = |token: &Token| token.reserved().is_some_and(syntax::is_keyword);
        let second = syntax::split_attributes(&tokens).0.len() + 1;
        let next = (second..tokens.len())
            .find(|&at| is_keyword(&tokens[at]) && tokens[at].indent.is_some());
        let Some(next) = next.filter(|_| self.reread < REREADING) else { return step };
        self.reread += (step.span.end - tokens[next].span.start) as usize;
        self.cursor.at = tokens[next].span.start as usize;
        (step.span, step.is_cut_short) = (step.span.to(tokens[next - 1].span), true);
        if let Ok(statement) = self.front.reader.parse(self.scope(step.module), &tokens[..next])
            && let StatementKind::Dec(..) | StatementKind::Data(..) | StatementKind::Synonym(..) =
                statement.kind
        {
            let FrontEnd { space, reader } = &mut self.front;
            step.is_faulty = space.take(&statement, step.module, reader.rules()).is_err();
        }
        step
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

    /// The tokens of the document that start within a span.
    pub fn tokens(&self, span: Span) -> Vec<Token> {
        let cursor = Cursor { at: span.start as usize, ..self.cursor.clone() };
        let is_1980 = self.dialect == Dialect::Hope1980;
        let lexicon = if is_1980 { edinburgh::LEXICON } else { Lexicon::PLAIN };
        let tokens = self.front.space.tokens(&cursor, lexicon);
        let tokens = tokens.take_while(|token| token.span.start < span.end);
        tokens.map(|token| if is_1980 { edinburgh::reserve(token) } else { token }).collect()
    }

    /// As much of a statement as can be read.
    pub fn parse(&self, step: &Step, tokens: &[Token]) -> Option<Statement> {
        repair(tokens, &|tokens| self.front.reader.parse(self.scope(step.module), tokens))
    }

    pub fn has_syntax_error(&self, step: &Step) -> bool {
        let tokens = if step.is_faulty { self.tokens(step.span) } else { Vec::new() };
        let fails = || self.front.reader.parse(self.scope(step.module), &tokens).is_err();
        step.is_cut_short || !tokens.is_empty() && fails()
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
                let (head, patterns) = left_side(left);
                let candidates = head.name().map(|name| self.defined_by(step, name));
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
            resolve::clause_with_mentions(scope, context, statement.span, &patterns, body);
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

impl Step {
    pub fn holds(&self, offset: u32) -> bool {
        (self.span.start..=self.span.end).contains(&offset)
    }
}

/// The head of an equation, and its patterns.
pub(super) fn left_side(left: &Expr) -> (&Expr, Vec<&Expr>) {
    let (head, mut patterns) = left.spine();
    if let ExprKind::If { condition, then, otherwise } = &*head.kind {
        patterns.splice(..0, [condition, then, otherwise]);
    }
    (head, patterns)
}
