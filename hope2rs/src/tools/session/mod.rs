//! The interactive session. It hands the front end one statement at a time, and runs each command
//! on the evaluator as soon as it is read.

mod keep;
mod lines;
mod modules;
mod prompt;
mod report;

use std::io::{self, IsTerminal};
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::Ordering;

use hope_rt::internal::{IoError, print_text};

use self::lines::{Line, Lines};
use self::modules::Modules;
use self::prompt::Prompt;
use self::report::Reporter;
use crate::back::evaluate::{self, Failure, Settings};
use crate::base::Dialect;
use crate::base::source::Input;
use crate::front::hope::FrontEnd;
use crate::front::hope::workspace::{CommandRef, Cursor, Event};
use crate::tools::disk;

pub(crate) struct Options {
    /// Loaded first.
    pub files: Vec<PathBuf>,
    /// Where the statements come from, if not from standard input.
    pub script: Option<PathBuf>,
    pub include: Vec<PathBuf>,
    pub dialect: Dialect,
    /// The source is copied to standard error.
    pub listing: bool,
    pub settings: Settings,
}

/// The status is 1 if there has been any error.
pub(crate) fn run(options: Options) -> ExitCode {
    let Options { files, script, include, dialect, listing, settings } = options;
    let is_interactive = script.is_none() && io::stdin().is_terminal();
    let prompt = is_interactive.then(|| Prompt::open(&settings)).flatten();
    let modules =
        Modules::new(&include, &Vec::from_iter(script.iter().chain(&files)), settings.restricted);
    let mut session = Session {
        front: modules.front_end(dialect),
        modules,
        dialect,
        settings,
        reporter: Reporter::new(listing),
        is_interactive,
        draft: None,
    };
    if files.iter().try_for_each(|file| session.load(file)).is_continue() {
        let _ = match (script, prompt) {
            (Some(script), _) => session.load(&script),
            (None, Some(prompt)) => session.read(typed(), Lines::Terminal(Box::new(prompt))),
            (None, None) => session.read(typed(), Lines::Piped),
        };
    }
    ExitCode::from(u8::from(session.reporter.has_failed))
}

fn typed() -> Input {
    Input { name: "<stdin>".into(), path: None, text: String::new() }
}

struct Session {
    front: FrontEnd<'static>,
    modules: Modules,
    dialect: Dialect,
    settings: Settings,
    reporter: Reporter,
    is_interactive: bool,
    /// Edited definitions that did not load. The next `edit` starts from them.
    draft: Option<keep::Draft>,
}

/// It breaks when the session is to end.
type Flow = ControlFlow<()>;

impl Session {
    fn load(&mut self, file: &Path) -> Flow {
        match self.modules.read(file) {
            Ok(input) if self.reporter.is_listing => {
                let lines = Lines::of(&input.text);
                self.read(Input { text: String::new(), ..input }, lines)
            }
            Ok(input) => self.read(input, Lines::of("")),
            Err(cause) => {
                self.reporter.error(&disk::failure("read", file, &cause));
                Break(())
            }
        }
    }

    /// Runs the statements of a text, and of the lines that continue it.
    fn read(&mut self, start: Input, mut lines: Lines) -> Flow {
        let mut cursor = self.front.open(start);
        let is_typed = matches!(lines, Lines::Terminal(_));
        loop {
            match lines.next(&self.front, &cursor) {
                Ok(Line::Text(line)) => {
                    self.reporter.list(&line);
                    self.front.append(&cursor, &line);
                    // Looking for the end of a long statement at every line would be slow.
                    if is_typed || line.contains(';') || self.dialect != Dialect::Hope {
                        self.run_statements(&mut cursor, false, is_typed)?;
                    }
                }
                Ok(Line::Cancelled) => self.front.skip_rest(&mut cursor),
                Ok(Line::Ended) => return self.run_statements(&mut cursor, true, is_typed),
                Err(message) => {
                    self.reporter.error(&message);
                    return Break(());
                }
            }
        }
    }

    fn run_statements(&mut self, cursor: &mut Cursor, ended: bool, is_typed: bool) -> Flow {
        while let Some(step) = self.front.step(cursor, ended) {
            self.settings.interrupted.store(false, Ordering::Relaxed);
            self.reporter.diagnostics(&step.diagnostics, self.front.sources());
            step.events.into_iter().try_for_each(|event| self.perform(event, cursor))?;
            if is_typed && self.settings.interrupted.load(Ordering::Relaxed) {
                self.front.skip_rest(cursor);
            }
        }
        Continue(())
    }

    fn perform(&mut self, event: Event, cursor: &mut Cursor) -> Flow {
        let outcome = match event {
            Event::Run(command) => return self.evaluate(command),
            Event::Display(_, text) => return self.sent(print_text(&text)),
            Event::Exit => return Break(()),
            Event::Save(module) => self.save(&module, cursor).map(|()| Vec::new()),
            Event::Edit(span, module) => self.edit(span, module.as_ref(), cursor),
        };
        match outcome {
            Ok(events) => events.into_iter().try_for_each(|event| self.perform(event, cursor)),
            Err(error) => {
                self.reporter.diagnostics(&[*error], self.front.sources());
                Continue(())
            }
        }
    }

    fn evaluate(&mut self, command: CommandRef) -> Flow {
        let program = self.front.lower(command);
        let command = &program.commands[0];
        let outcome = evaluate::run(&program, command, &self.settings);
        if self.is_interactive {
            prompt::finish_line(self.settings.interrupted.load(Ordering::Relaxed));
        }
        match outcome {
            Ok(()) => Continue(()),
            Err(Failure::Output(error)) => self.sent(Err(error)),
            Err(Failure::Hope(error)) => {
                self.reporter.failure(&error.report(&program[command.function].site.to_string()));
                Continue(())
            }
        }
    }

    /// Without standard output there is no point in going on.
    fn sent(&mut self, outcome: Result<(), IoError>) -> Flow {
        let Err(error) = outcome else { return Continue(()) };
        if !error.is_closed_pipe() {
            self.reporter.error(&error.to_string());
        }
        Break(())
    }
}
