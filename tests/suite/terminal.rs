//! The session on a pseudo-terminal.
#![cfg(unix)]

use std::io::{Read, Write};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use pty_process::blocking::{Command, Pty};

use crate::support::{Running, Scratch, children};

const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
/// Only a test that has failed waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

struct Terminal {
    pty: Arc<Pty>,
    child: Running,
    output: Receiver<Vec<u8>>,
    /// What has been shown since the last thing that was expected.
    unread: String,
}

impl Terminal {
    fn start(scratch: &Scratch, arguments: &[&str], variables: &[(&str, &str)]) -> Terminal {
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(pty_process::Size::new(24, 200)).unwrap();
        let command =
            Command::new(env!("CARGO_BIN_EXE_hope2rs-under-test")).arg("repl").args(arguments);
        let command = command
            .env_clear()
            .env("PATH", "/usr/bin:/bin")
            .env("TERM", "xterm")
            .env("NO_COLOR", "1");
        let command = command.env("HOME", scratch.join("home")).env("TMPDIR", scratch.path());
        let child =
            command.envs(variables.iter().copied()).current_dir(scratch.path()).spawn(pts).unwrap();
        let (pty, (sender, output)) = (Arc::new(pty), mpsc::channel());
        let reader = pty.clone();
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = (&*reader).read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        let mut terminal = Terminal {
            pty,
            child: Running::within(2 * PATIENCE, child),
            output,
            unread: String::new(),
        };
        terminal.sees(":help").sees("Ctrl-D").sees(">: ");
        terminal
    }

    fn types(&mut self, keys: &str) -> &mut Terminal {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Terminal {
        while !self.unread.contains(text) {
            let Ok(more) = self.output.recv_timeout(PATIENCE) else {
                panic!("expected {text:?} in {:?}", self.unread);
            };
            self.unread += &String::from_utf8_lossy(&more);
        }
        self.unread.drain(..self.unread.find(text).unwrap() + text.len());
        self
    }

    /// Types a line, and waits for a reply and the next prompt.
    #[track_caller]
    fn answers(&mut self, line: &str, reply: &str) -> &mut Terminal {
        self.types(line).types("\r").sees("\n").sees(reply).sees(">: ")
    }

    fn leaves(&mut self) -> Option<i32> {
        self.types(CTRL_D).child.wait().unwrap().code()
    }
}

#[test]
fn a_statement_may_take_several_lines_or_be_abandoned() {
    let scratch = Scratch::with(&[]);
    let mut terminal = Terminal::start(&scratch, &[], &[]);
    terminal.types("1 +\r").sees(".. ").sees("end with ;").answers("2;", ">> 3 : num");
    terminal.types("oops\r").sees(".. ").types(CTRL_C).sees(">: ").answers("4;", ">> 4 : num");
    terminal.answers("help", "Every statement ends with");
    terminal.answers("write \"a\" <> \"b\";", "ab\r\n");
    assert_eq!(terminal.leaves(), Some(0));
}

#[test]
fn ctrl_c_stops_an_evaluation_and_keeps_the_definitions() {
    let scratch = Scratch::with(&[("a.hop", "dec spin : num -> list char; --- spin n <= spin n;")]);
    let mut terminal = Terminal::start(&scratch, &["a.hop"], &[]);
    terminal.answers("dec kept : num; kept <= 7;", "");
    for endless in ["spin 0", "input"] {
        terminal.types(&format!("write \"be\" <> \"gun\" <> {endless}; spin 1;\r")).sees("begun");
        terminal.types(CTRL_C).sees("interrupted").sees(">: ").answers("kept;", ">> 7 : num");
    }
    assert_eq!(terminal.leaves(), Some(1));
}

#[test]
fn input_ends_at_ctrl_d_and_the_session_does_not() {
    let scratch = Scratch::with(&[]);
    let mut terminal = Terminal::start(&scratch, &[], &[]);
    terminal.types("write \"na\" <> \"me? \" <> list (chr o succ o ord) input;\r").sees("name? ");
    terminal.types("HAL\r").sees("IBM").types(CTRL_D).sees(">: ").answers("1;", ">> 1 : num");
}

#[test]
fn names_are_completed_and_history_outlasts_the_session() {
    let scratch = Scratch::with(&[]);
    let mut terminal = Terminal::start(&scratch, &[], &[]);
    terminal.answers("uses ran\t; dec marvellous : num; --- marvellous <= 2;", "");
    terminal.answers("1 .. marv\t;", ">> [1, 2]");
    terminal.types("6 *\r").sees(".. ").answers("7;", ">> 42").leaves();
    Terminal::start(&scratch, &[], &[]).answers(UP, ">> 42");
}

#[test]
fn a_restricted_session_keeps_no_history() {
    let scratch = Scratch::with(&[]);
    let mut terminal = Terminal::start(&scratch, &["-r"], &[("EDITOR", "touch ran")]);
    terminal.answers("edit;", "restricted").leaves();
    assert!(children(scratch.path()).is_empty());
}

/// An editor that applies the script in the file `change`.
const EDITOR: &str = "f() { sed -f change \"$1\" > edited && cat edited > \"$1\"; }; f";

#[test]
fn edit_replaces_the_definitions_and_a_failed_edit_loses_nothing() {
    let scratch = Scratch::with(&[("change", "s/1/2/")]);
    let mut terminal = Terminal::start(&scratch, &[], &[("VISUAL", EDITOR), ("EDITOR", "false")]);
    terminal.answers("dec a : num; --- a <= 1; edit; a;", ">> 2 : num");
    scratch.write("change", "s/2/30 + oops/");
    terminal.answers("edit;", "opens it again").answers("a;", ">> 2 : num");
    terminal.answers("dec b : num; --- b <= a;", "");
    scratch.write("change", "not a command of sed");
    terminal.answers("edit;", "failed");
    scratch.write("change", "s/oops/4/");
    terminal.answers("edit; b;", ">> 34 : num");
    assert!(!children(scratch.path()).iter().any(|file| file.extension().is_some()));
}

#[test]
fn edit_of_a_module_loads_it_again() {
    let scratch = Scratch::with(&[("m.hop", "dec a : num; --- a <= 1;"), ("change", "s/1/true/")]);
    let mut terminal = Terminal::start(&scratch, &[], &[("EDITOR", EDITOR)]);
    terminal.answers("uses m; dec b : num; --- b <= a + 10; edit m;", "keeps what it had");
    terminal.answers("b;", ">> 11 : num").answers("edit list;", "library module");
    scratch.write("change", "s/true/2/");
    terminal.answers("edit m; b;", ">> 12 : num");
}
