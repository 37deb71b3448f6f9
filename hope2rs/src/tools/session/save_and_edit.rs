//! `save` and `edit`.
//!
//! Both write the definitions as they were typed, and in an order that is sure to load.

use std::ops::ControlFlow::Continue;
use std::path::{Path, PathBuf};

use super::rebuild::Rebuild;
use super::{Files, Flow, Host, Session, typed};
use crate::base::Set;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Found, Input, Span};
use crate::front::hope::syntax::Ident;
use crate::front::hope::workspace::Event;

type Outcome<T> = Result<T, Box<Diagnostic>>;

const KEPT: &str = "the changes do not load, so the session keeps what it had";

/// A file of edited definitions that did not load.
pub(super) struct Draft {
    path: PathBuf,
    /// The session's definitions that it stands for.
    definitions: Set<String>,
}

impl Session {
    pub(super) fn save(&mut self, module: &Ident) {
        if let Err(error) = self.try_to_save(module) {
            self.report(vec![*error]);
        }
    }

    fn try_to_save(&mut self, module: &Ident) -> Outcome<()> {
        let error = |message| Diagnostic::error(module.span, message);
        let host = self.host.clone();
        let (files, path) = (files_for("save", module.span, &*host)?, file_for(module)?);
        if !files.create(&path, &source(self.definitions())).map_err(error)? {
            let error = error(format!("`{}` already exists", path.display()));
            return Err(error.help("`save` never replaces a file: choose another name").into());
        }
        // The modules have already run their commands.
        if self.restart(typed(format!("uses {};", module.name))).is_none() {
            files.remove(&path);
            return Err(error(format!(
                "the definitions do not load as a module `{}`, so nothing is saved",
                module.name
            ))
            .into());
        }
        self.draft = None;
        self.settings.files.clear();
        Ok(())
    }

    pub(super) fn edit(&mut self, span: Span, module: Option<&Ident>) -> Flow {
        let host = self.host.clone();
        let outcome = files_for("edit", span, &*host).and_then(|files| match module {
            _ if !self.settings.is_interactive => Ok(Continue(())),
            Some(module) => self.edit_module(span, module, files),
            None => self.edit_definitions(span, files),
        });
        outcome.unwrap_or_else(|error| {
            self.report(vec![*error]);
            Continue(())
        })
    }

    /// Obeys `:edit`.
    pub(super) fn edit_loaded(&mut self) -> Flow {
        let edited = match (self.host.files(), self.settings.files.last()) {
            (Err(why), _) => Err(format!("can't edit: {why}")),
            _ if !self.settings.is_interactive => return Continue(()),
            (_, None) => {
                Err("no file is loaded; `edit;` opens the definitions that you typed".into())
            }
            (Ok(files), Some(file)) => files.edit(file),
        };
        match edited {
            Ok(()) => self.reload(),
            Err(message) => self.refuse(&message),
        }
    }

    fn edit_module(&mut self, span: Span, module: &Ident, files: &dyn Files) -> Outcome<Flow> {
        let (error, name) = (|message| Diagnostic::error(span, message), &*module.name);
        let is_named = |file: &&PathBuf| file.file_stem().is_some_and(|stem| stem == name);
        if let Some(loaded) = self.settings.files.iter().find(is_named) {
            files.edit(loaded).map_err(error)?;
            return Ok(self.reload());
        }
        let path = match self.host.find_module(name, None) {
            Found::File(Input { path: Some(path), .. }) => path,
            Found::Library => {
                return Err(
                    error(format!("`{name}` is a library module, which is built in")).into()
                );
            }
            Found::Unreadable(reason) => return Err(error(reason).into()),
            _ => file_for(module)?,
        };
        files.edit(&path).map_err(error)?;
        let mut rebuild = self.rebuild_alike(false);
        for record in &self.journal {
            let refusal = rebuild.replay(&self.front, record).err();
            rebuild.diagnostics.extend(refusal.into_iter().flat_map(|refusal| refusal.errors));
        }
        let help = format!("`edit {name};` opens the file again");
        let events = self.adopt_if_sound(rebuild).ok_or_else(|| error(KEPT.into()).help(help))?;
        Ok(self.after_edit(events))
    }

    fn edit_definitions(&mut self, span: Span, files: &dyn Files) -> Outcome<Flow> {
        let error = |message| Diagnostic::error(span, message);
        let path = self.write_draft(files).map_err(error)?;
        let text = |path: &Path| files.read(path).map(|input| input.text);
        let before = text(&path);
        // Its modules are found from the current folder, as those of typed definitions are.
        let events = (files.edit(&path).and_then(|()| files.read(&path)))
            .and_then(|input| self.restart(Input { path: None, ..input }).ok_or(KEPT.into()));
        let was_draft = self.draft.take().is_some();
        if events.is_ok() || !was_draft && text(&path) == before {
            files.remove(&path);
            return Ok(self.after_edit(events.map_err(error)?));
        }
        let help = format!("your text is in `{}`, and `edit;` opens it again", path.display());
        self.draft = Some(Draft { path, definitions: self.definitions().collect() });
        Err(error(events.err().unwrap_or_default()).help(help).into())
    }

    fn after_edit(&mut self, events: Vec<Event>) -> Flow {
        self.warn(false);
        self.perform(events)
    }

    /// The draft that an earlier `edit` left, with the definitions made since, or else a new file.
    fn write_draft(&self, files: &dyn Files) -> Result<PathBuf, String> {
        if let Some(Draft { path, definitions }) = &self.draft {
            let later = source(self.definitions().filter(|text| !definitions.contains(text)));
            if files.append(path, &if later.is_empty() { later } else { format!("\n{later}") }) {
                return Ok(path.clone());
            }
        }
        files.create_temporary(&source(self.definitions()))
    }

    /// Starts afresh from a text, unless it has errors, and gives what it asks to have run.
    fn restart(&mut self, input: Input) -> Option<Vec<Event>> {
        let mut rebuild = self.rebuild_alike(false);
        rebuild.read(input, true);
        self.adopt_if_sound(rebuild)
    }

    fn adopt_if_sound(&mut self, mut rebuild: Rebuild) -> Option<Vec<Event>> {
        self.approve(&mut rebuild).then(|| self.adopt(rebuild))
    }

    /// The text of each definition, with the comments around it.
    fn definitions(&self) -> impl Iterator<Item = String> {
        self.front.definitions().map(|Span { file, start, end }| {
            let text = &self.front.sources().file(file).text;
            let (start, end) = (start as usize, end as usize);
            let (above, beside) = (comments_above(&text[..start]), comment_beside(&text[end..]));
            [above, &text[start..end], ";", beside, "\n"].concat()
        })
    }
}

fn files_for<'h>(command: &str, span: Span, host: &'h dyn Host) -> Outcome<&'h dyn Files> {
    host.files().map_err(|why| Diagnostic::error(span, format!("can't {command}: {why}")).into())
}

fn source(definitions: impl Iterator<Item = String>) -> String {
    String::from_iter(definitions).trim_start_matches('\n').to_owned()
}

/// The comments and blank lines that a text ends with.
fn comments_above(before: &str) -> &str {
    let is_idle = |line: &&str| line.trim().is_empty() || line.trim_start().starts_with('!');
    let length: usize = before.split_inclusive('\n').rev().take_while(is_idle).map(str::len).sum();
    &before[before.len() - length..]
}

fn comment_beside(after: &str) -> &str {
    let line = after.trim_start_matches([' ', '\t', ';']);
    let gap = after[..after.len() - line.len()].rfind(';').map_or(0, |at| at + 1);
    if line.starts_with('!') { after[gap..].lines().next().unwrap_or("") } else { "" }
}

/// A module's file in the current folder. A name made of symbols might lead out of that.
fn file_for(module: &Ident) -> Outcome<PathBuf> {
    if !module.name.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return Err(Diagnostic::error(module.span, "the name of a module must be a word").into());
    }
    Ok(format!("{}.hop", module.name).into())
}
