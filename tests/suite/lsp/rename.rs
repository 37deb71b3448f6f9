//! Renaming, and its refusals.

use std::collections::BTreeMap;

use serde_json::json;

use super::client::Editor;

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
