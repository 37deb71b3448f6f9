//! Renaming, and its refusals.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use serde_json::json;

use super::client::Editor;
use crate::support::Scratch;

const LIB: &str = "dec double : num -> num;\n--- double n <= 2 * n;\n";
const USER: &str = "uses a;\ndouble 2;\n";

type Outcome<T> = Result<T, String>;

fn rename(editor: &mut Editor, excerpt: &str, name: &str) -> Outcome<BTreeMap<String, String>> {
    let params = json!({ "position": editor.place("a.hop", excerpt), "newName": name });
    match editor.ask("rename", "a.hop", params) {
        Ok(edit) => Ok(editor.outcome(&edit)),
        Err(error) => Err(error["message"].as_str().unwrap().into()),
    }
}

/// Renames the name at the `^`.
fn renamed(marked: &str, name: &str) -> Outcome<String> {
    let mut editor = Editor::on(&marked.replace('^', ""));
    rename(&mut editor, marked, name).map(|mut files| files.remove("a.hop").unwrap())
}

#[test]
fn every_kind_of_name_is_renamed() {
    for (marked, name, expected) in [
        (
            "lambda ^x => (x, lambda x => x, 'x'); ! x",
            "y",
            "lambda y => (y, lambda x => x, 'x'); ! x",
        ),
        (
            "data p == p(x : num) ++ q(x : num); data r == r(x : num); (r 1).x;
             lambda a & p(^x == x) => a.(x == a.x) | _ => q(x == x); (.x) (q 1);",
            "y",
            "data p == p(y : num) ++ q(y : num); data r == r(x : num); (r 1).x;
             lambda a & p(y == x) => a.(y == a.y) | _ => q(y == x); (.y) (q 1);",
        ),
        ("lambda ^x => let x == x in x;", "y", "lambda y => let x == y in x;"),
        ("data ^t == C t; dec f : t; t C;", "u", "data u == C u; dec f : u; u C;"),
        ("data t == ^C num; lambda C n => C n;", "D", "data t == D num; lambda D n => D n;"),
        ("data t ^a == C a; type u a == a;", "b", "data t b == C b; type u a == a;"),
        ("typevar k; dec f : ^k -> k';", "key", "typevar key; dec f : key -> key';"),
        ("abstype t; dec ^C : t; data t == C; C;", "D", "abstype t; dec D : t; data t == D; D;"),
        (
            "infix & : 5; dec (&) : num # num -> num; --- a&b <= a; (1 ^&2, (& 3));",
            "plus",
            "infix plus : 5; dec (plus) : num # num -> num; --- a plus b <= a; (1 plus 2, (plus 3));",
        ),
        ("f 1; dec ^f : nmu; --- f x <= (f x +;", "g", "g 1; dec g : nmu; --- g x <= (g x +;"),
        (
            "module m pubconst z\ndec z : num\n--- z <= 0\nend\ndec z : char\n--- z <= 'z'\n^z + ord(z)",
            "o0",
            "module m pubconst o0\ndec o0 : num\n--- o0 <= 0\nend\ndec z : char\n--- z <= 'z'\no0 + ord(z)",
        ),
    ] {
        assert_eq!(renamed(marked, name).as_deref(), Ok(expected));
    }
}

#[test]
fn a_renaming_that_would_change_the_program_is_refused() {
    for (marked, name, reason) in [
        ("lambda ^x => lambda y => x;", "y", "change what `y` means at a.hop:1:25"),
        ("lambda ^x => id 1;", "id", "`id`"),
        ("dec ^f : num; lambda g => f;", "g", "change what `g` means"),
        ("dec ^f : num; dec g : num;", "g", "`g` is already declared"),
        ("dec ^f : num -> num; abs 1;", "abs", "change what `abs` means"),
        ("lambda ^x => 1;", "nil", "change what `nil` means"),
        ("lambda (^x, y) => 1;", "y", "occurs twice"),
        ("data t == ^A; lambda b => 1;", "b", "change what `b` means"),
        ("lambda ^x => x + 1;", "div", "cause an error"),
        ("lambda ^x => x;", "then", "not a name"),
        ("lambda ^x => x;", "a b", "not a name"),
        ("lambda ^x => x;", "", "not a name"),
        ("^abs 1;", "size", "belongs to the library"),
        ("^oops;", "x", "no defined name"),
    ] {
        let refusal = renamed(marked, name).unwrap_err();
        assert!(refusal.contains(reason), "{marked}: {refusal}");
    }
}

#[test]
fn it_crosses_modules_and_sees_clashes_in_files_that_are_closed() {
    let mut editor = Editor::new(&[
        ("m.hop", "dec one : num;\r\n--- one <= 1;\r\n"),
        ("user.hop", "uses m; lambda two => (\"😀\", one);"),
        ("quiet.hop", "uses m; abs 1;"),
        ("stranger.hop", "dec one : char;"),
    ]);
    editor.open("a.hop", "uses m; one;");
    let expected = [
        ("a.hop", "uses m; unit;"),
        ("m.hop", "dec unit : num;\r\n--- unit <= 1;\r\n"),
        ("user.hop", "uses m; lambda two => (\"😀\", unit);"),
    ];
    let expected = expected.map(|(name, text)| (name.to_owned(), text.to_owned()));
    assert_eq!(rename(&mut editor, "^one", "unit"), Ok(expected.into()));
    assert!(rename(&mut editor, "^one", "two").unwrap_err().contains("user.hop"));
    assert!(rename(&mut editor, "^one", "abs").unwrap_err().contains("quiet.hop"));
}

/// The files that renaming `double` changes.
fn reached(editor: &mut Editor) -> Outcome<Vec<String>> {
    rename(editor, "^double", "twice").map(|files| files.into_keys().collect())
}

#[test]
fn it_reaches_folders_of_modules_and_any_spelling_of_the_suffix() {
    let outside = Scratch::with(&[("lib.hop", LIB), ("deep/other.hop", "uses lib; double 1;")]);
    let options = json!({ "include": [outside.path(), "absent"] });
    let mut editor = Editor::with_options(&[("sub/UP.HOP", "uses lib; double 2;")], options);
    editor.open("a.hop", "uses lib; double 3;");
    let params = json!({ "position": editor.place("a.hop", "^double"), "newName": "twice" });
    let edit = editor.ask("rename", "a.hop", params).unwrap();
    let uris = edit["changes"].as_object().unwrap().keys();
    let names = BTreeSet::from_iter(uris.map(|uri| uri.rsplit('/').next().unwrap()));
    assert_eq!(names, ["UP.HOP", "a.hop", "lib.hop", "other.hop"].into());
}

#[test]
fn it_reaches_past_any_number_of_other_files_and_errors() {
    let user = format!("uses a;\n{}double 2;", "oops;\n".repeat(5_001));
    let files = [("a.hop", LIB), ("z/deep/main.hop", &user), ("data/0", "")];
    let mut editor = Editor::new(&files);
    for number in 1..=50_000 {
        let link = editor.folder.join(&format!("data/{number}"));
        fs::hard_link(editor.folder.join("data/0"), link).unwrap();
    }
    editor.open_saved("a.hop");
    let params = json!({ "position": editor.place("a.hop", "^double"), "newName": "twice" });
    let edit = editor.ask("rename", "a.hop", params).unwrap();
    assert!(editor.outcome(&edit)["z/deep/main.hop"].ends_with("twice 2;"));
}

#[test]
fn it_is_refused_if_a_file_cannot_be_read() {
    let mut editor = Editor::new(&[("user.hop", USER), ("odd.hop", &" ".repeat(17 << 20))]);
    editor.open("a.hop", LIB);
    let refusal = reached(&mut editor).unwrap_err();
    assert!(refusal.contains("might be missed") && refusal.contains("odd.hop"), "{refusal}");
    fs::remove_file(editor.folder.join("odd.hop")).unwrap();
    assert_eq!(reached(&mut editor).unwrap(), ["a.hop", "user.hop"]);
}

#[test]
#[cfg(unix)]
fn a_file_and_a_link_to_it_have_a_buffer_each() {
    let mut editor = Editor::new(&[("a.hop", LIB)]);
    std::os::unix::fs::symlink("a.hop", editor.folder.join("link.hop")).unwrap();
    editor.open_saved("a.hop");
    editor.open_saved("link.hop");
    assert_eq!(reached(&mut editor).unwrap(), ["a.hop", "link.hop"]);
    let longer = format!("! one comment\n! another one\n{LIB}oops;");
    editor.set_text("a.hop", &longer);
    assert_eq!(editor.problems("a.hop"), ["oops: unknown name `oops`"]);
    assert_eq!(editor.locations("definition", "link.hop", "^double n"), ["link.hop:1:5"]);
    assert!(reached(&mut editor).unwrap_err().contains("open twice"));
    editor.close("link.hop");
    let renamed = rename(&mut editor, "^double", "twice").unwrap();
    assert_eq!(renamed, [("a.hop".into(), longer.replace("double", "twice"))].into());
}
