//! Quick fixes.

use serde_json::json;

use super::client::{Editor, list};

/// The text after the first fix for its first diagnostic, which must leave nothing to report.
#[track_caller]
fn fixed(text: &str) -> String {
    let mut editor = Editor::on(text);
    let first = editor.diagnostics("a.hop").remove(0);
    let params = json!({ "range": first["range"], "context": { "diagnostics": [first] } });
    let actions = list(editor.ask("codeAction", "a.hop", params).unwrap());
    let action = actions.first().unwrap_or_else(|| panic!("there is no fix for {first}"));
    let text = editor.outcome(&action["edit"]).remove("a.hop").unwrap();
    editor.set_text("a.hop", &text);
    assert_eq!(editor.problems("a.hop"), [""; 0], "{text}");
    text
}

#[test]
fn the_uses_is_added_above_comments_that_document_or_after_another() {
    assert_eq!(
        fixed("! About.\r\n\r\n! Its size.\r\ndec n : num;\r\n--- n <= length [];\r\n"),
        "! About.\r\n\r\nuses list;\r\n\r\n! Its size.\r\ndec n : num;\r\n--- n <= length [];\r\n"
    );
    assert_eq!(
        fixed("uses case; ! why\nisdigit '1';"),
        "uses case; ! why\nuses ctype;\nisdigit '1';"
    );
    assert_eq!(
        fixed("! --dialect 1980\nmodule m\ndec n : num\n--- n <= length([])\nend"),
        "! --dialect 1980\nmodule m\nuses list\ndec n : num\n--- n <= length([])\nend"
    );
}

#[test]
fn a_name_is_corrected() {
    assert_eq!(fixed("lambda count => ('😀', cuont);"), "lambda count => ('😀', count);");
    assert_eq!(fixed("dec n : int; --- n <= 1;"), "dec n : num; --- n <= 1;");
    assert_eq!(fixed("uses lsit;"), "uses list;");
    assert_eq!(fixed("dec total : num; --- totl <= 1;"), "dec total : num; --- total <= 1;");
    assert_eq!(fixed("lambda true => 1 | flase => 0;"), "lambda true => 1 | false => 0;");
}

#[test]
fn a_slip_of_syntax_is_corrected() {
    for (wrong, right) in [
        ("if 1 <= 2 then 3 else 4;", "if 1 =< 2 then 3 else 4;"),
        ("let x = 1 in x;", "let x == 1 in x;"),
        ("[1] ++ [2];", "[1] <> [2];"),
        ("if 1 != 2 then 3 else 4;", "if 1 /= 2 then 3 else 4;"),
        ("-- one\n1;", "! one\n1;"),
        ("abs(-3);", "abs(0 - 3);"),
        ("abs -3;", "abs (0 - 3);"),
        ("1 ≤ 2;", "1 =< 2;"),
        ("xs where xs == 1 :: xs;", "xs whererec xs == 1 :: xs;"),
        ("dec n : num\n--- n <= 1;", "dec n : num;\n--- n <= 1;"),
    ] {
        assert_eq!(fixed(wrong), right);
    }
}

#[test]
fn the_missing_equations_are_added() {
    let added = |text: &str| {
        let new = fixed(text).strip_prefix(text).unwrap().to_owned();
        new.replace(" <= error \"not yet written\"", "").replace("\n--- ", " ")
    };
    let shapes = "data s == Dot ++ Box(num # num) ++ Both s s;\ndec f : s -> bool -> num;\n";
    assert_eq!(
        added(&format!("{shapes}--- f Dot true <= 0; ! why")),
        " f (Box _) _; f (Both _ _) _; f Dot false;"
    );
    assert_eq!(added("dec f : num -> char -> num;"), " f _ _;");
    assert_eq!(added("dec f : char # bool -> num;\n--- f('a', true) <= 0"), "; f (_, _);");
    assert_eq!(added("! --dialect 1980\ndec f : list num -> num\n--- f(nil) <= 0"), " f (_ :: _)");
}

#[test]
fn the_inferred_declaration_is_added() {
    let declaration =
        |text| fixed(text).lines().find(|it| it.starts_with("dec")).unwrap().to_owned();
    assert_eq!(
        declaration("--- walk f [] <= [];\n--- walk f (x :: xs) <= f x :: walk f xs;"),
        "dec walk : (alpha -> beta) -> list alpha -> list beta;"
    );
    assert_eq!(
        declaration("--- pick(true, x) <= x;\n--- pick(false, _) <= 'c';"),
        "dec pick : bool # char -> char;"
    );
    assert_eq!(declaration("infix +++ : 5;\na +++ b <= a + b;"), "dec +++ : num # num -> num;");
    assert_eq!(fixed("! Half.\n--- half <= 0.5;"), "! Half.\ndec half : num;\n--- half <= 0.5;");
}
