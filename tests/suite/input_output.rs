//! Files, pipes and devices, in a compiled program and in the session alike.
#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use crate::support::batch::{Batch, Build};
use crate::support::{RunExt, Scratch, build_folder, children};

const ECHO: &str = "write \"name? \" <> input;";
const TROUBLE: &str = "read \"gone\";\nread \"folder\";\nwrite \"x\" to \"gone/x\";\n\
    write \"x\" to \"folder\";\nwrite \"x\" to \"/dev/full\";\n\"still here\";";
const ENDLESS: &str = "uses range; write from 1; error \"not reached\";";
const SLOW: &str =
    "dec spin : num -> list char; --- spin n <= spin(n + 1); write \"early\" <> spin 0;";
const REWRITE: &str = "write read \"data\" <> read \"data\" to \"link\";
    write read \"data\" <> error \"late\" to \"data\"; write \"fifo\" to \"pipe\";";
const MANY: &str = "uses list, lists, range;
    (sum(map (ord o head) texts), length(last texts))
        where texts == map (lambda n => read(\"data\" <> num2str(n mod 2))) (1..500);";
const REPLACED: &str = "uses list, lists, range;
    write (map head texts <> front(1, input) <> [last(last texts)])
        where texts == map (lambda _ => read \"big\") (1..40);";
const PROGRAMS: [&str; 7] = [ECHO, TROUBLE, ENDLESS, SLOW, REWRITE, MANY, REPLACED];

/// Runs a test on each engine, with a fresh folder and the command that runs the program there.
fn on_both_engines(program: &str, test: impl Fn(&Scratch, Command)) {
    static EXECUTABLE: LazyLock<std::path::PathBuf> = LazyLock::new(|| {
        let translate = |text| Scratch::with(&[("a.hop", text)]).hope2rs("a.hop").succeeds();
        let (batch, kept) =
            (Batch::new(&PROGRAMS.map(translate), Build::QUICK), build_folder().join("io"));
        fs::rename(batch.command(0).get_program(), &kept).unwrap();
        kept
    });
    let scratch = Scratch::with(&[]);
    let mut compiled = Command::new(&*EXECUTABLE);
    let index = PROGRAMS.iter().position(|known| *known == program).unwrap();
    compiled.env("PROGRAM", index.to_string()).current_dir(scratch.path());
    test(&scratch, compiled);
    let scratch = Scratch::with(&[("a.hop", program)]);
    test(&scratch, scratch.command("repl -f a.hop"));
}

fn read_text(from: &mut impl Read, length: usize) -> String {
    let mut bytes = vec![0; length];
    from.read_exact(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn trouble_with_a_file_gets_a_short_message() {
    on_both_engines(TROUBLE, |scratch, mut command| {
        scratch.write("folder/file", "");
        let run = command.run();
        assert_eq!((run.status, &*run.stdout), (Some(1), ">> \"still here\" : list char\n"));
        let messages = [
            "can't read file \"gone\": No such file or directory (os error 2)",
            "can't read file \"folder\": Is a directory (os error 21)",
            "can't write file \"gone/x\": No such file or directory (os error 2)",
            "can't write file \"folder\": Is a directory (os error 21)",
            "can't write file \"/dev/full\": No space left on device (os error 28)",
        ];
        let report = |(message, line)| format!("error: {message}\n --> a.hop:{line}\n");
        assert_eq!(run.stderr, messages.iter().zip(1..).map(report).collect::<String>());
    });
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    on_both_engines(ENDLESS, |_, mut command| {
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).start();
        assert_eq!(read_text(&mut child.stdout.take().unwrap(), 4), "1\n2\n");
        let output = child.finish();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    });
}

#[test]
fn a_full_disk_under_standard_output_ends_the_program() {
    on_both_engines(ENDLESS, |_, mut command| {
        let output = command
            .stdout(File::create("/dev/full").unwrap())
            .stderr(Stdio::piped())
            .start()
            .finish();
        let message = "error: can't write standard output: No space left on device (os error 28)\n";
        assert_eq!((output.status.code(), &*output.stderr), (Some(1), message.as_bytes()));
    });
}

#[test]
fn output_appears_while_the_rest_is_being_computed() {
    on_both_engines(SLOW, |_, mut command| {
        let mut child = command.stdout(Stdio::piped()).start();
        assert_eq!(read_text(child.stdout.as_mut().unwrap(), 5), "early");
    });
}

#[test]
fn output_appears_before_the_program_waits_for_input() {
    on_both_engines(ECHO, |_, mut command| {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).start();
        let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        assert_eq!(read_text(&mut stdout, 6), "name? ");
        stdin.write_all("Zoë\r".as_bytes()).unwrap();
        assert_eq!(read_text(&mut stdout, 5), "Zoë\n");
        stdin.write_all(b"\nmore\n").unwrap();
        assert_eq!(read_text(&mut stdout, 5), "more\n");
        drop(stdin);
        assert!(child.finish().status.success());
    });
}

#[test]
fn a_file_is_replaced_only_on_success_and_a_pipe_is_written_directly() {
    on_both_engines(REWRITE, |scratch, mut command| {
        scratch.write("data", "ab".repeat(20_000));
        fs::set_permissions(scratch.join("data"), fs::Permissions::from_mode(0o604)).unwrap();
        symlink("data", scratch.join("link")).unwrap();
        Command::new("mkfifo").arg(scratch.join("pipe")).run().succeeds();
        let files = children(scratch.path());
        let mut pipe = File::options().read(true).write(true).open(scratch.join("pipe")).unwrap();
        assert!(command.run().fails(1).starts_with("error: late\n"));
        assert_eq!(read_text(&mut pipe, 4), "fifo");
        assert!(scratch.read("data") == "ab".repeat(40_000) && scratch.join("link").is_symlink());
        assert_eq!(fs::metadata(scratch.join("data")).unwrap().permissions().mode() & 0o777, 0o604);
        assert_eq!(children(scratch.path()), files);
    });
}

#[test]
fn many_partly_read_files_need_few_descriptors() {
    on_both_engines(MANY, |scratch, command| {
        scratch.write("data0", "\u{feff}\x01".to_owned() + &"é".repeat(20_000));
        scratch.write("data1", "\x02".repeat(20_000));
        let mut limited = Command::new("sh");
        limited.args(["-c", "ulimit -n 64; exec \"$@\"", "sh"]).arg(command.get_program());
        limited.args(command.get_args()).current_dir(scratch.path());
        limited.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
        assert_eq!(limited.run().succeeds_quietly(), ">> (750, 20001) : num # num\n");
    });
}

#[test]
fn a_file_that_is_being_read_does_not_go_on_in_its_replacement() {
    on_both_engines(REPLACED, |scratch, mut command| {
        scratch.write("big", "a".repeat(40_000));
        scratch.write("new", "b".repeat(40_000));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).start();
        assert_eq!(read_text(child.stdout.as_mut().unwrap(), 40), "a".repeat(40));
        fs::rename(scratch.join("new"), scratch.join("big")).unwrap();
        child.stdin.as_mut().unwrap().write_all(b"-\n").unwrap();
        assert_eq!(child.finish().stdout, b"-a");
    });
}
