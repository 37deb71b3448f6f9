//! Makes a new front end from files and from the session's earlier statements.
//!
//! Loading, saving, editing and replacing all work this way. The new front end takes the old one's
//! place only if all goes well, so a failure changes nothing.

use std::path::Path;

use super::{Modules, Session, report};
use crate::base::Map;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{FileId, Input, Span};
use crate::front::hope::FrontEnd;
use crate::front::hope::interactive::{Effects, Entry};
use crate::front::hope::workspace::{Cursor, Event};

/// One of the session's definitions.
#[derive(Clone)]
pub(super) struct Record {
    pub entry: Entry,
    /// Whether it was typed. One from a loaded file goes when the file does.
    pub is_typed: bool,
}

impl Record {
    /// The end of a text, which closes a module of 1980.
    pub fn end_of(cursor: &Cursor, is_typed: bool) -> Record {
        let at = cursor.at as u32;
        Record { entry: Entry::other(Span { file: cursor.file, start: at, end: at }), is_typed }
    }
}

/// Why a statement cannot be taken again.
pub(super) struct Refusal {
    pub errors: Vec<Diagnostic>,
    /// The cause in a few words, for a note.
    pub reason: String,
}

pub(super) struct Rebuild {
    pub front: FrontEnd<'static>,
    pub journal: Vec<Record>,
    /// What `read` has met.
    pub diagnostics: Vec<Diagnostic>,
    /// What the statements have asked to have run or displayed.
    pub events: Vec<Event>,
    /// Parts of the old front end's texts to leave out of their copies.
    pub gaps: Vec<Span>,
    /// The copy of each of the old front end's texts.
    copies: Map<FileId, Cursor>,
    modules: Modules,
}

impl Session {
    /// An empty rebuild. With `is_pinned` it reads each module as it was, whatever its file holds.
    pub(super) fn rebuild(&self, home: Option<&Path>, is_pinned: bool) -> Rebuild {
        let modules = match is_pinned {
            true => self.modules.pinned(self.front.sources()),
            false => Modules::new(self.host.clone()),
        };
        let mut front = FrontEnd::new(Box::new(modules.clone()), &self.options, home);
        let Effects { diagnostics, events, .. } = front.take_effects();
        let (journal, gaps, copies) = Default::default();
        Rebuild { front, journal, diagnostics, events, gaps, copies, modules }
    }

    /// A rebuild in which modules rank as they do now.
    pub(super) fn rebuild_alike(&self, is_pinned: bool) -> Rebuild {
        let mut rebuild = self.rebuild(self.settings.home.as_deref(), is_pinned);
        rebuild.front.rank_modules_as(&self.front);
        rebuild
    }

    /// Shows what a rebuild has met, and says whether it is free of errors.
    pub(super) fn approve(&mut self, rebuild: &mut Rebuild) -> bool {
        let diagnostics = std::mem::take(&mut rebuild.diagnostics);
        let is_faulty = report(&*self.host, diagnostics, &rebuild.front, &self.options);
        self.has_failed |= is_faulty;
        !is_faulty
    }

    /// Switches to a rebuilt front end, at the same place in the current text. Gives what to run.
    pub(super) fn adopt(&mut self, mut rebuild: Rebuild) -> Vec<Event> {
        let Cursor { file, at, .. } = self.text.cursor;
        self.text.cursor = Cursor { at, ..rebuild.copy(&self.front, file) };
        self.text.aside = None;
        rebuild.modules.unpin();
        (self.front, self.journal, self.modules) =
            (rebuild.front, rebuild.journal, rebuild.modules);
        rebuild.events.retain(|event| matches!(event, Event::Run(_) | Event::Display(..)));
        rebuild.events
    }
}

impl Rebuild {
    /// Takes the statements of a text, as far as any `exit`.
    pub fn read(&mut self, input: Input, is_typed: bool) -> FileId {
        let mut cursor = self.front.open(input);
        while let Some((_, Effects { diagnostics, events, entry })) =
            self.front.enter(&mut cursor, true)
        {
            let exits = matches!(events.last(), Some(Event::Exit));
            self.diagnostics.extend(diagnostics);
            self.events.extend(events);
            self.journal.extend(entry.map(|entry| Record { entry, is_typed }));
            if exits {
                self.front.skip_rest(&mut cursor);
            }
        }
        self.journal.push(Record::end_of(&cursor, is_typed));
        cursor.file
    }

    /// Takes a statement of the old front end again.
    pub fn replay(&mut self, old: &FrontEnd, record: &Record) -> Result<(), Refusal> {
        let Record { entry: Entry { span, needs, .. }, is_typed } = record;
        // The name would now mean a library's function, or in a pattern a variable.
        if let Some(key) = needs.iter().find(|key| !self.front.has(key)) {
            return Err(Refusal {
                errors: Vec::new(),
                reason: format!("`{}` is gone", key.name()),
            });
        }
        let mut cursor = Cursor { at: span.start as usize, ..self.copy(old, span.file) };
        let (_, mut effects) =
            self.front.enter(&mut cursor, true).unwrap_or((*span, Effects::default()));
        effects.diagnostics.retain(|found| found.severity == Severity::Error);
        self.journal.push(match effects.entry {
            _ if span.start == span.end => Record::end_of(&cursor, *is_typed),
            Some(entry) => Record { entry, is_typed: *is_typed },
            None => {
                let first = effects.diagnostics.first().map_or("", |error| &error.message);
                let reason = format!("it no longer checks: {first}");
                return Err(Refusal { errors: effects.diagnostics, reason });
            }
        });
        self.events.extend(effects.events);
        Ok(())
    }

    /// The copy of a text. It is whole, so that messages keep lines and definitions their comments.
    fn copy(&mut self, old: &FrontEnd, file: FileId) -> Cursor {
        let copy = self.copies.entry(file).or_insert_with(|| {
            let mut input = old.input(file);
            for gap in self.gaps.iter().filter(|gap| gap.file == file) {
                let blank = |byte| if byte == b'\n' { '\n' } else { ' ' };
                let blanks: String = old.sources().text(*gap).bytes().map(blank).collect();
                input.text.replace_range(gap.start as usize..gap.end as usize, &blanks);
            }
            self.front.open(input)
        });
        copy.clone()
    }
}
