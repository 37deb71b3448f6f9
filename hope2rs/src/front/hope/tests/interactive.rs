//! What a session keeps when a statement fails.

use super::Files;
use crate::base::Options;
use crate::front::hope::FrontEnd;

/// Whether each statement of a session is accepted.
fn accepted(text: &str) -> Vec<bool> {
    let mut front = FrontEnd::new(Box::new(Files(text)), &Options::default(), None);
    let mut cursor = front.open(Files(text).main());
    std::iter::from_fn(|| front.enter(&mut cursor, true))
        .map(|(_, step)| step.diagnostics.is_empty())
        .collect()
}

#[test]
fn a_faulty_statement_leaves_its_names_free() {
    assert_eq!(accepted("data t == A ++ B u; A; data t == A ++ B; A;"), [false, false, true, true]);
    assert_eq!(
        accepted("dec a : num; dec b, a : num; b; dec b : char;"),
        [true, false, false, true]
    );
    assert_eq!(accepted("infix p, + : 5; infix p : 5;"), [false, true]);
}

#[test]
fn a_faulty_definition_leaves_its_abstype_incomplete() {
    let text = "abstype t pos; type t a == a -> num; dec x : t num; --- x <= id; type t a == a;";
    assert_eq!(accepted(text), [true, false, true, false, true]);
}

#[test]
fn a_faulty_uses_imports_nothing() {
    let text = "uses good, bad; one; uses good; one;\n=== good\ndec one : num;\n=== bad\n1 +;";
    assert_eq!(accepted(text), [false, false, true, true]);
}
