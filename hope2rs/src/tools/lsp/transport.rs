//! Messages on standard input and output.
//!
//! `lsp_server` stops reading at the first message that is not valid Unicode, and editors do send
//! such text: Vim's buffers are bytes, and JavaScript's strings may hold half a surrogate pair. So
//! this reads the frames itself, and puts U+FFFD for what is invalid.

use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use lsp_server::{Message, Notification};

/// The channel closes at the end of the input, or after an error.
pub(super) fn listen() -> Receiver<io::Result<Message>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(frame) = read_frame(&mut input).transpose() {
            match frame.map(|bytes| serde_json::from_str(&well_formed(&bytes))) {
                Ok(Ok(message)) => _ = sender.send(Ok(message)),
                Ok(Err(cause)) => log(&format!("a message was skipped: {cause}")),
                Err(cause) => return drop(sender.send(Err(cause))),
            }
        }
    });
    receiver
}

pub(super) fn send(message: Message) -> io::Result<()> {
    message.write(&mut io::stdout().lock())
}

pub(super) fn notify<N: lsp_types::notification::Notification>(
    params: N::Params,
) -> io::Result<()> {
    send(Notification::new(N::METHOD.into(), params).into())
}

/// Editors keep standard error as the server's log.
pub(super) fn log(line: &str) {
    let _ = writeln!(io::stderr(), "warning: {line}");
}

fn read_frame(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        match String::from_utf8_lossy(&line).trim().split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                length = value.trim().parse().ok();
            }
            Some(_) => {}
            None => break,
        }
    }
    let missing = || io::Error::new(ErrorKind::InvalidData, "a message has no `Content-Length`");
    let mut body = Vec::new();
    input.take(length.ok_or_else(missing)?).read_to_end(&mut body)?;
    Ok(Some(body))
}

/// Half a pair and U+FFFD are each one unit of UTF-16, so positions stay right.
fn well_formed(json: &[u8]) -> String {
    let mut json = String::from_utf8_lossy(json).into_owned();
    let unit = |json: &str, at: usize| {
        u16::from_str_radix(json.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok()
    };
    let mut from = 0;
    while let Some(found) = json.as_bytes().iter().skip(from).position(|&byte| byte == b'\\') {
        let at = from + found;
        from = at + 2;
        match (unit(&json, at), unit(&json, at + 6)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => from = at + 12,
            (Some(0xd800..0xe000), _) => json.replace_range(at..at + 6, "\\ufffd"),
            _ => {}
        }
    }
    json
}
