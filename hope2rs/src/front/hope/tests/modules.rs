//! `uses`, and what a session keeps when a statement fails.

use super::{Files, diagnostics, everything, messages};
use crate::base::Options;
use crate::base::source::library_names;
use crate::front::hope::FrontEnd;

diagnostics! { everything();
    missing_module: "uses nowhere;\nsomething 1;",
    misspelt_library_module: "uses lsits;",
    unreadable_module: "uses locked;",
    cycle_of_modules: "uses a;\n=== a\nuses b;\n=== b\nuses main;",
    error_inside_a_module: "uses a;\nfine;\n=== a\ndec fine : num;\n--- fine <= 'c';",
    display_in_a_module: "uses a;\n=== a\ndisplay;",
    private_name: "uses a;\nsecret;\n=== a\nprivate;\ndec secret : num;",
    name_of_a_module_used_privately: "uses a;\ntool;\n=== a\nprivate;\nuses b;\n=== b\ndec tool : num;",
    private_representation: "uses a;\nkey + 1;\n=== a\nabstype code;\ndec key : code;\nprivate;\ntype code == num;",
}

#[test]
fn every_module_of_the_library_is_sound() {
    for name in library_names().filter(|&name| name != "Standard") {
        let text = crate::base::source::library_text(name).unwrap();
        let strict = Options { warnings: crate::base::Warnings::Ignore, ..everything() };
        assert_eq!(messages(text, &strict), "", "{name}");
    }
}

#[test]
fn an_own_standard_may_repeat_the_built_in_one() {
    let standard = crate::base::source::library_text("Standard").unwrap();
    let text = format!("two;\n=== Standard\n{standard}\ndec two : num;\n--- two <= 2;");
    assert_eq!(messages(&text, &everything()), "");
}

#[test]
fn an_own_standard_passes_on_what_it_uses() {
    assert_eq!(messages("length \"a\";\n=== Standard\nuses list;", &everything()), "");
}

/// Whether each statement of a session is accepted.
fn accepted(text: &str) -> Vec<bool> {
    let mut front = FrontEnd::new(Box::new(Files(text)), &Options::default(), None);
    let mut cursor = front.open(Files(text).main());
    std::iter::from_fn(|| front.step(&mut cursor, true))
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
