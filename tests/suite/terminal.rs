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
    /// What came before the first prompt.
    opening: String,
}

impl Terminal {
    fn start(scratch: &Scratch, arguments: &[&str], variables: &[(&str, &str)]) -> Terminal {
        let mut terminal = Terminal::run(scratch, &[&["repl"], arguments].concat(), variables);
        terminal.sees(":help").sees("Ctrl-D");
        terminal.opening = terminal.until(">: ");
        terminal
    }

    fn run(scratch: &Scratch, arguments: &[&str], variables: &[(&str, &str)]) -> Terminal {
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(pty_process::Size::new(24, 200)).unwrap();
        let command = Command::new(env!("CARGO_BIN_EXE_hope2rs-under-test")).args(arguments);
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
        let (child, unread, opening) =
            (Running::within(2 * PATIENCE, child), String::new(), String::new());
        Terminal { pty, child, output, unread, opening }
    }

    fn types(&mut self, keys: &str) -> &mut Terminal {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Terminal {
        self.until(text);
        self
    }

    /// Waits for a text, and gives what came before it.
    #[track_caller]
    fn until(&mut self, text: &str) -> String {
        while !self.unread.contains(text) {
            let Ok(more) = self.output.recv_timeout(PATIENCE) else {
                panic!("expected {text:?} in {:?}", self.unread);
            };
            self.unread += &String::from_utf8_lossy(&more);
        }
        let (before, after) = self.unread.split_once(text).unwrap();
        let (before, after) = (before.to_owned(), after.to_owned());
        self.unread = after;
        before
    }

    /// Types each line, and gives the screen without its control sequences.
    #[track_caller]
    fn transcript(&mut self, lines: &[&str]) -> String {
        let exchange = |line: &&str| {
            let reply = self.types(line).types("\r").sees("\n").until(">: ");
            let mut parts = reply.split('\x1b');
            let first = parts.next().unwrap_or("");
            let texts =
                parts.map(|part| part.split_once(char::is_alphabetic).map_or("", |it| it.1));
            format!(">: {line}\n{first}{}", String::from_iter(texts)).replace('\r', "")
        };
        lines.iter().map(exchange).collect()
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
    terminal.types("1 +\r").sees(".. ").types(":t abs\r").sees("abs : num").sees(".. ");
    terminal.answers("abs 4;", ">> 5 : num");
    terminal.answers("help", "Every statement ends with");
    terminal.answers("write \"a\" <> \"b\";", "ab\r\n");
    assert_eq!(terminal.leaves(), Some(0));
}

#[test]
fn quit_ends_a_files_program_or_a_typed_statement_but_not_the_session() {
    let program = "uses io; write [quit 3]; error \"not reached\"; dec n : num; n <= 7;";
    let scratch = Scratch::with(&[("a.hop", program)]);
    let mut terminal = Terminal::start(&scratch, &["a.hop"], &[]);
    terminal.answers("write [quit 4, error \"not reached\"]; n;", ">> 7 : num");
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
    terminal.answers("uses rang\t; dec marvellous : num; --- marvellous <= 2;", "");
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

#[test]
fn edit_of_the_loaded_file_runs_the_new_code() {
    let files = [("src/ex.hop", "dec a : num; --- a <= 1;"), ("change", "s/2/3/;s/1/2/")];
    let scratch = Scratch::with(&files);
    let mut terminal = Terminal::start(&scratch, &["src/ex.hop"], &[("EDITOR", EDITOR)]);
    terminal.answers("dec b : num; --- b <= a + 10; edit ex; b;", ">> 12 : num");
    terminal.answers(":e", "loaded `src/ex.hop`").answers("b;", ">> 13 : num");
    assert_eq!(terminal.leaves(), Some(0));
}

#[test]
fn the_history_of_the_first_release_loads() {
    let history = "#V2\n\"a\\\\tb é\";\n6 *\\n7;\n:help\n";
    let scratch = Scratch::with(&[("home/.local/state/hope2rs/history", history)]);
    let mut terminal = Terminal::start(&scratch, &[], &[]);
    // The entry of two lines takes two presses to pass.
    terminal.answers(&UP.repeat(4), ">> \"a\\tb é\"").answers(&UP.repeat(3), ">> 42").leaves();
    assert!(scratch.read("home/.local/state/hope2rs/history").starts_with(history));
}

fn transcript(arguments: &[&str], lines: &[&str]) -> String {
    let file = "dec double : num -> num;\n--- double n <= n + 2;\n";
    Terminal::start(&Scratch::with(&[("ex.hop", file)]), arguments, &[]).transcript(lines)
}

#[test]
fn an_equation_replaces_its_twin_and_keeps_its_place() {
    insta::assert_snapshot!(transcript(
        &["ex.hop"],
        &[
            "dec f : bool # bool -> num; f(true, _) <= 1; f(_, true) <= 2; f(false, false) <= 3;",
            "dec g : num; g <= f(true, true) + double 5;",
            "uses list;",
            "--- f(true, b) <= length \"four\";",
            "--- double m <= 2 * m;",
            "g;",
            "--- g <= 'x';",
            "--- g <= 0;",
            "--- double n <= 'x';",
            "display;",
            ":reload",
            "double 5;",
        ]
    ));
}

#[test]
fn a_declaration_replaces_the_first_and_its_equations() {
    insta::assert_snapshot!(transcript(
        &[],
        &[
            "dec f, g, h : num -> num; f 0 <= 1; f n <= 2; g n <= f n + 1; h f <= f;",
            "dec f : num -> num; f n <= 10;",
            "(g 0, h 0);",
            "dec f : oops;",
            "data answer == yes ++ no;",
            "dec h, f : num -> answer; f n <= yes; h n <= no;",
            "dec g : char; g <= 'g';",
            "(f 0, g, h 0);",
            "save m; (f 0, g, h 0);",
        ]
    ));
}

#[test]
fn a_type_replaces_the_first_and_drops_what_no_longer_checks() {
    insta::assert_snapshot!(transcript(
        &[],
        &[
            "data colour == red ++ green; type pair == colour # colour;",
            "dec code : colour -> num; code red <= 1; code green <= 2;",
            "data colour == green ++ blue;",
            "code blue;",
            "data colour == oops oops;",
            "data other == colour;",
            "type pair == num;",
            "display;",
        ]
    ));
}

#[test]
fn definitions_of_1980_are_replaced_round_a_module() {
    let scratch = Scratch::with(&[]);
    let mut terminal = Terminal::start(&scratch, &["--dialect", "1980"], &[]);
    terminal.answers("module m pubconst one dec one : num --- one <= 1 end", "");
    terminal
        .answers("dec f : num -> num --- f(0) <= one dec f : bool -> num --- f(true) <= 2;", "");
    terminal.answers("dec f : bool -> num --- f(true) <= 20;", "with its 1 equation");
    terminal.answers("f(0) + f(true);", ">> 21 : num");
}

#[test]
fn a_replacement_does_not_read_a_changed_module() {
    let scratch = Scratch::with(&[("m.hop", "dec m : num; m <= 1; \"loud\";")]);
    let mut terminal = Terminal::start(&scratch, &[], &[]);
    terminal.answers("uses m; dec a : num; a <= 0;", "loud");
    scratch.write("m.hop", "oops");
    assert!(!terminal.transcript(&["uses m; a <= m;"]).contains("loud"));
    std::fs::remove_file(scratch.join("m.hop")).unwrap();
    terminal.answers("a <= m + 1;", "replaces").answers("a;", ">> 2 : num");
}

#[test]
fn warnings_come_once_and_wait_for_a_function_to_be_finished() {
    insta::assert_snapshot!(transcript(
        &[],
        &[
            "dec f, g : bool -> num;",
            "--- f true <= oops;",
            "--- f true <= 1;",
            "--- g true <= 1;",
            "--- g false <= 0;",
            "--- g other <= 2;",
            "g true;",
            "g true;",
        ]
    ));
}

#[test]
fn a_denied_equation_is_taken_back() {
    let lines = ["dec g : bool -> num; g true <= 1; g false <= 0; g b <= 2;", "display;"];
    let screen = transcript(&["--deny-warnings"], &lines);
    assert!(
        screen.contains("error: this equation") && screen.ends_with("false <= 0;\n"),
        "{screen}"
    );
}

#[test]
fn loading_and_running_a_file_warn() {
    let scratch = Scratch::with(&[("a.hop", "dec f : bool -> num; --- f true <= 1;")]);
    let warning = "warning: no equation of `f` matches `f false`";
    let mut terminal = Terminal::start(&scratch, &["a.hop"], &[]);
    assert!(terminal.opening.contains(warning));
    assert_eq!(terminal.answers(":r", warning).leaves(), Some(0));
    Terminal::start(&scratch, &[], &[]).answers("uses a;", warning);
    Terminal::run(&scratch, &["run", "a.hop"], &[]).sees(warning);
}

#[test]
fn an_endless_list_prints_as_it_is_computed() {
    let scratch = Scratch::with(&[]);
    let mut terminal = Terminal::start(&scratch, &[], &[]);
    terminal.answers("uses list, range;", "");
    for (list, start) in [("from 1", ">> [1, 2, 3, 4"), ("filter (< 3) (from 1)", ">> [1, 2")] {
        terminal.types(&format!("{list};\r")).sees(start);
        terminal.types(CTRL_C).sees("\nerror: interrupted").sees(">: ");
    }
    assert!(!terminal.transcript(&["[1, 1 / 0];"]).contains(">>"));
    terminal.answers("(1 .. 5000) <> [1 / 0];", ", 5000, \r\nerror: attempt");
}

#[test]
fn commands_and_their_files_are_completed() {
    let scratch = Scratch::with(&[("src/my shapes.hop", "dec width : num; width <= 4;")]);
    let mut terminal = Terminal::start(&scratch, &[], &[]);
    terminal.answers(":lo\t sr\tmy\t", "loaded").answers(":t wi\t", "width : num");
    terminal.answers(":b rang\t", "dec from").types(":q\r");
    assert!(terminal.child.wait().unwrap().success());
}

#[test]
fn input_is_coloured_and_brackets_are_matched() {
    let scratch = Scratch::with(&[]);
    let mut terminal = Terminal::start(&scratch, &[], &[("NO_COLOR", "")]);
    let paint = |colour, text| format!("\x1b[{colour}m{text}\x1b[0m");
    let (keyword, number, text) = (paint("35", "if"), paint("36", "1"), paint("32", "\")\""));
    let (open, close) = (paint("1;4;34", "("), paint("1;4;34", ")"));
    terminal.types("if ([1], \")\")").sees(&format!("{keyword} {open}[{number}], {text}{close}"));
    terminal.types("] ! é").sees(&format!("){} {}", paint("1;31", "]"), paint("2", "! é")));
}

#[test]
fn a_tab_that_is_pasted_without_marks_stays_a_tab() {
    let scratch = Scratch::with(&[]);
    let mut terminal = Terminal::start(&scratch, &[], &[]);
    terminal.answers("if 1 < 2 then 1 else\tabs 2;", ">> 1 : num");
    terminal.answers("let\tsq\t\t==\t3 in sq\t+\t1;", ">> 4 : num");
    terminal.answers("let ata\t== 5 in ata\t+ 1;", ">> 6 : num");
    terminal.answers("\t\"a\tb\";", ">> \"a\\tb\"");
}

#[test]
fn ctrl_c_abandons_the_statement_on_a_dumb_terminal() {
    let scratch = Scratch::with(&[]);
    let mut terminal = Terminal::start(&scratch, &[], &[("TERM", "dumb")]);
    terminal.types("1 +\r").sees(".. ").types("oops").types(CTRL_C).sees(">: ");
    terminal.answers("4;", ">> 4 : num");
    assert_eq!(terminal.leaves(), Some(0));
}

#[test]
fn a_typed_uses_whose_file_has_gone_is_dropped() {
    let files =
        [("top.hop", "dec t : num; --- t <= 1;"), ("extra.hop", "dec z : num; --- z <= 5;")];
    let scratch = Scratch::with(&files);
    let mut terminal = Terminal::start(&scratch, &[], &[]);
    terminal.answers(":load top", "loaded").answers("uses extra, list;", "");
    scratch.write("top.hop", "dec t : num; --- t <= 2;");
    scratch.write("extra.hop", "oops;");
    terminal.answers(":r", "nothing is loaded").answers("t + z;", ">> 6 : num");
    std::fs::remove_file(scratch.join("extra.hop")).unwrap();
    terminal.answers(":r", "dropped `extra`, since there is no module `extra`");
    terminal.answers("t + length [];", ">> 2 : num");
    assert!(!terminal.transcript(&[":r"]).contains("extra"));
    scratch.write("extra.hop", "");
    terminal.answers("uses extra;", "");
    std::fs::remove_file(scratch.join("extra.hop")).unwrap();
    terminal.answers(":load top", "dropped `uses extra").answers("t;", ">> 2 : num");
}
