//! What a session asks of the front end: statements one at a time from a text that grows, and
//! answers about what they have defined.

mod commands;
mod describe;
mod journal;
mod text;

pub(super) use self::describe::type_definition;
pub(crate) use self::journal::{Clash, Entry, Key, Kind};
use super::workspace::{Cursor, Event, review};
use super::{FrontEnd, compile, detect};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{FileId, Loader, Sources, Span};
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

    /// Whether an error only follows from a `uses` that has been refused.
    pub fn follows_from_uses(&self, error: &Diagnostic) -> bool {
        self.space.env[self.space.main].uses.iter().any(|(name, _)| Some(name.span) == error.cause)
    }

    /// Makes modules win clashes as they do in a front end that this one is to replace.
    pub fn rank_modules_as(&mut self, old: &FrontEnd) {
        self.reader.adopt_ranking(&mut self.space, old.reader.ranking(&old.space));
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
}
