//! Quick fixes.

use serde_json::json;

use super::client::{Editor, list, position};
use crate::support::Scratch;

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
    assert_eq!(fixed("dec n : integer; --- n <= 1;"), "dec n : num; --- n <= 1;");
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

const FRAMES: &str =
    "dec reverse : list char -> list char;\n--- reverse s <= \">\" <> s <> \"<\";\n";

/// The text of `a.hop` after each of the fixes that it is offered.
fn offered(others: &[(&str, &str)], text: &str) -> Vec<String> {
    let mut editor = Editor::new(others);
    editor.open("a.hop", text);
    assert!(!editor.diagnostics("a.hop").is_empty(), "{text}");
    let whole = json!({ "start": position(text, 0), "end": position(text, text.len()) });
    let fixes = editor.fixes("a.hop", &whole);
    fixes.iter().map(|fix| editor.outcome(&fix["edit"]).remove("a.hop").unwrap()).collect()
}

#[test]
fn the_uses_goes_where_it_hides_no_name() {
    let text = "uses frames;\nreverse \"ab\";\nlength [1];\n";
    let fixed = offered(&[("frames.hop", FRAMES)], text);
    assert_eq!(fixed, [format!("uses list;\n{text}")]);
    let folder = Scratch::with(&[("frames.hop", FRAMES), ("a.hop", &fixed[0])]);
    let printed = folder.hope2rs("repl -f a.hop").succeeds();
    assert_eq!(printed, ">> \">ab<\" : list char\n>> 1 : num\n");
    let one_statement = "uses frames; length (reverse \"\");";
    assert_eq!(
        offered(&[("frames.hop", FRAMES)], one_statement),
        [format!("uses list;\n{one_statement}")]
    );
}

#[test]
fn no_fix_is_offered_that_would_add_an_error() {
    for text in [
        "data list alpha == none ++ more(alpha # list alpha);\ngreet x <= \"hi \" <> x;\n",
        "data result == ok num ++ error (list char);\ndec get : result -> num;\n--- get (ok n) <= n;\n",
        "lambda count => ord count + cuont;",
        "// --dialect 1980\nx : num;\n",
    ] {
        assert_eq!(offered(&[], text), [""; 0]);
    }
}

#[test]
fn no_fix_is_offered_that_would_change_what_else_the_program_means() {
    for text in [
        "lambda no => (no, yes 1);",
        "xs where (xs, abs) == (abs 1 :: xs, id);",
        "/* why */ write \"lost\";\n",
    ] {
        assert_eq!(offered(&[], text), [""; 0]);
    }
    let module = "dec one : num; --- one <= length [1];";
    let with_user = |user| offered(&[("frames.hop", FRAMES), ("user.hop", user)], module).len();
    assert_eq!(with_user("uses frames; uses a; reverse \"ab\";"), 0);
    assert_eq!(with_user("uses frames; uses a; one;"), 1);
}

#[test]
fn one_of_two_like_slips_is_corrected() {
    let fixed = offered(&[], "if 1 <= 2 and 3 <= 4 then 5 else 6;");
    assert_eq!(fixed, ["if 1 =< 2 and 3 <= 4 then 5 else 6;"]);
}
