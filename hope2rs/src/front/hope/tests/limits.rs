//! Large programs are accepted, and absurd ones refused.

use fastrand::Rng;

use super::{compiled, diagnostics, everything, messages};
use crate::base::{limits, on_large_stack};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

diagnostics! { everything();
    brackets_too_deep: &"(".repeat(100_000),
    pattern_too_large: &format!("lambda \"{}\" => 0;", "a".repeat(limits::NESTING)),
    file_too_large: &format!("1;\n!{}", "x".repeat(limits::FILE_BYTES)),
    too_many_tokens: &format!("1;\n{}", "(".repeat(limits::FILE_TOKENS)),
    synonym_that_doubles: &format!("type t0 == num;\n{}", lines(13, |n| format!("type t{} == t{n} # t{n};\n", n + 1))),
}

fn first_error(text: &str) -> String {
    messages(text, &everything()).lines().next().unwrap_or_default().to_owned()
}

#[test]
fn every_kind_of_nesting_is_limited() {
    let links = [
        "[",
        "1 + ",
        "1 :: ",
        "id ",
        "1, ",
        "lambda x => ",
        "if true then 1 else ",
        "let x == 1 in ",
        "x where ",
        "x where x == ",
    ];
    for link in links {
        assert_eq!(
            first_error(&(link.repeat(limits::NESTING + 1) + "1;")),
            "error: this is nested too deeply",
            "{link}"
        );
    }
    for link in ["(", "num -> ", "list (", "mu s => "] {
        assert_eq!(
            first_error(&format!("dec x : {}num;", link.repeat(limits::NESTING + 1))),
            "error: this is nested too deeply"
        );
    }
}

#[test]
fn every_way_of_growing_a_type_is_limited() {
    let forty = |open: &str, core: &str| format!("{}{core}{}", open.repeat(40), ")".repeat(40));
    for text in [
        format!("dec d : alpha -> alpha # alpha; {};", forty("d(", "1")),
        format!("type d a == a # a; dec x : {};", forty("d(", "num")),
        format!("({}1);", "1, ".repeat(limits::TYPE_DEPTH)),
        format!("let x == 1 in {} 0;", "let x == (x, x) in ".repeat(40)),
        format!("type t0 a == a;{}", lines(40, |n| format!("type t{} a == t{n} (t{n} a);", n + 1))),
    ] {
        assert_eq!(first_error(&text), "error: the type here is too large", "{text}");
    }
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let diagnostics = compiled(&"1 +;\n".repeat(5_000), &everything()).diagnostics;
    assert_eq!(diagnostics.len(), limits::ERRORS + 1);
    assert_eq!(diagnostics[limits::ERRORS].message, "there are too many errors to go on");
}

#[test]
fn a_chain_of_modules_is_limited() {
    let modules =
        lines(limits::MODULE_DEPTH + 1, |n| format!("\n=== m{n}\nprivate; uses m{};", n + 1));
    assert_eq!(
        first_error(&format!("uses m0;{modules}")),
        "error: this chain of modules is too long"
    );
}

/// The number of nodes in a program's Core.
fn size(text: &str) -> usize {
    on_large_stack(|| {
        let program = compiled(text, &crate::front::hope::Options::default())
            .program
            .expect("it is accepted");
        program.functions.iter().map(|function| function.body.size()).sum()
    })
}

#[test]
fn core_grows_in_proportion_to_the_source() {
    let programs: [&dyn Fn(usize) -> String; 8] = [
        &|count| format!("[{}0];", "1, ".repeat(count)),
        &|count| format!("{}0;", "1 + ".repeat(count)),
        &|count| format!("{}0;", "if 1 = 2 then 3 else ".repeat(count)),
        &|count| format!("let x == 0 in {}x;", "let x == x + 1 in ".repeat(count)),
        &|count| format!("dec f : num -> num;{} f 1;", lines(count, |n| format!("f {n} <= {n};"))),
        &|count| {
            format!(
                "dec f : list char -> num;{} f \"\";",
                lines(count, |n| format!("f \"{n:04}\" <= {n};"))
            )
        },
        &|count| {
            let equations = lines(count, |n| format!("f C{n} <= {n};"));
            format!(
                "data t == {}C; dec f : t -> num;{equations} f C;",
                lines(count, |n| format!("C{n} ++ "))
            )
        },
        &|count| {
            let define = |n| format!("dec f{0} : num -> num; f{0} x <= f{n} x + 1; f{0} 0;", n + 1);
            format!("dec f0 : num -> num; f0 x <= x;{}", lines(count, define))
        },
    ];
    for (index, program) in programs.iter().enumerate() {
        let (small, large) = (size(&program(100)), size(&program(1_000)));
        assert!(large <= 12 * small, "program {index} grows from {small} to {large}");
    }
}

#[test]
fn overlapping_equations_stay_small_however_they_take_their_arguments() {
    let mut random = Rng::with_seed(8);
    for (arrow, comma) in [(" # ", ", "), (" -> ", ") (")] {
        let mut equation = |n| {
            let columns: Vec<&str> = (0..8)
                .map(|_| *random.choice(&["_", "_", "_", "_", "A", "B", "C"]).unwrap())
                .collect();
            format!("f ({}) <= {n};", columns.join(comma))
        };
        let equations: String = (0..30).map(&mut equation).collect();
        let text = format!(
            "data t == A ++ B ++ C; dec f : {} -> num; {equations} f;",
            ["t"; 8].join(arrow)
        );
        assert!(size(&text) < 2_500, "{}", size(&text));
    }
}
