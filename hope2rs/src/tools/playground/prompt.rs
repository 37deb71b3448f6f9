//! The session behind the page's output and prompt. The editor's text is its loaded file.

use std::rc::Rc;

use super::host::{Page, Screen};
use super::{dialect_named, main_file};
use crate::back::evaluate;
use crate::base::Options;
use crate::base::source::normalise;
use crate::front::hope::workspace::Event;
use crate::tools::session::{self, Flow};

/// The limits of an evaluation, in bytes. A page has 4 GiB at the very most, and collecting the heap
/// takes a copy of it.
const STACK_LIMIT: usize = 256 << 20;
const HEAP_LIMIT: usize = 512 << 20;

/// A loaded program, and the definitions that have been typed after it.
pub struct Session {
    page: Rc<Page>,
    session: session::Session,
    /// What the loaded program asks to have run, until it is.
    commands: Vec<Event>,
}

/// What the prompt waits for after an entry.
#[derive(Debug, PartialEq)]
pub enum Prompt {
    NewStatement,
    RestOfStatement,
    /// The entry has ended the session.
    Nothing,
}

impl Session {
    /// A session with nothing loaded. Any dialect but `1980` is Paterson's.
    pub fn new(dialect: &str, input: &str, argv: Vec<String>, screen: Box<dyn Screen>) -> Self {
        let evaluation = evaluate::Settings {
            argv,
            stack_limit: STACK_LIMIT,
            heap_limit: HEAP_LIMIT,
            streams: true,
        };
        let settings = session::Settings { is_interactive: true, evaluation, ..Default::default() };
        let options = Options { dialect: dialect_named(dialect), ..Options::default() };
        let page = Rc::new(Page::new(screen, input));
        let session = session::Session::new(page.clone(), options, settings);
        Session { page, session, commands: Vec::new() }
    }

    /// Takes the editor's text by the rule of `:reload`, and says whether it could. It runs nothing.
    pub fn load(&mut self, text: &str) -> bool {
        let commands = self.session.load_definitions(vec![main_file(text)]);
        let is_loaded = commands.is_some();
        self.commands = commands.unwrap_or_default();
        is_loaded
    }

    /// Runs the expressions of the text that has just been loaded.
    pub fn run(&mut self) {
        let _ = self.session.perform(std::mem::take(&mut self.commands));
        self.page.flush();
    }

    /// Takes the lines that have been entered at the prompt in one go.
    pub fn enter(&mut self, entry: &str) -> Prompt {
        let flow = self.take(entry);
        self.page.flush();
        match flow {
            Flow::Break(()) => Prompt::Nothing,
            _ if self.session.is_mid_statement() => Prompt::RestOfStatement,
            _ => Prompt::NewStatement,
        }
    }

    /// Forgets the statement begun so far.
    pub fn cancel(&mut self) {
        self.session.cancel();
    }

    /// The entries that stand for all that the prompt has accepted, and still holds.
    pub fn accepted(&self) -> Vec<String> {
        self.session.typed_state()
    }

    /// Takes up where a lost session was, from its text and its entries. It shows and runs nothing.
    pub fn restore(&mut self, text: &str, entries: &[String]) {
        self.page.is_muted.set(true);
        self.load(text);
        for entry in entries {
            let _ = self.take(entry);
        }
        self.cancel();
        self.page.is_muted.set(false);
    }

    /// An entry that is whole needs no `;`. One that continues another waits for it, as at a
    /// terminal, or for an empty entry.
    fn take(&mut self, entry: &str) -> Flow {
        let continues = self.session.is_mid_statement();
        self.session.lines(&normalise(entry))?;
        let is_over =
            if continues { entry.trim().is_empty() } else { !self.session.is_cut_short() };
        // A comment at the end of the line swallows the first of these.
        for end in [";", "\n;"] {
            if is_over && self.session.is_mid_statement() {
                self.session.lines(end)?;
            }
        }
        self.session.lines("\n")
    }
}
