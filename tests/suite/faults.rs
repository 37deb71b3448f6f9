//! Programs that once broke the runtime. Most are in `tests/faults`, and make their own assertions.
#![cfg(target_os = "linux")]

use std::fs;
use std::process::Command;
use std::sync::LazyLock;

use crate::runtimes::project_without_macros;
use crate::support::project::Project;
use crate::support::{Run, RunExt, Scratch, assert_no_faults, children, has_suffix, hope2rs, root};

static PROJECT: LazyLock<Project> = LazyLock::new(|| {
    let project = project_without_macros("faults", "stacker = \"0.1\"\n");
    let folder = root().join("tests/faults");
    for file in children(&folder) {
        let name = file.file_name().unwrap();
        let rust = match has_suffix(&file, &["hop"]) {
            true => hope2rs(&folder).arg(name).run().succeeds(),
            false => fs::read_to_string(&file).unwrap(),
        };
        project.write(format!("src/{}.rs", file.file_stem().unwrap().display()), rust);
    }
    project.cargo("build");
    project
});

fn within_address_space(megabytes: usize, program: &str) -> Run {
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("ulimit -v {}; exec \"$0\" {program}", megabytes << 10));
    shell.arg(PROJECT.binary("faults").get_program()).env_remove("HOPE_STACK_MB").run()
}

#[test]
fn each_program_behaves() {
    let names = "collecting release_floor stale_error parked hidden_drop hidden_trace other_stack \
                 small_stack thread_exit";
    assert_no_faults(names.split(' ').filter_map(|name| {
        // With little stack, tail calls that do not bounce soon show.
        let stack = if name == "parked" { "4" } else { "1000" };
        let run = PROJECT.binary("faults").arg(name).env("HOPE_STACK_MB", stack).run();
        (run.status != Some(0)).then(|| format!("{name}: {run:?}"))
    }));
}

#[test]
fn the_stack_leaves_address_space_for_the_heap() {
    // The second is just over a power of two.
    for megabytes in [900, 1100] {
        let output = within_address_space(megabytes, "heap").succeeds_quietly();
        assert_eq!(output, ">> 6000001 : num\n");
    }
}

#[test]
fn runaway_recursion_is_hopes_error_when_memory_is_short() {
    let message = within_address_space(200, "deep").succeeds_quietly();
    assert!(message.starts_with("stack overflow: recursion used more than 100 MB"), "{message}");

    let mut shell = Command::new("sh");
    shell.args(["-c", "ulimit -v 150000; exec \"$0\" deep"]).env("HOPE_STACK_MB", "1000");
    let message = shell.arg(PROJECT.binary("faults").get_program()).run().succeeds_quietly();
    assert!(message.contains("no memory for more") && message.contains("in depth"), "{message}");
}

/// Runs a script in a folder with `data`, and a program that rewrites it, as `write`. There is no
/// outcome if `probe` fails, which means that this machine cannot set the scene.
fn around_a_write(shell: &[&str], probe: &str, script: &str) -> Option<String> {
    let scratch =
        Scratch::with(&[("a.hop", "write \"new\" to \"data\";"), ("data", "the old text")]);
    let run = |script: &str| {
        let mut command = Command::new("env");
        command.current_dir(scratch.path()).args(shell).arg("-c");
        command.arg(format!("set -e; write() {{ \"$0\" repl -f a.hop; }}; {script}"));
        command.arg(scratch.command("").get_program()).run()
    };
    (run(probe).status == Some(0)).then(|| run(script).succeeds_quietly())
}

#[test]
fn writing_keeps_a_files_access_control_list_and_adds_none() {
    for change in ["-m u:12345:rw,g::- data", "-d -m u:12345:rw ."] {
        let script = "getfacl data > before; write; getfacl data | cmp - before; cat data";
        let text = around_a_write(&["sh"], &format!("setfacl {change}"), script);
        assert!(text.as_deref().is_none_or(|text| text == "new"), "{text:?}");
    }
}

#[test]
fn a_file_that_is_a_mount_point_is_written_in_place() {
    let mount = "echo elsewhere > real; mount --bind real data";
    let shell = ["unshare", "--map-root-user", "--mount", "sh"];
    let text = around_a_write(&shell, mount, &format!("{mount}; write; cat real; ls -A"));
    assert!(text.as_deref().is_none_or(|text| text == "newa.hop\ndata\nreal\n"), "{text:?}");
}

/// Formats a file that has a second link, with a fault of `strace`'s in one system call. Gives what
/// happened, the file's text and the names in its folder.
fn format_with_fault(fault: &str) -> (Run, String, usize) {
    let scratch = Scratch::with(&[("a.hop", "1  +  1;\n")]);
    fs::hard_link(scratch.join("a.hop"), scratch.join("b.hop")).unwrap();
    // A job in the background, or under `nohup`, would hand on signals as ignored.
    let mut strace = Command::new("env");
    strace.args(["--default-signal", "strace", "-f", "-o", "/dev/null", "-e"]);
    strace.current_dir(scratch.path());
    strace.arg(format!("inject={fault}")).arg(scratch.command("").get_program());
    let run = strace.args(["fmt", "a.hop"]).run();
    (run, scratch.read("a.hop"), children(scratch.path()).len())
}

#[test]
#[ignore = "needs strace"]
fn slow_a_fault_in_replacing_a_file_leaves_the_old_or_the_new_and_no_litter() {
    let (run, text, names) = format_with_fault("fdatasync:error=EIO");
    assert!(run.fails(1).contains("can't write `a.hop`: Input/output error"));
    assert_eq!((&*text, names), ("1  +  1;\n", 2));

    for signal in ["INT", "TERM", "HUP"] {
        let (run, text, names) = format_with_fault(&format!("fdatasync:signal={signal}"));
        assert_eq!((run.status, &*text, names), (None, "1 + 1;\n", 2));
    }
    // Only a write in place makes this call.
    let (run, text, names) = format_with_fault("ftruncate:error=EINTR:signal=KILL");
    assert_eq!((run.status, &*text, names), (Some(0), "1 + 1;\n", 2));
}
