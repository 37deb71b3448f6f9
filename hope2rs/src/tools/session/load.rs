//! `:load` and `:reload`.
//!
//! The files are read first, as the compiler would read them. What was typed is then read again
//! after them, as far as it still checks and defines nothing that they do.

use std::ops::ControlFlow::Continue;
use std::path::{Path, PathBuf};

use super::rebuild::{Modules, Rebuild};
use super::{Flow, Session, TYPED, identity};
use crate::base::diagnostic::Severity;
use crate::base::source::{Input, Span};
use crate::base::{Dialect, Set, Warnings};
use crate::front::hope::stepping::{Key, Kind};

impl Session {
    /// Puts these texts in place of the files loaded so far, and runs their expressions. After any
    /// error, nothing has changed.
    pub fn load(&mut self, files: Vec<Input>) -> Flow {
        let names: Vec<String> = files.iter().map(|file| format!("`{}`", file.name)).collect();
        let home = files.first().map_or(self.settings.home.clone(), |file| file.path.clone());
        let mut rebuild = self.rebuild(home.as_deref(), false);
        if files.is_empty() {
            rebuild.front.rank_modules_as(&self.front);
        }
        files.into_iter().for_each(|file| self.read_file(&mut rebuild, file));
        let is_sound = rebuild.diagnostics.iter().all(|it| it.severity != Severity::Error);
        let warns = is_sound && self.options.warnings != Warnings::Ignore;
        let warnings = if warns { rebuild.front.warnings(false) } else { Vec::new() };
        let warned: Vec<_> = warnings.iter().map(|it| identity(it, &rebuild.front)).collect();
        rebuild.diagnostics.extend(warnings);
        let [overruled, broken] =
            if is_sound { self.replay_typed(&mut rebuild) } else { [vec![], vec![]] };
        if !self.approve(&mut rebuild) {
            self.note(
                "nothing is loaded, and the session keeps what it had; `:reload` tries again",
            );
            return Continue(());
        }
        self.note_dropped(&overruled, "the file defines that now");
        self.note_dropped(&broken, "it no longer checks");
        if self.settings.is_interactive && !names.is_empty() {
            self.note(&format!("loaded {}", names.join(", ")));
        }
        self.warned.retain(|(file, ..)| file == TYPED);
        self.warned.extend(warned);
        self.settings.home = home;
        let events = self.adopt(rebuild);
        self.perform(events)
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

    fn read_file(&self, rebuild: &mut Rebuild, input: Input) {
        let known = rebuild.diagnostics.len();
        let file = rebuild.read(input, false);
        let mut found = rebuild.diagnostics[known..].iter_mut();
        if let Some(error) = found.find(|it| it.severity == Severity::Error) {
            let mut modules = Modules::new(self.host.clone());
            error.notes.extend(rebuild.front.advice_on_dialect(file, &mut modules));
        }
    }

    /// Gives the statements that the files overrule, and those that no longer check.
    fn replay_typed(&self, rebuild: &mut Rebuild) -> [Vec<Span>; 2] {
        let loaded = || rebuild.journal.iter().map(|record| &record.entry);
        let defined: Set<Key> = loaded().flat_map(|entry| entry.gives.clone()).collect();
        let texts: Set<String> = loaded().map(|it| rebuild.front.one_line(it.span)).collect();
        let [mut overruled, mut broken] = [Vec::new(), Vec::new()];
        for record in self.journal.iter().filter(|record| record.is_typed) {
            let entry = &record.entry;
            // Nothing is lost with a statement that has been copied into the file.
            let lost = Some(entry.span).filter(|&span| !texts.contains(&self.front.one_line(span)));
            if entry.subjects().iter().any(|key| defined.contains(key)) {
                overruled.extend(lost);
                continue;
            }
            match rebuild.replay(&self.front, record) {
                Ok(()) => {}
                Err(errors) if entry.kind == Kind::Uses => rebuild.diagnostics.extend(errors),
                Err(_) => broken.extend(lost),
            }
        }
        [overruled, broken]
    }
}
