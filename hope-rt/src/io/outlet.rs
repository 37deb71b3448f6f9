//! Buffered output that still appears as it is computed.
//!
//! A system call for each character would be slow, and the next character may take hours to
//! compute. So text gathers in a buffer, which a helper thread empties many times a second.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::lock;

const BUFFER_BYTES: usize = 32 << 10;
const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

static OPEN: Mutex<Vec<Arc<Mutex<Stream>>>> = Mutex::new(Vec::new());

/// Closes what a failed command left open. Its output so far appears, and a file that it was going
/// to replace stays as it was. Unwinding does the same.
pub fn abandon_output() {
    let open = std::mem::take(&mut *lock(&OPEN));
    open.iter().for_each(|stream| close(stream));
}

pub(super) fn flush_output() {
    lock(&OPEN).iter().for_each(|stream| lock(stream).flush());
}

/// The output of one command.
pub(super) struct Outlet(Arc<Mutex<Stream>>);

struct Stream {
    buffer: String,
    /// Gone once closed.
    sink: Option<Box<dyn Write + Send>>,
    /// Kept for the command, whichever thread met it.
    error: Option<io::Error>,
    flusher: Option<JoinHandle<()>>,
}

impl Outlet {
    pub(super) fn open(sink: Box<dyn Write + Send>) -> Outlet {
        let stream = Arc::new(Mutex::new(Stream {
            buffer: String::new(),
            sink: Some(sink),
            error: None,
            flusher: None,
        }));
        lock(&OPEN).push(stream.clone());
        let shared = stream.clone();
        let flusher = thread::Builder::new().spawn(move || keep_flushing(&shared));
        lock(&stream).flusher = flusher.ok();
        Outlet(stream)
    }

    #[inline]
    pub(super) fn append(&self, add: impl FnOnce(&mut String)) -> io::Result<()> {
        let mut stream = lock(&self.0);
        add(&mut stream.buffer);
        // Where there are no threads, output goes a line at a time.
        let is_due = stream.flusher.is_none() && stream.buffer.ends_with('\n');
        if is_due || stream.buffer.len() >= BUFFER_BYTES {
            stream.flush();
        }
        stream.error.take().map_or(Ok(()), Err)
    }

    pub(super) fn finish(self) -> io::Result<()> {
        close(&self.0);
        lock(&self.0).error.take().map_or(Ok(()), Err)
    }
}

impl Drop for Outlet {
    fn drop(&mut self) {
        lock(&OPEN).retain(|stream| !Arc::ptr_eq(stream, &self.0));
        close(&self.0);
    }
}

impl Stream {
    fn flush(&mut self) {
        if let (Some(sink), false) = (&mut self.sink, self.buffer.is_empty()) {
            let written = sink.write_all(self.buffer.as_bytes()).and_then(|()| sink.flush());
            self.error = self.error.take().or(written.err());
        }
        self.buffer.clear();
    }
}

fn keep_flushing(stream: &Mutex<Stream>) {
    while lock(stream).sink.is_some() {
        thread::park_timeout(FLUSH_INTERVAL);
        lock(stream).flush();
    }
}

fn close(stream: &Mutex<Stream>) {
    let flusher = {
        let mut stream = lock(stream);
        stream.flush();
        stream.sink = None;
        stream.flusher.take()
    };
    if let Some(flusher) = flusher {
        flusher.thread().unpark();
        let _ = flusher.join();
    }
}
