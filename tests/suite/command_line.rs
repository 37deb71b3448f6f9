//! Translating and checking: options, files and messages.

use std::fs;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::batch::{Build, runtime};
use crate::support::{RunExt, Scratch};

const SUM: &str = "uses lists, range;\nsum(1..10);\n";
const PARTIAL: &str = "dec first : list alpha -> alpha;\n--- first(x :: _) <= x;\n";
const WRONG: &str = "1;\n1 + 'é';\n";

#[test]
fn a_file_standard_input_and_an_output_file_give_the_same_rust() {
    let scratch = Scratch::with(&[("sum.hop", SUM)]);
    let rust = scratch.hope2rs("sum.hop").succeeds_quietly();
    assert_eq!(scratch.hope2rs("sum.hop -o a.rs").succeeds_quietly(), "");
    assert_eq!(scratch.read("a.rs"), rust);
    let piped = scratch.command("- -o -").run_with_input(SUM.as_bytes()).succeeds_quietly();
    assert_eq!(piped.replace("<stdin>", "sum.hop"), rust);
}

#[test]
fn the_rust_is_a_main_file_whatever_the_source_is_called() {
    let name = "2 é\n*/ \"{x}\\\u{202e}.hop".replace('/', "");
    let scratch = Scratch::with(&[(&name, "1 + 1;")]);
    scratch.command("-o main.rs").arg(&name).run().succeeds_quietly();
    let runtime = format!("--extern=hope_rt={}", runtime(Build::QUICK).display());
    assert_eq!(build_and_run(&scratch, &["--edition=2021", &runtime]), ">> 2 : num\n");
}

#[test]
fn a_standalone_file_builds_quietly_in_every_edition() {
    let program = "uses lists, range, maybe, sort;
        data dyn alpha == async ++ try(alpha # dyn alpha);
        dec gen : num -> dyn num;
        --- gen 0 <= async;
        --- gen(n + 1) <= try(n, gen n);
        (gen 2, sort \"{hope}\", map (+ 1) [sum(1..10)], front(2, ones) whererec ones == 1 :: ones);";
    let scratch = Scratch::with(&[("a.hop", program)]);
    scratch.hope2rs("--standalone a.hop -o main.rs").succeeds_quietly();
    for flags in [&[][..], &["--edition=2021"], &["--edition=2024"]] {
        let output = build_and_run(&scratch, flags);
        assert!(
            output.starts_with(">> (try (1, try (0, async)), \"ehop{}\", [56], [1, 1])"),
            "{output}"
        );
    }
}

fn build_and_run(scratch: &Scratch, flags: &[&str]) -> String {
    let mut rustc = Command::new("rustc");
    rustc.current_dir(scratch.path()).arg("main.rs").args(flags).run().succeeds_quietly();
    Command::new(scratch.join("main")).run().succeeds_quietly()
}

#[test]
fn core_is_shown_with_and_without_the_optimiser() {
    let scratch = Scratch::with(&[("a.hop", SUM)]);
    let optimised = scratch.hope2rs("--emit core a.hop").succeeds_quietly();
    let plain = scratch.hope2rs("--emit core --no-optimise a.hop").succeeds_quietly();
    assert!(plain.contains("sum") && !plain.contains("hope_rt"), "{plain}");
    assert_ne!(optimised, plain);
}

#[test]
fn errors_leave_the_output_file_as_it_was() {
    let scratch = Scratch::with(&[("a.hop", WRONG), ("out", "precious")]);
    for command in ["a.hop -o out", "build a.hop -o out"] {
        assert!(scratch.hope2rs(command).fails(1).contains("a.hop:2:"));
        assert_eq!(scratch.read("out"), "precious");
    }
}

#[test]
fn no_output_replaces_a_source() {
    let scratch = Scratch::with(&[("a.hop", "uses m; 1;"), ("m.hop", ""), ("script", "1;")]);
    for command in
        ["a.hop -o ./a.hop", "a.hop -o m.hop", "build a.hop -o a.hop", "build script -o script"]
    {
        assert!(scratch.hope2rs(command).fails(1).contains("one of the program's own files"));
    }
    assert_eq!(scratch.read("a.hop"), "uses m; 1;");
}

#[cfg(target_os = "linux")]
#[test]
fn trouble_with_a_file_gets_one_short_message() {
    let scratch = Scratch::with(&[("a.hop", SUM), ("folder/b.hop", "")]);
    let commands =
        ["gone.hop", "a", "folder", "/dev/zero", "a.hop -o gone/a.rs", "a.hop -o /dev/full"];
    insta::assert_snapshot!(commands.map(|command| scratch.hope2rs(command).fails(1)).concat(), @r"
    error: can't read `gone.hop`: No such file or directory (os error 2)
    error: can't read `a`: No such file or directory (os error 2)
    help: did you mean `a.hop`?
    error: can't read `folder`: Is a directory (os error 21)
    error: can't read `/dev/zero`: it is larger than the limit of 16 MiB
    error: can't write `gone/a.rs`: No such file or directory (os error 2)
    error: can't write `/dev/full`: No space left on device (os error 28)
    ");
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let scratch = Scratch::with(&[("a.hop", SUM)]);
    for command in ["a.hop", "--standalone a.hop", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output =
            scratch.command(command).stdout(writer).stderr(Stdio::piped()).start().finish();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}

#[test]
fn a_wrong_command_line_has_status_2() {
    let scratch = Scratch::with(&[("a.hop", SUM)]);
    let commands = [
        "",
        "run",
        "--dialect ml a.hop",
        "-o x run a.hop",
        "build a.hop a.hop",
        "build -",
        "a.hop a.hop",
    ];
    for command in commands {
        assert!(!scratch.hope2rs(command).fails(2).is_empty(), "{command}");
    }
}

#[test]
fn modules_are_found_beside_then_by_include_then_by_hopepath_then_in_the_library() {
    let places = ["src", "included", "path"];
    let scratch = Scratch::with(&[("src/a.hop", "uses list; dec f : num; --- f <= 'x';")]);
    for place in places {
        scratch.write(&format!("{place}/list.hop"), "oops;");
    }
    let errors = |hopepath| {
        scratch.command("-I included check src/a.hop").env("HOPEPATH", hopepath).run().fails(1)
    };
    for place in places {
        assert!(errors("path").contains(&format!("{place}/list.hop:1:")), "{place}");
        if place == "path" {
            assert!(!errors(":path").contains("list.hop"), "an empty entry is the library");
        }
        fs::remove_file(scratch.join(place).join("list.hop")).unwrap();
    }
    assert!(!errors("path").contains("list.hop"));
}

#[test]
fn check_goes_through_every_file_and_only_errors_fail_it() {
    let scratch = Scratch::with(&[("partial.hop", PARTIAL), ("wrong.hop", WRONG)]);
    let warned = scratch.hope2rs("check partial.hop");
    assert!(warned.stderr.starts_with("warning: "), "{warned:?}");
    assert_eq!(warned.succeeds(), "");
    let messages = scratch.hope2rs("check gone.hop wrong.hop partial.hop").fails(1);
    assert!(
        ["gone.hop", "wrong.hop:2:", "partial.hop:"].iter().all(|part| messages.contains(part))
    );
}

#[test]
fn a_file_that_is_not_text_gets_one_error() {
    let scratch = Scratch::with(&[("a", "\x7fELF\x02\0\0;\x01;\x02;\n\x03;")]);
    assert_eq!(scratch.hope2rs("a").fails(1).matches("error").count(), 1);
}

#[test]
fn translation_prints_warnings_and_every_command_can_deny_them() {
    let scratch = Scratch::with(&[("a.hop", PARTIAL)]);
    let run = scratch.hope2rs("a.hop");
    assert!(run.stderr.starts_with("warning: ") && run.succeeds().contains("pub fn first"));
    for command in ["", "check", "run", "build"] {
        let messages = scratch.hope2rs(&format!("{command} --deny-warnings a.hop")).fails(1);
        assert!(messages.starts_with("error: "), "{messages}");
    }
}

#[test]
fn check_prints_types_for_hope_and_for_hll_under_any_suffix() {
    let scratch = Scratch::with(&[("a.hop", PARTIAL), ("b.hs", "same = \\x -> x;")]);
    assert_eq!(scratch.hope2rs("check --types a.hop").succeeds(), "first : list alpha -> alpha\n");
    assert_eq!(scratch.hope2rs("check --types --dialect hll b.hs").succeeds(), "same : a -> a\n");
}

#[test]
fn json_is_an_object_a_line_and_keeps_out_of_the_rust() {
    let scratch = Scratch::with(&[("a.hop", "1;\n\"é\" <> oops;\n")]);
    let checked = scratch.hope2rs("check --message-format json a.hop");
    assert_eq!((checked.status, checked.stderr.as_str()), (Some(1), ""));
    let object: Value = serde_json::from_str(&checked.stdout).unwrap();
    let fields = ["severity", "file", "line", "column", "end_column"].map(|key| &object[key]);
    assert_eq!(json!(fields), json!(["error", "a.hop", 2, 8, 12]));
    assert_eq!(object["rendered"], scratch.hope2rs("check a.hop").fails(1));
    assert_eq!(scratch.hope2rs("--message-format json a.hop").fails(1), checked.stdout);
}
