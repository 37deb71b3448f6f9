//! What a session asks of the front end: statements one at a time, from a text that grows.

use super::FrontEnd;
use super::lower::Lowerer;
use super::syntax::Statement;
use super::workspace::{CommandRef, Cursor, Event, Workspace};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Input, SourceFile};
use crate::core::Program;

/// What came of one statement.
pub(crate) struct Step {
    pub diagnostics: Vec<Diagnostic>,
    pub events: Vec<Event>,
}

impl FrontEnd<'_> {
    pub fn append(&mut self, cursor: &Cursor, text: &str) {
        self.space.env.sources.append(cursor.file, text);
    }

    /// Takes the next statement, if it is all there. With `ended`, no more text will be appended.
    pub fn step(&mut self, cursor: &mut Cursor, ended: bool) -> Option<Step> {
        self.reader.step(&mut self.space, cursor, ended)?;
        let (diagnostics, events) = self.space.take_results();
        Some(Step { diagnostics, events })
    }

    /// Whether some of a statement has been appended, and not yet taken.
    pub fn is_mid_statement(&self, cursor: &Cursor) -> bool {
        self.space.tokens(cursor, crate::front::hope::syntax::Lexicon::PLAIN).next().is_some()
    }

    pub fn skip_rest(&self, cursor: &mut Cursor) {
        cursor.at = self.sources().file(cursor.file).text.len();
    }

    /// Makes modules win clashes as they do in a front end that this one is to replace.
    pub fn rank_modules_as(&mut self, old: &FrontEnd) {
        self.reader.adopt_ranking(&mut self.space, old.reader.ranking(&old.space));
    }

    /// Takes over a text from a front end that this one is to replace.
    pub fn resume(&mut self, old: &FrontEnd, cursor: &Cursor) -> Cursor {
        let SourceFile { name, path, text, .. } = old.sources().file(cursor.file);
        let input = Input { name: name.clone(), path: path.clone(), text: text.clone() };
        Cursor { at: cursor.at, ..self.open(input) }
    }

    /// A program with just this command.
    pub fn lower(&self, command: CommandRef) -> Program {
        let command = &self.space.env.commands[command.0];
        let mut lowerer = Lowerer::new(&self.space.env, [command].into_iter());
        lowerer.command(command);
        lowerer.finish()
    }

    /// The definitions that the top level has accepted, in order.
    pub fn definitions(&self) -> &[Statement] {
        &self.space.definitions
    }
}

impl Workspace<'_> {
    fn take_results(&mut self) -> (Vec<Diagnostic>, Vec<Event>) {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        for diagnostic in &mut diagnostics {
            if let Some(cause) = diagnostic.cause {
                let place = self.env.sources.place(cause);
                diagnostic.notes.push(format!("it may be missing because of the error at {place}"));
            }
        }
        (diagnostics, std::mem::take(&mut self.events))
    }
}
