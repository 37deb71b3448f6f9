//! The session, with statements from a file or a pipe.

use std::fs;
use std::process::Command;

use crate::support::batch::{Batch, Build};
use crate::support::case::Case;
use crate::support::{Run, RunExt, Scratch, children};

fn piped(scratch: &Scratch, flags: &str, statements: &str) -> Run {
    scratch.command(&format!("repl {flags}")).run_with_input(statements.as_bytes())
}

fn hope(scratch: &Scratch, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hope-under-test"));
    // With no `PATH`, there is no rustc.
    command.current_dir(scratch.path()).env_clear().args(arguments);
    command
}

/// Compiled code gives the answers at this size. The evaluator counts the words that are live, and
/// a `flat_` case that kept even one at each step would pass the limits.
#[test]
fn scale_at_a_hundredth_of_the_size() {
    let (scratch, cases) = (Scratch::with(&[]), Case::large());
    scratch.write("ticket.hop", include_str!("../cases/bounded/ticket.hop"));
    let translate = |case: &Case| {
        scratch.write(case.name(), fs::read_to_string(&case.path).unwrap().replace("00000", "000"));
        scratch.hope2rs(case.name()).succeeds()
    };
    let batch = Batch::new(&cases.iter().map(translate).collect::<Vec<_>>(), Build::QUICK);
    for (index, case) in cases.iter().enumerate() {
        let mut session = scratch.command(&format!("repl -f {}", case.name()));
        if case.is_flat(false) {
            session.env("HOPE_STACK_MB", "1").env("HOPE_HEAP_MB", "1");
        }
        let compiled = batch.command(index).current_dir(scratch.path()).run().succeeds();
        assert_eq!(session.run().succeeds(), compiled, "{}", case.name());
    }
}

#[test]
fn it_carries_on_after_errors_and_a_failed_statement_defines_nothing() {
    let scratch = Scratch::with(&[("broken.hop", "dec b : num; --- b <= 'x';")]);
    let statements = "\
        data t == A ++ B nothing;\nA;\ndata t == A;\nA;\n\
        dec f, f : num;\ndec f : num -> num;\n--- f 0 <= 'x';\n--- f n <= 1 + ;\nf 0;\n\
        --- f n <= 1 / n;\nf 0; f 2;\nuses list, broken;\nb;\ndisplay";
    let run = piped(&scratch, "", statements);
    let definitions = "data t == A;\n\ndec f : num -> num;\n--- f n <= 1 / n;\n";
    assert_eq!(run.stdout, format!(">> A : t\n>> 0.5 : num\n{definitions}"), "{}", run.stderr);
    assert_eq!(run.status, Some(1));
    assert!(run.stderr.contains("error: attempt to divide by zero\n --> <stdin>:10, in f\n"));
}

#[test]
fn a_file_reports_a_faulty_module_once_and_a_prompt_points_back_to_it() {
    let statements = "uses student;\none;\none + 1;\n2;\n";
    let scratch = Scratch::with(&[
        ("student.hop", "dec one : num; --- one <= \"x\";"),
        ("a.hop", statements),
    ]);
    let run = piped(&scratch, "-f a.hop", "");
    assert_eq!((&*run.stdout, run.status), (">> 2 : num\n", Some(1)));
    assert!(
        run.stderr.contains("`student` has errors") && !run.stderr.contains("unknown"),
        "{}",
        run.stderr
    );
    let typed = piped(&scratch, "", statements).stderr;
    assert!(
        typed.contains("because of the error at <stdin>:1") && !typed.contains("add `uses"),
        "{typed}"
    );
}

#[test]
fn input_reads_the_lines_after_the_current_one() {
    let statements = "uses list; front_with (/= '\\n') input; 1;\nfirst\n2;\nwrite input;\n3;\n";
    let output = piped(&Scratch::with(&[]), "", statements).succeeds_quietly();
    assert_eq!(output, ">> \"first\" : list char\n>> 1 : num\n>> 2 : num\n3;\n");
}

#[test]
fn files_are_loaded_before_standard_input_is_read() {
    let files = [("src/a.hop", "uses m; dec a : num;"), ("src/m.hop", "dec m : num; m <= 2;")];
    let scratch = Scratch::with(&files);
    scratch.write("b.hop", "--- a <= m + 1");
    assert_eq!(
        piped(&scratch, "src/a.hop b.hop", "a; save s; a;").succeeds_quietly(),
        ">> 3 : num\n".repeat(2)
    );
    assert_eq!(
        piped(&scratch, "gone.hop", "1;").fails(1),
        "error: can't read `gone.hop`: No such file or directory (os error 2)\n"
    );
}

#[test]
fn the_words_after_the_file_are_argv() {
    let scratch = Scratch::with(&[("a.hop", "write argv;")]);
    assert_eq!(
        scratch.hope2rs("repl -t 9 -f a.hop -l -- x").succeeds_quietly(),
        "\"-l\"\n\"--\"\n\"x\"\n"
    );
    assert_eq!(
        hope(&scratch, &["-rf", "a.hop", "-t", "9", "-5", "-l"]).run().succeeds_quietly(),
        "\"-5\"\n\"-l\"\n"
    );
    assert_eq!(
        hope(&scratch, &["-t9", "a.hop"]).run_with_input(b"write argv").succeeds_quietly(),
        "\"a.hop\"\n"
    );
}

#[test]
fn hope_runs_scripts_and_follows_hopepath() {
    let script = |first| format!("#!{first}\nuses m; write greeting <> input; argv;");
    let scratch = Scratch::with(&[("lib/m.hop", "dec greeting : list char; greeting <= \"hi \";")]);
    for (first, arguments) in
        [("/bin/hope -f", &["-f", "s", "x"][..]), ("/bin/env hope", &["s", "x"])]
    {
        scratch.write("s", script(first));
        let run = hope(&scratch, arguments).env("HOPEPATH", "lib:").run_with_input(b"you\n");
        assert_eq!(run.succeeds_quietly(), "hi you\n>> [\"x\"] : list (list char)\n");
    }
}

#[test]
fn a_listing_has_each_message_after_its_line() {
    let scratch = Scratch::with(&[("a.hop", "1;\n1 /\n  0;\n2;")]);
    let listing = "1;\n1 /\n  0;\n@ error: attempt to divide by zero\n@  --> a.hop:2\n2;\n";
    assert_eq!(scratch.hope2rs("repl -l -f a.hop").stderr, listing);
}

#[test]
fn a_time_limit_stops_one_expression() {
    let statements = "dec f : num -> num; --- f n <= f n; f 1;
        write (xs whererec xs == 1 :: xs) to \"ones\";
        xs = xs whererec xs == 1 :: xs;
        2;";
    let run = piped(&Scratch::with(&[]), "-t 0.2", statements);
    assert_eq!(run.stderr.matches("time limit exceeded").count(), 3, "{}", run.stderr);
    assert_eq!(run.stdout, ">> 2 : num\n");
}

#[test]
fn runaway_recursion_and_runaway_data_are_errors() {
    let statements = "\
        dec twice, climb : num -> num;\n--- twice n <= if n < 0 then 0 else 2 * n;\n\
        --- climb n <= twice n + climb(n + 1);\nclimb 0;\n\
        dec hoard : list num -> num; --- hoard xs <= hoard(1 :: xs); hoard [];\n2;";
    let scratch = Scratch::with(&[]);
    let mut command = scratch.command("repl");
    let run = command
        .env("HOPE_STACK_MB", "2")
        .env("HOPE_HEAP_MB", "4")
        .run_with_input(statements.as_bytes());
    assert_eq!(run.stdout, ">> 2 : num\n");
    insta::assert_snapshot!(run.stderr, @r"
    error: stack overflow: recursion used more than 2 MB; a base case may be missing or never reached; if it should go this deep, set HOPE_STACK_MB to a larger number
     --> <stdin>:3, in climb
      = note: in the statement at <stdin>:4
    error: out of memory: more than 4 MB of data is in use; if there should be this much, set HOPE_HEAP_MB to a larger number
     --> <stdin>:5, in hoard
      = note: in the statement at <stdin>:5
    ");
}

#[test]
fn a_restricted_session_reaches_no_file() {
    let files =
        [("secret", "hush"), ("m.hop", "write \"hush\";"), ("Standard.hop", "write \"hush\";")];
    let scratch = Scratch::with(&files);
    let statements = "read \"secret\"; write \"x\" to \"new\"; write \"x\" to \"secret\";\n\
        uses m; save s; edit; edit m; uses range; write 1..2;";
    let run = piped(&scratch, "-r", statements);
    assert_eq!(run.stdout, "1\n2\n");
    assert_eq!(run.stderr.matches("restricted session").count(), 7, "{}", run.stderr);
    assert_eq!((children(scratch.path()).len(), scratch.read("secret")), (3, "hush".into()));
}

/// Each definition is one that a careless printer would change.
const AWKWARD: &str = r#"uses list;

! Kept with its comments.
dec early : num;   ! This one too.
--- early <= length "\"\\" + 0.12345678901234567 * 1e17;
dec length : num -> num -> num;
--- length <= lambda 0 => (lambda y => y) | x => lambda y => x;
abstype odd;
data even == Zero ++ E odd;
infix & : 5;
data odd == even & char;
"#;

#[test]
fn what_save_writes_is_what_was_typed_and_means_the_same() {
    let (scratch, probe) =
        (Scratch::with(&[]), "(early - 12345678901234560, length 1 2, E(Zero & '\\''));");
    let output =
        piped(&scratch, "", &format!("{AWKWARD}{probe} private; save m; {probe} display;"))
            .succeeds_quietly();
    assert_eq!(output, ">> (8, 1, E (Zero & ''')) : num # num # even\n".repeat(2) + "uses m;\n");
    assert_eq!(scratch.read("m.hop"), AWKWARD);
}

#[test]
fn integers_and_fields_are_displayed_and_saved_whole() {
    let definitions = "uses int;\ndata p == p (x : int, to : p # num);\n\ndec f : p -> p;\n\
        --- f (all & (p (x == 9007199254740993))) <= all.(x == (.x) all + (f all).x);\n";
    let scratch = Scratch::with(&[]);
    let output = piped(&scratch, "", &format!("{definitions}display; save m;")).succeeds_quietly();
    assert_eq!(output, definitions);
    assert_eq!(scratch.read("m.hop"), definitions);
}

#[test]
fn a_failed_save_keeps_the_old_file_and_the_definitions() {
    let scratch = Scratch::with(&[("old.hop", "precious")]);
    let long = "n".repeat(300);
    let statements = format!(
        "uses list; dec a : num; a <= 1;\nsave old; save list; save {long}; save ../; display;"
    );
    let run = piped(&scratch, "", &statements);
    assert_eq!(run.stdout, "uses list;\n\ndec a : num;\n--- a <= 1;\n");
    for fragment in ["already exists", "nothing is saved", "can't write", "must be a word"] {
        assert!(run.stderr.contains(fragment), "{fragment}: {}", run.stderr);
    }
    assert_eq!(children(scratch.path()).len(), 1);
    assert_eq!(fs::read_to_string(scratch.join("old.hop")).unwrap(), "precious");
}

#[test]
fn save_runs_no_module_again_and_keeps_count_of_lines() {
    let scratch = Scratch::with(&[("loud.hop", "1;"), ("a.hop", "uses loud;\nsave m; 2;\n1 / 0;")]);
    let run = scratch.hope2rs("repl -f a.hop");
    assert_eq!(run.stdout, ">> 1 : num\n>> 2 : num\n");
    assert!(run.stderr.ends_with("a.hop:3\n"), "{}", run.stderr);
}

#[test]
fn edit_does_nothing_away_from_a_terminal() {
    let scratch = Scratch::with(&[]);
    let run =
        scratch.command("repl").env("VISUAL", "touch ran").run_with_input(b"edit; edit m; 1;");
    assert_eq!(run.succeeds_quietly(), ">> 1 : num\n");
    assert!(children(scratch.path()).is_empty());
}

#[test]
fn a_compiled_program_cannot_save_or_edit() {
    for statement in ["save m;", "edit;"] {
        let message = Scratch::with(&[("a.hop", statement)]).hope2rs("a.hop").fails(1);
        assert!(message.contains("a.hop:1:") && message.contains("hope2rs repl"), "{message}");
    }
}
