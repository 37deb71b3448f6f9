//! The session at a terminal: line editing, history, completion and Ctrl-C.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use hope_rt::internal::{print_text, take_unfinished_line};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::{Hint, Hinter};
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Editor};

use super::lines::Line;
use crate::back::evaluate::Settings;
use crate::base::diagnostic::Style;
use crate::base::source::{library_names, normalise};
use crate::tools::terminal::stderr_style;

const PROMPT: &str = ">: ";
const CONTINUATION: &str = ".. ";
const GREETING: &str = concat!(
    "hope2rs ",
    env!("CARGO_PKG_VERSION"),
    ". Type :help for help, and exit; or Ctrl-D to leave.\n"
);
const HELP: &str = "\
Every statement ends with `;`, and may take several lines.

  1 + 2;                      show a value and its type
  write \"hello\\n\";            print a list as it is computed
  dec double : num -> num;    declare a function
  --- double n <= 2 * n;      give it an equation
  data coin == head ++ tail;  define a type
  uses list, range;           use library modules, or your own .hop files

  display;                    list your definitions
  edit;                       change them in your editor
  save name;                  keep them as the module name.hop
  exit;                       leave

Tab completes a name, the arrow keys recall earlier lines, and Ctrl-C stops an evaluation.
";
const KEYWORDS: &str = "abstype data dec display edit else exit if in infix infixr input lambda let \
                        letrec save then type typevar uses where whererec write";

pub(super) struct Prompt {
    editor: Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
    /// The lines of the statement so far, which the history gets as one entry.
    entry: String,
}

impl Prompt {
    /// From now on, Ctrl-C stops only an evaluation.
    pub fn open(settings: &Settings) -> Option<Prompt> {
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(1000);
        let mut editor = Editor::with_config(config.ok()?.build()).ok()?;
        let history = history_file().filter(|_| !settings.restricted);
        if let Some(history) = &history {
            let _ = editor.load_history(history);
        }
        // This must come after the editor, which sets a handler of its own.
        let interrupted = settings.interrupted.clone();
        let _ = ctrlc::set_handler(move || interrupted.store(true, Ordering::Relaxed));
        let _ = print_text(GREETING);
        Some(Prompt { editor, history, entry: String::new() })
    }

    pub fn read(
        &mut self,
        names: BTreeSet<String>,
        is_mid_statement: bool,
    ) -> Result<Line, String> {
        if !is_mid_statement {
            self.remember();
        }
        self.editor.set_helper(Some(Assistant { names, is_mid_statement }));
        match self.editor.readline(if is_mid_statement { CONTINUATION } else { PROMPT }) {
            Ok(line) => {
                self.entry.extend([&line, "\n"]);
                Ok(if is_mid_statement { None } else { self.aside(&line) }
                    .unwrap_or_else(|| Line::Text(normalise(&line) + "\n")))
            }
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Io(cause)) if cause.kind() == std::io::ErrorKind::InvalidData => {
                super::report::say("error: that line is not UTF-8\n");
                Ok(Line::Cancelled)
            }
            Err(ReadlineError::Eof) => Ok(Line::Ended),
            Err(cause) => Err(format!("can't read the terminal: {cause}")),
        }
    }

    /// What newcomers type to get help or to leave, unless the word has a meaning of its own.
    fn aside(&self, line: &str) -> Option<Line> {
        let word = line.trim().trim_end_matches(';');
        if self.editor.helper().is_some_and(|assistant| assistant.names.contains(word)) {
            return None;
        }
        match word {
            ":help" | ":h" | ":?" | "help" | "?" => {
                let _ = print_text(HELP);
                Some(Line::Cancelled)
            }
            ":quit" | ":q" | "quit" | "exit" => Some(Line::Ended),
            _ => None,
        }
    }

    /// A history that cannot be saved is no reason to trouble the user.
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

/// Moves on from a line that `write` or the echo of Ctrl-C has begun, which a prompt would erase.
pub(super) fn finish_line(was_interrupted: bool) {
    if take_unfinished_line() || was_interrupted {
        super::report::say("\n");
    }
}

/// Completes names, and says why a statement has not run.
struct Assistant {
    names: BTreeSet<String>,
    is_mid_statement: bool,
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = line[..at].trim_end_matches(|c: char| c.is_alphanumeric() || "_'".contains(c));
        let (word, statement) = (&line[before.len()..at], before.rsplit(';').next().unwrap_or(""));
        let names: BTreeSet<String> = match statement.split_whitespace().next() {
            Some("uses" | "edit") => {
                library_names().map(String::from).chain(modules_here()).collect()
            }
            _ if word.is_empty() => return Ok((at, vec!["    ".into()])),
            _ => KEYWORDS.split(' ').map(String::from).chain(self.names.iter().cloned()).collect(),
        };
        Ok((before.len(), names.into_iter().filter(|name| name.starts_with(word)).collect()))
    }
}

fn modules_here() -> impl Iterator<Item = String> {
    let names = fs::read_dir(".").into_iter().flatten().flatten().map(|entry| entry.file_name());
    names.filter_map(|name| Some(name.to_str()?.strip_suffix(".hop")?.to_owned()))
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
    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        match stderr_style() {
            Style::Coloured => format!("\x1b[2m{hint}\x1b[0m").into(),
            Style::Plain => hint.into(),
        }
    }
}

impl Validator for Assistant {}

impl rustyline::Helper for Assistant {}
