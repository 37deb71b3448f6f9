//! `let`, `if`, the loops, and `[words]`.

use std::mem;

use super::stack::Stack;
use super::{Checker, Local};
use crate::base::diagnostic::count;
use crate::base::source::Span;
use crate::hop::declare::refuse_repeats;
use crate::hop::program::Word;
use crate::hop::syntax::{self, Block, Identifier};
use crate::hop::types::Type;

impl Checker<'_> {
    pub(super) fn bind(
        &mut self,
        names: &[Identifier],
        body: &[syntax::Word],
        span: Span,
        words: &mut Vec<Word>,
    ) {
        refuse_repeats("binding", names, self.errors);
        if !self.stack.has(names.len()) {
            let message = format!("this `let` needs {}", count(names.len(), "value"));
            self.errors.push(self.wrong_stack(span, message));
            self.stack.forget();
        }
        let (outer, types) = (self.locals.len(), self.stack.pop(names.len()));
        let bound = names.iter().zip(types).map(|(Identifier { name, .. }, ty)| {
            (&**name != "_").then(|| {
                let index = self.body.locals.len();
                self.body.locals.push(name.clone());
                self.locals.push(Local { name: name.clone(), index, ty });
                index
            })
        });
        words.push(Word::Bind(bound.collect()));
        body.iter().for_each(|word| self.word(word, words));
        self.locals.truncate(outer);
    }

    pub(super) fn operand(&mut self, block: &Block, words: &mut Vec<Word>) {
        let outer = mem::replace(&mut self.stack, Stack::of(Vec::new()));
        block.words.iter().for_each(|word| self.word(word, words));
        if !self.stack.fits(&Stack::of(vec![Type::Unknown])) {
            let message = "the words in brackets must leave one value";
            self.errors.push(self.wrong_stack(block.close, message));
            self.stack.forget();
        }
        let value = mem::replace(&mut self.stack, outer).pop(1);
        self.push(value, block.close);
    }

    pub(super) fn branch(&mut self, then: &Block, otherwise: Option<&Block>) -> Word {
        self.pop_one(Type::Bool, then.open, "the test of an `if` must leave a `bool` on top");
        let ((then, otherwise), reach) = self.with_reach(|checker| {
            let mut other = checker.stack.clone();
            let then_words = checker.words(&then.words);
            let Some(otherwise) = otherwise else {
                let message = "an `if` without `else` must leave the stack as it found it";
                checker.join(other, then.close, message, None);
                return (then_words, Vec::new());
            };
            mem::swap(&mut checker.stack, &mut other);
            let else_words = checker.words(&otherwise.words);
            let message = "the branches of this `if` leave different stacks";
            checker.join(other, otherwise.close, message, Some(then.close));
            (then_words, else_words)
        });
        Word::If { then, otherwise, reach }
    }

    pub(super) fn while_loop(&mut self, test: &[syntax::Word], body: &Block) -> Word {
        let ((test, body), reach) = self.with_reach(|checker| {
            let mut wanted = checker.stack.clone();
            wanted.push(Type::Bool);
            let test = checker.words(test);
            let message = "the test of a `while` must add one `bool` to the stack";
            checker.join(wanted, body.open, message, None);
            checker.stack.pop(1);
            (test, checker.pass(body, None))
        });
        Word::While { test, body, reach }
    }

    pub(super) fn for_loop(&mut self, to: Span, upper: &[syntax::Word], body: &Block) -> Word {
        self.pop_one(Type::Int, to, "the lower bound of a `for` must be an `int`");
        let upper = self.words(upper);
        self.pop_one(Type::Int, body.open, "the upper bound of a `for` must be an `int`");
        let (body, reach) = self.with_reach(|checker| checker.pass(body, Some(Type::Int)));
        Word::For { upper, body, reach }
    }

    fn pass(&mut self, body: &Block, counter: Option<Type>) -> Vec<Word> {
        let before = self.stack.clone();
        let message = match counter {
            Some(_) => "the body of a `for` must use up its number, and leave the rest as it was",
            None => "the body of a `while` must leave the stack as it found it",
        };
        self.push(counter, body.open);
        let words = self.words(&body.words);
        self.join(before, body.close, message, None);
        words
    }

    /// Two paths meet. `other_end` is where the path that left `other` ends, if it has a block.
    fn join(&mut self, other: Stack, span: Span, message: &str, other_end: Option<Span>) {
        let lowest = self.stack.lowest.min(other.lowest);
        if !self.stack.fits(&other) {
            let mut error = self.mismatch(span, message, &other);
            error
                .related
                .extend(other_end.map(|end| (end, format!("leaves {}", self.show(&other)))));
            self.errors.push(error);
            return self.stack.forget();
        } else if self.stack.is_open() {
            self.stack = other;
        }
        self.stack.lowest = lowest;
    }

    /// Also gives the number of entries, of those now on the stack, that `check` pops.
    fn with_reach<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> (T, usize) {
        let height = self.stack.types().len();
        let outer = mem::replace(&mut self.stack.lowest, height);
        let checked = check(self);
        let reach = height.saturating_sub(self.stack.lowest);
        self.stack.lowest = self.stack.lowest.min(outer);
        (checked, reach)
    }
}
