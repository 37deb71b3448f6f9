//! Large programs compile and run, and their Rust is in proportion to their size.

use crate::support::batch::{Build, assert_pass};
use crate::support::case::Case;
use crate::support::{RunExt, Scratch};

/// A program of some size, and the number that it prints.
type Shape = fn(usize) -> (String, usize);

fn each(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

/// Keeps the optimiser from working a program out: it is 0, but only at run time.
const ZERO: &str = "uses lists;\ndec zero : num;\n--- zero <= length argv;\n";

const SHAPES: [(&str, usize, Shape); 8] = [
    ("functions", 2_000, |count| {
        let define = |n| {
            format!(
                "dec f{0} : num -> num;\n--- f{0} x <= if x < 0 then f{n}(x * x) else 1 + f{n} x;\n",
                n + 1
            )
        };
        (
            format!("dec f0 : num -> num;\n--- f0 x <= x;\n{}f{count} zero;", each(count, define)),
            count,
        )
    }),
    ("list_items", 20_000, |count| {
        (format!("length [{}zero];", each(count, |n| format!("{n}, "))), count + 1)
    }),
    ("string", 1 << 20, |count| (format!("length \"{}\";", "ab".repeat(count / 2)), count / 2 * 2)),
    ("else_ifs", 1_000, |count| {
        let chain = each(count, |n| format!("if x = {n} then {} else\n", 2 * n));
        (
            format!("dec f : num -> num;\n--- f x <= {chain}0;\nf(zero + {});", count - 1),
            2 * (count - 1),
        )
    }),
    ("lets", 1_000, |count| {
        (format!("let x == zero in\n{}x;", "let x == (x + x + 2) / 2 in\n".repeat(count)), count)
    }),
    ("synonyms", 1_000, |count| {
        let chain = each(count, |n| format!("type t{}(a, b) == t{n}(b, a);\n", n + 1));
        let (left, right) = if count % 2 == 0 { ("num", "char") } else { ("char", "num") };
        let ty = format!("t{count}({left}, {right})");
        (
            format!(
                "type t0(a, b) == a # b;\n{chain}dec p : {ty};\n--- p <= (7, 'x');\nn + 0 where (n, _) == p;"
            ),
            7,
        )
    }),
    ("operators", 1_000, |count| {
        (format!("let x == zero + 1 in {}0;", "x + ".repeat(count)), count)
    }),
    ("constructors", 500, |count| {
        let (data, equations) = (
            each(count, |n| format!("C{n} num ++ ")),
            each(count, |n| format!("--- f(C{n} x) <= x + {n};\n")),
        );
        (format!("data t == {data}End;\ndec f : t -> num;\n{equations}head(list f [C7 zero]);"), 7)
    }),
];

/// These need all their variables at once, which past some number go into records.
const CROWDED: [(&str, usize, Shape); 2] = [
    ("live_variables", 1_000, |count| {
        let (lets, items) = (
            each(count, |n| format!("let x{n} == zero + {n} in\n")),
            each(count, |n| format!("x{n} + x{n}, ")),
        );
        (format!("{lets}sum [{items}0];"), count * (count - 1))
    }),
    ("live_variables_of_any_type", 200, |count| {
        let names = each(count, |n| format!("x{n}, "));
        let backwards = each(count, |n| format!("x{}, ", count - 1 - n));
        let equation = format!("--- f [{names}last] <= [{backwards}last];");
        (
            format!(
                "uses range;\ndec f : list alpha -> list alpha;\n{equation}\nhead(f(zero .. {count}));"
            ),
            count - 1,
        )
    }),
];

/// Equation `n` tests three of the eight columns, so that most pairs of equations overlap.
fn overlapping() -> (String, String) {
    let wanted = |n: usize, column: usize| {
        [n % 8, (n / 8 + n + 1) % 8, (3 * n + 5) % 8].contains(&column).then_some((n + column) % 3)
    };
    let tuple =
        |column: &dyn Fn(usize) -> String| (0..8).map(column).collect::<Vec<_>>().join(", ");
    let equation = |n| {
        format!(
            "--- f({}) <= {n};\n",
            tuple(&|at| wanted(n, at).map_or("_".into(), |key| key.to_string()))
        )
    };
    let mut text = format!(
        "{ZERO}dec f : {} -> num;\n{}--- f _ <= 30;\n",
        ["num"; 8].join(" # "),
        each(30, equation)
    );
    let mut output = String::new();
    for seed in (0..6561).step_by(547) {
        let argument = |column: usize| seed / 3_usize.pow(column as u32) % 3;
        let matches =
            |&n: &usize| (0..8).all(|at| wanted(n, at).is_none_or(|key| key == argument(at)));
        // The numeral k counts as k + 1 tests.
        let tests =
            |&n: &usize| (0..8).filter_map(|at| wanted(n, at)).map(|k| k + 1).sum::<usize>();
        text += &format!("f({});\n", tuple(&|at| format!("zero + {}", argument(at))));
        output += &format!(
            ">> {} : num\n",
            (0..30).rev().filter(matches).max_by_key(tests).unwrap_or(30)
        );
    }
    (text, output)
}

#[test]
#[ignore = "builds megabytes of Rust"]
fn slow_they_give_the_right_answers_on_both_engines() {
    let scratch = Scratch::with(&[]);
    let programs = SHAPES.into_iter().chain(CROWDED).map(|(name, size, shape)| {
        let (text, answer) = shape(size);
        (name, (format!("{ZERO}{text}"), format!(">> {answer} : num\n")))
    });
    for (name, (text, output)) in programs.chain([("overlapping", overlapping())]) {
        scratch.write(&format!("{name}.hop"), text);
        scratch.write(&format!("{name}.out"), &output);
        assert_eq!(
            scratch.hope2rs(&format!("repl -f {name}.hop")).succeeds_quietly(),
            output,
            "{name}"
        );
    }
    assert_pass(&Case::running_in(scratch.path()), Build::QUICK);
}

/// Indentation does not count: it grows with the size of a function, until that is split.
fn bytes_of_rust(shape: Shape, size: usize) -> usize {
    let text = format!("{ZERO}{}", shape(size).0);
    let run = Scratch::with(&[]).command("-").run_with_input(text.as_bytes());
    run.succeeds().split_whitespace().map(str::len).sum()
}

#[test]
fn five_times_the_source_gives_about_five_times_the_rust() {
    for (name, size, shape) in SHAPES {
        let (small, large) = (bytes_of_rust(shape, size / 25), bytes_of_rust(shape, size / 5));
        assert!(large <= 6 * small, "{name}: {small} bytes grow to {large}");
    }
}

#[test]
fn records_of_records_add_only_a_logarithm() {
    for (name, _, shape) in CROWDED {
        let (small, large) = (bytes_of_rust(shape, 300), bytes_of_rust(shape, 900));
        assert!(large <= 5 * small, "{name}: {small} bytes grow to {large}");
    }
}
