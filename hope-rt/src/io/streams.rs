//! The three standard streams, or what stands in for them.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::Mutex;

use super::lock;

type Sink = Mutex<Option<Box<dyn Write + Send>>>;

static INPUT: Mutex<Option<Box<dyn BufRead + Send>>> = Mutex::new(None);
static OUTPUT: Sink = Mutex::new(None);
static ERRORS: Sink = Mutex::new(None);

/// From now on, all Hope in this process uses these in place of the standard streams: `input` reads
/// the first, a program's `main` prints to the second, and it reports its errors to the third.
///
/// On `wasm32-unknown-unknown`, where the standard streams lead nowhere, this is the way to see what
/// `main` prints. The streams must not themselves run Hope that reads or prints.
///
/// ```
/// use std::io;
///
/// hope_rt::redirect("6 7\n".as_bytes(), io::stdout(), io::sink());
/// ```
pub fn redirect(
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
    errors: impl Write + Send + 'static,
) {
    *lock(&INPUT) = Some(Box::new(BufReader::new(input)));
    *lock(&OUTPUT) = Some(Box::new(output));
    *lock(&ERRORS) = Some(Box::new(errors));
    super::stdin::forget_input();
}

pub(super) fn with_input<R>(read: impl FnOnce(&mut dyn BufRead) -> R) -> R {
    match &mut *lock(&INPUT) {
        Some(input) => read(input),
        None => read(&mut io::stdin().lock()),
    }
}

pub(super) fn send_output(bytes: &[u8]) -> io::Result<()> {
    send(&OUTPUT, &mut io::stdout(), bytes)
}

/// Sends a line to standard error.
pub(crate) fn send_error(message: &str) {
    send_error_text(&format!("{message}\n"));
}

/// Sends text to standard error. There is nowhere to report a failure of that.
pub(super) fn send_error_text(text: &str) {
    let _ = send(&ERRORS, &mut io::stderr(), text.as_bytes());
}

fn send(chosen: &Sink, usual: &mut (dyn Write + Send + 'static), bytes: &[u8]) -> io::Result<()> {
    let mut chosen = lock(chosen);
    let sink = chosen.as_deref_mut().unwrap_or(usual);
    sink.write_all(bytes).and_then(|()| sink.flush())
}
