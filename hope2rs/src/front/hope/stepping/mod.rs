//! What a session asks of the front end: statements one at a time from a text that grows, and
//! answers about what they have defined.

mod describe;
mod entry;

pub(crate) use self::entry::{Clash, Entry, Key, Kind};
use super::FrontEnd;
use super::environment::Value;
use super::lower::Lowerer;
use super::resolve::Scope;
use super::syntax::{Lexer, Lexicon, Token, is_keyword};
use super::workspace::{CommandRef, Cursor, Event, review};
use super::{compile, detect, types};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{FileId, Input, Loader, SourceFile, Sources, Span};
use crate::core::{Action, Program, Ticks};
use crate::front::compiled::Compiled;

/// What a session has to show, do and remember after a statement.
#[derive(Default)]
pub(crate) struct Effects {
    pub diagnostics: Vec<Diagnostic>,
    pub events: Vec<Event>,
    /// The journal's entry, if the statement has changed what later ones mean.
    pub entry: Option<Entry>,
}

impl FrontEnd<'_> {
    pub fn append(&mut self, cursor: &Cursor, text: &str) {
        self.space.env.sources.append(cursor.file, text);
    }

    /// Takes the next statement as `step` does, and hands over its effects.
    pub fn enter(&mut self, cursor: &mut Cursor, ended: bool) -> Option<(Span, Effects)> {
        let step = self.step(cursor, ended)?;
        Some((step.span, Effects { entry: self.entry(&step), ..self.take_effects() }))
    }

    /// What has come up since the last step. At first, that is what a user's `Standard.hop` gave.
    pub fn take_effects(&mut self) -> Effects {
        let mut diagnostics = std::mem::take(&mut self.space.diagnostics);
        for diagnostic in &mut diagnostics {
            if let Some(cause) = diagnostic.cause {
                let place = self.sources().place(cause);
                diagnostic.notes.push(format!("it may be missing because of the error at {place}"));
            }
        }
        Effects { diagnostics, events: std::mem::take(&mut self.space.events), entry: None }
    }

    /// Whether some of a statement has been appended, and not yet taken.
    pub fn is_mid_statement(&self, cursor: &Cursor) -> bool {
        self.space.tokens(cursor, Lexicon::PLAIN).next().is_some()
    }

    /// Whether the statement so far has a syntax error at its very end, which more text may cure.
    pub fn is_cut_short(&self, cursor: &Cursor) -> bool {
        let tokens = self.reader.rest(&self.space, cursor);
        let Some(last) = tokens.last() else { return false };
        let scope = Scope { module: self.reader.module_at(cursor), ..self.scope() };
        self.reader.parse(scope, &tokens).is_err_and(|error| error.span == last.span.after())
    }

    /// Whether the statement so far is a declaration that has not come to its `:`.
    pub fn awaits_colon(&self, cursor: &Cursor) -> bool {
        let mut tokens = self.space.tokens(cursor, Lexicon::PLAIN);
        let declares = |word| matches!(word, "dec" | "infix" | "infixr" | "prefix" | "postfix");
        tokens.next().is_some_and(|first| declares(self.sources().text(first.span)))
            && !tokens.any(|token| token.is(":"))
    }

    pub fn skip_rest(&self, cursor: &mut Cursor) {
        cursor.at = self.sources().file(cursor.file).text.len();
    }

    /// Makes modules win clashes as they do in a front end that this one is to replace.
    pub fn rank_modules_as(&mut self, old: &FrontEnd) {
        self.reader.adopt_ranking(&mut self.space, old.reader.ranking(&old.space));
    }

    pub fn input(&self, file: FileId) -> Input {
        let SourceFile { name, path, text, .. } = self.sources().file(file);
        Input { name: name.clone(), path: path.clone(), text: text.clone() }
    }

    /// Every warning about the definitions so far. With `is_typing`, the top level's functions may
    /// yet get more equations, so their missing cases are passed over.
    pub fn warnings(&self, is_typing: bool) -> Vec<Diagnostic> {
        let mut warnings = review(&self.space, self.reader.rules(), true);
        let env = &self.space.env;
        // A missing case is reported at the declaration.
        let is_gap = |span| {
            env.functions
                .iter()
                .any(|function| function.span == span && env[function.module].is_main)
        };
        warnings.retain(|warning| !(is_typing && is_gap(warning.span)));
        warnings
    }

    /// Lets the functions with a refused equation be warned about again. At a prompt, such an
    /// equation is gone, while in a file it is still there to be mended.
    pub fn forget_faulty_equations(&mut self) {
        self.space
            .env
            .functions
            .iter_mut()
            .for_each(|function| function.has_faulty_equation = false);
    }

    /// The errors that the compiler would find in a text, as a whole program.
    pub fn compile_alone(
        &self,
        file: FileId,
        loader: &mut dyn Loader,
    ) -> (Vec<Diagnostic>, Sources) {
        let Compiled { mut diagnostics, sources, .. } =
            compile(self.input(file), &self.space.options, loader);
        diagnostics.retain(|diagnostic| diagnostic.severity == Severity::Error);
        (diagnostics, sources)
    }

    /// The advice for a text with errors, if it seems to be in the dialect of 1980.
    pub fn note_on_1980(&self, file: FileId, loader: &mut dyn Loader) -> Option<String> {
        detect::note_on_1980(&self.input(file), &self.space.options, loader)
    }

    /// An empty text that is no part of the program.
    pub fn open_aside(&mut self, name: &str) -> Cursor {
        let file = self.space.env.sources.add(name.into(), None, String::new());
        Cursor { file, at: 0, module: self.space.main }
    }

    /// Checks the rest of a text, which must be just an expression.
    pub fn expression(&mut self, mut cursor: Cursor) -> Result<CommandRef, Vec<Diagnostic>> {
        let end = self.sources().file(cursor.file).text.trim_end().len() as u32;
        let span = Span { file: cursor.file, start: (cursor.at as u32).min(end), end };
        let refusal = || vec![Diagnostic::error(span, "this command takes one expression")];
        if !may_be_expression(&Vec::from_iter(self.space.tokens(&cursor, Lexicon::PLAIN))) {
            return Err(refusal());
        }
        let (_, Effects { mut diagnostics, events, .. }) =
            self.enter(&mut cursor, true).ok_or_else(refusal)?;
        diagnostics.retain(|diagnostic| diagnostic.severity == Severity::Error);
        match events[..] {
            [Event::Run(command)] => Ok(command),
            _ => Err(if diagnostics.is_empty() { refusal() } else { diagnostics }),
        }
    }

    pub fn span_of_command(&self, command: CommandRef) -> Span {
        self.space.env.commands[command.0].checked.clause.span
    }

    /// The type that running a command would print.
    pub fn type_of(&self, command: CommandRef) -> Option<&str> {
        match &self.space.env.commands[command.0].action {
            Action::Show { ty } => Some(ty),
            _ => None,
        }
    }

    /// A program with just this command. In a trace, any function may have to be shown.
    pub fn lower(&self, command: CommandRef, is_traced: bool) -> (Program, Ticks) {
        Lowerer::with_ticks(&self.space.env, &self.space.env.commands[command.0], is_traced)
    }

    /// A program that exports just the functions of this name, if there are any.
    pub fn lower_functions(&self, name: &str) -> Option<Program> {
        let (scope, env) = (self.scope(), &self.space.env);
        let function = |value| if let Value::Function(id) = value { Some(id) } else { None };
        let functions: Vec<_> = scope.meanings(name).into_iter().filter_map(function).collect();
        let mut lowerer = Lowerer::new(env, std::iter::empty());
        lowerer.export_types();
        for (&id, name) in functions.iter().zip(self.reader.export_names(env, &functions)) {
            lowerer.export(id, name, types::signature(scope, Value::Function(id)));
        }
        (!functions.is_empty()).then(|| lowerer.finish())
    }

    /// The definitions that the top level has accepted, in order, each without its `;`.
    pub fn definitions(&self) -> impl Iterator<Item = Span> {
        let is_attribute = |kind: &_| matches!(kind, super::syntax::StatementKind::Attribute(_));
        // An attribute lies within the span of the definition that it marks.
        self.space
            .definitions
            .iter()
            .filter(move |statement| !is_attribute(&statement.kind))
            .map(|statement| statement.span)
    }

    /// Some text on one line, without its comments.
    pub fn one_line(&self, span: Span) -> String {
        let (mut line, mut end) = (String::new(), span.start);
        for token in self.tokens_in(span) {
            line.extend([
                if token.span.start > end { " " } else { "" },
                self.sources().text(token.span),
            ]);
            end = token.span.end;
        }
        line.trim_start().to_owned()
    }

    fn tokens_in(&self, Span { file, start, end }: Span) -> Lexer<'_> {
        let text = &self.sources().file(file).text[..end as usize];
        Lexer::new(file, text, start as usize, Lexicon::PLAIN)
    }
}

/// Whether these tokens, taken as a statement, are sure to define nothing.
fn may_be_expression(tokens: &[Token]) -> bool {
    let tokens =
        tokens.split_last().filter(|(last, _)| last.is(";")).map_or(tokens, |(_, rest)| rest);
    let count = |words: &[&str]| {
        tokens.iter().filter(|token| words.iter().any(|word| token.is(word))).count()
    };
    tokens.first().is_some_and(|first| !first.is("end"))
        && !tokens.iter().any(|token| token.reserved().is_some_and(is_keyword))
        && count(&[";", ":", "<="]) == 0
        && count(&["=="]) <= count(&["let", "letrec", "where", "whererec"])
}
