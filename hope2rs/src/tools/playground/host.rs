//! The world as a program in a page sees it: a text for its input, and files that are only memory.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;
use std::time::Duration;

use super::advice::advise_for_page;
use crate::back::evaluate::{self, Reader, Stop, Writer};
use crate::base::Map;
use crate::base::diagnostic::Style;
use crate::tools::session::{self, Files, Message};

/// In bytes.
const BUFFER: usize = 8 << 10;
const LARGEST_FILE: usize = 16 << 20;

const NO_FILES: &str =
    "a page has no files; the prompt follows the editor, which has Open and Download";
const MORE_HELP: &str = "\
A line that is a whole statement needs no `;` here. Shift+Enter starts a new line in any case.
The prompt follows the editor's text, and drops a typed definition if that text defines its name.
";

/// Where a session's text goes, and its clock.
pub trait Screen {
    /// Standard output. While a program computes in silence, this is often called with no text.
    fn output(&self, text: &str);

    /// Shows an error.
    fn message(&self, text: &str);

    /// Shows a remark that is no error.
    fn note(&self, text: &str);

    /// The time, in milliseconds since any fixed moment.
    fn now(&self) -> f64;
}

/// The host of a session in a page.
pub(super) struct Page {
    screen: Box<dyn Screen>,
    /// While this holds nothing is shown, and an evaluation fails as soon as it starts.
    pub is_muted: Cell<bool>,
    /// When the latest evaluation started, by the screen's clock.
    started: Cell<f64>,
    unsent: RefCell<String>,
    input: Text,
    files: RefCell<Map<String, Rc<str>>>,
}

/// A text to read. Its clones take whole lines from it in turn, as the readers of standard input do.
#[derive(Clone)]
struct Text {
    text: Rc<str>,
    /// Where the first line starts that no clone has touched.
    untouched: Rc<Cell<usize>>,
    /// What is left of the line that this reader has taken.
    line: Range<usize>,
}

struct Output<'a> {
    page: &'a Page,
    /// The name of a file, and its text so far.
    file: Option<(&'a str, String)>,
}

impl Page {
    pub fn new(screen: Box<dyn Screen>, input: &str) -> Page {
        Page {
            screen,
            is_muted: Cell::new(false),
            started: Cell::new(0.0),
            unsent: RefCell::default(),
            input: Text::new(input.into()),
            files: RefCell::default(),
        }
    }

    pub fn flush(&self) {
        self.screen.output(&self.unsent.take());
    }

    fn may_evaluate(&self) -> Result<(), Stop> {
        if self.is_muted.get() { Err(Stop::error("the page is muted")) } else { Ok(()) }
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

    fn warn(&self, text: &str) -> Result<(), Stop> {
        self.may_evaluate()?;
        if !text.is_empty() {
            self.flush();
            self.screen.note(text);
        }
        Ok(())
    }

    fn appender<'a>(&'a self, file: &'a str) -> Result<Box<dyn Writer + 'a>, Stop> {
        self.may_evaluate()?;
        let so_far = self.files.borrow().get(file).map_or(String::new(), |text| text.to_string());
        Ok(Box::new(Output { page: self, file: Some((file, so_far)) }))
    }

    fn input(&self) -> Result<Box<dyn Reader>, Stop> {
        self.may_evaluate()?;
        Ok(Box::new(self.input.clone()))
    }

    fn open(&self, file: &str, as_bytes: bool) -> Result<Result<Box<dyn Reader>, String>, Stop> {
        self.may_evaluate()?;
        let Some(mut text) = self.files.borrow().get(file).cloned() else {
            return Ok(Err("here there are only files that the program has written".into()));
        };
        if as_bytes {
            text = text.bytes().map(char::from).collect::<String>().into();
        }
        Ok(Ok(Box::new(Text::new(text))))
    }

    /// A page has no environment.
    fn variable(&self, _: &str) -> Result<Option<String>, Stop> {
        Ok(None)
    }

    fn poll(&self) -> Result<(), Stop> {
        self.flush();
        self.may_evaluate()
    }
}

impl session::Host for Page {
    fn report(&self, message: Message) {
        if self.is_muted.get() {
            return;
        }
        self.flush();
        match message {
            Message::Note(_) => self.screen.note(&message.render(Style::Plain)),
            Message::Diagnostics(diagnostics, sources) => {
                let advised = Vec::from_iter(diagnostics.iter().cloned().map(advise_for_page));
                self.screen.message(&Message::Diagnostics(&advised, sources).render(Style::Plain));
            }
            _ => self.screen.message(&message.render(Style::Plain)),
        }
    }

    fn files(&self) -> Result<&dyn Files, &str> {
        Err(NO_FILES)
    }

    fn more_help(&self) -> &'static str {
        MORE_HELP
    }

    fn start_evaluation(&self) {
        self.started.set(self.screen.now());
    }

    fn end_evaluation(&self) -> Option<Duration> {
        Duration::try_from_secs_f64((self.screen.now() - self.started.get()) / 1000.0).ok()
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
