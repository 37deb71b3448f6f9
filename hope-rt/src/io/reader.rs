//! The characters behind `read` and `input`, fetched as they are needed.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::decode::Decoder;
use super::outlet::flush_output;
use super::stdin::input_is_drained;
use super::{IoError, input_line, is_regular};

const CHUNK_BYTES: usize = 16 << 10;

/// A program may keep any number of partly read files. While there are more than this, a file is
/// closed after each chunk, and opened again for the next.
const MAX_OPEN: usize = 32;
static UNFINISHED: AtomicUsize = AtomicUsize::new(0);

/// A file or standard input, as an iterator of characters. It holds one chunk or line at a time.
pub struct Reader {
    source: Source,
    text: String,
    position: usize,
}

enum Source {
    Input,
    File(Box<Chunks>),
    Ended,
}

impl Reader {
    /// Opens a file.
    pub fn open(name: &str) -> Result<Reader, IoError> {
        let chunks = Chunks::open(name).map_err(|cause| IoError::Read(name.to_owned(), cause))?;
        let mut reader = Reader { source: Source::File(Box::new(chunks)), ..Reader::input() };
        reader.refill()?;
        Ok(reader)
    }

    /// Standard input. Nothing is read until a character is asked for.
    pub fn input() -> Reader {
        Reader { source: Source::Input, text: String::new(), position: 0 }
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
            && matches!(self.source, Source::Input)
            && input_is_drained()
    }

    /// Leaves no text only at the end.
    fn refill(&mut self) -> Result<(), IoError> {
        self.text.clear();
        self.position = 0;
        while self.text.is_empty() {
            let more = match &mut self.source {
                Source::Input => {
                    self.text = input_line()?;
                    self.text.ends_with('\n')
                }
                Source::File(chunks) => (chunks.read(&mut self.text))
                    .map_err(|cause| IoError::Read(chunks.name.clone(), cause))?,
                Source::Ended => break,
            };
            if !more {
                self.source = Source::Ended;
            }
        }
        Ok(())
    }
}

struct Chunks {
    name: String,
    path: PathBuf,
    /// Not a pipe or device, so it never makes us wait, and can be opened again.
    regular: bool,
    file: Option<File>,
    offset: u64,
    decoder: Decoder,
}

impl Chunks {
    fn open(name: &str) -> io::Result<Chunks> {
        let file = File::open(name)?;
        let (regular, path) = (is_regular(&file), std::path::absolute(name)?);
        UNFINISHED.fetch_add(1, Ordering::Relaxed);
        let decoder = Decoder::new();
        Ok(Chunks { name: name.to_owned(), path, regular, file: Some(file), offset: 0, decoder })
    }

    /// Appends a chunk to `text`, and says whether more may follow.
    fn read(&mut self, text: &mut String) -> io::Result<bool> {
        let mut file = self.file.take().map_or_else(|| self.reopen(), Ok)?;
        let mut bytes = Vec::with_capacity(CHUNK_BYTES);
        let more = if self.regular {
            (&file).take(CHUNK_BYTES as u64).read_to_end(&mut bytes)? == CHUNK_BYTES
        } else {
            flush_output();
            bytes.resize(CHUNK_BYTES, 0);
            let count = file.read(&mut bytes)?;
            bytes.truncate(count);
            count > 0
        };
        self.offset += bytes.len() as u64;
        self.decoder.feed(&bytes, text);
        if !more {
            self.decoder.feed(&[], text);
        } else if !self.regular || UNFINISHED.load(Ordering::Relaxed) <= MAX_OPEN {
            self.file = Some(file);
        }
        Ok(more)
    }

    fn reopen(&self) -> io::Result<File> {
        let mut file = File::open(&self.path)?;
        file.seek(SeekFrom::Start(self.offset))?;
        Ok(file)
    }
}

impl Drop for Chunks {
    fn drop(&mut self) {
        UNFINISHED.fetch_sub(1, Ordering::Relaxed);
    }
}
