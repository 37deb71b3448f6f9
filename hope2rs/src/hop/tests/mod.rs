//! The front end's messages, and its behaviour on damaged and oversized programs. The suite runs
//! the programs that it accepts.

mod damaged;
mod messages;

use super::{Checked, emit, front_end};
use crate::base::diagnostic::{Style, render};
use crate::base::on_large_stack;
use crate::base::source::{Found, Input};

#[test]
fn the_rust_has_the_parentheses_that_it_needs_and_those_round_a_cast() {
    for (hop, rust) in [
        ("x - (x + 2.)", "x - (x + 2.0)"),
        ("(x * x) * (x * x)", "x * x * (x * x)"),
        ("- (x - x) + - - x", "-(x - x) + -(-x)"),
        ("(x < x) == (x < n)", "(x < x) == (x < (n as f64))"),
        ("(n & n) + to_int(x + x)", "(n & n).wrapping_add((x + x) as i64)"),
        ("-1 * n", "(-1i64).wrapping_mul(n)"),
    ] {
        let text = format!("fn main {{}} fn f let x: float n: int {{ ({hop}) putln }}");
        let input = Input { name: "main.hop".into(), path: None, text };
        let program = front_end(input, &mut |_| Found::Missing).program.unwrap();
        let file = syn::parse2(emit(&program, "main.hop")).unwrap();
        let written = prettyplease::unparse(&file);
        assert!(written.contains(&format!("hop::putln({rust});")), "{written}");
    }
}

/// The messages for a program, whose modules follow it, each after a line `==> NAME.hop`. A program
/// that is accepted must give what parses as Rust.
fn messages(files: &str) -> String {
    let input = |name: &str, text: &str| Input {
        name: name.into(),
        path: Some(name.into()),
        text: text.into(),
    };
    let mut parts = files.split("\n==> ");
    let main = input("main.hop", parts.next().unwrap());
    let modules: Vec<_> = parts.filter_map(|part| part.split_once('\n')).collect();
    let mut read = |path: &std::path::Path| {
        let found = modules.iter().find(|(name, _)| path.to_str() == Some(name));
        found.map_or(Found::Missing, |(name, text)| Found::File(input(name, text)))
    };
    on_large_stack(|| {
        let Checked { sources, diagnostics, program } = front_end(main, &mut read);
        match program {
            Some(program) => _ = syn::parse2::<syn::File>(emit(&program, "main.hop")).unwrap(),
            None => assert!(!diagnostics.is_empty()),
        }
        render(&diagnostics, &sources, Style::Plain)
    })
}
