//! `save` and `edit`.
//!
//! Both write the definitions as they were typed, and in that order, which is sure to load. Both
//! then read everything into a new front end, which replaces the old one only if all goes well.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use super::{Session, typed};
use crate::back::evaluate::RESTRICTED;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{Found, Input, Loader, Span};
use crate::front::hope::syntax::Ident;
use crate::front::hope::workspace::{Cursor, Event};
use crate::tools::disk;

type Outcome<T> = Result<T, Box<Diagnostic>>;

/// A file of edited definitions that did not load.
pub(super) struct Draft {
    path: PathBuf,
    /// How many of the session's definitions it stands for.
    definitions: usize,
}

impl Session {
    pub(super) fn save(&mut self, module: &Ident, cursor: &mut Cursor) -> Outcome<()> {
        let error = |message| Diagnostic::error(module.span, message);
        self.check_allowed("save", module.span)?;
        let path = file_for(module)?;
        match create(&path, &self.source_from(0)) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {
                let error = error(format!("`{}` already exists", path.display()));
                return Err(error.help("`save` never replaces a file: choose another name").into());
            }
            created => created.map_err(|cause| error(disk::failure("write", &path, &cause)))?,
        }
        // The modules have already run their commands.
        if self
            .restart(Input { text: format!("uses {};", module.name), ..typed() }, cursor)
            .is_none()
        {
            let _ = fs::remove_file(&path);
            return Err(error(format!(
                "the definitions do not load as a module `{}`, so nothing is saved",
                module.name
            ))
            .into());
        }
        self.draft = None;
        Ok(())
    }

    /// Gives the commands that were met in loading everything again.
    pub(super) fn edit(
        &mut self,
        span: Span,
        module: Option<&Ident>,
        cursor: &mut Cursor,
    ) -> Outcome<Vec<Event>> {
        self.check_allowed("edit", span)?;
        if !self.is_interactive {
            return Ok(Vec::new());
        }
        let error = |message| Diagnostic::error(span, message);
        let Some(module) = module else { return self.edit_definitions(span, cursor) };
        let path = match self.modules.find(&module.name, None) {
            Found::File(Input { path: Some(path), .. }) => path,
            Found::Library => {
                return Err(error(format!(
                    "`{}` is a library module, which is built in",
                    module.name
                ))
                .into());
            }
            Found::Unreadable(reason) => return Err(error(reason).into()),
            _ => file_for(module)?,
        };
        run_editor(&path).map_err(error)?;
        let definitions =
            Input { name: "<definitions>".into(), path: None, text: self.source_from(0) };
        let kept = "the changes do not load, so the session keeps what it had";
        let help = format!("`edit {};` opens the file again", module.name);
        Ok(self.restart(definitions, cursor).ok_or_else(|| error(kept.into()).help(help))?)
    }

    fn edit_definitions(&mut self, span: Span, cursor: &mut Cursor) -> Outcome<Vec<Event>> {
        let error = |message| Diagnostic::error(span, message);
        let path = self
            .write_draft()
            .map_err(|cause| error(disk::failure("write in", &env::temp_dir(), &cause)))?;
        let before = fs::read(&path).ok();
        let edited = run_editor(&path).and_then(|()| {
            self.modules.read(&path).map_err(|cause| disk::failure("read", &path, &cause))
        });
        // Its modules are found from the current folder, as those of typed definitions are.
        let events = edited.and_then(|input| {
            let events = self.restart(Input { path: None, ..input }, cursor);
            events.ok_or("the changes do not load, so the session keeps what it had".into())
        });
        let was_draft = self.draft.take().is_some();
        if events.is_ok() || !was_draft && fs::read(&path).ok() == before {
            let _ = fs::remove_file(&path);
            return Ok(events.map_err(error)?);
        }
        let help = format!("your text is in `{}`, and `edit;` opens it again", path.display());
        self.draft = Some(Draft { path, definitions: self.front.definitions().len() });
        Ok(events.map_err(|message| error(message).help(help))?)
    }

    /// The draft that an earlier `edit` left, with the definitions made since, or else a new file.
    fn write_draft(&self) -> io::Result<PathBuf> {
        if let Some(Draft { path, definitions }) = &self.draft
            && let Ok(mut file) = fs::File::options().append(true).open(path)
        {
            let later = self.source_from(*definitions);
            write!(file, "{}{later}", if later.is_empty() { "" } else { "\n" })?;
            return Ok(path.clone());
        }
        let mut file = tempfile::Builder::new().prefix("session-").suffix(".hop").tempfile()?;
        file.write_all(self.source_from(0).as_bytes())?;
        Ok(file.keep()?.1)
    }

    fn check_allowed(&self, command: &str, span: Span) -> Outcome<()> {
        let refusal = || Diagnostic::error(span, format!("can't {command}: {RESTRICTED}")).into();
        if self.settings.restricted { Err(refusal()) } else { Ok(()) }
    }

    /// Starts afresh from a text, unless it has errors. `cursor` then goes on where it was.
    fn restart(&mut self, input: Input, cursor: &mut Cursor) -> Option<Vec<Event>> {
        let mut front = self.modules.front_end(self.dialect);
        front.rank_modules_as(&self.front);
        let (mut start, mut errors, mut events) = (front.open(input), Vec::new(), Vec::new());
        while let Some(step) = front.step(&mut start, true) {
            errors.extend(
                step.diagnostics.into_iter().filter(|found| found.severity == Severity::Error),
            );
            events.extend(step.events);
        }
        if !errors.is_empty() {
            self.reporter.diagnostics(&errors, front.sources());
            return None;
        }
        *cursor = front.resume(&self.front, cursor);
        self.front = front;
        events.retain(|event| matches!(event, Event::Run(_)));
        Some(events)
    }

    /// The text of the definitions after the first few, each with the comments around it.
    fn source_from(&self, first: usize) -> String {
        let mut source = String::new();
        for Span { file, start, end } in self.front.definitions()[first..].iter().map(|it| it.span)
        {
            let text = &self.front.sources().file(file).text;
            let (start, end) = (start as usize, end as usize);
            source.extend([
                comments_above(&text[..start]),
                &text[start..end],
                ";",
                comment_beside(&text[end..]),
                "\n",
            ]);
        }
        source.trim_start_matches('\n').to_owned()
    }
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

/// In the current folder. A name made of symbols might lead out of it.
fn file_for(module: &Ident) -> Outcome<PathBuf> {
    if !module.name.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return Err(Diagnostic::error(module.span, "the name of a module must be a word").into());
    }
    Ok(format!("{}.hop", module.name).into())
}

/// The file appears whole or not at all, and never in place of another.
fn create(path: &Path, text: &str) -> io::Result<()> {
    let open = |draft: &Path| fs::File::create_new(draft);
    let mut file = tempfile::Builder::new().prefix(".hope-").make_in(".", open)?;
    file.write_all(text.as_bytes())?;
    file.as_file().sync_data()?;
    file.persist_noclobber(path).map(drop).map_err(|failure| failure.error)
}

/// The setting is a shell command, so that it may have options, as it may for other tools.
fn run_editor(file: &Path) -> Result<(), String> {
    let chosen = |variable| env::var(variable).ok().filter(|editor| !editor.trim().is_empty());
    let default = if cfg!(windows) { "notepad" } else { "vi" };
    let editor = chosen("VISUAL").or_else(|| chosen("EDITOR")).unwrap_or(default.into());
    let mut command = Command::new(if cfg!(windows) { "cmd" } else { "sh" });
    if cfg!(windows) {
        command.arg("/C").args(editor.split_whitespace());
    } else {
        command.args(["-c", &format!("{editor} \"$1\""), "sh"]);
    }
    match command.arg(file).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!(
            "the editor `{editor}` failed ({status}); VISUAL or EDITOR can name another"
        )),
        Err(cause) => Err(disk::failure("run", editor.as_ref(), &cause)),
    }
}
