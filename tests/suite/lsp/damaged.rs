//! Every request, at seeded places in real programs, whole and damaged.

use std::fs;
use std::ops::Range;

use serde_json::{Value, json};

use fastrand::Rng;

use super::client::{Editor, apply, list, position, slice};
use crate::support::{children, has_suffix, root};

const SPLINTERS: &str = "( ) [ ] { } , ; ! != ' \" \\ \n \r\n \r --- -- <= == => | ++ : :: # #[ -> _ 0 é 😀 “ \
    \0 \u{feff} \u{1a} mu lambda let letrec in where if then else end data type abstype dec uses private \
    infix prefix module pubconst typevar write exit nonop input succ nil alpha' list (- (*";

fn some_place(random: &mut Rng, text: &str) -> usize {
    (random.usize(..text.len() + 1)..).find(|&at| text.is_char_boundary(at)).unwrap()
}

fn damage(random: &mut Rng, text: &mut String) {
    let start = some_place(random, text);
    let near: String = text[start..].chars().take(30).collect();
    let splinters: Vec<&str> = SPLINTERS.split(' ').collect();
    match random.usize(..8) {
        0 => text.truncate(start),
        1 | 2 => text.replace_range(start..start + some_place(random, &near), ""),
        3 => text.insert_str(some_place(random, text), &near),
        4 => text.insert_str(start, splinters[random.usize(..splinters.len())]),
        _ => text.insert_str(start, &format!(" {} ", splinters[random.usize(..splinters.len())])),
    }
}

/// Short programs of both dialects, with their suffixes.
fn programs() -> Vec<(String, &'static str)> {
    let mut found = Vec::new();
    for folder in ["language", "reject", "hope1980", "hll"] {
        let files = children(&root().join("tests/cases").join(folder));
        let files = files.iter().filter(|file| has_suffix(file, &["hop", "hll"]));
        let texts = files.filter_map(|file| fs::read_to_string(file).ok());
        let mark = if folder == "hope1980" { "! --dialect 1980\n" } else { "" };
        let name = if folder == "hll" { "a.hll" } else { "a.hop" };
        found.extend(texts.filter(|it| it.len() < 3000).map(|it| (format!("{mark}{it}"), name)));
    }
    found
}

/// Every range in an answer must be one of the text.
fn check_ranges(text: &str, answer: &Value, uri: &str) {
    match answer {
        Value::Object(fields) if fields.get("uri").is_some_and(|other| other != uri) => {}
        Value::Object(fields) if fields.contains_key("start") => _ = slice(text, answer),
        Value::Object(fields) => fields.values().for_each(|it| check_ranges(text, it, uri)),
        Value::Array(items) => items.iter().for_each(|it| check_ranges(text, it, uri)),
        _ => {}
    }
}

fn survive(seeds: Range<u64>) {
    let (programs, mut editor, mut answered) = (programs(), Editor::new(&[]), 0);
    for seed in seeds.clone() {
        let random = &mut Rng::with_seed(seed);
        let (mut text, name) = programs[random.usize(..programs.len())].clone();
        (0..=random.usize(..6)).for_each(|_| damage(random, &mut text));
        editor.open(name, &text);
        let diagnostics = editor.diagnostics(name);
        check_ranges(&text, &json!(diagnostics), &editor.uri(name));
        // Half of the places are at errors, where there is most to go wrong.
        let at_error = diagnostics.get(random.usize(..2 * diagnostics.len() + 1));
        let place = at_error
            .map_or(position(&text, some_place(random, &text)), |it| it["range"]["end"].clone());
        let params = json!({
            "position": place,
            "range": { "start": { "line": 0, "character": 0 }, "end": place },
            "context": { "includeDeclaration": true, "triggerKind": 1, "diagnostics": [] },
            "options": { "tabSize": 4, "insertSpaces": true },
            "newName": (["fresh", "x", "<+>", "nil"][random.usize(..4)]),
        });
        let methods = "hover definition references documentHighlight prepareRename rename \
                       completion documentSymbol semanticTokens/full codeAction formatting";
        for method in methods.split(' ') {
            let answer = editor.ask(method, name, params.clone()).unwrap_or_else(|error| {
                let is_refusal = method.ends_with("ename") && error["code"] == -32803;
                assert!(is_refusal, "seed {seed}, {method} at {place}: {error}\n{text}");
                Value::Null
            });
            check_ranges(&text, &answer, &editor.uri(name));
            answered += u64::from(method == "hover" && !answer.is_null());
            if method == "formatting" && !answer.is_null() {
                let ink = |text: &str| text.chars().filter(|it| it.is_alphanumeric()).count();
                assert!(ink(&apply(&text, &answer)) >= ink(&text), "seed {seed} lost text");
            }
        }
        editor.close(name);
        assert!(editor.diagnostics(name).is_empty());
    }
    assert!(answered * 10 > seeds.end - seeds.start, "only {answered} hovers were answered");
    assert_eq!(editor.leave(true), Some(0));
}

#[test]
fn no_request_fails_on_a_damaged_program() {
    survive(0..40);
}

#[test]
#[ignore = "takes a minute"]
fn slow_no_request_fails_on_many_damaged_programs() {
    survive(40..280);
}

#[test]
fn a_program_has_the_same_types_after_any_renaming() {
    let (random, mut renamed) = (&mut Rng::with_seed(1), 0);
    let mut programs = programs();
    programs.retain(|(text, name)| *name == "a.hop" && !text.contains("! error"));
    let mut editor = Editor::new(&[]);
    for _ in 0..30 {
        let (text, _) = &programs[random.usize(..programs.len())];
        let flags = if text.starts_with("! --dialect") { "--dialect 1980" } else { "" };
        editor.open("a.hop", text);
        let symbols = list(editor.ask("documentSymbol", "a.hop", json!({})).unwrap());
        let Some(symbol) = symbols.get(random.usize(..symbols.len().max(1))) else { continue };
        let inside = slice(text, &symbol["range"]);
        let start = inside.as_ptr() as usize - text.as_ptr() as usize;
        let words = inside.match_indices([' ', '(']).map(|(at, _)| start + at + 1);
        let words: Vec<usize> = words.collect();
        let place = position(text, words[random.usize(..words.len())]);
        let params = json!({ "position": place, "newName": "fresh_name" });
        let Ok(edit) = editor.ask("rename", "a.hop", params) else { continue };
        let old = slice(text, &edit["changes"][editor.uri("a.hop")][0]["range"]);
        let check = |text: &str| {
            let folder = crate::support::Scratch::with(&[("a.hop", text)]);
            let run = folder.hope2rs(&format!("check --types {flags} a.hop"));
            (
                run.status,
                run.stdout.replace("fresh_name", old),
                run.stderr.matches("warning").count(),
            )
        };
        assert_eq!(check(&editor.outcome(&edit)["a.hop"]), check(text), "`{old}` in:\n{text}");
        renamed += 1;
    }
    assert!(renamed >= 5, "only {renamed} were renamed");
}

/// Makes a slip for which there may be a quick fix.
fn slip(random: &mut Rng, text: &mut String) {
    const SLIPS: [(&str, &str); 8] = [
        ("=<", "<="),
        (" == ", " = "),
        ("<>", "++"),
        ("/=", "!="),
        (";\n", "\n"),
        ("rec ", " "),
        ("--- ", "-- "),
        ("! ", "// "),
    ];
    let start = ["uses ", "dec ", "--- ", ""][random.usize(..4)];
    let (old, new) = match SLIPS[random.usize(..SLIPS.len())] {
        _ if !start.is_empty() => {
            let lines = text.split_inclusive('\n').filter(|line| line.starts_with(start));
            (lines.collect::<Vec<_>>(), String::new())
        }
        _ if random.usize(..2) == 0 => {
            let words = text.split(|letter: char| !letter.is_ascii_alphabetic());
            (words.filter(|word| word.len() > 3).collect(), "swap".into())
        }
        (old, new) => (text.matches(old).collect(), new.into()),
    };
    let Some(old) = old.get(random.usize(..old.len().max(1))) else { return damage(random, text) };
    let at = old.as_ptr() as usize - text.as_ptr() as usize;
    let new =
        if new == "swap" { [&old[..1], &old[2..3], &old[1..2], &old[3..]].concat() } else { new };
    text.replace_range(at..at + old.len(), &new);
}

/// The first line of each error.
fn errors(editor: &mut Editor) -> Vec<String> {
    let all = editor.diagnostics("a.hop").into_iter().filter(|found| found["severity"] == 1);
    all.map(|found| found["message"].as_str().unwrap().lines().next().unwrap().into()).collect()
}

/// Applies every fix that is offered. Each program ends with uses of a module's own names, which
/// the library has too, and which no fix may take over.
fn apply_every_fix(seeds: Range<u64>) {
    const OWN: &str =
        "dec reverse, front, zip, yes : num; reverse <= 1; front <= 2; zip <= 3; yes <= 4;";
    const PROBES: [&str; 3] = ["([^reverse], ", " [^front], ", " [^zip]);"];
    let mut programs = programs();
    programs.retain(|(text, name)| {
        *name == "a.hop" && !text.contains("! error") && !text.contains("exit")
    });
    let (mut editor, mut applied) = (Editor::new(&[("own.hop", OWN)]), 0);
    editor.open("a.hop", "");
    editor.diagnostics("a.hop");
    for seed in seeds.clone() {
        let random = &mut Rng::with_seed(seed);
        let mut text = programs[random.usize(..programs.len())].0.clone();
        (0..=random.usize(..3)).for_each(|_| slip(random, &mut text));
        let has_probes = !text.starts_with("! --dialect");
        if has_probes {
            text = format!("uses own;\n{text}\n;\nlength [];\n([reverse],  [front],  [zip]);");
        }
        let state = |editor: &mut Editor, text: &str| {
            editor.set_text("a.hop", text);
            let errors = errors(editor);
            let is_own = |probe| {
                editor
                    .locations("definition", "a.hop", probe)
                    .iter()
                    .any(|place| place.starts_with("own.hop"))
            };
            (errors, Vec::from_iter(PROBES.into_iter().filter(|_| has_probes).map(is_own)))
        };
        let (old_errors, old_meanings) = state(&mut editor, &text);
        let whole = json!({ "start": position(&text, 0), "end": position(&text, text.len()) });
        for fix in editor.fixes("a.hop", &whole) {
            let fixed = apply(&text, &fix["edit"]["changes"][editor.uri("a.hop")]);
            let (errors, meanings) = state(&mut editor, &fixed);
            let count =
                |all: &[String], one: &String| all.iter().filter(|other| *other == one).count();
            let new = errors.iter().find(|one| count(&errors, one) > count(&old_errors, one));
            assert_eq!(new, None, "seed {seed}, {}:\n{fixed}", fix["title"]);
            let are_kept =
                old_meanings.iter().zip(meanings).all(|(was_own, is_own)| is_own || !was_own);
            assert!(are_kept, "seed {seed}, {}:\n{fixed}", fix["title"]);
            applied += 1;
        }
    }
    assert!(2 * applied > seeds.end - seeds.start, "only {applied} fixes were offered");
}

#[test]
fn no_fix_harms_a_damaged_program() {
    apply_every_fix(0..15);
}

#[test]
#[ignore = "takes a minute"]
fn slow_no_fix_harms_many_damaged_programs() {
    apply_every_fix(15..150);
}
