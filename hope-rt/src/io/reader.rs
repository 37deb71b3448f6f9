//! The characters behind `read` and `input`, fetched as they are needed.
//!
//! Data is UTF-8, less a byte order mark. The list reaches as far as the first byte that is not,
//! and fails there.

use std::{io, str};

use super::file::Chunks;
use super::newlines::Newlines;
use super::stdin::input_is_drained;
use super::{IoError, input_line};

/// A file or standard input, as an iterator of characters. It holds one chunk or line at a time.
pub struct Reader {
    /// `None` for standard input.
    name: Option<String>,
    source: Source,
    /// What follows `text`: the start of a character, or a byte that is not UTF-8.
    undecoded: Vec<u8>,
    text: String,
    position: usize,
    /// The number of the line on which `undecoded` starts.
    line: usize,
    is_at_start: bool,
    /// Whether each byte stands for the character of that code, and nothing is decoded.
    is_binary: bool,
}

enum Source {
    Input,
    File(Box<Chunks>),
    Ended,
}

impl Reader {
    /// Opens a file.
    pub fn open(name: &str) -> Result<Reader, IoError> {
        Reader::of_file(name, false)
    }

    /// Opens a file, to give each byte as the character of that code.
    pub fn open_bytes(name: &str) -> Result<Reader, IoError> {
        Reader::of_file(name, true)
    }

    fn of_file(name: &str, is_binary: bool) -> Result<Reader, IoError> {
        let mut reader = Reader { name: Some(name.to_owned()), is_binary, ..Reader::input() };
        let newlines = (!is_binary).then_some(Newlines::START);
        let chunks = Chunks::open(name, newlines).map_err(|cause| reader.failure(cause))?;
        reader.source = Source::File(Box::new(chunks));
        reader.refill()?;
        Ok(reader)
    }

    /// Standard input. Nothing is read until a character is asked for.
    pub fn input() -> Reader {
        Reader {
            name: None,
            source: Source::Input,
            undecoded: Vec::new(),
            text: String::new(),
            position: 0,
            line: 1,
            is_at_start: true,
            is_binary: false,
        }
    }

    /// The next character, or `None` at the end.
    #[inline]
    pub fn next_char(&mut self) -> Result<Option<char>, IoError> {
        if self.position == self.text.len() {
            self.refill()?;
        }
        let next = self.text[self.position..].chars().next();
        self.position += next.map_or(0, char::len_utf8);
        Ok(next)
    }

    /// Whether the next character has yet to come from standard input.
    pub fn would_wait(&self) -> bool {
        self.position == self.text.len()
            && self.undecoded.is_empty()
            && matches!(self.source, Source::Input)
            && input_is_drained()
    }

    /// Leaves no text only at the end.
    fn refill(&mut self) -> Result<(), IoError> {
        self.text.clear();
        self.position = 0;
        while self.text.is_empty() {
            let has_ended = matches!(self.source, Source::Ended);
            match str::from_utf8(&self.undecoded) {
                Ok(_) if has_ended => break,
                Err(fault) if has_ended || fault.error_len().is_some() => {
                    return Err(self.not_utf8());
                }
                _ => self.fetch()?,
            }
            self.decode();
        }
        Ok(())
    }

    fn fetch(&mut self) -> Result<(), IoError> {
        let more = match &mut self.source {
            Source::Input => {
                (self.line, self.undecoded) = input_line()?;
                self.is_at_start = self.line == 1;
                self.undecoded.ends_with(b"\n")
            }
            Source::File(chunks) => {
                chunks.read(&mut self.undecoded).map_err(|cause| self.failure(cause))?
            }
            Source::Ended => false,
        };
        if !more {
            self.source = Source::Ended;
        }
        Ok(())
    }

    fn decode(&mut self) {
        if self.is_binary {
            return self.text.extend(self.undecoded.drain(..).map(char::from));
        }
        let valid = self.undecoded.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let unmarked = valid.strip_prefix('\u{feff}').filter(|_| self.is_at_start);
        self.text.push_str(unmarked.unwrap_or(valid));
        self.is_at_start &= valid.is_empty();
        self.line += valid.bytes().filter(|&byte| byte == b'\n').count();
        self.undecoded.drain(..valid.len());
    }

    fn not_utf8(&self) -> IoError {
        let message = format!(
            "line {} is not UTF-8; save the data as UTF-8, or convert it with \
             `iconv -f ITS_ENCODING -t UTF-8`",
            self.line
        );
        self.failure(io::Error::new(io::ErrorKind::InvalidData, message))
    }

    fn failure(&self, cause: io::Error) -> IoError {
        match &self.name {
            Some(name) => IoError::Read(name.clone(), cause),
            None => IoError::Input(cause),
        }
    }
}
