//! Hover, definition, references and completion.

use std::fs;

use super::client::{Editor, list, slice};

const SHAPES: &str = "\
! Plane figures.

! A *figure*, as in `Dot`.
data shape == Dot ++ Circle num;

infix <+> : 5;
! Its area, <roughly>.
dec area : shape -> num;
--- area Dot <= 0;
--- area (Circle r) <= 3 * r * r;
dec <+> : shape # shape -> num;
--- a <+> b <= area a + area b;
";

const MAIN: &str = "\
uses shapes, list;
dec total : list shape -> num;
--- total all <= foldr(0, (+)) sizes where sizes == map (lambda area => area <+> Dot) all;
(\"😀\", area (Circle 1), nonop <+>);
";

fn project() -> Editor {
    let mut editor =
        Editor::new(&[("shapes.hop", SHAPES), ("deep/other.hop", "lambda area => area;")]);
    editor.open("a.hop", MAIN);
    editor
}

/// Without its fences.
fn hover(editor: &mut Editor, excerpt: &str) -> String {
    let found = editor.ask_at("hover", "a.hop", excerpt);
    let text = found["contents"]["value"].as_str().unwrap_or_default();
    text.replace("```hope\n", "").replace("\n```", "")
}

#[test]
fn hover_gives_the_type_and_the_comment() {
    let editor = &mut project();
    for (excerpt, expected) in [
        ("ar^ea (C", "area : shape -> num\n\nIts area, \\<roughly>."),
        ("^Circle", "Circle : num -> shape\n\nA \\*figure\\*, as in `Dot`."),
        ("list ^shape", "data shape == Dot ++ Circle num\n\nA \\*figure\\*, as in `Dot`."),
        ("^shapes", "module shapes\n\nPlane figures."),
        ("total^ :", "total : list shape -> num"),
        ("(^+)", "+ : num # num -> num"),
        ("total ^all", "all : list shape"),
        (") ^sizes", "sizes : list num"),
        ("=> ^area", "area : shape"),
        ("wh^ere", ""),
    ] {
        assert_eq!(hover(editor, excerpt), expected, "{excerpt}");
    }
}

#[test]
fn hover_works_within_a_faulty_statement() {
    let start = "dec f : list char -> num;\n--- f text <= ";
    for (rest, excerpt, expected) in [
        ("let n == 1 in n + text;", "+ ^text", "text : list char"),
        ("let n == 1 in oops n;", "oops ^n", "n : num"),
        ("let n == 1 in (n +", "(^n", "n : num"),
        ("if text = \"a then", "if ^text", "text : list char"),
        ("(lambda c :: _ => ord c ] § text", "ord ^c", "c : char"),
        ("let n == f\ndec g : num;\ng;", "\n^g;", "g : num"),
        ("1;\n! Why.\ndec g : nmu -> num;\ng 1;", "^g 1", "dec g : nmu -> num\n\nWhy."),
        ("1;\n--- undeclared x <= x + 1;", "^x +", "x : num"),
        ("1;\nexit;\nf \"\";", "^f \"", "f : list char -> num"),
    ] {
        assert_eq!(hover(&mut Editor::on(&format!("{start}{rest}")), excerpt), expected, "{rest}");
    }
}

#[test]
fn a_name_means_what_it_did_where_it_stands() {
    let editor = &mut Editor::on("not true;\ndec not : num;\n--- not <= 1;\nnot + 1;");
    assert_eq!(hover(editor, "^not true"), "not : bool -> bool");
    assert_eq!(
        editor.locations("references", "a.hop", "^not +"),
        ["a.hop:2:5", "a.hop:3:5", "a.hop:4:1"]
    );
}

#[test]
fn types_choose_among_the_meanings_of_1980() {
    let editor = &mut Editor::on(
        "module m pubconst zero, ~\nprefix ~ : 7\ndec zero : num\ndec zero : char\ndec ~ : num -> num\n\
         --- zero <= 0\n--- zero <= 'z'\n--- ~ n <= zero - n\nend\n{ord(zero), ~ 1}",
    );
    assert_eq!(hover(editor, "ord(^zero"), "zero : char");
    assert_eq!(hover(editor, "pubconst ^zero"), "zero : num\nzero : char");
    assert_eq!(editor.locations("definition", "a.hop", "^zero - n"), ["a.hop:3:5"]);
    assert_eq!(editor.locations("references", "a.hop", "^~ 1").len(), 5);
}

#[test]
fn definition_reaches_variables_and_other_modules() {
    let editor = &mut project();
    for (excerpt, expected) in [
        ("^area (C", "shapes.hop:8:5"),
        ("=> ^area", "a.hop:3:65"),
        ("nonop ^<+>", "shapes.hop:11:5"),
        ("^Dot", "shapes.hop:4:15"),
        ("^shapes", "shapes.hop:1:1"),
    ] {
        assert_eq!(editor.locations("definition", "a.hop", excerpt), [expected], "{excerpt}");
    }
}

#[test]
fn definition_reaches_a_copy_of_the_library_which_is_served_too() {
    let editor = &mut project();
    let found = list(editor.ask_at("definition", "a.hop", "^foldr")).remove(0);
    let uri = found["uri"].as_str().unwrap();
    let path = uri.strip_prefix("file://").unwrap().replace("%20", " ");
    let text = fs::read_to_string(&path).unwrap();
    assert_eq!(slice(&text, &found["range"]), "foldr");
    assert!(fs::metadata(path).unwrap().permissions().readonly());
    editor.open(uri, &text);
    assert!(editor.diagnostics(uri).is_empty());
    assert!(editor.locations("references", uri, "dec ^foldr").contains(&"a.hop:3:18".into()));
}

#[test]
fn references_cross_files_and_pass_over_namesakes() {
    let editor = &mut project();
    let in_shapes = ["8:5", "9:5", "10:5", "12:16", "12:25"].map(|it| format!("shapes.hop:{it}"));
    let mut found = editor.locations("references", "a.hop", "^area (C");
    assert_eq!(found.remove(1), "a.hop:4:8");
    assert_eq!(found, in_shapes);
    assert_eq!(editor.locations("references", "a.hop", "=> ^area"), ["a.hop:3:65", "a.hop:3:73"]);
}

/// The completions at the `^`, each with its detail.
fn completions(marked: &str) -> Vec<String> {
    let mut editor = Editor::new(&[("shapes.hop", SHAPES)]);
    editor.open("a.hop", &marked.replace('^', ""));
    let show = |item: &serde_json::Value| match item["detail"].as_str() {
        Some(detail) => format!("{} : {detail}", item["label"].as_str().unwrap()),
        None => item["label"].as_str().unwrap().to_owned(),
    };
    list(editor.ask_at("completion", "a.hop", marked)).iter().map(show).collect()
}

const PETS: &str = "\
data cat == cat(name : char, lives : num);
data dog == dog(
    ! What it answers to.
    name : list char);
dec call : dog -> list char;
";

#[test]
fn the_type_of_the_subject_decides_what_a_field_is() {
    let editor = &mut Editor::on(&format!("{PETS}--- call d <= d.name;"));
    let shown = hover(editor, "d.^name");
    assert!(shown.starts_with("name : list char") && shown.contains("answers to"), "{shown}");
    assert_eq!(editor.ask_at("definition", "a.hop", "d.^name")[0]["range"]["start"]["line"], 3);
    assert_eq!(completions(&format!("{PETS}--- call d <= d.^")), ["name : list char"]);
    assert_eq!(completions(&format!("{PETS}(cat('a', 9)).li^;")), ["name : char", "lives : num"]);
}

#[test]
fn completion_starts_with_the_variables_in_scope() {
    let start =
        "uses shapes;\ndec f : shape -> num;\n--- f s <= (lambda gone => 1) 2 + let n == 'c' in ";
    for rest in ["^", "ar^;", "(1, [^\ndec later : num;", "if ^ then 1 else 2;"] {
        let found = completions(&format!("{start}{rest}"));
        assert_eq!(found[..3], ["n : char", "s : shape", "f : shape -> num"], "{rest}");
        assert!(found.contains(&"area : shape -> num".into()));
        assert!(!found.iter().any(|it| it.starts_with("gone") || it.starts_with("later")));
    }
}

#[test]
fn completion_offers_only_what_can_stand_there() {
    for (marked, wanted, unwanted) in [
        ("uses shapes; dec f : list ^", "shape", "area"),
        ("data t item == C ^;", "item", "id"),
        ("uses shapes; dec f : shape -> num; --- f (Ci^ r) <= 1;", "Circle : num -> shape", "area"),
        ("dec own : num; --- ^", "own : num", "id"),
        ("uses li^", "list", "id"),
        ("uses list, ^;", "shapes", "a"),
        ("1;\nde^", "dec", "shape"),
        ("dec g : nmu; 1 + ^", "g", "dec"),
    ] {
        let found = completions(marked);
        assert!(found.contains(&wanted.into()), "{marked}: {found:?}");
        assert!(!found.iter().any(|it| it.split(' ').next() == Some(unwanted)), "{marked}");
    }
    for marked in ["1; ! a ^comment", "\"a ^string\";", "dec ^ : num;"] {
        assert_eq!(completions(marked), [""; 0], "{marked}");
    }
}

#[test]
fn hover_gives_one_answer_among_many_unknown_names() {
    let text = "u;\n".repeat(200) + &"dec u : nmu;\n".repeat(200) + "abs 1;";
    let editor = &mut Editor::on(&text);
    assert_eq!(hover(editor, "^u;"), "dec u : nmu");
    assert_eq!(hover(editor, "^abs").lines().next(), Some("abs : num -> num"));
}
