//! Stands in for the standard streams on wasm32-unknown-unknown. An import or an export would need
//! `unsafe`, so `run.mjs` finds these buffers in the module's memory, by their labels.

use std::hint::black_box;
use std::io::{self, Cursor, Write};
use std::sync::Mutex;

const SIZE: usize = 1 << 20;
/// No UTF-8 has this byte.
const END: u8 = 0xff;
const LABEL: usize = 16;

type Mailbox = Mutex<[u8; SIZE]>;

/// The program's number, a line end, and its input.
static REQUEST: Mailbox = labelled(b"mailbox: request");
static OUTPUT: Mailbox = labelled(b"mailbox: output.");
static ERRORS: Mailbox = labelled(b"mailbox: errors.");

const fn labelled(label: &[u8; LABEL]) -> Mailbox {
    let mut bytes = [END; SIZE];
    bytes.split_at_mut(LABEL).0.copy_from_slice(label);
    Mutex::new(bytes)
}

struct Sender(&'static Mailbox, usize);

impl Write for Sender {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = (&mut black_box(self.0).lock().unwrap()[self.1..SIZE - 1]).write(bytes)?;
        self.1 += count;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Connects the streams, and gives the number of the program to run.
pub fn open() -> String {
    let request = black_box(&REQUEST).lock().unwrap();
    let request = request[LABEL..].split(|&byte| byte == END).next().unwrap();
    let (number, input) = std::str::from_utf8(request).unwrap().split_once('\n').unwrap();
    let input = Cursor::new(input.to_owned());
    hope_rt::redirect(input, Sender(&OUTPUT, LABEL), Sender(&ERRORS, LABEL));
    number.to_owned()
}
