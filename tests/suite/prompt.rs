//! The prompt's commands and run-time errors, with lines from a pipe.

use std::fs::File;

use crate::support::{RunExt, Scratch};

const SHAPES: &str = "\
uses lists, range;

! A binary tree.
data tree alpha == leaf ++ node(tree alpha # alpha # tree alpha);
type row == list num;

infixr +++ : 4;

! The first of one row, and all of another.
dec +++ : row # row -> row;
--- xs +++ ys <= ! Not shown.
    head xs :: ys;

dec fact : num -> num;
--- fact 0 <= 1;
--- fact n <= n * fact(n - 1);

dec first, second : row -> num;
--- first xs <= head xs;
--- second xs <= 0 + first(tail xs);
";

fn shapes() -> Scratch {
    Scratch::with(&[("shapes.hop", SHAPES)])
}

/// Both streams in their order, and then the exit status.
fn screen(scratch: &Scratch, arguments: &str, lines: &str) -> String {
    scratch.write("typed", lines);
    let screen = File::create(scratch.join("screen")).unwrap();
    let mut repl = scratch.command(&format!("repl {arguments}"));
    repl.stdin(File::open(scratch.join("typed")).unwrap());
    let status = repl.stdout(screen.try_clone().unwrap()).stderr(screen).start().finish().status;
    format!("{}[{}]", scratch.read("screen"), status.code().unwrap())
}

/// The snapshot shows the lines, and then what comes of them.
macro_rules! assert_screen {
    ($scratch:expr, $arguments:expr, $lines:expr) => {
        insta::assert_snapshot!(format!(
            "{}\n===\n{}",
            $lines,
            screen(&$scratch, $arguments, $lines)
        ))
    };
}

#[test]
fn type_evaluates_and_defines_nothing() {
    let lines = ":type fact\n:t (+++)\n:t (error \"no\", fact 1) ! Why not?\n:t let x == 1 in [x];\n\
        :t 1 + 'a'\n:t\n:t dec x : num\n:t fact 5 <= 0\n:t exit\n:t 1; 2\nfact 5; x;";
    assert_screen!(shapes(), "shapes.hop", lines);
}

#[test]
fn info_describes_a_name_in_or_out_of_scope() {
    let lines = ":info +++\n:i tree node row\n:i (::)\n:i flatten\n:i dict\n:i frist\n:i lists\n:i";
    assert_screen!(shapes(), "shapes.hop", lines);
}

#[test]
fn browse_lists_names_and_brings_none_into_scope() {
    let scratch = shapes();
    scratch.write("loud.hop", "dec a : num; 1; private; dec b : num;");
    let lines = ":browse\n:b shapes\n:b range\n:b set\n:b loud\n:b sets\n:b a, b\nempty;";
    assert_screen!(scratch, "shapes.hop", lines);
}

#[test]
fn trace_shows_each_equation_and_forces_nothing() {
    let lines = ":trace fact 2\n:tr front(2, map (* 2) (from 1))\n:tr [1] +++ []\n\
        :tr first [1, error \"unneeded\"]\n:tr length \"ab\"\n\
        :steps\n:steps 3\n:tr fact(0 - 1)\n:steps 0";
    assert_screen!(shapes(), "shapes.hop", lines);
}

const SORT: &str = "\
uses lists, range;
dec merge : list num # list num -> list num;
--- merge([], ys) <= ys;
--- merge(xs, []) <= xs;
--- merge(x :: xs, y :: ys) <= if x < y then x :: merge(xs, y :: ys) else y :: merge(xs, ys);
dec total : num # list num -> num;
--- total(sum, []) <= sum;
--- total(sum, x :: xs) <= if sum < 0 then 0 else total(sum + x, xs);
dec mean, flat : num -> num;
--- mean n <= sum xs / length xs where xs == 1..n;
--- flat n <= total(0, 1..n) / n;
";

#[test]
fn trace_shows_the_users_calls_and_their_results_once_known() {
    let lines = ":trace merge(reverse [3, 1], [2, 4])\n:trace head(merge([1], 2..3))\n:trace flat 2\n\
        :trace --all total(0, 1..1)\n:trace total(0, [1, error \"no\"]) + 1";
    assert_screen!(Scratch::with(&[("a.hop", SORT)]), "a.hop", lines);
}

#[test]
fn a_trace_keeps_no_list_alive() {
    let scratch =
        Scratch::with(&[("a.hop", &format!("{SORT}dec f : list num -> num; --- f xs <= sum xs;"))]);
    let mut repl = scratch.command("repl a.hop");
    let trace =
        repl.env("HOPE_HEAP_MB", "1").run_with_input(b":trace f(1..100000)").succeeds_quietly();
    assert!(trace.ends_with(") = 5000050000\n>> 5000050000 : num\n"), "{trace}");
}

#[test]
fn profile_charges_the_library_to_its_callers_and_finds_the_peak() {
    let scratch = Scratch::with(&[("a.hop", SORT)]);
    let profile = |expression: &str| screen(&scratch, "a.hop", &format!(":profile {expression}"));
    let both = profile("mean 10000 + flat 1000");
    let rows: Vec<Vec<&str>> = both.lines().map(|line| line.split_whitespace().collect()).collect();
    let calls: Vec<[&str; 2]> = rows[2..5].iter().map(|row| [row[0], row[3]]).collect();
    assert_eq!((calls[0], calls.contains(&["1001", "total,"])), (["1", "mean,"], true), "{both}");
    let cells: usize = rows[2][2].parse().unwrap();
    assert!((10_000..60_000).contains(&cells), "{both}");

    let peak = |profile: String| -> usize {
        profile.split(" KB").next().unwrap().rsplit(' ').next().unwrap().parse().unwrap()
    };
    // A cell of a list is three words.
    assert!((200..=250).contains(&peak(both)));
    assert!(peak(profile("flat 10000")) <= 2);
    let failed = profile("total(0, [1, error \"no\"])");
    assert!(failed.starts_with("error: no") && failed.contains("total, at a.hop:7"), "{failed}");
}

#[test]
fn a_missing_dec_is_offered_and_a_missing_equation_named() {
    let screen = screen(&shapes(), "", "--- f x <= x + 1;\n--- f x <= [x];\ndec g : num; g;");
    for part in [
        "`dec f : num -> num;`",
        "`dec f : alpha -> list alpha;`",
        "`g` has a dec but no equations",
    ] {
        assert!(screen.contains(part), "{screen}");
    }
}

#[test]
fn an_endless_trace_stops_by_itself() {
    let screen = screen(&shapes(), "shapes.hop", ":trace from 1\n1;");
    assert_eq!(screen.matches("--- from n").count(), 100);
    assert!(screen.contains("after 100 steps") && screen.ends_with(">> 1 : num\n[0]"), "{screen}");
}

#[test]
fn time_is_turned_on_and_off() {
    let lines = ":time\n1;\n:ti\n2;\n:time on\n:time on\n3;\n:time off\n4;";
    let run = shapes().command("repl").run_with_input(lines.as_bytes());
    let seconds =
        |line: &str| line.strip_prefix("note: that took ")?.strip_suffix(" s")?.parse().ok();
    let times: Option<Vec<f64>> = run.stderr.lines().map(seconds).collect();
    assert_eq!(times.map(|times| times.len()), Some(2), "{}", run.stderr);
    assert!(run.succeeds().starts_with("Timing is on.\n>> 1 : num\nTiming is off.\n>> 2 : num\n"));
}

#[test]
fn rust_is_what_the_translation_has() {
    let scratch = shapes();
    for level in ["", "--no-optimise"] {
        let shown =
            scratch.command(&format!("repl {level} shapes.hop")).run_with_input(b":rust fact");
        let (shown, whole) =
            (shown.succeeds_quietly(), scratch.hope2rs(&format!("{level} shapes.hop")));
        let whole = whole.succeeds();
        assert!(shown.contains("pub fn fact(") && shown.contains("- 1.0"), "{shown}");
        assert!(!shown.contains("enum") && !shown.contains("first"), "{shown}");
        assert!(shown.lines().all(|line| whole.contains(line)), "{shown}\n{whole}");
    }
}

#[test]
fn help_quit_and_slips() {
    let lines = ":help\n:lod x\n:x\n:rust leaf\n:rust sort\n:time 1\n:r x\n:edit\n:quit\n1;";
    assert_screen!(shapes(), "shapes.hop", lines);
}

#[test]
fn a_colon_within_a_statement_or_a_file_is_no_command() {
    let scratch = Scratch::with(&[("a.hop", ":quit\n1;\n2;")]);
    let lines = "type t == num; dec a\n:t;\n--- a <= 1; a;";
    assert_eq!(screen(&scratch, "", lines), ">> 1 : t\n[0]");
    assert_eq!(scratch.hope2rs("repl -f a.hop").stdout, ">> 2 : num\n");
}

#[test]
fn a_command_ends_a_statement_of_1980() {
    let lines = "dec size\n: num -> num\n--- size(n) <= n\ndec size : bool -> num\n--- size(true) <= 1 --- size(false) <= 0\n\
        :t size\n:reload\nsize(true)\n:t size(2)";
    let expected = "size : num -> num\nsize : bool -> num\n>> 1 : num\nsize(2) : num\n[0]";
    assert_eq!(screen(&shapes(), "--dialect 1980", lines), expected);
}

/// Each `write` plays the part of an editor.
#[test]
fn reload_reads_the_file_and_its_modules_again() {
    let files =
        [("src/a.hop", "uses m; dec a : num; a <= m; a;"), ("src/m.hop", "dec m : num; m <= 1;")];
    let lines = r#":load src/a
dec typed : num; typed <= a + 10;
write "dec m : num; m <= 2;" to "src/m.hop";
a;
:reload
typed;
write "dec m : num; m <= 'x';" to "src/m.hop";
:r
typed;
write "dec a : bool; a <= true;" to "src/a.hop";
:r
a; m;"#;
    assert_screen!(Scratch::with(&files), "", lines);
}

#[test]
fn load_replaces_the_last_file_and_a_failure_changes_nothing() {
    let scratch = shapes();
    scratch.write("my file.hop", "dec a, b : num; a <= 1; b <= 2; exit; oops;");
    scratch.write("bad.hop", "3; dec c : num; c <= nil;");
    let lines = r#"dec a : num; a <= 0; uses range;
:l bad.hop
:l gone
:l
:l sort.hll
fact 3;
write "dec c : num; c <= 4;" to "bad.hop";
:r
c; fact;
:load "my file.hop"
a .. b; c;"#;
    assert_screen!(scratch, "shapes.hop", lines);
}

#[test]
fn a_restricted_session_loads_nothing() {
    assert_screen!(shapes(), "-r", ":load shapes\n:reload\n:edit\n:browse shapes");
}

#[test]
fn a_piped_definition_replaces_nothing() {
    let lines = b"dec f : num -> num; f n <= 1; f m <= 2; f 0; dec f : num; f 0;";
    let run = shapes().command("repl").run_with_input(lines);
    assert_eq!((run.stdout, run.status), (">> 1 : num\n".repeat(2), Some(1)));
}

#[test]
fn a_failure_names_the_users_calls_and_shows_the_arguments() {
    let lines = "second [1];\n[1, 2, 3] @ (0 - 1);\n\
        dec f : row # tree num -> list char -> num; --- f(_ :: _ :: [], leaf) \"\" <= 0;\n\
        f(from 1, leaf) \"\"; f([1, 2], node(leaf, fact 3, leaf)) \"\"; f([1, 2], leaf) \"ab\";\n\
        let [x] == \"xyz\" in x;\n\
        let xs == 1 .. 99 in if sum xs > 0 then (lambda [] => 0) xs else 1;\n\
        let ones == mu xs => 1 :: xs in (lambda [_] => 0) ones;\n\
        map (lambda n => 1 / n) [fact 0 - 1];";
    assert_screen!(shapes(), "shapes.hop", lines);
}

#[test]
fn a_compiled_program_names_the_statement_too() {
    let scratch = Scratch::with(&[("a.hop", "uses lists;\n\nhead [];")]);
    for engine in ["run", "repl -f"] {
        let message = scratch.hope2rs(&format!("{engine} a.hop")).fails(1);
        assert!(
            message.contains("in head\n") && message.ends_with("statement at a.hop:3\n"),
            "{message}"
        );
    }
}

#[test]
fn denied_warnings_are_errors() {
    let scratch = Scratch::with(&[("a.hop", "dec f : bool -> num;\n--- f true <= 1;\nf true;")]);
    assert_eq!(screen(&scratch, "-f a.hop", ""), ">> 1 : num\n[0]");
    for (arguments, lines) in [("-f a.hop", ""), ("a.hop", ""), ("", ":l a"), ("", "uses a;")] {
        let screen = screen(&scratch, &format!("--deny-warnings {arguments}"), lines);
        assert_eq!(screen.matches("error: no equation of `f` matches").count(), 1, "{screen}");
        assert!(screen.ends_with("[1]"), "{screen}");
    }
    let whole = "dec f : bool -> num;\n--- f true <= 1;\nf true;\n--- f false <= 0;";
    assert_eq!(screen(&scratch, "--deny-warnings", whole), ">> 1 : num\n[0]");
}

#[test]
fn every_message_can_be_json() {
    assert_screen!(
        shapes(),
        "--message-format json shapes.hop",
        "first [];\n1 / 0;\noops;\n:x\n:steps 1\n:tr fact 2"
    );
}

#[test]
fn a_text_of_1980_is_recognised() {
    let text = "dec f : num -> num\n--- f(0) <= 1\n--- f(succ(n)) <= 2\nf(3)\n";
    let scratch = Scratch::with(&[("a.hop", text)]);
    for (arguments, lines) in [("-f a.hop", ""), ("-l a.hop", ""), ("", ":load a"), ("", text)] {
        let screen = screen(&scratch, arguments, lines);
        assert_eq!(screen.matches("`--dialect 1980`").count(), 1, "{screen}");
    }
    assert!(!screen(&scratch, "", "dec f : num;\n--- f <= 'a';").contains("1980"));
}

/// Each runs through a list of 100,000, whose cells alone would take 2.4 MB.
#[test]
fn what_is_finished_with_is_freed() {
    let program = "uses lines, lists, range, words;
        dec three : list num -> list num # num # list num;
        --- three [] <= ([], 0, [1]);
        --- three(x :: xs) <= (x :: a, b, c) where (a, b, c) == three xs;
        length(a <> c) where (a, _, c) == three(1 .. 100000);
        length(a <> c) whererec (a, _, c) == three(1 .. 100000);
        map length (lines(repeat(100000, 'x') <> \"\\nab\"));
        map length (words(repeat(100000, 'x') <> \" ab\"));
        ! The list is needed only to say what failed to match.
        dec f : list num # num -> num; --- f(_ :: _, 0) <= 0;
        f(xs, length xs) where xs == 1 .. 100000;
        ! Each half is the other.
        length(1 .. 100000) + a whererec (a, b) == (lambda p => p) (b, a);";
    let scratch = Scratch::with(&[]);
    let mut repl = scratch.command("repl");
    let run =
        repl.env("HOPE_HEAP_MB", "1").env("HOPE_STACK_MB", "1").run_with_input(program.as_bytes());
    let expected = [">> 100001 : num\n", ">> [100000, 2] : list num\n"].map(|it| it.repeat(2));
    assert_eq!(run.stdout, expected.concat(), "{}", run.stderr);
    let errors: Vec<_> = run.stderr.lines().filter(|line| line.starts_with("error")).collect();
    assert_eq!(errors, ["error: no match found", "error: infinite loop"]);
    assert!(
        run.stderr.contains("`f (1 :: ") && run.stderr.contains(" ..., 100000)`"),
        "{}",
        run.stderr
    );
}
