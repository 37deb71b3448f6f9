//! `uses`, and the modules that it brings.

use super::{diagnostics, everything, messages};
use crate::base::Options;
use crate::base::source::library_names;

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
