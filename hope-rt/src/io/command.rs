//! The two commands of a program: a top-level expression, and `write`.

use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use super::super::show::{Part, Shape, Style, show};
use super::IoError;
use super::outlet::{Outlet, flush_output};
use super::replace::{Replacement, open_for_writing};
use super::streams::{send_error_text, send_output};

/// Prints `>> value : type`, or nothing if the value fails.
pub fn show_value(value: Part, ty: &str, style: Style<'_>) -> Result<(), IoError> {
    print_text(&format!(">> {} : {ty}\n", show(value, style)?))
}

/// Prints a value alone on a line, as HLL does.
pub fn show_bare(value: Part) -> Result<(), IoError> {
    print_text(&(show(value, Style::Operators(&[]))? + "\n"))
}

/// Sends text to standard output at once.
pub fn print_text(text: &str) -> Result<(), IoError> {
    send_output(text.as_bytes()).map_err(IoError::Output)
}

/// Sends text to standard error at once, after any output that is waiting.
pub fn print_error(text: &str) {
    flush_output();
    send_error_text(text);
}

/// Sends each element of a list to standard output or a file, and keeps none of them.
pub fn write_list(mut list: Part, file: Option<&str>, style: Style<'_>) -> Result<(), IoError> {
    let destination = Destination::open(file)?;
    while let Shape::Cons(head, tail) = list.shape() {
        match head.shape() {
            Shape::Char(character) => destination.append(|text| text.push(character))?,
            element => {
                let line = show(Box::new(element), style)?;
                destination.append(|text| text.extend([&line, "\n"]))?;
            }
        }
        list = tail;
    }
    destination.finish()
}

/// Takes apart what `output` computes: a list of no file name or one, and the list to write.
pub fn addressed(value: Part) -> (Option<String>, Part) {
    let Shape::Pair(names, list) = value.shape() else { unreachable!("the value is a pair") };
    let Shape::Cons(mut rest, _) = names.shape() else { return (None, list) };
    let mut name = String::new();
    while let Shape::Cons(head, tail) = rest.shape() {
        if let Shape::Char(character) = head.shape() {
            name.push(character);
        }
        rest = tail;
    }
    (Some(name), list)
}

/// A quicker [`write_list`], for a list that is known to hold characters.
pub fn write_text(
    characters: &mut dyn Iterator<Item = char>,
    file: Option<&str>,
) -> Result<(), IoError> {
    let destination = Destination::open(file)?;
    for character in characters {
        destination.append(|text| text.push(character))?;
    }
    destination.finish()
}

/// Whether a `write` has left a line unfinished since this was last asked.
pub fn take_unfinished_line() -> bool {
    UNFINISHED_LINE.swap(false, Ordering::Relaxed)
}

static UNFINISHED_LINE: AtomicBool = AtomicBool::new(false);

/// Standard output, for `write`.
struct Screen;

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        UNFINISHED_LINE.store(!bytes.ends_with(b"\n"), Ordering::Relaxed);
        send_output(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Where a `write` goes. If it is dropped before `finish`, a file stays as it was.
pub struct Destination<'a> {
    file: Option<&'a str>,
    outlet: Outlet,
    replacement: Option<Replacement>,
    /// What is done with the finished draft.
    commit: fn(&Replacement) -> io::Result<()>,
}

impl<'a> Destination<'a> {
    /// The named file, or else standard output.
    pub fn open(file: Option<&'a str>) -> Result<Self, IoError> {
        // The file may be where an enclosing `write` goes.
        flush_output();
        // Opened afresh, redirected output would get a second position, and overwrite itself.
        let file = file.filter(|&name| name != "/dev/stdout");
        let (sink, replacement): (Box<dyn Write + Send>, _) = match file {
            None => (Box::new(Screen), None),
            Some(name) => {
                let opened = open_for_writing(Path::new(name));
                let (sink, replacement) = opened.map_err(|cause| failure(file, cause))?;
                (Box::new(sink), replacement)
            }
        };
        Ok(Destination {
            file,
            outlet: Outlet::open(sink),
            replacement,
            commit: Replacement::commit,
        })
    }

    /// The end of the named file.
    pub fn open_end(file: &'a str) -> Result<Self, IoError> {
        Ok(Destination { commit: Replacement::append, ..Destination::open(Some(file))? })
    }

    /// Lets `add` extend the output.
    #[inline]
    pub fn append(&self, add: impl FnOnce(&mut String)) -> Result<(), IoError> {
        self.outlet.append(add).map_err(|cause| failure(self.file, cause))
    }

    /// Sends what is left, and changes the file.
    pub fn finish(self) -> Result<(), IoError> {
        let Destination { file, outlet, replacement, commit } = self;
        let _draft = replacement.as_ref().map(Replacement::hold);
        (outlet.finish())
            .and_then(|()| replacement.as_ref().map_or(Ok(()), commit))
            .map_err(|cause| failure(file, cause))
    }
}

fn failure(file: Option<&str>, cause: io::Error) -> IoError {
    match file {
        Some(name) => IoError::Write(name.to_owned(), cause),
        None => IoError::Output(cause),
    }
}
