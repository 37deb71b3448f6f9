//! Runs commands.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;

use super::build_folder;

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
    let mut command = Command::new(env!("CARGO_BIN_EXE_hope2rs-under-test"));
    command.current_dir(folder).env_remove("HOPEPATH");
    command.env("HOPE2RS_CACHE", build_folder().join("cache"));
    command.env("HOPE2RS_RUSTFLAGS", "-Copt-level=0 -Clto=off -Cdebug-assertions=off");
    command
}

pub trait RunExt {
    fn run_with_input(&mut self, input: &[u8]) -> Run;

    fn run(&mut self) -> Run {
        self.run_with_input(b"")
    }
}

impl RunExt for Command {
    fn run_with_input(&mut self, input: &[u8]) -> Run {
        self.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = self.spawn().unwrap_or_else(|cause| panic!("{self:?}: {cause}"));
        let mut stdin = child.stdin.take().unwrap();
        let output = thread::scope(|scope| {
            // A program need not read all of its input.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        Run {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).expect("output is UTF-8"),
            stderr: String::from_utf8_lossy(&output.stderr).into(),
        }
    }
}

impl Run {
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
