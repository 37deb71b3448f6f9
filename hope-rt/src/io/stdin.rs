//! Standard input, a line at a time.

use std::io::{self, BufRead, IsTerminal};
use std::sync::Mutex;

use super::decode::Decoder;
use super::outlet::flush_output;
use super::streams::with_input;
use super::{IoError, lock};

struct Lines {
    decoder: Decoder,
    /// Decoded, but not yet handed out.
    text: String,
    /// Whether the last read emptied the buffer, so that the next may have to wait.
    may_wait: bool,
}

const UNREAD: Lines = Lines { decoder: Decoder::new(), text: String::new(), may_wait: true };

static LINES: Mutex<Lines> = Mutex::new(UNREAD);

/// The first line of standard input that nothing has touched, with its newline. Empty at the end.
pub fn input_line() -> Result<String, IoError> {
    let lines = &mut *lock(&LINES);
    let mut line = with_input(|stdin| next_line(lines, stdin))?;
    // Windows's console gives two characters for the key that ends a line.
    if cfg!(windows) && line.ends_with("\r\n") && io::stdin().is_terminal() {
        line.remove(line.len() - 2);
    }
    Ok(line)
}

pub(super) fn forget_input() {
    *lock(&LINES) = UNREAD;
}

fn next_line(lines: &mut Lines, stdin: &mut dyn BufRead) -> Result<String, IoError> {
    let mut searched = 0;
    loop {
        if let Some(newline) = lines.text[searched..].find('\n') {
            let rest = lines.text.split_off(searched + newline + 1);
            return Ok(std::mem::replace(&mut lines.text, rest));
        }
        searched = lines.text.len();
        if lines.may_wait {
            flush_output();
        }
        let available = stdin.fill_buf().map_err(IoError::Input)?;
        let newline = available.iter().position(|&byte| byte == b'\n');
        let used = newline.map_or(available.len(), |at| at + 1);
        lines.decoder.feed(&available[..used], &mut lines.text);
        lines.may_wait = used == available.len();
        stdin.consume(used);
        if used == 0 {
            return Ok(std::mem::take(&mut lines.text));
        }
    }
}

/// Whether all that has come from standard input has been handed out. If so, output is flushed,
/// since the caller is about to wait.
pub(super) fn input_is_drained() -> bool {
    let lines = lock(&LINES);
    let is_drained = lines.may_wait && !lines.text.contains('\n');
    if is_drained {
        flush_output();
    }
    is_drained
}
