//! `hope2rs new`.

use std::fs::{self, File};
use std::process::Command;
use std::time::{Duration, SystemTime};

use crate::support::{Run, RunExt, Scratch, children};

/// With no registry and no downloaded crate to fall back on.
fn cargo_run(scratch: &Scratch, folder: &str, flags: &[&str]) -> Run {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(scratch.join(folder)).env("CARGO_HOME", scratch.join("no-crates"));
    cargo
        .env("CARGO_TARGET_DIR", scratch.join("target"))
        .args(["run", "--offline"])
        .args(flags)
        .run()
}

/// Runs the command that the project's README gives, and checks that it changes nothing.
fn assert_translates_again(scratch: &Scratch, folder: &str, generated: &str) {
    let (readme, rust) =
        (scratch.read(&format!("{folder}/README.md")), format!("{folder}/{generated}"));
    let arguments = readme.lines().find_map(|line| line.strip_prefix("    hope2rs ")).unwrap();
    let before = scratch.read(&rust);
    fs::remove_file(scratch.join(&rust)).unwrap();
    scratch.command(arguments).current_dir(scratch.join(folder)).run().succeeds_quietly();
    assert_eq!(scratch.read(&rust), before);
}

const MODULES: [(&str, &str); 3] = [
    ("course/it's week 1.hop", "uses near, lists;\r\nwrite greeting;\r\nhead [half 0];\r\n"),
    ("course/near.hop", "uses far; dec greeting : list char; --- greeting <= \"hello\\n\";"),
    ("shared/far.hop", "dec half : num -> num;\n--- half n <= 1 / n;"),
];

#[test]
fn a_project_holds_the_program_and_its_modules_and_builds_with_no_registry() {
    let scratch = Scratch::with(&MODULES);
    scratch
        .hope2rs("new '1st \"try\"' -I shared --from \"course/it's week 1.hop\"")
        .succeeds_quietly();
    let folder = "1st \"try\"";
    assert_eq!(scratch.read(&format!("{folder}/src/it's week 1.hop")), MODULES[0].1);
    assert_translates_again(&scratch, folder, "src/main.rs");
    let run = cargo_run(&scratch, folder, &[]);
    assert_eq!((run.status, &*run.stdout), (Some(1), "hello\n"), "{}", run.stderr);
    assert!(run.stderr.contains("--> far.hop:2, in half") && !run.stderr.contains("warning"));

    let module = File::options().write(true).open(scratch.join(folder).join("src/far.hop"));
    module.unwrap().set_modified(SystemTime::now() + Duration::from_secs(5)).unwrap();
    assert!(cargo_run(&scratch, folder, &[]).stderr.contains("\"src/far.hop\" is newer"));
}

#[test]
#[ignore = "builds the runtime twice, with optimisation"]
fn slow_the_example_and_a_program_of_definitions_alone_run_in_release() {
    let scratch = Scratch::with(&MODULES);
    let release =
        |folder| cargo_run(&scratch, folder, &["--release", "--quiet"]).succeeds_quietly();
    scratch.hope2rs("new deps").succeeds_quietly();
    assert!(release("deps").starts_with("Hello from Hope!\n>> [1, 2, 6, 24,"));
    scratch.hope2rs("new std --from shared/far.hop").succeeds_quietly();
    assert!(release("std").contains("src/main.rs"));
    scratch.write("std/src/main.rs", "fn main() { println!(\"{}\", hope::half(4)); }");
    assert_eq!(release("std"), "0.25\n");
}

#[test]
fn the_readme_repeats_the_translation_in_every_dialect() {
    let hll = "data Unit = Unit; Unit";
    let scratch = Scratch::with(&[("old.txt", "1 + 2\n"), ("unit.hll", hll), MODULES[2]]);
    for (folder, options, generated) in [
        ("a", "", "src/main.rs"),
        ("b/c", "--from old.txt --dialect 1980 --no-optimise", "src/main.rs"),
        ("d", "--from unit.hll", "src/main.rs"),
        ("e", "--from shared/far.hop", "src/lib.rs"),
        ("f", "--from -", "src/main.rs"),
    ] {
        scratch
            .command(&format!("new {folder} {options}"))
            .run_with_input(b"1;")
            .succeeds_quietly();
        assert_translates_again(&scratch, folder, generated);
    }
}

#[test]
fn nothing_is_made_or_changed_when_it_fails() {
    let scratch = Scratch::with(&[
        ("full/notes", "mine"),
        ("wrong.hop", "1 + 'a';"),
        ("a/main.hop", "uses util, other; 1;"),
        ("a/util.hop", "dec one : num;"),
        ("b/other.hop", "uses util;"),
        ("b/util.hop", "dec two : num;"),
    ]);
    let before = children(scratch.path());
    for (arguments, status, message) in [
        ("new full", 1, "`full` is not empty"),
        ("new full/notes", 1, "can't make a project in `full/notes`"),
        ("new p --from gone.hop", 1, "can't read `gone.hop`"),
        ("new p --from wrong.hop", 1, "wrong.hop:1"),
        ("new p -I b --from a/main.hop", 1, "`b/util.hop` has the name of another"),
        ("new p --dialect hll", 2, "--from"),
        (&format!("new p/{}", "n".repeat(300)), 1, "can't write"),
    ] {
        let messages = scratch.hope2rs(arguments).fails(status);
        assert!(messages.contains(message), "{arguments}: {messages}");
        assert_eq!(children(scratch.path()), before);
    }
    assert_eq!(children(&scratch.join("full")).len(), 1);
}
