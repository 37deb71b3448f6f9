//! Errors and warnings, as the text changes.

use std::fs;

use serde_json::json;

use super::client::Editor;
use crate::support::RunExt;

const NONE: [&str; 0] = [];

#[test]
fn they_follow_the_edits_of_a_file_that_was_never_saved() {
    for name in ["new file é.hop", "untitled:Untitled-1"] {
        let mut editor = Editor::new(&[("m.hop", "dec one : num; --- one <= 1;")]);
        editor.open(name, "uses m;\r\n(\"😀é\", oen);\r\n");
        assert_eq!(editor.problems(name), ["oen: unknown name `oen`"]);
        editor.replace(name, "oen", "one +\r\n'😀'");
        assert_eq!(editor.problems(name), ["'😀': expected `num`, found `char`"]);
        editor.replace(name, " +\r\n'😀'", "");
        assert_eq!(editor.problems(name), NONE);
    }
}

#[test]
fn a_byte_order_mark_and_lone_carriage_returns_move_nothing() {
    let problems = Editor::on("\u{feff}one;\rtwo;").problems("a.hop");
    assert_eq!(problems, ["one: unknown name `one`", "two: unknown name `two`"]);
}

#[test]
fn warnings_come_beside_errors() {
    let mut editor = Editor::on("dec f : bool -> num;\n--- f true <= 1;\noops;");
    let severities: Vec<_> =
        editor.diagnostics("a.hop").iter().map(|it| it["severity"].clone()).collect();
    assert_eq!(severities, [1, 2]);
}

#[test]
fn a_statement_being_typed_does_not_take_the_next_with_it() {
    let mut editor = Editor::on("1;\n2 +\ndec g : num;\n--- g <= 'c';\n");
    let expected =
        ["dec: expected an expression, found `dec`", "'c': expected `num`, found `char`"];
    assert_eq!(editor.problems("a.hop"), expected);
}

#[test]
fn a_change_reaches_the_files_that_use_it_whether_or_not_they_are_open() {
    let mut editor = Editor::new(&[
        ("base.hop", "dec one : num; --- one <= 1;"),
        ("middle.hop", "uses base;"),
        ("open.hop", "uses middle; one;"),
        ("closed.hop", "uses middle; one + 1;"),
    ]);
    editor.open_saved("open.hop");
    editor.open_saved("base.hop");
    assert_eq!(editor.problems("open.hop"), NONE);
    editor.set_text("base.hop", "dec uno : num; --- uno <= 1;");
    for user in ["open.hop", "closed.hop"] {
        assert_eq!(editor.problems(user), ["one: unknown name `one`"]);
    }
    editor.close("base.hop");
    for user in ["open.hop", "closed.hop"] {
        assert_eq!(editor.problems(user), NONE);
    }
}

#[test]
fn a_module_is_found_when_it_appears_on_disk_or_in_the_editor() {
    let mut editor = Editor::on("uses m, n;");
    assert_eq!(editor.problems("a.hop").len(), 2);
    editor.open("n.hop", "");
    assert_eq!(editor.problems("a.hop"), ["m: there is no module `m`"]);
    editor.folder.write("m.hop", "\n\noops;");
    editor.changed_on_disk("m.hop", 1);
    let found = editor.diagnostics("a.hop");
    assert_eq!(found[0]["message"], "the module `m` has errors");
    let cause = &found[0]["relatedInformation"][0]["location"];
    assert_eq!(
        (&cause["uri"], &cause["range"]["start"]["line"]),
        (&json!(editor.uri("m.hop")), &json!(2))
    );
}

#[test]
fn the_options_give_folders_and_a_dialect() {
    let files = [("lib/m.hop", "module m pubconst x dec x : num --- x <= 1 end")];
    let mut editor = Editor::with_options(&files, json!({ "include": ["lib"], "dialect": "1980" }));
    editor.open("a.hop", "uses m; {x, y};");
    assert_eq!(editor.problems("a.hop"), ["y: unknown name `y`"]);
}

#[test]
fn the_dialect_of_1980_is_recognised_or_named_in_a_comment() {
    assert_eq!(Editor::on("card({1, 2})\n1 if true else 2").problems("a.hop"), NONE);
    let problems = Editor::on("! --dialect 1980\n{oops};").problems("a.hop");
    assert_eq!(problems, ["oops: unknown name `oops`"]);
}

#[test]
fn hll_is_checked() {
    let mut editor = Editor::new(&[]);
    editor.open("a.hll", "data Nat = Z | S Nat;\r\nS Q");
    assert!(editor.problems("a.hll")[0].starts_with("Q: "));
    editor.replace("a.hll", "Q", "Z");
    assert_eq!(editor.problems("a.hll"), NONE);
}

#[test]
fn the_program_is_never_run() {
    let mut editor = Editor::on("write \"x\" to \"made\"; letrec f == lambda x => f x in f 1;");
    assert_eq!(editor.problems("a.hop"), NONE);
    assert!(!editor.folder.join("made").exists());
}

#[test]
fn a_folder_that_goes_takes_its_diagnostics_with_it() {
    let files = [("lib/b.hop", "dec v : num;\n--- v <= 1;\n"), ("app/z.hop", "uses b;\nv;\n")];
    let mut editor = Editor::with_options(&files, json!({ "include": ["lib"] }));
    editor.open_saved("lib/b.hop");
    editor.set_text("lib/b.hop", "dec w : num;\n--- w <= 1;\n");
    assert_eq!(editor.problems("app/z.hop"), ["v: unknown name `v`"]);
    fs::remove_dir_all(editor.folder.join("app")).unwrap();
    editor.changed_on_disk("app", 3);
    assert!(editor.diagnostics("app/z.hop").is_empty());
}

#[test]
fn a_folder_of_modules_may_go_and_come_back() {
    let mut editor = Editor::with_options(&[("lib/b.hop", "")], json!({ "include": ["lib"] }));
    editor.folder.write("a.hop", "uses b;");
    editor.open_saved("a.hop");
    assert_eq!(editor.problems("a.hop"), NONE);
    fs::rename(editor.folder.join("lib"), editor.folder.join(".lib")).unwrap();
    editor.changed_on_disk("lib", 3);
    assert_eq!(editor.problems("a.hop"), ["b: there is no module `b`"]);
    fs::rename(editor.folder.join(".lib"), editor.folder.join("lib")).unwrap();
    editor.changed_on_disk("lib", 1);
    assert_eq!(editor.problems("a.hop"), NONE);
}

#[test]
fn a_uri_may_have_brackets_that_are_not_escaped() {
    let mut editor = Editor::new(&[("a[1]/one.hop", "dec one : num; --- one <= 1;")]);
    let uri = editor.uri("") + "a[1]/m.hop";
    editor.open(&uri, "uses one; foo; one;");
    assert_eq!(editor.problems(&uri), ["foo: unknown name `foo`"]);
    assert_eq!(editor.locations("definition", &uri, "; ^one"), ["one.hop:1:5"]);
}

/// The server starts in the workspace, and VS Code runs a file in its own folder.
#[test]
fn modules_are_found_as_when_the_file_is_run_in_its_folder() {
    let files = [("top.hop", ""), ("lib/far.hop", "uses near;"), ("app/near.hop", "")];
    let mut editor = Editor::with_options(&files, json!({ "include": ["lib"] }));
    for (text, is_sound) in [("uses top;", false), ("uses far;", true)] {
        editor.folder.write("app/m.hop", text);
        editor.open_saved("app/m.hop");
        assert_eq!(editor.problems("app/m.hop").is_empty(), is_sound, "{text}");
        let mut check = editor.folder.command("check -I ../lib m.hop");
        assert_eq!(check.current_dir(editor.folder.join("app")).run().status == Some(0), is_sound);
    }
}
