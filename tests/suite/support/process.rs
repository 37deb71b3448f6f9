//! Runs commands, each within a time limit, so that a fault which hangs fails its test.

use std::io::{Read, Write};
use std::ops::{Deref, DerefMut};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{env, fs};

use super::build_folder;

/// Enough for cargo to build the macros on a busy machine. Only a test that has failed waits so long.
const PATIENCE: Duration = Duration::from_secs(900);
/// Endless output would fill the memory well within the time limit.
const MOST_OUTPUT: u64 = 256 << 20;

/// What a command did.
#[derive(Debug)]
pub struct Run {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// The compiler, in `folder`. It builds without optimisation, and keeps out of the user's cache.
pub fn hope2rs(folder: &Path) -> Command {
    let built = env!("CARGO_BIN_EXE_hope2rs-under-test");
    let program: PathBuf = env::var_os("HOPE2RS_UNDER_TEST").unwrap_or(built.into()).into();
    let mut command = Command::new(program);
    command.current_dir(folder).env_remove("HOPEPATH");
    command.env("HOPE2RS_CACHE", build_folder().join("cache"));
    command.env("HOPE2RS_RUSTFLAGS", "-Copt-level=0 -Clto=off -Cdebug-assertions=off");
    command
}

pub trait RunExt {
    /// In place of `spawn`, `output` and `status`, for a test that sets up the streams itself.
    fn start(&mut self) -> Running;

    /// If the time runs out, there is no status, and the last line of `stderr` says why.
    fn run_within(&mut self, limit: Duration, input: &[u8]) -> Run;

    fn run_with_input(&mut self, input: &[u8]) -> Run;

    fn run(&mut self) -> Run {
        self.run_with_input(b"")
    }
}

impl RunExt for Command {
    fn start(&mut self) -> Running {
        Running::within(PATIENCE, spawn(self))
    }

    fn run_within(&mut self, limit: Duration, input: &[u8]) -> Run {
        self.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut running = Running::within(limit, spawn(self));
        let mut stdin = running.stdin.take().unwrap();
        let (output, is_late) = thread::scope(|scope| {
            // A program need not read all of its input.
            scope.spawn(move || stdin.write_all(input).ok());
            running.collect()
        });
        let mut stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        if is_late {
            let stdout = String::from_utf8_lossy(&output.stdout).into();
            stderr += &format!("\n{LATE} {limit:?}");
            return Run { status: None, stdout, stderr };
        }
        let stdout = String::from_utf8(output.stdout).expect("output is UTF-8");
        Run { status: output.status.code(), stdout, stderr }
    }

    fn run_with_input(&mut self, input: &[u8]) -> Run {
        let run = self.run_within(PATIENCE, input);
        assert!(!run.is_late(), "{self:?}: {}", run.stderr);
        run
    }
}

const LATE: &str = "the test stopped this process after";

fn spawn(command: &mut Command) -> Child {
    command.spawn().unwrap_or_else(|cause| panic!("{command:?}: {cause}"))
}

/// A child that is killed when its time runs out, or when this is dropped.
pub struct Running {
    child: Child,
    /// Hanging up stands the thread down. It returns whether it had to act.
    watchdog: Option<(Sender<()>, JoinHandle<bool>)>,
}

impl Running {
    pub fn within(limit: Duration, child: Child) -> Running {
        let ((sender, receiver), id) = (mpsc::channel(), child.id());
        let watchdog = thread::spawn(move || {
            let is_late = receiver.recv_timeout(limit) == Err(RecvTimeoutError::Timeout);
            if is_late {
                kill_with_descendants(id);
            }
            is_late
        });
        Running { child, watchdog: Some((sender, watchdog)) }
    }

    /// Waits for the end, and gives what is left in any pipes.
    #[track_caller]
    pub fn finish(mut self) -> Output {
        let (output, is_late) = self.collect();
        assert!(!is_late, "the process ran out of time: {output:?}");
        output
    }

    fn collect(&mut self) -> (Output, bool) {
        drop(self.child.stdin.take());
        let (stdout, stderr) = (self.child.stdout.take(), self.child.stderr.take());
        let (stdout, stderr) = thread::scope(|scope| {
            let stderr = scope.spawn(|| drain(stderr));
            (drain(stdout), stderr.join().unwrap())
        });
        let status = self.child.wait().unwrap();
        let (sender, watchdog) = self.watchdog.take().expect("a process ends once");
        drop(sender);
        (Output { status, stdout, stderr }, watchdog.join().unwrap())
    }
}

fn drain(pipe: Option<impl Read>) -> Vec<u8> {
    let mut bytes = Vec::new();
    if let Some(pipe) = pipe {
        pipe.take(MOST_OUTPUT).read_to_end(&mut bytes).unwrap();
    }
    bytes
}

/// The rustc or the program that a child has started would keep its pipes open. A process group
/// would be simpler, but Ctrl-C would not reach it.
fn kill_with_descendants(id: u32) {
    let mut family = vec![id.to_string()];
    let mut next = 0;
    while let Some(parent) = family.get(next) {
        for task in fs::read_dir(format!("/proc/{parent}/task")).into_iter().flatten().flatten() {
            let children = fs::read_to_string(task.path().join("children")).unwrap_or_default();
            family.extend(children.split_whitespace().map(String::from));
        }
        next += 1;
    }
    let _ = if cfg!(windows) {
        Command::new("taskkill").args(["/f", "/t", "/pid", &family[0]]).output()
    } else {
        Command::new("sh").args(["-c", "kill -KILL \"$@\"", "sh"]).args(family).output()
    };
}

impl Deref for Running {
    type Target = Child;

    fn deref(&self) -> &Child {
        &self.child
    }
}

impl DerefMut for Running {
    fn deref_mut(&mut self) -> &mut Child {
        &mut self.child
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            kill_with_descendants(self.child.id());
            let _ = self.child.wait();
        }
    }
}

impl Run {
    /// Whether it ran out of time.
    pub fn is_late(&self) -> bool {
        self.status.is_none() && self.stderr.contains(LATE)
    }

    /// The output of a command that must have succeeded.
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    /// The same, if it must also have had nothing else to say.
    #[track_caller]
    pub fn succeeds_quietly(self) -> String {
        assert!(self.stderr.is_empty(), "{}", self.stderr);
        self.succeeds()
    }

    /// The messages of a command that must have failed with this status, and printed nothing.
    #[track_caller]
    pub fn fails(self, status: i32) -> String {
        assert_eq!((self.status, self.stdout.as_str()), (Some(status), ""), "{}", self.stderr);
        self.stderr
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_process_that_hangs_is_stopped_with_all_that_it_started() {
    let mut shell = Command::new("sh");
    let run = shell.args(["-c", "sleep 600; echo awake"]).run_within(Duration::from_secs(1), b"");
    assert!(run.is_late() && run.stdout.is_empty(), "{run:?}");
}
