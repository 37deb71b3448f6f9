use std::cell::RefCell;
use std::rc::Rc;

use super::{Program, Screen, Session};

#[derive(Clone, Default)]
struct Transcript(Rc<RefCell<String>>);

impl Screen for Transcript {
    fn output(&self, text: &str) {
        self.0.borrow_mut().push_str(text);
    }

    fn message(&self, text: &str) {
        self.output(&format!("<{}>", text.lines().next().unwrap()));
    }
}

fn transcript(text: &str, act: impl FnOnce(&mut Session)) -> String {
    let (program, screen) = (Program::new(text, "hope"), Transcript::default());
    act(&mut Session::new(&program, "typed", vec!["word".into()], Box::new(screen.clone())));
    screen.0.take()
}

#[test]
fn a_program_has_input_arguments_and_files() {
    let text = r#"write input to "f"; write read "f"; error "why"; write argv;"#;
    assert_eq!(transcript(text, Session::run), "typed<error: why>\"word\"\n");
}

#[test]
fn a_program_with_an_error_prints_nothing_else() {
    let shown = transcript("1; unknown;", Session::run);
    assert!(shown.starts_with("<error") && shown.matches('<').count() == 1, "{shown}");
}

#[test]
fn a_restored_prompt_has_the_definitions_and_has_run_nothing() {
    let text =
        "dec f : num -> num; --- f n <= f(n + 1); error \"no\"; f 0; 1; dec a : num; a <= 2;";
    let shown = transcript(text, |session| {
        session.restore(&["dec b : num", "f 0", "b <= 3", "oops"].map(String::from));
        session.enter("exit;");
        session.enter("a * b");
    });
    assert_eq!(shown, ">> 6 : num\n");
}

#[test]
fn places_are_counted_in_utf16() {
    let program = Program::new("(\"😀é\", sqrt 4, oops);", "hope");
    assert_eq!(program.check()[0].place, 16..20);
    let hover = program.hover(9).unwrap();
    assert_eq!((hover.place, &*hover.heading), (8..12, "sqrt : num -> num"));
}
