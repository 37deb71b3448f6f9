use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::{Program, Prompt, Screen, Session};

/// Errors stand in `<>` and notes in `{}`. The clock gains a quarter of a second at each look.
#[derive(Clone, Default)]
struct Transcript(Rc<RefCell<String>>, Cell<f64>);

impl Screen for Transcript {
    fn output(&self, text: &str) {
        self.0.borrow_mut().push_str(text);
    }

    fn message(&self, text: &str) {
        self.output(&format!("<{}>", text.lines().next().unwrap()));
    }

    fn note(&self, text: &str) {
        self.output(&format!("{{{}}}", text.trim_end()));
    }

    fn now(&self) -> f64 {
        self.1.replace(self.1.get() + 250.0)
    }
}

fn transcript(dialect: &str, act: impl FnOnce(&mut Session)) -> String {
    let screen = Transcript::default();
    act(&mut Session::new(dialect, "typed", vec!["word".into()], Box::new(screen.clone())));
    screen.0.take()
}

fn run(text: &str) -> String {
    transcript("hope", |session| {
        session.load(text);
        session.run();
    })
}

fn enter_all(session: &mut Session, entries: &[&str]) {
    entries.iter().for_each(|entry| _ = session.enter(entry));
}

fn entered(dialect: &str, entries: &[&str]) -> String {
    transcript(dialect, |session| enter_all(session, entries))
}

#[test]
fn a_program_has_input_arguments_and_files() {
    let text = r#"write input to "f"; write read "f"; error "why"; write argv;"#;
    assert_eq!(run(text), "typed<error: why>\"word\"\n");
}

#[test]
fn actions_use_the_pages_files_and_quit_ends_only_the_program() {
    let text = r#"uses io;
        write [put("f", "a"), add_to("f", "é"), say "out", warn "err"];
        write [read_bytes "f"]; write [env "HOME"]; write [quit 1]; "not reached";"#;
    let shown = transcript("hope", |session| {
        session.load(text);
        session.run();
        session.enter("write [quit 1]; write \"on\"");
    });
    assert_eq!(shown, "out{err}Read ([97, 195, 169])\nNo\non");
}

#[test]
fn a_program_with_an_error_prints_nothing_else() {
    let shown = run("1; unknown;");
    assert!(shown.starts_with("<error") && shown.matches('<').count() == 1, "{shown}");
}

#[test]
fn the_editors_text_outranks_what_was_typed() {
    let shown = transcript("hope", |session| {
        enter_all(session, &["dec a, b : num", "a <= 1"]);
        session.load("dec b : num; --- b <= 2; b;");
        session.enter("b");
    });
    let dropped = "{note: dropped `dec a, b : num;`, since the file defines `b`}";
    assert!(shown.starts_with(dropped) && shown.ends_with("}>> 2 : num\n"), "{shown}");
}

#[test]
fn a_restored_prompt_has_what_was_accepted_and_has_run_nothing() {
    let text = "dec f : num -> num; --- f n <= f(n + 1); error \"no\"; f 0; dec a : num; a <= 2;";
    let mut accepted = Vec::new();
    transcript("hope", |session| {
        session.load(text);
        enter_all(session, &["b <= 9", "dec b : num", "a <= 5 ! replaced", ":steps 7", ":time"]);
        accepted = session.accepted();
    });
    assert!(!accepted.concat().contains('9'), "{accepted:?}");
    accepted.push("f 0; b <= 3; 1 +".into());
    let shown = transcript("hope", |session| {
        session.restore(text, &accepted);
        enter_all(session, &["a * b", ":steps"]);
    });
    assert_eq!(shown, ">> 15 : num\n{note: that took 0.250 s}A trace stops after 7 steps.\n");
}

#[test]
fn a_statement_may_take_several_lines() {
    for dialect in ["hope", "1980"] {
        let entries = ["dec f : num", "--- f <=", "  1", "  + 2;", "(f,", "  f)", "", "f\n  * f"];
        assert_eq!(entered(dialect, &entries), ">> (3, 3) : num # num\n>> 9 : num\n");
    }
    transcript("hope", |session| {
        assert_eq!(session.enter("if true"), Prompt::RestOfStatement);
        session.cancel();
        assert_eq!(session.enter(") 1"), Prompt::NewStatement);
        assert_eq!(session.enter(":quit"), Prompt::Nothing);
    });
}

#[test]
fn a_function_and_a_module_of_1980_are_typed_a_line_at_a_time() {
    let entries = [
        "module m",
        "pubconst f",
        "dec f : num -> num",
        "--- f(0) <= 1",
        "--- f(succ(n)) <= 2",
        "end",
        "uses m",
        "f(3)",
    ];
    assert_eq!(entered("1980", &entries), ">> 2 : num\n");
}

#[test]
fn help_offers_nothing_that_needs_files() {
    let help = entered("hope", &[":help"]);
    assert!(help.contains(":trace") && help.contains("Shift+Enter"), "{help}");
    for absent in [":load", ":reload", "edit;", ":edit", "save", ".hop"] {
        assert!(!help.contains(absent), "{absent}");
    }
}

#[test]
fn advice_names_the_controls_of_the_page() {
    let cases = [
        ("dec a : num\n--- a <= 1\ndec b : num\n--- b <= a\nb", "dialect menu"),
        ("uses coursework;", "\"Library\""),
        ("save m;", "\"Download\""),
        ("fn main {\n}", "only Hope"),
    ];
    for (text, advice) in cases {
        let errors = Program::new(text, "hope").rust(false).unwrap_err();
        assert!(errors.contains(advice), "{errors}");
    }
}

#[test]
fn completions_suit_their_place() {
    let program = Program::new("dec square : num -> num; ! unfinished", "hope");
    let offers = |before, word: &str| program.completions(before).contains(&word.into());
    assert!(offers("squ", "square") && offers("1 + (squ", "square") && offers(":t s", "square"));
    assert!(offers("uses li", "lists") && offers(":b li", "lists") && !offers("li", "lists"));
    assert!(offers(":t", "trace") && !offers(":l", "load"));
}

#[test]
fn a_file_is_read_in_its_own_dialect() {
    let program = Program::from_file(b"\xef\xbb\xbf1 if true else 2\r\n");
    assert_eq!((program.text(), program.is_1980()), ("1 if true else 2\n", true));
    assert!(!Program::from_file(b"oops;").is_1980());
}

#[test]
fn places_are_counted_in_utf16() {
    let program = Program::new("(\"😀é\", sqrt 4, oops);", "hope");
    assert_eq!(program.check()[0].place, 16..20);
    let hover = program.hover(9).unwrap();
    assert_eq!((hover.place, &*hover.heading), (8..12, "sqrt : num -> num"));
}

#[test]
fn hover_shows_one_type_of_an_abstype() {
    let program = Program::new("abstype a, b alpha; dec f : num -> b a;", "hope");
    let heading = |at| program.hover(at).unwrap().heading;
    assert_eq!(
        [29, 33, 35].map(heading),
        ["abstype num", "abstype alpha -> beta", "abstype b alpha"]
    );
}
