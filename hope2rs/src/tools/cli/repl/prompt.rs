//! The session at a terminal: line editing, history, completion and Ctrl-C.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hope_rt::internal::print_text;
use rustyline::completion::{Completer, FilenameCompleter, longest_common_prefix};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Editor, Event, EventHandler};

use super::super::messages::to_stderr;
use super::colours::coloured;
use super::console::Console;
use super::paste::PastedTabs;
use crate::base::diagnostic::Style;
use crate::base::source::{library_names, normalise};
use crate::tools::folders::modules_in;
use crate::tools::session::Session;
use crate::tools::terminal::stderr_style;

const PROMPT: &str = ">: ";
const CONTINUATION: &str = ".. ";
const GREETING: &str = concat!(
    "hope2rs ",
    env!("CARGO_PKG_VERSION"),
    ". Type :help for help, and exit; or Ctrl-D to leave.\n"
);
const KEYWORDS: &str = "abstype data dec display edit else exit if in infix infixr input lambda let \
                        letrec save then type typevar uses where whererec write";

/// What comes of waiting for a line.
pub(super) enum Line {
    Text(String),
    /// The statement begun so far is to be forgotten.
    Cancelled,
    Ended,
}

/// The line editor and its history.
pub(super) struct Prompt {
    editor: Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
    /// The lines of the statement so far, which the history gets as one entry.
    entry: String,
    tabs: PastedTabs,
    /// Whether there has been a Ctrl-C that the line editor did not see.
    interrupted: Arc<AtomicBool>,
    /// Whether a line is being waited for.
    is_waiting: Arc<AtomicBool>,
}

impl Prompt {
    /// Starts the line editor. From now on, Ctrl-C stops only an evaluation or a statement.
    pub fn open(console: &Console) -> Option<Prompt> {
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(1000);
        let mut editor = Editor::with_config(config.ok()?.build()).ok()?;
        let tabs = PastedTabs::default();
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(tabs.clone())));
        let history = history_file().filter(|_| !console.is_restricted);
        if let Some(history) = &history {
            let _ = editor.load_history(history);
        }
        // This must come after the editor, which sets a handler of its own.
        let interrupted = console.watch.borrow().interrupted.clone();
        let is_waiting = Arc::new(AtomicBool::new(false));
        let (signal, is_at_prompt) = (interrupted.clone(), is_waiting.clone());
        let _ = ctrlc::set_handler(move || {
            signal.store(true, Ordering::Relaxed);
            // On a terminal that cannot edit lines, Ctrl-C is a signal even at the prompt.
            if is_at_prompt.load(Ordering::Relaxed) {
                to_stderr(&format!("\n{PROMPT}"));
            }
        });
        let _ = print_text(GREETING);
        Some(Prompt { editor, history, entry: String::new(), tabs, interrupted, is_waiting })
    }

    /// Waits for the next line.
    pub fn read(&mut self, session: &mut Session) -> Result<Line, String> {
        let is_mid_statement = session.is_mid_statement();
        if !is_mid_statement {
            self.remember();
        }
        let names = session.names().map(|name| name.to_string()).collect();
        self.editor.set_helper(Some(Assistant {
            names,
            tabs: self.tabs.clone(),
            is_mid_statement,
            is_entered: Cell::new(false),
        }));
        self.interrupted.store(false, Ordering::Relaxed);
        self.is_waiting.store(true, Ordering::Relaxed);
        let line = self.editor.readline(if is_mid_statement { CONTINUATION } else { PROMPT });
        self.is_waiting.store(false, Ordering::Relaxed);
        if self.interrupted.load(Ordering::Relaxed) {
            session.cancel();
            self.remember();
        }
        match line {
            Ok(line) => {
                self.entry.extend([&line, "\n"]);
                Ok(Line::Text(normalise(&line) + "\n"))
            }
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Io(cause)) if cause.kind() == std::io::ErrorKind::InvalidData => {
                to_stderr("error: that line is not UTF-8\n");
                Ok(Line::Cancelled)
            }
            Err(ReadlineError::Eof) => Ok(Line::Ended),
            Err(cause) => Err(format!("can't read the terminal: {cause}")),
        }
    }

    /// Adds the statement to the history. Failing to save that is no reason to trouble the user.
    fn remember(&mut self) {
        let entry = std::mem::take(&mut self.entry);
        if let (Ok(true), Some(history)) =
            (self.editor.add_history_entry(entry.trim_end()), &self.history)
        {
            let _ = history.parent().map(fs::create_dir_all);
            let _ = self.editor.append_history(history);
        }
    }
}

impl Drop for Prompt {
    fn drop(&mut self) {
        self.remember();
    }
}

fn history_file() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("hope2rs").join("history"))
}

/// Completes names, colours the line, and says why a statement has not run.
struct Assistant {
    names: BTreeSet<String>,
    tabs: PastedTabs,
    is_mid_statement: bool,
    /// Whether the line is finished, so that no bracket is to stay marked.
    is_entered: Cell<bool>,
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        if let Some(text) = self.tabs.restored() {
            return Ok((0, vec![text]));
        }
        let before = line[..at]
            .trim_end_matches(|letter: char| letter.is_alphanumeric() || "_'".contains(letter));
        let (word, statement) = (&line[before.len()..at], before.rsplit(';').next().unwrap_or(""));
        let first = statement.split_whitespace().next().unwrap_or("");
        let is_command = |name: &str| first.len() > 1 && name.starts_with(first);
        let names: BTreeSet<String> = match first {
            ":" if before.ends_with(':') && !self.is_mid_statement => {
                Session::command_names().map(String::from).collect()
            }
            _ if is_command(":load") => {
                let (start, files) = FilenameCompleter::new().complete_path(line, at)?;
                return Ok((start, files.into_iter().map(|file| file.replacement).collect()));
            }
            _ if matches!(first, "uses" | "edit") || is_command(":browse") => {
                library_names().map(String::from).chain(modules_in(".".as_ref())).collect()
            }
            _ if word.is_empty() => return Ok((at, vec!["    ".into()])),
            _ => KEYWORDS.split(' ').map(String::from).chain(self.names.iter().cloned()).collect(),
        };
        let names: Vec<String> = names.into_iter().filter(|name| name.starts_with(word)).collect();
        // The editor lists several only if the word stays as it is, so a change can be taken back.
        let longer = longest_common_prefix(&names).filter(|prefix| prefix.len() > word.len());
        Ok((before.len(), longer.map(|prefix| vec![prefix.to_owned()]).unwrap_or(names)))
    }
}

struct Reminder;

impl Hint for Reminder {
    fn display(&self) -> &str {
        "(end with ; or press Ctrl-C to start again)"
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Reminder;

    fn hint(&self, line: &str, _: usize, _: &Context) -> Option<Reminder> {
        (self.is_mid_statement && line.is_empty()).then_some(Reminder)
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        let cursor = (!self.is_entered.get()).then_some(cursor);
        match stderr_style() {
            Style::Coloured => coloured(line, cursor, self.is_mid_statement).into(),
            Style::Plain => line.into(),
        }
    }

    /// Whether the line is to be drawn again.
    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_entered.set(kind == CmdKind::ForcedRefresh);
        stderr_style() == Style::Coloured
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        match stderr_style() {
            Style::Coloured => format!("\x1b[2m{hint}\x1b[0m").into(),
            Style::Plain => hint.into(),
        }
    }
}

impl Validator for Assistant {}

impl rustyline::Helper for Assistant {}
