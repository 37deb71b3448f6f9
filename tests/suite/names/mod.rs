//! No Hope name clashes with anything that the Rust uses.
//!
//! The names are collected, not listed, so a new one in the emitter or the runtime is tried at once.
//! They all go into one program for each role, beside `probe.hop`, whose Rust they must not disturb.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::Command;

use proc_macro2::{TokenStream, TokenTree};

use crate::support::batch::{Batch, Build};
use crate::support::words::{HOPE, RUST, words_of};
use crate::support::{RunExt, Scratch, children, has_suffix, root};

const PROBE: &str = include_str!("probe.hop");

/// Statements that define and use some names. The number tells their own names from others'.
type Role = fn(&[String], usize) -> String;

/// With how many names each takes at a time.
const ROLES: [(&str, usize, Role); 6] = [
    ("types", 20, |names, group| {
        let define = |at, name| format!("data {name} == probe_c{group}_{at} num;\n");
        let values = joined(names, ", ", |at, _| format!("probe_c{group}_{at} probe_two"));
        format!("{}{values};\n", joined(names, "", define))
    }),
    ("functions", 40, |names, _| {
        let define = |_, name| {
            format!(
                "dec {name} : num -> num;\n\
                 --- {name} probe_n <= if probe_n < 1 then 1 else 2 / {name}(probe_n - 1);\n"
            )
        };
        let calls = joined(names, " + ", |_, name| format!("{name} probe_two"));
        format!("{}{calls};\n", joined(names, "", define))
    }),
    ("constants", 40, |names, group| constructors(names, group, "", "")),
    ("constructors", 40, |names, group| constructors(names, group, " num", " probe_two")),
    // Each is in scope where there is a match, a drop, a thunk, a closure and a call.
    ("variables", 6, |names, group| {
        let (all, sum) = (names.join(", "), names.join(" + "));
        let types = joined(names, " # ", |_, _| "num".into());
        let numbers = joined(names, ", ", |at, _| format!("probe_two * {at}"));
        format!(
            "dec probe_f{group} : list char # {types} -> list(num -> num);\n\
             --- probe_f{group}([], {all}) <= [];\n\
             --- probe_f{group}(_ :: probe_xs, {all}) <= \
                 (lambda probe_x => probe_x * ({sum})) :: probe_f{group}(probe_xs, {all});\n\
             head(probe_f{group}(num2str probe_two, {numbers})) 3;\n"
        )
    }),
    ("type_variables", 6, |names, group| {
        let (all, product) = (names.join(", "), names.join(" # "));
        let numbers = joined(names, ", ", |at, _| at.to_string());
        format!(
            "typevar {all};\n\
             data probe_t{group}({all}) == probe_c{group}({product});\n\
             dec probe_f{group} : {product} -> list(probe_t{group}({all}));\n\
             --- probe_f{group} probe_x <= [probe_c{group} probe_x];\n\
             probe_f{group}({numbers});\n"
        )
    }),
];

/// The unused parameter makes the emitter add a variant of its own.
fn constructors(names: &[String], group: usize, field: &str, value: &str) -> String {
    let alternatives = joined(names, " ++ ", |_, name| format!("{name}{field}"));
    let equation = |at, name| {
        let pattern = if field.is_empty() { "" } else { " _" };
        format!("--- probe_f{group}({name}{pattern}) <= {at};\n")
    };
    format!(
        "data probe_t{group} alpha == {alternatives};\n\
         dec probe_f{group} : probe_t{group} num -> num;\n{}\
         (probe_xs, map probe_f{group} probe_xs, probe_xs < tail probe_xs) where probe_xs == [{}];\n",
        joined(names, "", equation),
        joined(names, ", ", |_, name| format!("{name}{value}")),
    )
}

fn joined<'a>(
    names: &'a [String],
    between: &str,
    piece: impl Fn(usize, &'a str) -> String,
) -> String {
    let pieces: Vec<String> = names.iter().enumerate().map(|(at, name)| piece(at, name)).collect();
    pieces.join(between)
}

#[test]
fn those_of_rust_and_of_the_output_are_free_for_types_and_functions() {
    assert_free(&of_the_output(), &ROLES[..2], "");
}

#[test]
#[ignore = "builds megabytes of Rust"]
fn slow_they_are_free_in_the_other_roles() {
    assert_free(&of_the_output(), &ROLES[2..], "");
}

#[test]
#[ignore = "builds the same programs again"]
fn slow_they_are_free_without_the_optimiser() {
    assert_free(&of_the_output(), &ROLES, "--no-optimise");
}

#[test]
#[ignore = "the runtime has a thousand names"]
fn slow_those_of_the_runtime_are_free() {
    let mut names = BTreeSet::new();
    for_each_source(&root().join("hope-rt/src"), &mut |tokens| identifiers(tokens, &mut names));
    assert!(names.contains("Lazy"));
    assert_free(&(&names - &of_the_output()), &ROLES, "");
}

/// There the runtime is a module beside the program's own items.
#[test]
#[ignore = "checks the runtime once for each role"]
fn slow_they_are_free_in_a_standalone_file() {
    let scratch = programs(&of_the_output());
    for role in ["types", "functions"] {
        scratch.hope2rs(&format!("--standalone {role}.hop -o {role}.rs")).succeeds();
        let mut rustc = Command::new("rustc");
        rustc.current_dir(scratch.path()).args(["-Dwarnings", "--emit=metadata"]);
        rustc.arg(format!("{role}.rs")).run().succeeds_quietly();
    }
}

fn assert_free(names: &BTreeSet<String>, roles: &[(&str, usize, Role)], flags: &str) {
    let scratch = programs(names);
    let translate = |role| scratch.hope2rs(&format!("{flags} {role}.hop")).succeeds();
    let batch =
        Batch::new(&roles.iter().map(|role| translate(role.0)).collect::<Vec<_>>(), Build::QUICK);
    for (index, (role, ..)) in roles.iter().enumerate() {
        let expected = scratch.hope2rs(&format!("repl -f {role}.hop")).succeeds();
        assert_eq!(batch.command(index).run().succeeds_quietly(), expected, "{role}");
    }
}

/// A file for each role.
fn programs(names: &BTreeSet<String>) -> Scratch {
    let (scratch, names) = (Scratch::with(&[]), in_hope(names));
    for (role, count, statements) in ROLES {
        let groups = names.chunks(count).enumerate().map(|(group, names)| statements(names, group));
        scratch
            .write(&format!("{role}.hop"), PROBE.replace("! NAMES", &groups.collect::<String>()));
    }
    scratch
}

/// The emitter chooses a name's case. So `IntoHope` can stand for `into_hope`, and `Type` for `type`.
fn in_hope(names: &BTreeSet<String>) -> Vec<String> {
    let is_taken = |name: &str| HOPE.contains(name) || ["head", "map", "tail"].contains(&name);
    let mut distinct = BTreeMap::new();
    for name in names.iter().filter(|name| !name.to_lowercase().contains("probe")) {
        let name = name.trim_start_matches("r#");
        let Some(first) = name.chars().next().filter(char::is_ascii_alphabetic) else { continue };
        let flipped = if first.is_lowercase() {
            first.to_ascii_uppercase()
        } else {
            first.to_ascii_lowercase()
        };
        let name = if is_taken(name) { format!("{flipped}{}", &name[1..]) } else { name.into() };
        distinct.insert(snake_case(&name), name);
    }
    distinct.into_values().collect()
}

fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    for (previous, letter) in " ".chars().chain(name.chars()).zip(name.chars()) {
        snake.extend((previous.is_lowercase() && letter.is_uppercase()).then_some('_'));
        snake.push(letter.to_ascii_lowercase());
    }
    snake
}

/// Rust's own, those in the Rust of `probe.hop`, and any other that the emitter quotes.
fn of_the_output() -> BTreeSet<String> {
    let mut names = words_of(RUST).map(String::from).collect();
    let scratch = Scratch::with(&[("probe.hop", PROBE)]);
    for arguments in ["probe.hop", "--no-optimise probe.hop"] {
        identifiers(scratch.hope2rs(arguments).succeeds().parse().unwrap(), &mut names);
    }
    for_each_source(&root().join("hope2rs/src/back/emit"), &mut |tokens| {
        quoted(tokens, &mut names)
    });
    assert!(["rt", "workers", "Value"].iter().all(|name| names.contains(*name)));
    names
}

fn for_each_source(path: &Path, visit: &mut impl FnMut(TokenStream)) {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        return;
    }
    if path.is_dir() {
        children(path).iter().for_each(|child| for_each_source(child, visit));
    } else if has_suffix(path, &["rs"]) {
        visit(fs::read_to_string(path).unwrap().parse().unwrap());
    }
}

/// Without the emitter's own variables, which follow a `#`, and the names of lints.
fn identifiers(tokens: TokenStream, names: &mut BTreeSet<String>) {
    let mut previous = String::new();
    for token in tokens {
        match &token {
            TokenTree::Ident(name) if previous != "#" => drop(names.insert(name.to_string())),
            TokenTree::Group(group) if previous != "allow" => identifiers(group.stream(), names),
            _ => {}
        }
        previous = if let TokenTree::Group(_) = token { String::new() } else { token.to_string() };
    }
}

/// The identifiers inside each `quote!`.
fn quoted(tokens: TokenStream, names: &mut BTreeSet<String>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    for (at, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else { continue };
        match &tokens[..at] {
            [.., TokenTree::Ident(name), TokenTree::Punct(_)] if name == "quote" => {
                identifiers(group.stream(), names);
            }
            _ => quoted(group.stream(), names),
        }
    }
}
