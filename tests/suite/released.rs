//! What earlier releases wrote still builds and loads.

use std::fs;
use std::path::PathBuf;

use crate::support::batch::{Batch, Build};
use crate::support::{RunExt, Scratch, root};

fn folder() -> PathBuf {
    root().join("tests/released/0.1.0")
}

fn stored(name: &str) -> String {
    fs::read_to_string(folder().join(name)).unwrap()
}

fn check_generated_rust(feature: Option<&'static str>) {
    let programs = [
        ("tour.rs", "tour.out"),
        ("tour_plain.rs", "tour.out"),
        ("sets.rs", "sets.out"),
        ("streams.rs", "streams.out"),
    ];
    let mut texts = Vec::from(programs.map(|(rust, _)| stored(rust)));
    texts
        .extend([0, 1].map(|tour| format!("use super::p{tour} as tour;\n{}", stored("caller.rs"))));
    // A later clippy may find more to say about old code.
    let batch = Batch::new(&texts, Build { feature, warnings: "-Awarnings", ..Build::QUICK });
    let run = |index| batch.command(index).current_dir(folder()).run_with_input(b"typed\n");
    for (index, (rust, output)) in programs.into_iter().enumerate() {
        let run = run(index);
        assert_eq!(run.stdout, stored(output), "{rust}: {}", run.stderr);
        // A later message may go on to say more.
        let errors = run.stderr.lines().filter_map(|line| line.strip_prefix("error: "));
        let errors: Vec<_> = errors.map(|error| error.split(' ').next().unwrap()).collect();
        if output == "tour.out" {
            assert_eq!((run.status, errors), (Some(1), vec!["stop", "no", "undefined"]));
        } else {
            run.succeeds_quietly();
        }
    }
    for caller in programs.len()..texts.len() {
        run(caller).succeeds_quietly();
    }
}

#[test]
fn generated_rust_builds_and_runs() {
    check_generated_rust(None);
}

#[test]
#[ignore = "builds another runtime"]
fn slow_generated_rust_builds_and_runs_on_the_safe_runtime() {
    check_generated_rust(Some("safe"));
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
