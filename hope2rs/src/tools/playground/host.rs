//! The world as a program in a page sees it: a text for its input, and files that are only memory.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use crate::back::evaluate::{self, Reader, Stop, Writer};
use crate::base::Map;
use crate::base::diagnostic::Style;
use crate::tools::session::{self, Message};

/// In bytes.
const BUFFER: usize = 8 << 10;
const LARGEST_FILE: usize = 16 << 20;

/// Where a session's text goes.
pub trait Screen {
    /// Standard output. While a program computes in silence, this is often called with no text.
    fn output(&self, text: &str);

    /// What a terminal would get on standard error.
    fn message(&self, text: &str);
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Running,
    /// Nothing is evaluated, and only the errors in the text are shown.
    Loading,
    /// Nothing is evaluated or shown.
    Replaying,
    Prompting,
}

pub(super) struct Page {
    screen: Box<dyn Screen>,
    mode: Cell<Mode>,
    unsent: RefCell<String>,
    input: Text,
    files: RefCell<Map<String, Rc<str>>>,
}

/// Its clones take whole lines from it in turn, as the readers of standard input do.
#[derive(Clone)]
struct Text {
    text: Rc<str>,
    /// Where the first line starts that no clone has touched.
    untouched: Rc<Cell<usize>>,
    /// What is left of this one's line.
    line: Range<usize>,
}

struct Output<'a> {
    page: &'a Page,
    /// The name of a file, and its text so far.
    file: Option<(&'a str, String)>,
}

impl Page {
    pub fn new(screen: Box<dyn Screen>, input: &str) -> Page {
        let (mode, input) = (Cell::new(Mode::Running), Text::new(input.into()));
        Page { screen, mode, unsent: RefCell::default(), input, files: RefCell::default() }
    }

    pub fn set_mode(&self, mode: Mode) {
        self.mode.set(mode);
    }

    pub fn flush(&self) {
        self.screen.output(&self.unsent.take());
    }

    fn may_evaluate(&self) -> Result<(), Stop> {
        match self.mode.get() {
            Mode::Running | Mode::Prompting => Ok(()),
            Mode::Loading | Mode::Replaying => Err(Stop::NoOutput(None)),
        }
    }
}

impl evaluate::Host for Page {
    fn print(&self, text: &str) -> Result<(), Stop> {
        self.may_evaluate()?;
        self.unsent.borrow_mut().push_str(text);
        if self.unsent.borrow().len() > BUFFER {
            self.flush();
        }
        Ok(())
    }

    fn writer<'a>(&'a self, file: Option<&'a str>) -> Result<Box<dyn Writer + 'a>, Stop> {
        self.may_evaluate()?;
        Ok(Box::new(Output { page: self, file: file.map(|name| (name, String::new())) }))
    }

    fn reader(&self, file: Option<&str>) -> Result<Box<dyn Reader>, Stop> {
        self.may_evaluate()?;
        let Some(name) = file else { return Ok(Box::new(self.input.clone())) };
        match self.files.borrow().get(name) {
            Some(text) => Ok(Box::new(Text::new(text.clone()))),
            None => Err(Stop::Error(format!(
                "can't read file \"{name}\": here there are only files that the program has written"
            ))),
        }
    }

    fn poll(&self) -> Result<(), Stop> {
        self.flush();
        self.may_evaluate()
    }
}

impl session::Host for Page {
    fn report(&self, message: Message) {
        let is_shown = match (self.mode.get(), &message) {
            (Mode::Prompting, _) => true,
            (Mode::Replaying, _) | (Mode::Loading, Message::RunTime(_)) => false,
            // The notes on loading are about commands for files.
            (_, message) => !matches!(message, Message::Note(_)),
        };
        if is_shown {
            self.flush();
            self.screen.message(&message.render(Style::Plain));
        }
    }
}

impl Text {
    fn new(text: Rc<str>) -> Text {
        Text { text, untouched: Rc::default(), line: 0..0 }
    }
}

impl Reader for Text {
    fn next_char(&mut self) -> Result<Option<char>, Stop> {
        if self.line.is_empty() {
            let start = self.untouched.get();
            let length = self.text[start..].split_inclusive('\n').next().map_or(0, str::len);
            self.line = start..start + length;
            self.untouched.set(self.line.end);
        }
        let next = self.text[self.line.clone()].chars().next();
        self.line.start += next.map_or(0, char::len_utf8);
        Ok(next)
    }
}

impl Writer for Output<'_> {
    fn write(&mut self, text: &str) -> Result<(), Stop> {
        let Some((name, so_far)) = &mut self.file else {
            return evaluate::Host::print(self.page, text);
        };
        so_far.push_str(text);
        if so_far.len() > LARGEST_FILE {
            let limit = LARGEST_FILE >> 20;
            return Err(Stop::Error(format!(
                "can't write file \"{name}\": it is over {limit} MiB"
            )));
        }
        Ok(())
    }

    fn finish(self: Box<Self>) -> Result<(), Stop> {
        if let Some((name, text)) = self.file {
            self.page.files.borrow_mut().insert(name.into(), text.into());
        }
        Ok(())
    }
}
