//! Reads a program for its tests, which are lowered one at a time.

use super::lower::Lowerer;
use super::syntax::{Lexer, Lexicon, Token};
use super::{FrontEnd, detect};
use crate::base::Options;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Input, Loader, Sources};
use crate::core::{Program, Ticks};

/// A program that has been read to its end. None of its commands is run.
pub(crate) struct Suite<'l> {
    front: FrontEnd<'l>,
    pub diagnostics: Vec<Diagnostic>,
}

impl<'l> Suite<'l> {
    pub fn read(input: Input, options: &Options, loader: &'l mut dyn Loader) -> Suite<'l> {
        let (mut front, mut cursor) = FrontEnd::of_program(input, options, loader);
        front.steps(&mut cursor).for_each(drop);
        let mut diagnostics = front.conclude(false);
        detect::explain_hop(&mut diagnostics, front.sources(), cursor.file);
        Suite { front, diagnostics }
    }

    pub fn sources(&self) -> &Sources {
        self.front.sources()
    }

    /// The name of each test, in order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.front.space.env.tests.iter().map(|test| &*test.name)
    }

    /// A program whose one command is the test at this position.
    pub fn lower(&self, position: usize) -> (Program, Ticks) {
        let env = &self.front.space.env;
        Lowerer::new(env, std::iter::empty())
            .with_ticks(|lowerer| lowerer.test(&env.tests[position]))
    }
}

/// Whether a text has a `#[test]`, by its tokens alone.
pub(crate) fn has_tests(input: &Input) -> bool {
    let mut sources = Sources::default();
    let file = sources.add(input.name.clone(), None, String::new());
    Lexer::new(file, &input.text, 0, Lexicon::PLAIN).any(|token| Token::marks_test(&token))
}
