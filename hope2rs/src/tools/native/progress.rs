//! Shows on a terminal that a slow build is still going.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

/// The line goes when this is dropped.
pub(super) struct Progress(Option<(Sender<()>, JoinHandle<()>)>);

/// Counts the seconds after `task`, from the first on.
pub(super) fn show(task: String) -> Progress {
    if !io::stderr().is_terminal() {
        return Progress(None);
    }
    let (done, is_done) = mpsc::channel();
    let thread = thread::Builder::new().spawn(move || count_seconds(&task, &is_done));
    Progress(thread.ok().map(|thread| (done, thread)))
}

fn count_seconds(task: &str, is_done: &Receiver<()>) {
    let (mut seconds, mut width) = (0, 0);
    while is_done.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout) {
        seconds += 1;
        let line = format!("{task} ... {seconds} s");
        width = line.chars().count();
        let _ = write!(io::stderr(), "\r{line}");
    }
    if width > 0 {
        let _ = write!(io::stderr(), "\r{:width$}\r", "");
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((done, thread)) = self.0.take() {
            drop(done);
            let _ = thread.join();
        }
    }
}
