//! What the playground asks of the compiler, in plain values. `playground/wasm` binds it for
//! JavaScript.

mod host;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::rc::Rc;

use quote::quote;

use self::host::Page;
pub use self::host::Screen;
use super::{package, session};
use crate::back::{emit, evaluate};
use crate::base::diagnostic::{Diagnostic, Severity, Style, render};
use crate::base::source::{Input, LibraryOnly, Span, normalise};
use crate::base::{Dialect, Level, Options, Purpose};
use crate::front::compiled::Compiled;
use crate::front::hope::analysis::{self, Document};
use crate::pipeline;

/// In bytes. A page has 4 GiB at the very most, and collecting the heap takes a copy of it.
const STACK_LIMIT: usize = 256 << 20;
const HEAP_LIMIT: usize = 512 << 20;

/// The text in the editor.
pub struct Program(Document);

/// An error, a warning or a type.
pub struct Remark {
    /// In UTF-16 units, as JavaScript counts.
    pub place: Range<usize>,
    pub is_error: bool,
    pub heading: String,
    pub detail: String,
}

impl Program {
    /// Any dialect but `1980` is Paterson's.
    pub fn new(text: &str, dialect: &str) -> Program {
        let input = Input { name: "main.hop".into(), path: None, text: normalise(text) };
        let named = Dialect::named(dialect).filter(|&it| it == Dialect::Hope1980);
        Program(Document { input, dialect: named.unwrap_or(Dialect::Hope) })
    }

    pub fn check(&self) -> Vec<Remark> {
        let report = analysis::check(&self.0, &mut LibraryOnly);
        let remark = |Diagnostic { severity, message, span, label, notes, help, .. }| {
            let notes = notes.into_iter().map(|note| format!("note: {note}"));
            let help = help.map(|help| format!("help: {help}"));
            Remark {
                place: if span.file == report.main { self.place(span) } else { 0..0 },
                is_error: severity == Severity::Error,
                heading: message,
                detail: Vec::from_iter(label.into_iter().chain(notes).chain(help)).join("\n"),
            }
        };
        report.diagnostics.into_iter().map(remark).collect()
    }

    /// The type and the comment of the name at a place.
    pub fn hover(&self, at: usize) -> Option<Remark> {
        let (text, mut units) = (&self.0.input.text, 0);
        let is_past = |character: char| {
            units += character.len_utf16();
            units > at
        };
        let offset = text.find(is_past).unwrap_or(text.len());
        let hover = analysis::hover(&self.0, offset as u32, &mut LibraryOnly)?;
        let (place, detail) = (self.place(hover.span), hover.doc.unwrap_or_default());
        Some(Remark { place, is_error: false, heading: hover.code, detail })
    }

    /// The translation, or else the errors as comments.
    pub fn rust(&self, is_optimised: bool) -> String {
        let level = if is_optimised { Level::Full } else { Level::Minimal };
        let options = Options { purpose: Purpose::Translation, level, ..self.options() };
        let Compiled { program, diagnostics, sources, .. } =
            pipeline::front_end(self.0.input.clone(), &options, &mut LibraryOnly);
        let Some(program) = program else {
            let errors = render(&diagnostics, &sources, Style::Plain);
            return errors.lines().map(|line| format!("// {line}\n")).collect();
        };
        emit::pretty(pipeline::back_end(program, level, &package::options(quote!(::hope_rt))).items)
    }

    fn options(&self) -> Options {
        Options { dialect: self.0.dialect, ..Options::default() }
    }

    fn place(&self, span: Span) -> Range<usize> {
        let units = |offset: u32| self.0.input.text[..offset as usize].encode_utf16().count();
        units(span.start)..units(span.end)
    }
}

/// A program, and a prompt that has it loaded.
pub struct Session {
    program: Input,
    page: Rc<Page>,
    session: session::Session,
}

impl Session {
    pub fn new(program: &Program, input: &str, argv: Vec<String>, screen: Box<dyn Screen>) -> Self {
        let evaluation = evaluate::Settings {
            argv,
            stack_limit: STACK_LIMIT,
            heap_limit: HEAP_LIMIT,
            streams: true,
        };
        let settings = session::Settings { is_interactive: true, evaluation, ..Default::default() };
        let page = Rc::new(Page::new(screen, input));
        let session = session::Session::new(page.clone(), program.options(), settings);
        Session { program: program.0.input.clone(), page, session }
    }

    /// As `hope2rs run` does: a program with errors prints nothing but those.
    pub fn run(&mut self) {
        let _ = self.session.load(vec![self.program.clone()]);
        self.page.flush();
    }

    /// Takes the definitions of the program, and of what an earlier session had at its prompt.
    /// Their expressions are abandoned as soon as they start.
    pub fn restore(&mut self, entries: &[String]) {
        self.page.set_mode(host::Mode::Loading);
        self.run();
        self.page.set_mode(host::Mode::Replaying);
        entries.iter().for_each(|line| self.take(line));
    }

    /// A line at the prompt. It needs no `;`.
    pub fn enter(&mut self, line: &str) {
        self.page.set_mode(host::Mode::Prompting);
        self.take(line);
        self.page.flush();
    }

    /// `exit` ends only the line.
    fn take(&mut self, line: &str) {
        if self.session.lines(&(normalise(line) + "\n")).is_break() {
            self.session.cancel();
        }
        let _ = self.session.end();
    }
}
