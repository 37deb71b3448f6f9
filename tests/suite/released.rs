//! What users stored with an earlier release still loads, and its generated Rust is told to go.

use std::fs;
use std::path::PathBuf;

use crate::support::batch::{Batch, Build};
use crate::support::{Scratch, root};

fn folder() -> PathBuf {
    root().join("tests/released/0.1.0")
}

fn stored(name: &str) -> String {
    fs::read_to_string(folder().join(name)).unwrap()
}

#[test]
fn a_saved_module_loads() {
    let output = Scratch::copy_of(&folder()).hope2rs("repl -f uses_saved.hop").succeeds_quietly();
    assert_eq!(output, stored("uses_saved.out"));
}

#[test]
#[cfg(target_os = "linux")]
fn the_history_is_recalled_and_kept() {
    use std::io::{Read, Write};
    use std::time::Duration;

    const HISTORY: &str = ".local/state/hope2rs/history";
    let home = Scratch::with(&[(HISTORY, &stored("history"))]);
    let (mut pty, pts) = pty_process::blocking::open().unwrap();
    pty.resize(pty_process::Size::new(24, 200)).unwrap();
    let repl = pty_process::blocking::Command::new(env!("CARGO_BIN_EXE_hope2rs-under-test"));
    let repl = repl.arg("repl").env_clear().env("HOME", home.path());
    let repl = repl.env("TERM", "xterm").env("NO_COLOR", "1").spawn(pts).unwrap();
    let running = crate::support::Running::within(Duration::from_secs(60), repl);

    let mut exchange = |keys: &str, reply: &str| {
        pty.write_all(keys.as_bytes()).unwrap();
        let mut shown = Vec::new();
        let has_come = |text: &str| text.split_once(reply).is_some_and(|it| it.1.contains(">: "));
        while !has_come(&String::from_utf8_lossy(&shown)) {
            let mut buffer = [0; 1024];
            let count = pty.read(&mut buffer).unwrap_or(0);
            assert!(count > 0, "expected {reply:?} in {:?}", String::from_utf8_lossy(&shown));
            shown.extend(&buffer[..count]);
        }
    };
    exchange("", "");
    let back = |steps| "\x1b[A".repeat(steps) + "\r";
    exchange(&back(2), ">> 42 : num");
    exchange(&back(20), ">> \"déjà");
    pty.write_all(b"\x04").unwrap();
    assert!(running.finish().status.success());
    assert!(home.read(HISTORY).starts_with(&stored("history")));
}

#[test]
fn rust_from_another_version_gets_one_error() {
    let program = "data t == a ++ b t; dec f : t -> list t; --- f x <= x :: f(b x); f a = [];";
    let rust = Scratch::with(&[("a.hop", program)]).hope2rs("a.hop").succeeds();
    assert_eq!(Batch::attempt(std::slice::from_ref(&rust), Build::QUICK).1.status, Some(0));

    // That version's runtime had other functions and macros.
    let other = rust.replace(env!("CARGO_PKG_VERSION"), "9.9.9").replace("rt::data", "rt::gone");
    let other = other.replace("rt::compare", "rt::gone").replace("thunk", "lost");
    let messages = Batch::attempt(&[other], Build::QUICK).1.fails(1);
    assert!(messages.starts_with("error: this Rust was written by hope2rs 9.9.9"), "{messages}");
    assert!(
        messages.contains("translate the Hope again") && messages.contains("1 previous error"),
        "{messages}"
    );
}
