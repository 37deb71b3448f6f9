//! The commands that start with `:`. Each is one line, and needs no `;`.

use std::ops::ControlFlow::{Break, Continue};

use super::run::Watch;
use super::{Flow, Session};
use crate::base::Dialect;
use crate::base::diagnostic::{count, nearest};

/// How many steps a trace shows until `:steps` says otherwise: a few screens.
pub(super) const TRACE_STEPS: usize = 100;

/// The word that makes a trace show the library's equations too.
const ALL: &str = "--all";

#[derive(Clone, Copy)]
pub(super) enum Command {
    Load,
    Reload,
    Edit,
    Type,
    Info,
    Browse,
    Trace,
    Steps,
    Profile,
    Time,
    Rust,
    Help,
    Quit,
}

/// A command, with its name, its argument and its purpose.
type Row = (Command, &'static str, &'static str, &'static str);

/// A name may be cut short, and then means the first that starts so.
const COMMANDS: [Row; 13] = [
    (Command::Load, "load", "FILE", "load a file in place of the last"),
    (Command::Reload, "reload", "", "read it and its modules again"),
    (Command::Edit, "edit", "", "open it in your editor, and then reload"),
    (Command::Type, "type", "EXPR", "show a type, and evaluate nothing"),
    (Command::Info, "info", "NAME", "show a name's definition and place"),
    (Command::Browse, "browse", "[MODULE]", "list a module's names, or the modules"),
    (
        Command::Trace,
        "trace",
        "[--all] EXPR",
        "show your equations as they are chosen, and the results",
    ),
    (Command::Steps, "steps", "[N]", "set where a trace stops (at first, after 100 steps)"),
    (Command::Profile, "profile", "EXPR", "show what each of your functions costs"),
    (Command::Time, "time", "[on|off]", "turn timing on or off"),
    (Command::Rust, "rust", "NAME", "show a function's Rust"),
    (Command::Help, "help", "", "show this"),
    (Command::Quit, "quit", "", "leave"),
];

const STATEMENTS: &str = "\
Every statement ends with `;`, and may take several lines.

  1 + 2;                      show a value and its type
  write \"hello\\n\";            print a list as it is computed
  dec double : num -> num;    declare a function
  --- double n <= 2 * n;      give it an equation
  data coin == head ++ tail;  define a type
  uses list, range;           use modules of the library
  display;                    list your definitions
";
const FILE_STATEMENTS: &str = "  \
  edit;                       change them in your editor
  save name;                  keep them as the module name.hop
  uses name;                  use a module of your own
";
const ON_COMMANDS: &str =
    "\nA command is one line with no `;`, and may be shortened, as `:type` is to `:t`.\n\n";
const KEYS: &str = "\nTab completes a name, the arrow keys recall earlier lines, and Ctrl-C stops an evaluation.\n";

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().map(|(_, name, ..)| *name)
}

/// The commands that can work, given whether the host has files.
pub(super) fn offered(has_files: bool) -> impl Iterator<Item = Row> {
    COMMANDS.into_iter().filter(move |(command, ..)| {
        has_files || !matches!(command, Command::Load | Command::Reload | Command::Edit)
    })
}

impl Session {
    /// Obeys a line if it is a command, and otherwise gives `None`.
    pub(super) fn try_command(&mut self, line: &str) -> Option<Flow> {
        let (name, start) = self.command_in(line)?;
        let is_1980 = self.options.dialect == Dialect::Hope1980;
        let is_mid_statement = self.is_mid_statement();
        // At a terminal, an unfinished statement can wait while a command is obeyed.
        let may_interrupt = is_1980 || self.is_typing();
        if is_mid_statement && (!may_interrupt || self.front.awaits_colon(&self.text.cursor)) {
            return None;
        }
        // The line is left out, but counted. In 1980 a statement ends where the next thing starts.
        self.front
            .append(&self.text.cursor, if is_mid_statement && is_1980 { ";\n" } else { "\n" });
        if self.take_statements(false).is_break() {
            return Some(Break(()));
        }
        Some(match COMMANDS.iter().find(|(_, whole, ..)| whole.starts_with(name)) {
            Some(&(command, ..)) => self.obey(command, line, start),
            None => {
                let help = nearest(name, names()).map(|near| format!("did you mean `:{near}`?"));
                let help = help.as_deref().unwrap_or("`:help` lists the commands");
                self.error(&format!("there is no command `:{name}`"), Some(help));
                Continue(())
            }
        })
    }

    /// A command's name as it is typed, and where the rest of the line starts.
    fn command_in<'l>(&self, line: &'l str) -> Option<(&'l str, usize)> {
        if !self.text.is_typed {
            return None;
        }
        if let Some(named) = line.trim_start().strip_prefix(':')
            && named.starts_with(char::is_alphabetic)
        {
            let rest = named.trim_start_matches(char::is_alphanumeric);
            return Some((
                &named[..named.len() - rest.len()],
                line.len() - rest.trim_start().len(),
            ));
        }
        // What newcomers type to get help or to leave, unless it has a meaning of its own.
        let word = line.trim().trim_end_matches(';');
        let is_aside = self.settings.is_interactive && !self.is_mid_statement();
        let name = match word {
            ":?" => "help",
            "help" | "?" if is_aside => "help",
            "quit" | "exit" if is_aside => "quit",
            _ => return None,
        };
        self.front.scope().meanings(word).is_empty().then_some((name, line.len()))
    }

    fn obey(&mut self, command: Command, line: &str, start: usize) -> Flow {
        let rest = line[start..].trim().trim_end_matches(';').trim_end();
        let word = rest.split('!').next().unwrap_or(rest).trim_end_matches([';', ' ', '\t']);
        match command {
            Command::Load => self.load_command(&unquoted(rest)),
            Command::Reload | Command::Edit if !word.is_empty() => {
                self.refuse("this command acts on the loaded file; `:load FILE` loads another")
            }
            Command::Reload => self.reload(),
            Command::Edit => self.edit_loaded(),
            Command::Type => self.show_type(bare(word), line, start),
            Command::Info => self.info(word.split_whitespace().map(bare).collect()),
            Command::Browse if word.is_empty() => self.list_modules(),
            Command::Browse => self.browse(word.strip_suffix(".hop").unwrap_or(word)),
            Command::Trace => {
                let shows_library = rest.split_whitespace().next() == Some(ALL);
                let start = start + if shows_library { ALL.len() } else { 0 };
                self.watch(line, start, Watch::Trace { shows_library })
            }
            Command::Profile => self.watch(line, start, Watch::Profile),
            Command::Steps => self.set_steps(word),
            Command::Time => self.set_timing(word),
            Command::Rust => self.show_rust(bare(word)),
            Command::Help => self.help(),
            Command::Quit => Break(()),
        }
    }

    /// Evaluates the rest of a command's line.
    fn watch(&mut self, line: &str, start: usize, watch: Watch) -> Flow {
        self.expression(line, start).map_or(Continue(()), |command| self.evaluate(command, watch))
    }

    fn set_steps(&mut self, number: &str) -> Flow {
        self.trace_steps = match number.parse() {
            _ if number.is_empty() => self.trace_steps,
            Ok(steps @ 1..) => steps,
            _ => return self.refuse("`:steps` takes a whole number above 0"),
        };
        self.print(&format!("A trace stops after {}.\n", count(self.trace_steps, "step")))
    }

    fn set_timing(&mut self, word: &str) -> Flow {
        self.is_timing = match word {
            "" => !self.is_timing,
            "on" | "off" => word == "on",
            _ => {
                return self.refuse("`:time` takes `on`, `off` or nothing, and times what follows");
            }
        };
        self.print(if self.is_timing { "Timing is on.\n" } else { "Timing is off.\n" })
    }

    fn help(&mut self) -> Flow {
        let line = |(_, name, argument, purpose)| {
            format!("  {:28}{purpose}\n", format!(":{name} {argument}"))
        };
        let keys = if self.settings.is_interactive { KEYS } else { "" };
        let has_files = self.host.files().is_ok();
        let on_files = if has_files { FILE_STATEMENTS } else { "" };
        let commands: String = offered(has_files).map(line).collect();
        let more = self.host.more_help();
        self.print(&[STATEMENTS, on_files, ON_COMMANDS, &commands, keys, more].concat())
    }

    pub(super) fn refuse(&mut self, message: &str) -> Flow {
        self.error(message, None);
        Continue(())
    }
}

/// An operator's name, without the parentheses that it may have.
fn bare(name: &str) -> &str {
    name.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(name).trim()
}

/// A file's name without its quotes, or the `\` that completion puts before a space.
fn unquoted(name: &str) -> String {
    let inside = |quote| name.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or(inside('\'')).map_or_else(|| name.replace("\\ ", " "), String::from)
}
