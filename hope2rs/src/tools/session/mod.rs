//! The interactive session. It hands the front end one statement at a time, and runs each command
//! on the evaluator as soon as it is read.
//!
//! It does no IO. Its caller gives it text, and a [`Host`] through which it answers.
#![cfg_attr(not(feature = "cli"), allow(dead_code, reason = "a host may use only a part of it"))]

mod commands;
mod host;
mod load;
mod message;
mod modules;
mod profile;
mod queries;
mod rebuild;
mod replace;
mod run;
mod save_and_edit;

use std::ops::ControlFlow::{self, Continue};
use std::path::PathBuf;
use std::rc::Rc;

pub(crate) use self::host::{Files, Host};
pub(crate) use self::message::Message;
#[cfg(feature = "cli")]
pub(crate) use self::message::RunTimeError;
use self::modules::Modules;
use self::rebuild::Record;
use crate::back::evaluate;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Input, Span};
use crate::base::{Dialect, Name, Options, Set, Warnings};
use crate::front::hope::FrontEnd;
use crate::front::hope::interactive::{Effects, Entry, Kind};
use crate::front::hope::workspace::{Cursor, Event};

/// What messages call the text that is typed or piped.
const TYPED: &str = "<stdin>";

#[derive(Clone, Default)]
pub(crate) struct Settings {
    /// Whether someone is typing. A second definition then replaces the first, and `edit` works.
    pub is_interactive: bool,
    /// The file beside which a user's own `Standard.hop` may be.
    pub home: Option<PathBuf>,
    /// The files that `:reload` reads, as they were named.
    pub files: Vec<PathBuf>,
    pub evaluation: evaluate::Settings,
}

pub(crate) struct Session {
    host: Rc<dyn Host>,
    options: Options,
    settings: Settings,
    front: FrontEnd<'static>,
    /// The front end's loader.
    modules: Modules,
    /// The definitions, in an order in which they load.
    journal: Vec<Record>,
    text: Text,
    /// The warnings that have been shown: each one's file, offset and message.
    warned: Set<(String, u32, String)>,
    /// Edited definitions that did not load. The next `edit` starts from them.
    draft: Option<save_and_edit::Draft>,
    is_timing: bool,
    trace_steps: usize,
    was_interrupted: bool,
    has_failed: bool,
    /// The status with which `quit` has ended the session.
    chosen_status: Option<u8>,
}

/// The text that is being read.
struct Text {
    cursor: Cursor,
    /// Whether the text is typed or piped, and so may hold commands such as `:type`.
    is_typed: bool,
    has_errors: bool,
    /// Whether `quit` has ended its program, whose definitions are still read.
    has_quit: bool,
    /// The lines of its commands that hold an expression.
    aside: Option<Cursor>,
}

/// Whether the session goes on, or breaks off.
pub(crate) type Flow = ControlFlow<()>;

impl Session {
    pub fn new(host: Rc<dyn Host>, options: Options, settings: Settings) -> Session {
        let modules = Modules::new(host.clone());
        let mut front =
            FrontEnd::new(Box::new(modules.clone()), &options, settings.home.as_deref());
        Session {
            text: Text::typed(&mut front),
            host,
            options,
            settings,
            front,
            modules,
            journal: Vec::new(),
            warned: Set::default(),
            draft: None,
            is_timing: false,
            trace_steps: commands::TRACE_STEPS,
            was_interrupted: false,
            has_failed: false,
            chosen_status: None,
        }
    }

    /// Runs a file's statements in turn, and carries on after any that fails.
    pub fn run(&mut self, file: Input) -> Flow {
        self.start_file(file);
        self.end()
    }

    /// Makes `lines` continue a file, until `end`.
    pub fn start_file(&mut self, start: Input) {
        self.text = Text {
            cursor: self.front.open(start),
            is_typed: false,
            has_errors: false,
            has_quit: false,
            aside: None,
        };
    }

    /// Takes whole lines, as `normalise` gives them, and runs the statements that they complete.
    pub fn lines(&mut self, lines: &str) -> Flow {
        self.was_interrupted = false;
        for line in lines.split_inclusive('\n') {
            if let Some(flow) = self.try_command(line) {
                flow?;
            } else {
                self.front.append(&self.text.cursor, line);
                // Looking for the end of a long statement at every line would be slow.
                if self.is_typing() || line.contains(';') || self.options.dialect != Dialect::Hope {
                    self.take_statements(false)?;
                }
            }
            if self.is_typing() && self.was_interrupted {
                break;
            }
        }
        Continue(())
    }

    /// Ends a file or the typed text, whose last statement needs no `;`.
    pub fn end(&mut self) -> Flow {
        let flow = self.take_statements(true);
        if !self.is_typing() || self.options.warnings == Warnings::Deny {
            self.warn(false);
        }
        self.journal.push(Record::end_of(&self.text.cursor, self.text.is_typed));
        self.text = Text::typed(&mut self.front);
        flow
    }

    /// Forgets the statement begun so far.
    pub fn cancel(&mut self) {
        self.front.skip_rest(&mut self.text.cursor);
    }

    pub fn is_mid_statement(&self) -> bool {
        self.front.is_mid_statement(&self.text.cursor)
    }

    /// Whether the statement begun so far stops where the grammar needs more.
    pub fn is_cut_short(&self) -> bool {
        self.front.is_cut_short(&self.text.cursor)
    }

    /// The statements and commands that bring a session with the same files to this one's state.
    pub fn typed_state(&self) -> Vec<String> {
        let typed = self.journal.iter().filter(|record| record.is_typed);
        let statements = typed.map(|record| self.front.sources().text(record.entry.span).into());
        let timing = self.is_timing.then(|| ":time on".into());
        statements.chain(timing).chain([format!(":steps {}", self.trace_steps)]).collect()
    }

    /// The names in scope, for completion. One may come twice.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        let scope = self.front.scope();
        scope.value_names().chain(scope.type_names()).chain(scope.typevars())
    }

    /// The names of the commands that need no files, without their `:`, for completion.
    pub fn fileless_command_names() -> impl Iterator<Item = &'static str> {
        commands::offered(false).map(|(_, name, ..)| name)
    }

    /// The names of the commands, without their `:`, for completion.
    pub fn command_names() -> impl Iterator<Item = &'static str> {
        commands::names()
    }

    /// The exit status: what `quit` has asked for, or else 1 if there has been any error.
    pub fn status(&self) -> u8 {
        self.chosen_status.unwrap_or(self.has_failed.into())
    }

    /// Reports an error that has no place in any text.
    pub fn error(&mut self, message: &str, help: Option<&str>) {
        self.has_failed = true;
        self.host.report(Message::Error { message, help });
    }

    fn is_typing(&self) -> bool {
        self.settings.is_interactive && self.text.is_typed
    }

    fn take_statements(&mut self, ended: bool) -> Flow {
        while let Some((span, effects)) = self.front.enter(&mut self.text.cursor, ended) {
            self.take(span, effects)?;
            if self.is_typing() && self.was_interrupted {
                self.cancel();
            }
        }
        Continue(())
    }

    fn take(&mut self, span: Span, mut effects: Effects) -> Flow {
        if !(self.is_typing() && self.replace(span, &effects)) {
            // A file reports a faulty module once, and not again at each of its names.
            let is_typed = self.text.is_typed;
            effects.diagnostics.retain(|found| is_typed || !self.front.follows_from_uses(found));
            self.advise_on_dialect(&mut effects.diagnostics);
            self.report(effects.diagnostics);
            self.journal.extend(effects.entry.clone().map(|entry| Record { entry, is_typed }));
        }
        if self.is_typing() {
            self.front.forget_faulty_equations();
            // Whoever asks for a value has finished the functions that it needs.
            let is_done = effects.entry.is_none() && matches!(effects.events[..], [Event::Run(_)]);
            if self.warn(!is_done) && is_equation(&effects.entry) {
                self.retract(span);
            }
        }
        self.perform(effects.events)
    }

    /// Notes on the first error in a file or a pipe that the text seems to be of 1980, if it does.
    fn advise_on_dialect(&mut self, diagnostics: &mut [Diagnostic]) {
        let Some(error) = diagnostics.iter_mut().find(|found| found.is_error()) else {
            return;
        };
        if !self.is_typing() && !std::mem::replace(&mut self.text.has_errors, true) {
            let mut modules = Modules::new(self.host.clone());
            error.notes.extend(self.front.note_on_1980(self.text.cursor.file, &mut modules));
        }
    }

    /// Shows the warnings that are new, and says whether they count as errors.
    fn warn(&mut self, is_typing: bool) -> bool {
        if self.options.warnings == Warnings::Ignore {
            return false;
        }
        let mut warnings = self.front.warnings(is_typing);
        warnings.retain(|warning| self.warned.insert(identity(warning, &self.front)));
        self.report(warnings)
    }

    /// Shows diagnostics, and says whether any is an error.
    fn report(&mut self, diagnostics: Vec<Diagnostic>) -> bool {
        let is_error = report(&*self.host, diagnostics, &self.front, &self.options);
        self.has_failed |= is_error;
        is_error
    }

    fn note(&self, note: &str) {
        self.host.report(Message::Note(note));
    }
}

impl Text {
    fn typed(front: &mut FrontEnd) -> Text {
        Text {
            cursor: front.open(typed(String::new())),
            is_typed: true,
            has_errors: false,
            has_quit: false,
            aside: None,
        }
    }
}

fn typed(text: String) -> Input {
    Input { name: TYPED.into(), path: None, text }
}

fn is_equation(entry: &Option<Entry>) -> bool {
    matches!(entry, Some(Entry { kind: Kind::Equation(..), .. }))
}

/// What makes two warnings the same, even in two front ends.
fn identity(warning: &Diagnostic, front: &FrontEnd) -> (String, u32, String) {
    let file = &front.sources().file(warning.span.file).name;
    (file.clone(), warning.span.start, warning.message.clone())
}

/// Treats warnings as the options ask, and says whether anything is an error.
fn report(
    host: &dyn Host,
    mut found: Vec<Diagnostic>,
    front: &FrontEnd,
    options: &Options,
) -> bool {
    options.warnings.apply(&mut found);
    if !found.is_empty() {
        host.report(Message::Diagnostics(&found, front.sources()));
    }
    found.iter().any(Diagnostic::is_error)
}
