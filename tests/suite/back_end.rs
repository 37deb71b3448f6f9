//! What the command line promises of a translation, and the hidden options that look into it.

use std::fs;
use std::process::Command;

use crate::support::{RunExt, Scratch, hope2rs, root};

const MAIN: &str = "\
uses shapes;
dec perimeter : list shape -> num;
--- perimeter(Square side :: rest) <= 4 * side + perimeter rest;
perimeter [Square 2];
";
const SHAPES: &str =
    "data shape == Square num ++ Dot;\ndec side : shape -> num;\n--- side(Square n) <= n;\n";

fn project() -> Scratch {
    Scratch::with(&[("src/main.hop", &format!("{MAIN}side Dot;\n")), ("src/shapes.hop", SHAPES)])
}

fn workers(hope: &str) -> String {
    let rust = Scratch::with(&[("a.hop", hope)]).hope2rs("a.hop").succeeds();
    rust.split_once("mod workers").expect("it has workers").1.to_owned()
}

#[test]
fn the_bytes_do_not_depend_on_how_the_path_was_typed() {
    let scratch = project();
    for form in ["", "--standalone"] {
        let rust = scratch.hope2rs(&format!("{form} src/main.hop")).succeeds();
        assert!(rust.starts_with("// @generated") && rust.contains("\"shapes.hop:3, in side\""));
        for path in [scratch.join("src/main.hop"), "./src/../src/main.hop".into()] {
            assert!(scratch.command(form).arg(path).run().succeeds() == rust);
        }
    }
    // A marked export carries its source, with the names of its files.
    scratch.write("src/marked.hop", "#![export]\nuses shapes;\n");
    let [near, far] =
        ["src/marked.hop", "./src/../src/marked.hop"].map(|path| scratch.hope2rs(path).succeeds());
    assert_eq!(near, far);
}

#[test]
fn rustfmt_leaves_a_translation_alone() {
    let scratch = project();
    scratch.write("lib.rs", "mod alone;\nmod linked;\n");
    scratch.hope2rs("src/main.hop -o linked.rs").succeeds();
    scratch.hope2rs("src/main.hop --standalone -o alone.rs").succeeds();
    for root in ["lib.rs", "linked.rs"] {
        let mut rustfmt = Command::new("rustfmt");
        rustfmt.args(["--check", "--edition=2024"]).arg(scratch.join(root)).run().succeeds();
    }
}

#[test]
fn check_fails_if_the_output_is_stale_and_writes_nothing() {
    let scratch = project();
    let check = || scratch.hope2rs("src/main.hop -o main.rs --check");
    assert!(check().fails(1).contains("`main.rs` is missing"));
    assert!(!fs::exists(scratch.join("main.rs")).unwrap());

    scratch.hope2rs("src/main.hop -o main.rs").succeeds();
    assert_eq!(check().succeeds(), "");
    let checked_out = scratch.read("main.rs").replace('\n', "\r\n");
    scratch.write("main.rs", &checked_out);
    check().succeeds();

    scratch.write("src/shapes.hop", SHAPES.replace("Dot", "Dot ++ Line"));
    assert!(check().fails(1).contains("`main.rs` is stale"));
    assert_eq!(scratch.read("main.rs"), checked_out);
    for usage in ["src/main.hop --check", "src/main.hop --check -o -"] {
        scratch.hope2rs(usage).fails(2);
    }
}

#[test]
fn a_pass_can_be_skipped_and_its_core_shown() {
    let scratch = project();
    let core = |options| scratch.hope2rs(&format!("src/main.hop {options}")).succeeds();
    assert!(core("--emit core").contains("perimeter(!"));
    assert!(!core("--emit core --skip-pass call_by_value").contains("perimeter(!"));
    assert!(!core("--dump-after unlift").contains("perimeter(!"));
    assert!(core("--dump-after call_by_value").contains("perimeter(!"));
    assert!(scratch.hope2rs("src/main.hop --skip-pass lift").fails(2).contains("call_by_value"));
}

/// The library's own `foldl` would build a chain of thunks.
#[test]
fn the_outermost_fold_is_specialised_though_its_callees_spend_the_budget() {
    let mut command = hope2rs(&root().join("benches/large"));
    let core = command.args(["kanren.hop", "--emit", "core"]).run().succeeds();
    assert!(core.contains("\nbench_foldl(") && !core.contains("\nfoldl("), "{core}");
}

#[test]
fn a_string_pattern_is_one_test_and_the_default_stands_once() {
    let rust = workers(
        "dec f : list char # list num -> num # list num -> num;
         --- f(\"eq\", [x]) _ <= x;
         --- f(\"less\", [x, y]) _ <= x - y;
         --- f(_, _) (n, rest) <= n * 77 + f(\"eq\", rest) (n, rest);",
    );
    let code: String = rust.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let first = code.split(" fn ").nth(1).unwrap();
    assert_eq!(first.matches("rt::is_text(").count(), 2, "{rust}");
    assert_eq!(first.matches("77.0").count(), 1, "{rust}");
    assert!(!first.contains("'e'"), "{rust}");
}

#[test]
fn workers_keep_the_names_and_the_synonyms_of_the_source() {
    let rust = workers(
        "type table == list(list char # num);
         dec split : table -> num # table;
         --- split((_, n) :: more) <= if n > 0 then (n, more) else split more;
         dec total : table -> num;
         --- total t <= let (found, others) == split t in
             if found > 9 then found else found + total others;",
    );
    for expected in ["t: Table", "(found, others)"] {
        assert!(rust.contains(expected), "{expected} is not in {rust}");
    }
}

#[test]
fn only_the_interface_sees_the_wrapper_of_an_abstract_type() {
    let rust = workers(
        "abstype ticket;
         dec number : ticket -> num;
         private;
         type ticket == num;
         --- number n <= n;
         dec total : list ticket -> num;
         --- total [] <= 0;
         --- total(t :: more) <= number t + total more;
         let tickets == list str2num argv in total tickets * total tickets;",
    );
    let (workers, _) = rust.split_once("\n}\n").unwrap();
    assert!(workers.contains("fn total(items: List<f64>)"), "{workers}");
    assert_eq!(workers.matches("Ticket").count(), 2, "the import, and `number`: {workers}");
}
