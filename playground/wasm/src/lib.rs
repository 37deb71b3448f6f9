//! What `hope2rs::internal::playground` offers, bound for JavaScript.
#![forbid(unsafe_code)]

use hope2rs::internal::playground;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// Where a session's text goes.
    #[wasm_bindgen(
        typescript_type = "Record<'output' | 'message' | 'note', (text: string) => void>"
    )]
    pub type Screen;

    #[wasm_bindgen(method, js_name = output)]
    fn send_output(this: &Screen, text: &str);

    #[wasm_bindgen(method, js_name = message)]
    fn send_message(this: &Screen, text: &str);

    #[wasm_bindgen(method, js_name = note)]
    fn send_note(this: &Screen, text: &str);

    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

impl playground::Screen for Screen {
    fn output(&self, text: &str) {
        self.send_output(text);
    }

    fn message(&self, text: &str) {
        self.send_message(text);
    }

    fn note(&self, text: &str) {
        self.send_note(text);
    }

    fn now(&self) -> f64 {
        now()
    }
}

/// What is said about a part of the text, whose ends are counted in UTF-16.
#[wasm_bindgen(getter_with_clone)]
pub struct Remark {
    pub from: usize,
    pub to: usize,
    pub is_error: bool,
    pub heading: String,
    pub detail: String,
}

impl From<playground::Remark> for Remark {
    fn from(playground::Remark { place, is_error, heading, detail }: playground::Remark) -> Self {
        Remark { from: place.start, to: place.end, is_error, heading, detail }
    }
}

#[wasm_bindgen]
pub struct Program(playground::Program);

#[wasm_bindgen]
impl Program {
    #[wasm_bindgen(constructor)]
    pub fn new(text: &str, dialect: &str) -> Program {
        Program(playground::Program::new(text, dialect))
    }

    pub fn from_file(bytes: &[u8]) -> Program {
        Program(playground::Program::from_file(bytes))
    }

    pub fn text(&self) -> String {
        self.0.text().into()
    }

    pub fn is_1980(&self) -> bool {
        self.0.is_1980()
    }

    pub fn completions(&self, before: &str) -> Vec<String> {
        self.0.completions(before)
    }

    pub fn check(&self) -> Vec<Remark> {
        self.0.check().into_iter().map(Remark::from).collect()
    }

    pub fn hover(&self, at: usize) -> Option<Remark> {
        self.0.hover(at).map(Remark::from)
    }

    pub fn rust(&self, is_optimised: bool) -> Translation {
        let outcome = self.0.rust(is_optimised);
        Translation { is_rust: outcome.is_ok(), text: outcome.unwrap_or_else(|errors| errors) }
    }
}

/// A program's Rust, or else its errors.
#[wasm_bindgen(getter_with_clone)]
pub struct Translation {
    pub is_rust: bool,
    pub text: String,
}

#[wasm_bindgen]
pub struct Session(playground::Session);

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new(dialect: &str, input: &str, argv: Vec<String>, screen: Screen) -> Session {
        Session(playground::Session::new(dialect, input, argv, Box::new(screen)))
    }

    pub fn load(&mut self, text: &str) -> bool {
        self.0.load(text)
    }

    pub fn run(&mut self) {
        self.0.run();
    }

    #[wasm_bindgen(unchecked_return_type = "'statement' | 'rest' | 'nothing'")]
    pub fn enter(&mut self, entry: &str) -> String {
        String::from(match self.0.enter(entry) {
            playground::Prompt::NewStatement => "statement",
            playground::Prompt::RestOfStatement => "rest",
            playground::Prompt::Nothing => "nothing",
        })
    }

    pub fn cancel(&mut self) {
        self.0.cancel();
    }

    pub fn accepted(&self) -> Vec<String> {
        self.0.accepted()
    }

    pub fn restore(&mut self, text: &str, entries: Vec<String>) {
        self.0.restore(text, &entries);
    }
}
