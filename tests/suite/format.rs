//! `hope2rs fmt`.

mod scatter;

use std::fs;
use std::path::{Path, PathBuf};

use self::scatter::{Scatter, comments, words};
use crate::generate;
use crate::support::{RunExt, Scratch, assert_no_faults, children, has_suffix, hope2rs, root};

const UNTIDY: &str = "dec f:num->num; ! café\n--- f x<=x+1;\n";
const TIDY: &str = "dec f : num -> num; ! café\n--- f x <= x + 1;\n";

fn formatted(flags: &str, text: &str) -> String {
    let mut filter = Scratch::with(&[]).command(&format!("fmt {flags} -"));
    filter.current_dir(root()).run_with_input(text.as_bytes()).succeeds_quietly()
}

/// Each sample is in the style, and comes back to it when its indented lines are joined.
#[test]
fn the_style_is_that_of_the_samples() {
    for (flags, sample) in [
        ("", include_str!("format/style.hop")),
        ("--dialect 1980", include_str!("format/1980.hop")),
    ] {
        assert_eq!(formatted(flags, sample), sample);
        let (mut joined, mut follows_comment) = (String::new(), false);
        for line in sample.lines() {
            let is_comment = line.trim().starts_with('!');
            let joins = line.starts_with(' ') && !is_comment && !follows_comment;
            joined.extend([if joins { "  " } else { "\n" }, line.trim()]);
            follows_comment = is_comment;
        }
        assert_eq!(formatted(flags, &joined), sample);
    }
}

#[test]
fn an_authors_line_break_keeps_a_chain_or_a_table_open() {
    let sample = include_str!("format/author.hop");
    assert_eq!(formatted("", sample), sample);
    for statement in formatted("", include_str!("format/tables.hop")).split_inclusive(";\n") {
        assert!(sample.contains(statement), "{statement}");
    }
    let (long_chain, _) = sample.split_once("--- short").unwrap();
    assert_eq!(formatted("", &long_chain.replace("\n ", " ")), long_chain);
    assert_eq!(
        formatted("", "[1, 2,\n3];\nif a then b\nelse c;"),
        "[1, 2, 3];\nif a then b else c;\n"
    );
}

#[test]
fn the_text_after_exit_stays_as_it_is() {
    for rest in [";\nNotes: ask about (this\n", "; 2+2;  \n\n\n\tit's \"so\n\n"] {
        assert_eq!(formatted("", &format!("1+1;\nexit{rest}")), format!("1 + 1;\nexit{rest}"));
    }
    assert_eq!(formatted("--dialect 1980", "1+1\nexit\nNotes: (\n"), "1 + 1\nexit\nNotes: (\n");
    assert_eq!(formatted("", "exit ;\n\n"), "exit;\n");
}

#[test]
fn comments_stay_with_what_they_describe() {
    insta::assert_snapshot!(formatted("", include_str!("format/comments.hop")));
}

#[test]
fn literals_and_keywords_keep_their_spelling() {
    let text =
        "use list;\nf : num;\nf <= 1.50e+3;\n(\\x => '\\x41', nonop +, \"a  !\\101\", ((007)))\n";
    assert_eq!(formatted("", text), text);
}

#[test]
fn the_library_and_the_examples_are_formatted() {
    let files = ["hope2rs/library", "examples"].map(|folder| hope_files(&root().join(folder)));
    hope2rs(root()).args(["fmt", "--check"]).args(files.concat()).run().succeeds_quietly();
}

#[test]
fn fixities_come_from_modules_even_faulty_ones() {
    let long = "a_rather_long_name_for_an_operand";
    let scratch = Scratch::with(&[
        ("lib/ops.hop", "infix plus : 5; infix times : 6; 1 + 'a';"),
        ("main.hop", &format!("uses ops; x plus(y); {long} plus {long} times {long};")),
    ]);
    scratch.hope2rs("fmt -I lib main.hop").succeeds_quietly();
    assert_eq!(
        scratch.read("main.hop"),
        format!("uses ops;\nx plus (y);\n{long}\n    plus {long} times {long};\n")
    );
}

#[test]
fn a_syntax_error_leaves_only_its_own_file_alone() {
    let faulty = "uses absent;\ndec f:num\n--- f<=1;\n";
    let scratch = Scratch::with(&[("a.hop", faulty), ("b.hop", "1+'a';unknown;")]);
    let messages = scratch.hope2rs("fmt a.hop missing.hop b.hop").fails(1);
    for expected in ["a.hop:3:1", "no module `absent`", "can't read `missing.hop`"] {
        assert!(messages.contains(expected), "{messages}");
    }
    assert_eq!(scratch.read("a.hop"), faulty);
    assert_eq!(scratch.read("b.hop"), "1 + 'a';\nunknown;\n");
}

#[test]
fn another_language_is_named() {
    let messages = hope2rs(root()).args(["fmt", "--check", "examples/sort.hll"]).run().fails(1);
    assert!(messages.contains("only for Hope"), "{messages}");
    let scratch = Scratch::with(&[("old.hop", "dec f : num\n--- f <= 1\nf\nf + 1\n")]);
    assert!(scratch.hope2rs("fmt old.hop").fails(1).contains("--dialect 1980"));
    assert_eq!(formatted("", "! --dialect 1980\n1+1\n2"), "! --dialect 1980\n1 + 1\n2\n");
}

#[test]
fn check_shows_a_diff_and_writes_nothing() {
    let scratch = Scratch::with(&[("a.hop", "1;\n2+3;\n"), ("b.hop", TIDY)]);
    let run = scratch.hope2rs("fmt --check a.hop b.hop");
    let diff = "--- a.hop\n+++ a.hop\n@@ -1,2 +1,2 @@\n 1;\n-2+3;\n+2 + 3;\n";
    assert_eq!((run.status, &*run.stdout), (Some(1), diff));
    assert_eq!(scratch.read("a.hop"), "1;\n2+3;\n");
    assert_eq!(scratch.hope2rs("fmt --check b.hop").succeeds_quietly(), "");
}

#[test]
fn a_folder_is_searched_for_hope_that_is_not_hidden() {
    let (found, passed) =
        (["a.hop", "deep/er/B.HOP"], ["c.hll", "d.txt", ".git/e.hop", "target/f.hop"]);
    let scratch = Scratch::with(&[("target/CACHEDIR.TAG", "")]);
    found.iter().chain(&passed).for_each(|name| scratch.write(name, UNTIDY));
    scratch.hope2rs("fmt .").succeeds_quietly();
    assert_eq!(found.map(|name| scratch.read(name)), [TIDY; 2]);
    assert_eq!(passed.map(|name| scratch.read(name)), [UNTIDY; 4]);
}

#[test]
fn a_file_becomes_utf8_and_keeps_crlf_unless_it_is_damaged() {
    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
    }
    let crlf = |text: &str| text.replace('\n', "\r\n");
    let scratch = Scratch::with(&[]);
    for (saved, tidied) in [
        (format!("\u{feff}{UNTIDY}").into(), TIDY.into()),
        (UNTIDY.replace('\n', "\r").into(), TIDY.into()),
        ((crlf(UNTIDY) + "\u{1a}").into(), crlf(TIDY)),
        (utf16(&crlf(UNTIDY), u16::to_le_bytes), crlf(TIDY)),
        (utf16(UNTIDY, u16::to_be_bytes), TIDY.into()),
    ] {
        scratch.write("a.hop", saved);
        scratch.hope2rs("fmt a.hop").succeeds_quietly();
        assert_eq!(scratch.read("a.hop"), tidied);
    }
    // Half of a surrogate pair, and a byte of Latin-1, each in a comment.
    for fragile in [&b"\xff\xfe\n\x001\0 \0;\0!\0\x00\xd8"[..], b"1+1;\n! caf\xe9"] {
        scratch.write("a.hop", fragile);
        assert!(scratch.hope2rs("fmt a.hop").fails(1).contains("`a.hop`: line 2 is not UTF-8"));
        assert_eq!(fs::read(scratch.join("a.hop")).unwrap(), fragile);
    }
}

#[test]
fn deep_and_long_statements_stay_in_proportion() {
    let deep = format!("{}1{};", "f(2, ".repeat(1500), ")".repeat(1500));
    let long = format!("[{}0];", "1 + 2, ".repeat(20_000));
    for text in [deep, long] {
        let result = formatted("", &text);
        assert_eq!(words(&result), words(&text));
        assert!(result.len() < 40 * text.len());
    }
}

#[test]
fn whole_programs_keep_their_meaning() {
    cases(&["examples", "tests/cases/programs", "tests/cases/hope1980"]);
}

#[test]
#[ignore = "there are many"]
fn slow_every_case_keeps_its_meaning() {
    cases(&["tests/cases", "hope2rs/library", "benches"]);
}

fn cases(folders: &[&str]) {
    let copies: Vec<_> = folders.iter().map(|it| Scratch::copy_of(&root().join(it))).collect();
    for dialect in ["hope", "1980"] {
        let mut files: Vec<_> = copies.iter().flat_map(|copy| hope_files(copy.path())).collect();
        files.retain(|file| dialect_of(file) == dialect && fs::read_to_string(file).is_ok());
        survive_scattering(&files, dialect, files.len() * 3 / 4);
    }
}

#[test]
fn generated_programs_keep_their_meaning() {
    generated(0..25);
}

#[test]
#[ignore = "there are many"]
fn slow_a_thousand_generated_programs_keep_their_meaning() {
    generated(0..1000);
}

fn generated(seeds: std::ops::Range<u64>) {
    let scratch = Scratch::with(&[]);
    let write = |seed| {
        let name = format!("p{seed}.hop");
        scratch.write(&name, generate::program(seed));
        scratch.join(&name)
    };
    let files: Vec<PathBuf> = seeds.map(write).collect();
    survive_scattering(&files, "hope", files.len());
}

/// Scatters comments and line breaks through the files, and formats them twice. The formatter
/// compares the trees itself. Only a syntax error may stop it, and `least` files must have none.
fn survive_scattering(files: &[PathBuf], dialect: &str, least: usize) {
    let read = || files.iter().map(|file| fs::read_to_string(file).unwrap()).collect::<Vec<_>>();
    let format = || hope2rs(root()).args(["fmt", "--dialect", dialect]).args(files).run().stderr;
    for ((seed, file), text) in (0..).zip(files).zip(read()) {
        fs::write(file, Scatter::new(seed).through(&text)).unwrap();
    }
    let (before, messages, once) = (read(), format(), read());
    assert!(!messages.contains("laid out") && !messages.contains("panicked"), "{messages}");
    format();
    let mut faults = Vec::new();
    for (((file, before), once), twice) in files.iter().zip(&before).zip(&once).zip(read()) {
        let checks = [
            (words(before) == words(once), "the tokens have changed"),
            (comments(before) == comments(once), "the comments have changed"),
            (*once == twice, "a second pass has changed it"),
        ];
        if let Some((_, fault)) = checks.iter().find(|(holds, _)| !holds) {
            let same = once.lines().zip(twice.lines()).take_while(|(a, b)| a == b).count();
            let near = |text: &str| -> String {
                text.split_inclusive('\n').skip(same.saturating_sub(4)).take(8).collect()
            };
            faults.push(format!(
                "{}: {fault}\n{}----\n{}",
                file.display(),
                near(once),
                near(&twice)
            ));
        }
    }
    assert_no_faults(faults);
    let accepted = files.iter().filter(|file| !messages.contains(&*file.to_string_lossy())).count();
    assert!(accepted >= least, "only {accepted} were formatted:\n{messages}");
}

fn hope_files(path: &Path) -> Vec<PathBuf> {
    match path.is_dir() {
        // These are in another language.
        true if path.ends_with("hop") => Vec::new(),
        true => children(path).iter().flat_map(|child| hope_files(child)).collect(),
        false => Vec::from_iter(has_suffix(path, &["hop"]).then(|| path.to_owned())),
    }
}

fn dialect_of(file: &Path) -> &'static str {
    let flags = fs::read_to_string(file.with_extension("flags")).unwrap_or_default();
    let text = fs::read_to_string(file).unwrap_or_default();
    // A module has no flags of its own.
    if (text.contains("pubconst") && !text.contains(';')) || flags.contains("1980") {
        "1980"
    } else {
        "hope"
    }
}
