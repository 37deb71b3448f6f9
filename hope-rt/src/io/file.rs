//! A file, a chunk at a time.

use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::SystemTime;

use super::is_regular;
use super::newlines::Newlines;
use super::outlet::flush_output;

const CHUNK_BYTES: usize = 16 << 10;

/// A program may keep any number of partly read files. Past this many, or if the process has few
/// descriptors to spare, a file is closed after each chunk and opened again for the next.
const MOST_OPEN: usize = 512;
const SPARE_DESCRIPTORS: usize = 16;
static UNFINISHED: AtomicUsize = AtomicUsize::new(0);

pub(super) struct Chunks {
    path: PathBuf,
    /// Not a pipe or device, so it never makes us wait, and can be opened again.
    regular: bool,
    state: State,
    offset: u64,
    /// `None` if the bytes are wanted as they are.
    newlines: Option<Newlines>,
}

enum State {
    Open(File),
    Closed(Identity),
}

/// What tells a file from another that has taken its name: when it was made, and its inode or, on
/// a system that shows none, when it last changed.
#[derive(PartialEq)]
struct Identity(Option<SystemTime>, #[cfg(unix)] u64, #[cfg(not(unix))] Option<SystemTime>);

impl Identity {
    fn of(metadata: &Metadata) -> Identity {
        #[cfg(unix)]
        let mark = ::std::os::unix::fs::MetadataExt::ino(metadata);
        #[cfg(not(unix))]
        let mark = metadata.modified().ok();
        Identity(metadata.created().ok(), mark)
    }
}

impl Chunks {
    pub(super) fn open(name: &str, newlines: Option<Newlines>) -> io::Result<Chunks> {
        let file = File::open(name)?;
        let (regular, path) = (is_regular(&file), ::std::path::absolute(name)?);
        UNFINISHED.fetch_add(1, Ordering::Relaxed);
        Ok(Chunks { path, regular, state: State::Open(file), offset: 0, newlines })
    }

    /// Appends a chunk to `data`, and says whether more may follow.
    pub(super) fn read(&mut self, data: &mut Vec<u8>) -> io::Result<bool> {
        let reopened;
        let mut file = match &self.state {
            State::Open(file) => file,
            State::Closed(identity) => {
                reopened = self.reopen(identity)?;
                &reopened
            }
        };
        let mut bytes = Vec::with_capacity(CHUNK_BYTES);
        let more = if self.regular {
            file.take(CHUNK_BYTES as u64).read_to_end(&mut bytes)? == CHUNK_BYTES
        } else {
            flush_output();
            bytes.resize(CHUNK_BYTES, 0);
            let count = file.read(&mut bytes)?;
            bytes.truncate(count);
            count > 0
        };
        if more && self.regular && self.offset == 0 && !may_stay_open(file) {
            self.state = State::Closed(Identity::of(&file.metadata()?));
        }
        self.offset += bytes.len() as u64;
        match &mut self.newlines {
            Some(newlines) => newlines.append(&bytes, data),
            None => data.extend(bytes),
        }
        Ok(more)
    }

    fn reopen(&self, identity: &Identity) -> io::Result<File> {
        let mut file = File::open(&self.path)?;
        if Identity::of(&file.metadata()?) != *identity {
            return Err(io::Error::other(
                "it was replaced while it was being read, with too many files in use to keep it open",
            ));
        }
        file.seek(SeekFrom::Start(self.offset))?;
        Ok(file)
    }
}

fn may_stay_open(file: &File) -> bool {
    let spares =
        || (0..SPARE_DESCRIPTORS).map(|_| file.try_clone()).collect::<io::Result<Vec<_>>>();
    match UNFINISHED.load(Ordering::Relaxed) {
        ..=SPARE_DESCRIPTORS => true,
        unfinished => unfinished <= MOST_OPEN && spares().is_ok(),
    }
}

impl Drop for Chunks {
    fn drop(&mut self) {
        UNFINISHED.fetch_sub(1, Ordering::Relaxed);
    }
}
