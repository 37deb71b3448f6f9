//! `:load` and `:reload`.
//!
//! The files are read first, as the compiler would read them. What was typed is then read again
//! after them, as far as it still checks and defines nothing that they do.

use std::ops::ControlFlow::Continue;
use std::path::{Path, PathBuf};

use super::rebuild::{Rebuild, Record, Refusal};
use super::replace::Dropped;
use super::{Flow, Message, Modules, Session, TYPED, identity, typed};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{FileId, Input, Span};
use crate::base::{Dialect, Set, Warnings};
use crate::front::hope::interactive::{Key, Kind};
use crate::front::hope::workspace::Event;

const NOT_LOADED: &str = "nothing is loaded, and the session keeps what it had";

impl Session {
    /// Puts these texts in place of the files loaded so far, and runs their expressions. After any
    /// error, nothing has changed.
    pub fn load(&mut self, files: Vec<Input>) -> Flow {
        let names: Vec<String> = files.iter().map(|file| format!("`{}`", file.name)).collect();
        let Some(events) = self.load_definitions(files) else {
            self.note(NOT_LOADED);
            return Continue(());
        };
        if self.settings.is_interactive && !names.is_empty() {
            self.note(&format!("loaded {}", names.join(", ")));
        }
        self.perform(events)
    }

    /// Loads files but runs nothing, and gives what they ask to have run. `None` after an error.
    pub fn load_definitions(&mut self, files: Vec<Input>) -> Option<Vec<Event>> {
        let home = files.first().map_or(self.settings.home.clone(), |file| file.path.clone());
        let mut rebuild = self.rebuild(home.as_deref(), false);
        if files.is_empty() {
            rebuild.front.rank_modules_as(&self.front);
        }
        let files: Vec<FileId> = files.into_iter().map(|file| rebuild.read(file, false)).collect();
        if rebuild.diagnostics.iter().any(|found| found.severity == Severity::Error) {
            self.report_faulty(rebuild, &files);
            return None;
        }
        let warns = self.options.warnings != Warnings::Ignore;
        let warnings = if warns { rebuild.front.warnings(false) } else { Vec::new() };
        let warned: Vec<_> =
            warnings.iter().map(|warning| identity(warning, &rebuild.front)).collect();
        rebuild.diagnostics.extend(warnings);
        let dropped = self.replay_typed(&mut rebuild);
        if !self.approve(&mut rebuild) {
            return None;
        }
        self.note_dropped(&dropped);
        self.warned.retain(|(file, ..)| file == TYPED);
        self.warned.extend(warned);
        self.settings.home = home;
        Some(self.adopt(rebuild))
    }

    pub(super) fn load_command(&mut self, name: &str) -> Flow {
        let files = match self.host.files() {
            _ if name.is_empty() => Err("`:load` needs the name of a file".into()),
            _ if Dialect::of_file(Path::new(name)) == Dialect::Hll => {
                Err("HLL has no session; `hope2rs run` runs a program".into())
            }
            files => files.map_err(|why| format!("can't load: {why}")),
        };
        let found = files.and_then(|files| {
            let attempt = |path: PathBuf| files.read(&path).map(|input| (path, input));
            let (path, input) = attempt(name.into())
                .or_else(|error| attempt(format!("{name}.hop").into()).map_err(|_| error))?;
            files.search_beside(&path);
            Ok((path, input))
        });
        match found {
            Ok((path, input)) => {
                // Even if it has errors, so that it can be mended and reloaded.
                self.settings.files = vec![path];
                self.load(vec![input])
            }
            Err(message) => self.refuse(&message),
        }
    }

    pub(super) fn reload(&mut self) -> Flow {
        let files = self.host.files().map_err(|why| format!("can't reload: {why}"));
        let named = &self.settings.files;
        match files.and_then(|files| named.iter().map(|path| files.read(path)).collect()) {
            Ok(inputs) => self.load(inputs),
            Err(message) => self.refuse(&message),
        }
    }

    /// Shows why files do not load. A lone file gets the errors of `check`, without consequences.
    fn report_faulty(&mut self, mut rebuild: Rebuild, files: &[FileId]) {
        if let [only] = *files {
            let mut modules = Modules::new(self.host.clone());
            let (errors, sources) = rebuild.front.compile_alone(only, &mut modules);
            if !errors.is_empty() {
                self.has_failed = true;
                return self.host.report(Message::Diagnostics(&errors, &sources));
            }
        }
        self.approve(&mut rebuild);
    }

    /// Takes a typed `uses` that has failed without the modules that are gone, and gives those. A
    /// module with errors stops the loading, since it can be mended.
    fn use_what_is_left(
        &self,
        rebuild: &mut Rebuild,
        uses: Span,
        errors: Vec<Diagnostic>,
    ) -> Dropped {
        if errors.iter().any(|error| rebuild.front.sources().file(error.span.file).path.is_some()) {
            rebuild.diagnostics.extend(errors);
            return Dropped::default();
        }
        let gone =
            errors.into_iter().map(|error| (Span { file: uses.file, ..error.span }, error.message));
        let (gone, mut left): (Dropped, _) = (gone.collect(), self.front.names_in(uses));
        gone.keys().for_each(|&name| _ = left.shift_remove(self.front.sources().text(name)));
        if left.is_empty() {
            return gone.into_values().map(|reason| (uses, reason)).collect();
        }
        rebuild.read(typed(format!("uses {};", Vec::from_iter(left).join(", "))), true);
        gone
    }

    /// Takes what was typed again, and gives what has to be dropped.
    fn replay_typed(&self, rebuild: &mut Rebuild) -> Dropped {
        let loaded = || rebuild.journal.iter().map(|record| &record.entry);
        let defined: Set<Key> = loaded().flat_map(|entry| entry.gives.clone()).collect();
        let texts: Set<String> = loaded().map(|entry| rebuild.front.one_line(entry.span)).collect();
        let mut dropped = Dropped::default();
        for record @ Record { entry, .. } in self.journal.iter().filter(|record| record.is_typed) {
            let reason = match entry.subjects().iter().find(|&key| defined.contains(key)) {
                Some(key) => format!("the file defines `{}`", key.name()),
                None => match rebuild.replay(&self.front, record) {
                    Ok(()) => continue,
                    Err(Refusal { errors, .. }) if entry.kind == Kind::Uses => {
                        dropped.extend(self.use_what_is_left(rebuild, entry.span, errors));
                        continue;
                    }
                    Err(Refusal { reason, .. }) => reason,
                },
            };
            // Nothing is lost with a statement that has been copied into the file.
            if !texts.contains(&self.front.one_line(entry.span)) {
                dropped.insert(entry.span, reason);
            }
        }
        dropped
    }
}
