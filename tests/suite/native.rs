//! `run` and `build`: rustc, and the cache.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::thread;

use crate::support::{Run, RunExt, Scratch, children, root};

/// Puts a script in place of rustc. It notes each call in `calls`, and then does `action`.
fn fake_rustc(scratch: &Scratch, action: &str) {
    let calls = scratch.join("calls");
    // Written by another process, so that no child of this one can inherit it open, and busy.
    scratch.write("script", format!("#!/bin/sh\necho \"$@\" >> '{}'\n{action}\n", calls.display()));
    fs::set_permissions(scratch.join("script"), fs::Permissions::from_mode(0o755)).unwrap();
    Command::new("cp").current_dir(scratch.path()).args(["script", "rustc"]).run().succeeds();
}

fn with_own_cache(scratch: &Scratch, arguments: &str) -> Run {
    with_own_rustc(scratch, arguments).run()
}

fn with_own_rustc(scratch: &Scratch, arguments: &str) -> Command {
    let mut command = scratch.command(arguments);
    command.env("HOPE2RS_CACHE", scratch.join("cache")).env("RUSTC", scratch.join("rustc"));
    command
}

#[test]
fn run_passes_on_arguments_input_and_the_exit_status() {
    let program = "argv; write input; write [1, 1 / 0];";
    let scratch = Scratch::with(&[("a b.hop", program)]);
    let run = scratch.command("run 'a b.hop' --help -I '' é").run_with_input(b"typed\n");
    let argv = r#">> ["--help", "-I", nil, "é"] : list (list char)"#;
    assert_eq!((run.status, run.stdout), (Some(1), format!("{argv}\ntyped\n1\n")));
    assert!(run.stderr.contains("divide by zero") && run.stderr.contains("a b.hop:1"));
}

#[test]
fn build_names_the_executable_after_the_file_and_replaces_only_another() {
    let scratch = Scratch::with(&[("src/answer.hop", "6 * 7;"), ("answer", "#!/bin/sh")]);
    fs::set_permissions(scratch.join("answer"), fs::Permissions::from_mode(0o755)).unwrap();
    assert!(scratch.hope2rs("build src/answer.hop").fails(1).contains("is no executable"));
    assert_eq!(scratch.read("answer"), "#!/bin/sh");
    for arguments in ["build src/answer.hop -o answer", "build src/answer.hop"] {
        scratch.hope2rs(arguments).succeeds_quietly();
        assert_eq!(Command::new(scratch.join("answer")).run().succeeds(), ">> 42 : num\n");
    }
}

#[test]
fn build_obeys_the_umask_and_prints_warnings() {
    let scratch = Scratch::with(&[("a.hop", "dec f : num; 6 * 7;")]);
    let (build, mut shell) = (scratch.command("build a.hop"), Command::new("sh"));
    shell
        .args(["-c", "umask 077; exec \"$@\"", "sh"])
        .arg(build.get_program())
        .args(build.get_args());
    shell.envs(build.get_envs().filter_map(|(name, value)| Some((name, value?))));
    assert!(shell.current_dir(scratch.path()).run().stderr.starts_with("warning: "));
    assert_eq!(fs::metadata(scratch.join("a")).unwrap().permissions().mode() & 0o777, 0o700);
}

/// Answers as rustc would, and in place of compiling does `action`, with the output's path in `$out`.
fn rustc_that(scratch: &Scratch, action: &str) {
    let answers = "case $1 in --*) echo rustc 1.99.0; exit ;; esac; for out; do :; done";
    fake_rustc(scratch, &format!("{answers}\n{action}"));
}

#[test]
fn runs_at_once_build_once_and_a_damaged_entry_is_made_again() {
    let scratch = Scratch::with(&[("a.hop", "1;")]);
    rustc_that(&scratch, "sleep 0.3; printf '#!/bin/sh\\necho whole' > $out; chmod +x $out");
    let run = || assert_eq!(with_own_cache(&scratch, "run a.hop").succeeds_quietly(), "whole\n");
    let builds = || scratch.read("calls").matches("--crate-name").count();
    thread::scope(|scope| [(); 20].map(|()| scope.spawn(run)).len());
    assert_eq!(builds(), 2, "the runtime and the program");
    for program in children(&scratch.join("cache")).iter().map(|entry| entry.join("program")) {
        if program.exists() {
            fs::write(program, "#!/bin/sh\necho wrong").unwrap();
        }
    }
    run();
    assert_eq!(builds(), 3);
}

#[test]
fn killing_run_ends_its_rustc() {
    let scratch = Scratch::with(&[("a.hop", "1;")]);
    let pipe = scratch.join("pipe");
    Command::new("mkfifo").arg(&pipe).run().succeeds();
    rustc_that(
        &scratch,
        &format!("exec 3> '{}'; sleep 20 3>&- >&- 2>&-; echo late >&3", pipe.display()),
    );
    let mut run = with_own_rustc(&scratch, "run a.hop").start();
    // The pipe opens when rustc has started, and ends when rustc does.
    let from_rustc = fs::File::open(pipe).unwrap();
    run.kill().unwrap();
    assert_eq!(std::io::read_to_string(from_rustc).unwrap(), "");
}

#[test]
fn definitions_alone_run_without_rustc_and_still_build() {
    let scratch = Scratch::with(&[("a.hop", "dec one : num; --- one <= 1;")]);
    assert_eq!(with_own_cache(&scratch, "run a.hop").succeeds_quietly(), "");
    scratch.hope2rs("build a.hop").succeeds_quietly();
    assert_eq!(Command::new(scratch.join("a")).run().succeeds_quietly(), "");
}

#[test]
fn the_cache_notices_a_change_in_a_module_or_in_rustc_and_nothing_else() {
    let module = |value| format!("dec x : num; --- x <= {value};");
    let scratch = Scratch::with(&[("a.hop", "uses b; x;"), ("b.hop", "uses c;")]);
    let run = || {
        scratch.write("calls", "");
        let output = with_own_cache(&scratch, "run -I lib a.hop").succeeds_quietly();
        let calls = scratch.read("calls");
        (output, calls.matches("--crate-name").count(), calls.is_empty())
    };
    let printed = |value| format!(">> {value} : num\n");
    fake_rustc(&scratch, "exec rustc \"$@\"");
    scratch.write("lib/c.hop", module(1));
    assert_eq!(run(), (printed(1), 2, false), "the runtime and the program");
    assert_eq!(run(), (printed(1), 0, true), "rustc is not even asked its version");
    scratch.write("lib/c.hop", module(2));
    assert_eq!(run(), (printed(2), 1, false), "a changed module");
    scratch.write("lib/c.hop", module(2) + "\n! The Rust is the same.");
    assert_eq!(run(), (printed(2), 0, true), "a comment");
    scratch.write("c.hop", module(3));
    assert_eq!(run(), (printed(3), 1, false), "a nearer module");
    fake_rustc(&scratch, "exec rustc \"$@\" # another");
    assert_eq!(run(), (printed(3), 2, false), "another rustc");
}

#[test]
#[ignore = "builds the runtime from cold"]
fn slow_a_program_gets_few_passes_if_llvm_knows_them_and_otherwise_all() {
    let scratch = Scratch::with(&[("a.hop", "6 * 7;"), ("b.hop", "6 * 9;")]);
    let builds = |file: &str| {
        scratch.write("calls", "");
        let mut command = with_own_rustc(&scratch, &format!("run --no-optimise {file}"));
        let run = command.env_remove("HOPE2RS_RUSTFLAGS").run();
        let calls = scratch.read("calls");
        let builds = calls.lines().filter(|call| call.contains("--crate-name=program"));
        (run.succeeds_quietly(), Vec::from_iter(builds.map(|call| call.contains("-Cpasses"))))
    };
    let spoil =
        "case \"$*\" in *-Cpasses*) [ -e \"$0.new\" ] && set -- \"$@\" -Cpasses=gone ;; esac";
    fake_rustc(&scratch, &format!("{spoil}\nexec rustc \"$@\""));
    assert_eq!(builds("a.hop"), (">> 42 : num\n".into(), vec![true]));
    scratch.write("rustc.new", "");
    assert_eq!(builds("b.hop"), (">> 54 : num\n".into(), vec![true, false]));
}

#[test]
#[ignore = "builds large programs with the flags that users get"]
fn slow_the_large_benchmarks_give_their_answers() {
    let scratch = Scratch::copy_of(&root().join("benches/large"));
    let sizes = scratch.read("sizes.tsv");
    assert!(sizes.lines().count() > 1);
    for row in sizes.lines().skip(1) {
        let [name, size, answer, ..] = Vec::from_iter(row.split('\t'))[..] else { panic!("{row}") };
        let mut command = scratch.command(&format!("run {name}.hop {size}"));
        let output = command.env_remove("HOPE2RS_RUSTFLAGS").run().succeeds_quietly();
        assert_eq!(output.trim(), answer, "{name}");
    }
}

#[test]
#[ignore = "builds the runtime from cold"]
fn slow_run_takes_each_feature_of_the_runtime_that_needs_no_crate() {
    let scratch = Scratch::with(&[("a.hop", "[1, 2] <> [3];")]);
    for feature in ["safe", "system-allocator"] {
        let mut command = scratch.command("run a.hop");
        command.env("HOPE2RS_RUSTFLAGS", format!("-Copt-level=0 --cfg feature={feature:?}"));
        assert_eq!(command.run().succeeds_quietly(), ">> [1, 2, 3] : list num\n");
    }
}

#[test]
#[ignore = "builds the runtime from cold"]
fn slow_the_cache_notices_another_hope2rs() {
    let scratch = Scratch::with(&[("a.hop", "1;")]);
    let original = scratch.command("");
    Command::new("cp").arg(original.get_program()).arg(scratch.join("copy")).run().succeeds();
    let programs = || {
        let mut copy = Command::new(scratch.join("copy"));
        copy.current_dir(scratch.path()).env("HOPE2RS_CACHE", "cache").args(["run", "a.hop"]);
        copy.env("HOPE2RS_RUSTFLAGS", "-Copt-level=0").run().succeeds_quietly();
        children(&scratch.join("cache"))
            .iter()
            .filter(|entry| entry.join("program").exists())
            .count()
    };
    assert_eq!([programs(), programs()], [1, 1]);
    Command::new("touch").arg(scratch.join("copy")).run().succeeds();
    assert_eq!(programs(), 2);
}

#[test]
fn without_a_cache_folder_a_run_works_and_leaves_nothing() {
    let scratch = Scratch::with(&[("a.hop", "1;"), ("file", ""), ("tmp/kept", "")]);
    let mut command = scratch.command("run a.hop");
    command.env_remove("HOPE2RS_CACHE").env("XDG_CACHE_HOME", scratch.join("file"));
    assert_eq!(command.env("TMPDIR", scratch.join("tmp")).run().succeeds_quietly(), ">> 1 : num\n");
    assert_eq!(children(&scratch.join("tmp")).len(), 1);
}

#[test]
fn trouble_with_rustc_is_explained() {
    let scratch = Scratch::with(&[("a.hop", "1;")]);
    let mut messages = with_own_cache(&scratch, "run a.hop").fails(1);
    for action in [
        "echo rustc 1.70.0",
        "echo no default toolchain >&2; exit 1",
        "case $1 in --*) echo rustc 1.99.0 ;; *) echo 'linker `cc` not found' >&2; exit 1 ;; esac",
    ] {
        fake_rustc(&scratch, action);
        messages += &with_own_cache(&scratch, "run a.hop").fails(1);
    }
    insta::assert_snapshot!(messages.replace(scratch.path().to_str().unwrap(), "."));
}

#[test]
#[ignore = "builds a large program"]
fn slow_a_long_chain_of_lazy_calls_builds() {
    let step = |n: usize| {
        let recur = format!("if n < 0 then f{n}(n + 1) else n :: f{}(n + 1)", n - 1);
        format!("dec f{n} : num -> list num; --- f{n} n <= {recur};\n")
    };
    let chain: String = (1..=140).map(step).collect();
    let program =
        format!("dec f0 : num -> list num; f0 n <= [];\n{chain}f140(str2num \"1\") = [];");
    let output = Scratch::with(&[("a.hop", &program)]).hope2rs("run a.hop").succeeds_quietly();
    assert_eq!(output, ">> false : bool\n");
}

#[test]
fn no_toolchain_file_above_the_cache_or_the_program_chooses_the_compiler() {
    let scratch = Scratch::with(&[("a.hop", "1;"), ("rust-toolchain.toml", "not a toolchain")]);
    // As rustup does, it looks in the current folder and those above.
    let search = "while [ \"$PWD\" != / ]; do cat rust-toolchain.toml >&2 && exit 1; cd ..; done";
    let answer = "case $1 in --*) echo rustc 1.99.0 ;; *) echo compiling >&2; exit 1 ;; esac";
    fake_rustc(&scratch, &format!("{search}\n{answer}"));
    assert!(with_own_cache(&scratch, "run a.hop").fails(1).contains("compiling"));
}

#[test]
#[cfg(target_os = "linux")]
fn the_cache_is_for_its_owner_alone() {
    let scratch = Scratch::with(&[("a.hop", "1;"), ("usual/hope2rs/old", "")]);
    let mode = |name| fs::metadata(scratch.join(name)).unwrap().permissions().mode() & 0o777;
    with_own_cache(&scratch, "run a.hop").fails(1);
    let mut usual = scratch.command("run a.hop");
    usual.env_remove("HOPE2RS_CACHE").env("XDG_CACHE_HOME", scratch.join("usual"));
    usual.env("RUSTC", scratch.join("missing")).run().fails(1);
    assert_eq!([mode("cache"), mode("usual/hope2rs")], [0o700; 2]);
}
