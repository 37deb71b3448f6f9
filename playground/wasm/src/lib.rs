//! What `hope2rs::internal::playground` offers, bound for JavaScript.
#![forbid(unsafe_code)]

use hope2rs::internal::playground;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// Where a session's text goes.
    #[wasm_bindgen(typescript_type = "{ output(text: string): void; message(text: string): void }")]
    pub type Screen;

    #[wasm_bindgen(method, js_name = output)]
    fn send_output(this: &Screen, text: &str);

    #[wasm_bindgen(method, js_name = message)]
    fn send_message(this: &Screen, text: &str);
}

impl playground::Screen for Screen {
    fn output(&self, text: &str) {
        self.send_output(text);
    }

    fn message(&self, text: &str) {
        self.send_message(text);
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

    pub fn check(&self) -> Vec<Remark> {
        self.0.check().into_iter().map(Remark::from).collect()
    }

    pub fn hover(&self, at: usize) -> Option<Remark> {
        self.0.hover(at).map(Remark::from)
    }

    pub fn rust(&self, is_optimised: bool) -> String {
        self.0.rust(is_optimised)
    }
}

#[wasm_bindgen]
pub struct Session(playground::Session);

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new(program: &Program, input: &str, argv: Vec<String>, screen: Screen) -> Session {
        Session(playground::Session::new(&program.0, input, argv, Box::new(screen)))
    }

    pub fn run(&mut self) {
        self.0.run();
    }

    pub fn restore(&mut self, entries: Vec<String>) {
        self.0.restore(&entries);
    }

    pub fn enter(&mut self, line: &str) {
        self.0.enter(line);
    }
}
