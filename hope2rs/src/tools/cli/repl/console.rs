//! The session's host at the command line: the standard streams, the clock, Ctrl-C and the disk.

use std::cell::{Cell, RefCell};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use hope_rt::internal::{self as runtime, Destination, IoError};
use serde_json::json;

use super::super::arguments::MessageFormat;
use super::super::messages::{self, to_stderr};
use crate::back::evaluate::{self, Reader, Stop, Writer};
use crate::base::diagnostic::Style;
use crate::base::source::{Found, Loader};
use crate::tools::disk::Disk;
use crate::tools::session::{Files, Host, Message};
use crate::tools::terminal::stderr_style;

/// Why a restricted session refuses something.
const RESTRICTED: &str = "files are not available in a restricted session (-r)";

pub(in super::super) struct Console {
    pub disk: RefCell<Disk>,
    pub format: MessageFormat,
    /// Whether the source is copied to standard error, with messages marked to stand out from it.
    pub is_listing: bool,
    /// Whether all files are forbidden but those that the command line names, and the modules of `-I`.
    pub is_restricted: bool,
    pub is_interactive: bool,
    pub(super) watch: RefCell<Watch>,
    /// Whether the last thing printed has left the cursor in the middle of a line.
    pub is_mid_line: Cell<bool>,
}

/// The reasons to stop an evaluation from outside.
#[derive(Clone)]
pub(super) struct Watch {
    pub interrupted: Arc<AtomicBool>,
    pub time_limit: Option<Duration>,
    pub started: Instant,
}

impl Watch {
    fn check(&self) -> Result<(), Stop> {
        if self.interrupted.load(Ordering::Relaxed) {
            return Err(Stop::Interrupted);
        }
        match self.time_limit {
            Some(limit) if self.started.elapsed() >= limit => {
                Err(Stop::error("time limit exceeded"))
            }
            _ => Ok(()),
        }
    }
}

impl Console {
    /// A console that is not interactive. A time limit of zero is none.
    pub fn new(include: &[PathBuf], is_restricted: bool, time_limit: Option<Duration>) -> Console {
        let disk =
            if is_restricted { Disk::confined(include) } else { Disk::with_hopepath(include) };
        let time_limit = time_limit.filter(|limit| !limit.is_zero());
        Console {
            disk: disk.into(),
            format: MessageFormat::Human,
            is_listing: false,
            is_restricted,
            is_interactive: false,
            watch: Watch { interrupted: Arc::default(), time_limit, started: Instant::now() }
                .into(),
            is_mid_line: false.into(),
        }
    }

    pub fn list(&self, source: &str) {
        if self.is_listing {
            to_stderr(&marked("", source));
        }
    }

    fn watched(&self, reader: runtime::Reader) -> Box<dyn Reader> {
        Box::new(Watched(reader, self.watch.borrow().clone()))
    }

    fn allow(&self, attempt: &str, file: Option<&str>) -> Result<(), Stop> {
        match file.filter(|_| self.is_restricted) {
            Some(name) => {
                Err(Stop::Error(format!("can't {attempt} file \"{name}\": {RESTRICTED}")))
            }
            None => Ok(()),
        }
    }
}

impl evaluate::Host for Console {
    fn print(&self, text: &str) -> Result<(), Stop> {
        self.is_mid_line.set(!text.is_empty() && !text.ends_with('\n'));
        runtime::print_text(text).map_err(stop)
    }

    fn writer<'a>(&'a self, file: Option<&'a str>) -> Result<Box<dyn Writer + 'a>, Stop> {
        self.allow("write", file)?;
        Ok(Box::new(Destination::open(file).map_err(stop)?))
    }

    fn warn(&self, text: &str) -> Result<(), Stop> {
        if !text.is_empty() {
            self.is_mid_line.set(!text.ends_with('\n'));
        }
        runtime::print_error(text);
        Ok(())
    }

    fn appender<'a>(&'a self, file: &'a str) -> Result<Box<dyn Writer + 'a>, Stop> {
        self.allow("write", Some(file))?;
        Ok(Box::new(Destination::open_end(file).map_err(stop)?))
    }

    fn input(&self) -> Result<Box<dyn Reader>, Stop> {
        Ok(self.watched(runtime::Reader::input()))
    }

    fn open(&self, file: &str, as_bytes: bool) -> Result<Result<Box<dyn Reader>, String>, Stop> {
        self.allow("read", Some(file))?;
        Ok(runtime::library::try_open_file(file, as_bytes).map(|reader| self.watched(reader)))
    }

    fn variable(&self, name: &str) -> Result<Option<String>, Stop> {
        if self.is_restricted {
            return Err(Stop::Error(format!(
                "can't read the variable \"{name}\": the environment is not available in a \
                 restricted session (-r)"
            )));
        }
        runtime::library::try_variable(name).map_err(Stop::Error)
    }

    fn poll(&self) -> Result<(), Stop> {
        self.watch.borrow().check()
    }
}

impl Host for Console {
    fn report(&self, message: Message) {
        to_stderr(&match self.format {
            MessageFormat::Json => to_json(&message),
            MessageFormat::Human => {
                marked(if self.is_listing { "@ " } else { "" }, &message.render(stderr_style()))
            }
        });
    }

    fn find_module(&self, module: &str, beside: Option<&Path>) -> Found {
        self.disk.borrow_mut().find(module, beside)
    }

    fn files(&self) -> Result<&dyn Files, &str> {
        if self.is_restricted { Err(RESTRICTED) } else { Ok(self) }
    }

    fn start_evaluation(&self) {
        let mut watch = self.watch.borrow_mut();
        watch.interrupted.store(false, Ordering::Relaxed);
        watch.started = Instant::now();
    }

    fn end_evaluation(&self) -> Option<Duration> {
        let watch = self.watch.borrow();
        // A prompt would erase a line that the output, or the echo of Ctrl-C, has begun.
        let is_mid_line = runtime::take_unfinished_line() | self.is_mid_line.take();
        if self.is_interactive && (is_mid_line || watch.interrupted.load(Ordering::Relaxed)) {
            to_stderr("\n");
        }
        Some(watch.started.elapsed())
    }
}

impl Writer for Destination<'_> {
    fn write(&mut self, text: &str) -> Result<(), Stop> {
        self.append(|buffer| buffer.push_str(text)).map_err(stop)
    }

    fn finish(self: Box<Self>) -> Result<(), Stop> {
        Destination::finish(*self).map_err(stop)
    }
}

/// A reader that stops at Ctrl-C and at the time limit, as a plain one would not.
struct Watched(runtime::Reader, Watch);

impl Reader for Watched {
    fn next_char(&mut self) -> Result<Option<char>, Stop> {
        let Watched(reader, watch) = self;
        while reader.would_wait() && !await_input() {
            watch.check()?;
        }
        reader.next_char().map_err(stop)
    }
}

/// Waits a moment for standard input, and says whether it has come.
fn await_input() -> bool {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;

        use nix::poll::{PollFd, PollFlags, poll};
        let stdin = std::io::stdin();
        let waited = poll(&mut [PollFd::new(stdin.as_fd(), PollFlags::POLLIN)], 100u8);
        !matches!(waited, Ok(0) | Err(nix::Error::EINTR))
    }
    #[cfg(not(unix))]
    true
}

fn stop(error: IoError) -> Stop {
    match error {
        IoError::Output(_) => Stop::NoOutput((!error.is_closed_pipe()).then(|| error.to_string())),
        _ => Stop::error(error),
    }
}

fn marked(mark: &str, text: &str) -> String {
    text.lines().flat_map(|line| [mark, line, "\n"]).collect()
}

fn to_json(message: &Message) -> String {
    let mut object = match message {
        Message::Diagnostics(diagnostics, sources) => {
            return messages::show(diagnostics, sources, MessageFormat::Json);
        }
        Message::RunTime(error) => json!({
            "severity": "error", "message": error.message, "notes": error.notes,
            "file": *error.site.file, "line": error.site.line,
            "function": Some(&*error.site.function).filter(|name| !name.is_empty()),
        }),
        Message::Error { message, help } => {
            json!({ "severity": "error", "message": message, "help": help })
        }
        Message::Note(note) => json!({ "severity": "note", "message": note }),
    };
    object["rendered"] = json!(message.render(Style::Plain));
    format!("{object}\n")
}
