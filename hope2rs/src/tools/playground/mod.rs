//! What the playground asks of the compiler, in plain values. `playground/wasm` binds it for
//! JavaScript.

mod advice;
mod host;
mod prompt;
#[cfg(test)]
mod tests;

use std::ops::Range;

use quote::quote;

use self::advice::advise_for_page;
pub use self::host::Screen;
pub use self::prompt::{Prompt, Session};
use super::{package, session};
use crate::back::emit;
use crate::base::diagnostic::{Diagnostic, Severity, Style, render};
use crate::base::source::{Input, LibraryOnly, Span, decode, normalise};
use crate::base::{Dialect, Level, Options, Purpose};
use crate::front::compiled::Compiled;
use crate::front::hope::analysis::{self, Document};
use crate::pipeline;

/// The text in the editor.
pub struct Program(Document);

/// An error, a warning or a type.
pub struct Remark {
    /// The part of the text that it is about, in UTF-16 units, as JavaScript counts.
    pub place: Range<usize>,
    pub is_error: bool,
    pub heading: String,
    pub detail: String,
}

impl Program {
    /// A program with this text. Any dialect but `1980` is Paterson's.
    pub fn new(text: &str, dialect: &str) -> Program {
        Program(Document { input: main_file(text), dialect: dialect_named(dialect) })
    }

    /// A program from the bytes of a file, in the dialect that it names or seems to be in.
    pub fn from_file(bytes: &[u8]) -> Program {
        let input = main_file(&decode(bytes));
        let dialect = analysis::declared_dialect(&input.text)
            .unwrap_or_else(|| analysis::guess_dialect(&input, &mut LibraryOnly));
        Program(Document { input, dialect })
    }

    pub fn text(&self) -> &str {
        &self.0.input.text
    }

    pub fn is_1980(&self) -> bool {
        self.0.dialect == Dialect::Hope1980
    }

    /// The errors and warnings.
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
        report.diagnostics.into_iter().map(advise_for_page).map(remark).collect()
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

    /// The words that may follow some text at the prompt, whatever the word there starts with.
    pub fn completions(&self, before: &str) -> Vec<String> {
        let statement = match before.trim_start().strip_prefix(':') {
            None => before.to_owned(),
            Some(command) => match command.split_once(' ') {
                None => {
                    return session::Session::fileless_command_names().map(From::from).collect();
                }
                Some((name, rest)) if "browse".starts_with(name) => format!("uses {rest}"),
                Some((_, rest)) => rest.to_owned(),
            },
        };
        let input = main_file(&format!("{}\n;{statement}", self.text()));
        let end = input.text.len() as u32;
        let found = analysis::complete(&Document { input, ..self.0 }, end, &[], &mut LibraryOnly);
        found.into_iter().map(|completion| completion.name).collect()
    }

    /// The translation, or else the errors.
    pub fn rust(&self, is_optimised: bool) -> Result<String, String> {
        let level = if is_optimised { Level::Full } else { Level::Minimal };
        let dialect = self.0.dialect;
        let options =
            Options { purpose: Purpose::Translation, level, dialect, ..Options::default() };
        let Compiled { program, diagnostics, sources, .. } =
            pipeline::front_end(self.0.input.clone(), &options, &mut LibraryOnly);
        let Some(program) = program else {
            let advised = Vec::from_iter(diagnostics.into_iter().map(advise_for_page));
            return Err(render(&advised, &sources, Style::Plain));
        };
        let output = pipeline::back_end(program, level, &package::options(quote!(::hope_rt)));
        Ok(emit::pretty(output.items))
    }

    fn place(&self, span: Span) -> Range<usize> {
        let units = |offset: u32| self.0.input.text[..offset as usize].encode_utf16().count();
        units(span.start)..units(span.end)
    }
}

fn main_file(text: &str) -> Input {
    Input { name: "main.hop".into(), path: None, text: normalise(text) }
}

fn dialect_named(name: &str) -> Dialect {
    if name == "1980" { Dialect::Hope1980 } else { Dialect::Hope }
}
