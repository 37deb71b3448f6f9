//! Standard input, a line at a time.

use std::io::{self, BufRead};
use std::sync::Mutex;

use super::newlines::Newlines;
use super::outlet::flush_output;
use super::streams::with_input;
use super::{IoError, lock};

struct Lines {
    newlines: Newlines,
    /// The start of the next line.
    begun: Vec<u8>,
    /// How many lines have been handed out.
    count: usize,
    /// Whether the last read emptied the buffer, so that the next may have to wait.
    may_wait: bool,
}

const UNREAD: Lines =
    Lines { newlines: Newlines::START, begun: Vec::new(), count: 0, may_wait: true };

static LINES: Mutex<Lines> = Mutex::new(UNREAD);

/// The number of the first line of standard input that nothing has touched, and that line with its
/// newline. It is empty at the end.
pub fn input_line() -> Result<(usize, Vec<u8>), IoError> {
    let lines = &mut *lock(&LINES);
    with_input(|stdin| finish_line(lines, stdin)).map_err(IoError::Input)?;
    lines.count += 1;
    Ok((lines.count, ::std::mem::take(&mut lines.begun)))
}

pub(super) fn forget_input() {
    *lock(&LINES) = UNREAD;
}

fn finish_line(lines: &mut Lines, stdin: &mut dyn BufRead) -> io::Result<()> {
    while !lines.begun.ends_with(b"\n") {
        if lines.may_wait {
            flush_output();
        }
        let available = stdin.fill_buf()?;
        let used = match available.iter().position(|byte| b"\r\n".contains(byte)) {
            Some(at) if available[at..].starts_with(b"\r\n") => at + 2,
            Some(at) => at + 1,
            None if available.is_empty() => break,
            None => available.len(),
        };
        lines.newlines.append(&available[..used], &mut lines.begun);
        lines.may_wait = used == available.len();
        stdin.consume(used);
    }
    Ok(())
}

/// Whether all that has come from standard input has been handed out. If so, output is flushed,
/// since the caller is about to wait.
pub(super) fn input_is_drained() -> bool {
    let is_drained = lock(&LINES).may_wait;
    if is_drained {
        flush_output();
    }
    is_drained
}
