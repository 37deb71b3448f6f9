//! `#[test]` and `hope2rs test`.

use serde_json::{Value, json};

use crate::support::project::Project;
use crate::support::{Run, RunExt, Scratch};

const MIXED: &str = "\
uses list, lists;

dec double : num -> num;
! It sees the equations below it.
#[test] double 2 = 4;
--- double n <= 2 * n;

write \"no command is run\";

#[test] double 3 = 7;

! Reversing twice
! changes nothing.
#[test]
lambda xs => reverse(reverse xs) = xs;

! Reversing once changes nothing.
#[test] lambda xs => reverse xs = xs;

#[test] lambda xs => head xs = head xs;
";

fn tested(program: &str, options: &str) -> Run {
    Scratch::with(&[("a.hop", program)]).hope2rs(&format!("test {options} a.hop"))
}

/// The line of JSON for each test.
fn results(program: &str, options: &str) -> Vec<Value> {
    let run = tested(program, &format!("--message-format json {options}"));
    let lines = run.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let results: Vec<Value> = lines.filter(|line| line["type"] == "test").collect();
    assert!(!results.is_empty(), "{}{}", run.stdout, run.stderr);
    results
}

#[test]
fn failures_are_shown_with_their_input_and_both_sides() {
    let run = tested(MIXED, "");
    assert_eq!((run.status, &*run.stderr), (Some(1), ""));
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn the_report_can_be_json() {
    insta::assert_snapshot!(tested(MIXED, "--message-format json -k ONCE").stdout);
}

#[test]
fn inputs_of_every_kind_shrink_to_the_least_under_any_seed() {
    let definitions = "uses list, lists, maybe, dict, set, int, array;
        data point == point(x : int, y : num);
        data tree alpha == fork(tree alpha # alpha # tree alpha) ++ tip;
        data rose == rose(list rose);
        type name == list char;
        dec size : tree alpha -> num;
        --- size tip <= 0;
        --- size(fork(l, _, r)) <= size l + 1 + size r;
        dec is_short : name -> bool;
        --- is_short name <= length name < 2;";
    let properties = [
        ("lambda n => n < 40", "40"),
        ("lambda n => n >= 0 - 7", "-8"),
        ("lambda n => floor n = n", "0.5"),
        ("lambda n => to_num n < 12", "12"),
        ("lambda a => lambda b => a /= b or a < 2", "(2, 2)"),
        ("lambda (b, c) => b or c /= ' '", "(false, ' ')"),
        ("lambda xs => length xs < 3", "[0, 0, 0]"),
        ("is_short", "\"aa\""),
        ("lambda t => size t < 1", "fork (tip, 0, tip)"),
        ("lambda rose [] => true | _ => false", "rose ([rose nil])"),
        ("lambda No => true | Yes n => n < 3", "Yes 3"),
        ("lambda d => dict_size d = 0", "dict_of ([(0, 0)])"),
        ("lambda p => to_num(p.x) < 5 or p.y < 1", "point (x == 5, y == 1)"),
        ("lambda a => array_size a < 2", "array_of ([0, 0])"),
        ("lambda s => card s = 0", "[0]"),
    ];
    let tests = properties.map(|(property, _)| format!("#[test] {property};\n")).concat();
    for seed in 1..=3 {
        let results = results(&format!("{definitions}\n{tests}"), &format!("--seed {seed}"));
        let inputs: Vec<&Value> = results.iter().map(|result| &result["input"]).collect();
        assert_eq!(json!(inputs), json!(properties.map(|(_, least)| least)), "seed {seed}");
    }
}

#[test]
fn a_seed_repeats_its_inputs_and_another_gives_others() {
    let program = "#[test] lambda (a, b) => floor(a * b) mod 17 /= 11;";
    let found = |seed: usize| results(program, &format!("--seed {seed}"))[0]["input"].clone();
    assert_eq!(found(5), found(5));
    assert!((6..10).any(|seed| found(seed) != found(5)));
}

#[test]
fn the_sides_are_those_of_the_comparison_that_was_false() {
    let program = "uses range;
        dec twice : alpha -> bool;
        --- twice x <= [x] = [x, x];
        #[test] twice;
        #[test] 1 = 1 and 2 = 3 and 4 = 5;
        #[test] lambda n => n < 1 or (let m == n + 1 in m = n);
        #[test] [1, error \"later\"] = [2];
        #[test] not(1 = 1);
        #[test] from 1 = from 2;";
    let results = results(program, "");
    let sides: Vec<Value> =
        results.iter().map(|test| json!([test["left"], test["right"]])).collect();
    let expected =
        json!([["[0]", "[0, 0]"], ["2", "3"], ["2", "1"], ["[1, ...", "[2]"], [null, null]]);
    assert_eq!(json!(sides[..5]), expected);
    let endless = results[5]["left"].as_str().unwrap();
    assert!(endless.starts_with("[1, 2, 3, ") && endless.ends_with("..."), "{endless}");
}

#[test]
fn a_test_that_passes_a_limit_fails_alone() {
    let program = "uses list, range;
        dec spin, deep : num -> bool;
        --- spin n <= spin n;
        --- deep n <= n < 3 or not(deep n);
        #[test] deep;
        #[test] let all == from 1 in length all = length all;
        #[test] true;";
    let scratch =
        Scratch::with(&[("a.hop", program), ("b.hop", "uses a; #[test] spin; #[test] true;")]);
    let mut small = scratch.command("test -t 0 a.hop");
    let report = small.env("HOPE_STACK_MB", "1").env("HOPE_HEAP_MB", "1").run().stdout;
    for part in ["stack overflow", "input: 3", "out of memory", "1 passed; 2 failed"] {
        assert!(report.contains(part), "{part}: {report}");
    }
    let report = scratch.hope2rs("test -t 0.2 b.hop").stdout;
    assert!(
        report.contains("time limit exceeded") && report.contains("1 passed; 1 failed"),
        "{report}"
    );
}

#[test]
fn a_folder_is_searched_and_only_a_files_own_tests_run() {
    let scratch = Scratch::with(&[
        ("src/m.hop", "dec one : num; --- one <= 1;\n#[test] one = 1;"),
        ("src/user.hop", "\u{feff}uses m;\r\n! Two.\r\n#[test] one + one = 2;\r\n"),
        ("notes.hop", "this has no #[test], and is no program"),
    ]);
    let expected = "running 1 test in src/m.hop\ntest one = 1 ... ok\nrunning 1 test in src/user.hop\n\
        test Two. ... ok\n\ntest result: ok. 2 passed; 0 failed; 0 ignored; 0 filtered out\n";
    assert_eq!(scratch.hope2rs("test").succeeds_quietly().replace('\\', "/"), expected);
    insta::assert_snapshot!("no_test_has_the_name", scratch.hope2rs("test -k three").stderr);

    scratch.write("wrong.hop", "#[test] 1 = 'a';");
    let run = scratch.hope2rs("test . missing.hop");
    assert!(
        run.stdout.ends_with(
            "FAILED. 2 passed; 0 failed; 0 ignored; 0 filtered out; 2 files with errors\n"
        )
    );
    assert_eq!(run.status, Some(1));
}

#[test]
fn finding_no_test_is_a_failure() {
    let run = tested("1;", "");
    assert_eq!(run.status, Some(1));
    insta::assert_snapshot!(run.stderr);
}

#[test]
fn a_restricted_test_uses_the_modules_of_a_folder_and_no_other_file() {
    let tests = "uses answer; #[test] two = 2; #[test] peek = \"hush\";";
    let answer = "dec two : num; --- two <= 2; dec peek : list char; --- peek <= read \"secret\";
        write \"x\" to \"made\";";
    let scratch =
        Scratch::with(&[("tests.hop", tests), ("ann/answer.hop", answer), ("secret", "hush")]);
    assert!(scratch.hope2rs("test -I ann tests.hop").succeeds_quietly().contains("2 passed"));
    let report = scratch.hope2rs("test -r -I ann tests.hop").stdout;
    assert!(
        report.contains("1 passed; 1 failed") && report.contains("can't read file"),
        "{report}"
    );
    assert!(!scratch.join("made").exists());

    scratch.write(
        "nosy.hop",
        "uses io; #[test] env \"HOME\" = env \"HOME\";\n\
        #[test] (lambda Read _ => true | Unreadable _ => true) (read_file \"secret\");",
    );
    assert!(scratch.hope2rs("test -r nosy.hop").stdout.contains("0 passed; 2 failed"));

    scratch.write("answer.hop", answer);
    insta::assert_snapshot!("module_not_given", scratch.hope2rs("test -r tests.hop").stderr);
    scratch.write("ann/list.hop", "");
    scratch.write("tests.hop", "uses list; #[test] true;");
    assert!(
        scratch.hope2rs("test -r -I ann tests.hop").stderr.contains("hide a module of the library")
    );
}

#[cfg(unix)]
#[test]
fn a_restricted_module_is_no_link_out_of_its_folder() {
    let scratch =
        Scratch::with(&[("t.hop", "uses answer; #[test] true;"), ("bo/x", ""), ("secret", "hush")]);
    std::os::unix::fs::symlink("../secret", scratch.join("bo/answer.hop")).unwrap();
    let errors = scratch.hope2rs("test -r -I bo t.hop").stderr;
    assert!(errors.contains("only plain files inside") && !errors.contains("hush"), "{errors}");
}

#[test]
fn a_test_that_needs_rust_is_ignored_here() {
    let program = "#[rust(price)] dec price : num;\n#[test] price = 1;\n#[test] true;";
    assert!(
        tested(program, "")
            .succeeds_quietly()
            .contains("ignored, it needs the Rust function `price`")
    );
}

#[test]
fn a_module_cannot_pass_unnoticed_by_excusing_itself_or_defining_equality() {
    let tests = ("t.hop", "uses answer;\n#[test] two = 2;\n#[test] true;");
    let excused = Scratch::with(&[tests, ("cy/answer.hop", "#[rust(two)] dec two : num;")]);
    assert!(excused.hope2rs("test -r -I cy t.hop").stdout.contains("1 passed; 1 failed"));

    let answer = "dec two : num;\n--- two <= 3;\ndec = : num # num -> bool;\n--- _ = _ <= true;";
    let equal = Scratch::with(&[tests, ("answer.hop", answer)]);
    let run = equal.hope2rs("test -r -I . --deny-warnings t.hop");
    assert_eq!(run.status, Some(1));
    insta::assert_snapshot!(run.stderr);
}

#[test]
fn what_cannot_be_a_test_is_refused() {
    let program = "uses secret;
data stream == more(num # stream);
abstype later;
dec of_later : later -> bool;
#[test] 1 + 1;
#[test] 1 + 1 == 2;
#[test] dec f : bool;
#[test] lambda f => f 1 = 1;
#[test] lambda more _ => true;
#[test] of_later;
#[test] is_even;
#[test] input = \"\";";
    let secret = "abstype even; dec is_even : even -> bool; private; type even == num; --- is_even _ <= true;";
    let scratch = Scratch::with(&[("a.hop", program), ("secret.hop", secret)]);
    insta::assert_snapshot!(scratch.hope2rs("check a.hop").fails(1));
}

#[test]
fn no_other_command_runs_a_test_and_the_rust_has_none() {
    let plain = "dec one : num; --- one <= 1; one;\n";
    let scratch = Scratch::with(&[("a.hop", plain)]);
    let rust = scratch.hope2rs("a.hop").succeeds_quietly();
    scratch.write("a.hop", format!("{plain}#[test] error \"run\";"));
    assert_eq!(scratch.hope2rs("a.hop").succeeds_quietly(), rust);
    assert_eq!(scratch.hope2rs("repl -f a.hop").succeeds_quietly(), ">> 1 : num\n");
}

#[test]
fn the_session_displays_and_saves_a_test() {
    let scratch = Scratch::with(&[]);
    let typed = "dec one : num;\n--- one <= 1;\n! It is one.\n#[test] one=1;\ndisplay;\nsave m;\n";
    let shown = scratch.command("repl").run_with_input(typed.as_bytes()).succeeds_quietly();
    assert!(shown.ends_with("--- one <= 1;\n\n#[test] one = 1;\n"), "{shown}");
    assert!(scratch.hope2rs("test m.hop").succeeds_quietly().contains("test It is one. ... ok"));
}

#[test]
fn the_formatter_keeps_a_test_on_one_line_if_it_fits() {
    let long = format!("\"{0}\" = \"{0}\";\n", "x".repeat(44));
    let text = format!("! One.\n#[test]\n1+1=2;\n#[test] {long}#[test] ! Why.\ntrue;\n");
    let formatted = Scratch::with(&[]).command("fmt -").run_with_input(text.as_bytes());
    assert_eq!(
        formatted.succeeds_quietly(),
        format!("! One.\n#[test] 1 + 1 = 2;\n#[test]\n{long}#[test] ! Why.\ntrue;\n")
    );
}

mod compiled {
    hope_macros::hope! {
        uses list, set, dict, int, array;
        data point == point(x : int, y : char);
        data tree alpha == tip ++ fork(tree alpha # alpha # tree alpha);
        type name == list char;

        dec mirror : tree alpha -> tree alpha;
        --- mirror tip <= tip;
        --- mirror(fork(l, x, r)) <= fork(mirror r, x, mirror l);

        dec keeps_length : name -> bool;
        --- keeps_length name <= length(reverse name) = length name;

        /// Mirroring twice changes nothing.
        #[test] lambda t => mirror(mirror t) = t;
        #[test] keeps_length;
        #[test] lambda (p, a) => point(y == p.y, x == p.x) = p and array_of(elements a) = a;
        #[test] mirror(fork(tip, 1, tip)) /= tip;
        /// The library's types are made by its functions.
        #[test] lambda (s, d) => lambda n => card(s U s) = card s and has_key(n, insert(n + to_int 0, 'a', d));
    }
}

#[test]
#[ignore = "builds the macros with cargo"]
fn slow_in_a_macro_each_is_a_rust_test_with_the_same_inputs() {
    let project = Project::new("tested", "2024", "hope-rt", "");
    let library = r#"
        #![deny(warnings)]
        hope_macros::hope! {
            uses list, dict, int;
            data tree alpha == tip ++ fork(tree alpha # alpha # tree alpha);
            dec mirror : tree alpha -> tree alpha;
            --- mirror tip <= tip;
            --- mirror(fork(l, x, r)) <= fork(mirror r, x, mirror l);
            #[rust(twice)] dec double : num -> num;

            /// Mirroring twice changes nothing.
            #[test] lambda t => mirror(mirror t) = t;
            #[test] double 2 = 4;
            #[test] double 2 = 4;
            #[test] lambda (d, n, c) => dict_size d >= 0 and n + to_int 0 = n and ord c > 0;
            /// Reversing changes nothing.
            #[test] lambda xs => reverse xs = xs;
        }
        hope_macros::hope! { #[test] true; }
        fn twice(n: f64) -> f64 { 2.0 * n }"#;
    project.write("src/lib.rs", library);
    project.cargo("clippy");
    let report = project.command("test --lib").run().stdout;
    for part in [
        "::tests::reversing_changes_nothing stdout",
        "input: [0, 1]\n left: [1, 0]\nright: [0, 1]\n seed: 1,",
        "5 passed; 1 failed",
    ] {
        assert!(report.contains(part), "{part}: {report}");
    }
    let seeded = project.command("test --lib").env("HOPE_SEED", "7").run().stdout;
    assert!(seeded.contains(" seed: 7,"), "{seeded}");
}
