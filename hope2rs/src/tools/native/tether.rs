//! Ends rustc when hope2rs ends, even by a signal that cannot be caught.
//!
//! A second hope2rs stands between the two. Its standard input is a pipe from the first, which the
//! system closes however that ends.

use std::ffi::OsString;
use std::io::{self, Read};
use std::process::{Command, ExitCode, Output, Stdio};
use std::time::Duration;
use std::{env, thread};

/// The first argument of the hope2rs that stands between.
const FLAG: &str = "--tether";

const PAUSE_BETWEEN_LOOKS: Duration = Duration::from_millis(5);

/// As `Command::output`, for a command that has only arguments and a folder.
pub(super) fn output(command: &Command) -> io::Result<Output> {
    let mut between = Command::new(env::current_exe()?);
    between.arg(FLAG).arg(command.get_program()).args(command.get_args());
    between.current_dir(command.get_current_dir().unwrap_or(".".as_ref()));
    let mut child =
        between.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let _tether = child.stdin.take();
    child.wait_with_output()
}

/// If this process is the one that stands between, does that, and gives its exit status.
pub(crate) fn serve() -> Option<ExitCode> {
    let mut words = env::args_os().skip(1);
    words.next().filter(|word| word == FLAG)?;
    Some(watch(words.next()?, words).unwrap_or_else(|cause| {
        eprintln!("{cause}");
        ExitCode::FAILURE
    }))
}

fn watch(program: OsString, args: impl Iterator<Item = OsString>) -> io::Result<ExitCode> {
    let mut child = Command::new(program).args(args).stdin(Stdio::null()).spawn()?;
    let parent = thread::spawn(|| io::stdin().read(&mut [0]));
    loop {
        if let Some(status) = child.try_wait()? {
            let code = status.code().ok_or_else(|| io::Error::other(status.to_string()))?;
            return Ok(u8::try_from(code).map_or(ExitCode::FAILURE, ExitCode::from));
        }
        if parent.is_finished() {
            child.kill()?;
        }
        thread::sleep(PAUSE_BETWEEN_LOOKS);
    }
}
