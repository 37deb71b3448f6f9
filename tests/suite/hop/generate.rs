//! Random functions that shuffle, name, point to and change `int`s in branches and loops; and a
//! model that runs them on a stack of cells, by the language's rules.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use fastrand::Rng;

const PRELUDE: &str = "\
global ticks: int
fn tick -> bool { ((ticks * 75 + 74) % 65537) write_ticks ticks 5 % 3 < }
fn bump let p: *int -> int { p read p p read 7 + write }
fn swap let a: int b: int -> int int { b a }
fn show int { ' ' putc put }
";

/// A program, and its output: a line for each seed.
pub fn program(seeds: Range<u64>) -> (String, String) {
    let (mut text, mut main, mut model) = (PRELUDE.to_owned(), String::new(), Model::default());
    for seed in seeds {
        let mut maker =
            Maker { random: Rng::with_seed(seed), stack: vec![0, 1], cells: 2, ..Maker::default() };
        let words = maker.block(4, 2);
        text += &format!("fn f{seed} int int -> int int {{ {} }}\n", show(&words));
        main += &format!("\"f{seed}\" puts 100 200 f{seed} show show ln\n");
        model.output += &format!("f{seed}");
        model.stack = vec![fresh(100), fresh(200)];
        model.run(&words);
        model.run(&[Word::Show, Word::Show]);
        model.output += "\n";
    }
    (format!("{text}fn main {{ {main} }}"), model.output)
}

enum Word {
    Literal(i64),
    Subtract,
    Duplicate,
    Drop,
    Swap,
    Show,
    Name(usize),
    /// Adds to the cell behind a pointer, and pushes its old value.
    Bump(usize),
    /// Binds the name with this number.
    Let(usize, Vec<Word>),
    /// Binds the pointer with this number to the top cell.
    Address(usize, Vec<Word>),
    If(Vec<Word>, Vec<Word>, Kept),
    While(Vec<Word>, Vec<Word>, Kept),
    For(Vec<Word>, Kept),
}

/// For each entry at a join, whether it keeps its cell.
type Kept = Vec<bool>;

fn show(words: &[Word]) -> String {
    let each = words.iter().map(|word| match word {
        Word::Literal(value) => value.to_string(),
        Word::Subtract => "-".into(),
        Word::Duplicate => ".".into(),
        Word::Drop => "~".into(),
        Word::Swap => "swap".into(),
        Word::Show => "show".into(),
        Word::Name(name) => format!("v{name}"),
        Word::Bump(pointer) => format!("p{pointer} bump"),
        Word::Let(name, body) => format!("let v{name} {{ {} }}", show(body)),
        Word::Address(pointer, body) => format!("@ let p{pointer} {{ {} }}", show(body)),
        Word::If(then, other, _) => {
            format!("if tick {{ {} }} else {{ {} }}", show(then), show(other))
        }
        Word::While(test, body, _) => format!("while {} tick {{ {} }}", show(test), show(body)),
        Word::For(body, _) => format!("for 0 to 2 {{ {} }}", show(body)),
    });
    each.collect::<Vec<_>>().join(" ")
}

/// It numbers the cells, to see which entries a block leaves in place.
#[derive(Default)]
struct Maker {
    random: Rng,
    stack: Vec<usize>,
    cells: usize,
    names: Vec<usize>,
    pointers: usize,
}

impl Maker {
    /// Words that leave the stack at this height.
    fn block(&mut self, depth: usize, height: usize) -> Vec<Word> {
        let mut words = self.words(depth);
        while self.stack.len() != height {
            words.push(match (self.stack.len() < height, self.random.usize(..3)) {
                (true, _) => self.operand(),
                (false, 0) => self.apply(Word::Drop, 1, 0),
                (false, 1) if self.stack.len() > 1 => self.apply(Word::Subtract, 2, 1),
                (false, _) => self.apply(Word::Show, 1, 0),
            });
        }
        words
    }

    fn words(&mut self, depth: usize) -> Vec<Word> {
        (0..self.random.usize(..4) + depth / 2).map(|_| self.word(depth)).collect()
    }

    fn word(&mut self, depth: usize) -> Word {
        let height = self.stack.len();
        match self.random.usize(..if depth == 0 { 7 } else { 14 }) {
            0 if height > 1 => self.apply(Word::Subtract, 2, 1),
            1 if height > 1 => self.apply(Word::Swap, 2, 2),
            2 if height > 0 => self.apply(Word::Duplicate, 1, 2),
            3 if height > 0 => self.apply(Word::Show, 1, 0),
            7 | 8 if height > 0 => {
                self.names.extend(self.stack.pop());
                let body = self.words(depth - 1);
                self.names.pop();
                Word::Let(self.names.len(), body)
            }
            9 | 10 if height > 0 => {
                self.pointers += 1;
                let body = self.words(depth - 1);
                self.pointers -= 1;
                Word::Address(self.pointers, body)
            }
            11 => self.branch(depth - 1),
            kind @ (12 | 13) => self.repeat(depth - 1, kind == 12),
            _ => self.operand(),
        }
    }

    fn operand(&mut self) -> Word {
        let (kind, number) = (self.random.usize(..4), self.random.usize(..99));
        if kind < 2 && !self.names.is_empty() {
            self.stack.push(self.names[number % self.names.len()]);
            return Word::Name(number % self.names.len());
        }
        match kind {
            1 | 2 if self.pointers > 0 => self.apply(Word::Bump(number % self.pointers), 0, 1),
            _ => self.apply(Word::Literal(number as i64), 0, 1),
        }
    }

    fn branch(&mut self, depth: usize) -> Word {
        let before = self.stack.clone();
        let then = self.words(depth);
        let first = std::mem::replace(&mut self.stack, before.clone());
        let otherwise = self.block(depth, first.len());
        let is_kept = |at: usize| first[at] == self.stack[at] && before.get(at) == Some(&first[at]);
        let kept = (0..first.len()).map(is_kept).collect();
        self.join(&kept, &before);
        Word::If(then, otherwise, kept)
    }

    fn repeat(&mut self, depth: usize, is_while: bool) -> Word {
        let (before, height) = (self.stack.clone(), self.stack.len());
        self.apply((), height, height);
        let during = self.stack.clone();
        let test = if is_while { self.block(0, height) } else { Vec::new() };
        let at_exit = self.stack.clone();
        self.apply((), 0, usize::from(!is_while));
        let body = self.block(depth, height);
        let kept: Kept =
            (0..height).map(|at| [during[at], before[at]].contains(&self.stack[at])).collect();
        let restore = |(at, cell): (usize, usize)| {
            if kept[at] && cell == during[at] { before[at] } else { cell }
        };
        self.stack = at_exit.into_iter().enumerate().map(restore).collect();
        if is_while { Word::While(test, body, kept) } else { Word::For(body, kept) }
    }

    fn join(&mut self, kept: &Kept, before: &[usize]) {
        self.apply((), kept.len(), kept.len());
        (0..kept.len()).filter(|&at| kept[at]).for_each(|at| self.stack[at] = before[at]);
    }

    fn apply<T>(&mut self, word: T, pops: usize, pushes: usize) -> T {
        self.stack.truncate(self.stack.len() - pops);
        self.stack.extend(self.cells..self.cells + pushes);
        self.cells += pushes;
        word
    }
}

#[derive(Default)]
struct Model {
    stack: Vec<Rc<Cell<i64>>>,
    names: Vec<Rc<Cell<i64>>>,
    pointers: Vec<Rc<Cell<i64>>>,
    ticks: u64,
    output: String,
}

fn fresh(value: i64) -> Rc<Cell<i64>> {
    Rc::new(Cell::new(value))
}

impl Model {
    fn run(&mut self, words: &[Word]) {
        words.iter().for_each(|word| self.word(word));
    }

    fn word(&mut self, word: &Word) {
        match word {
            Word::Literal(value) => self.stack.push(fresh(*value)),
            Word::Subtract => self.apply(|[a, b]| [a.wrapping_sub(b)]),
            Word::Duplicate => self.apply(|[a]| [a, a]),
            Word::Drop => self.apply(|[_]| []),
            Word::Swap => self.apply(|[a, b]| [b, a]),
            Word::Show => self.output += &format!(" {}", self.stack.pop().unwrap().get()),
            Word::Name(name) => self.stack.push(self.names[*name].clone()),
            Word::Bump(pointer) => {
                let cell = &self.pointers[*pointer];
                self.stack.push(fresh(cell.replace(cell.get().wrapping_add(7))));
            }
            Word::Let(_, body) => {
                self.names.extend(self.stack.pop());
                self.run(body);
                self.names.pop();
            }
            Word::Address(_, body) => {
                self.pointers.extend(self.stack.last().cloned());
                self.run(body);
                self.pointers.pop();
            }
            Word::If(then, otherwise, kept) => {
                let branch = if self.tick() { then } else { otherwise };
                self.run(branch);
                self.join(kept);
            }
            Word::While(test, body, kept) => loop {
                self.join(kept);
                self.run(test);
                if !self.tick() {
                    break;
                }
                self.run(body);
            },
            Word::For(body, kept) => {
                for number in 0..2 {
                    self.join(kept);
                    self.stack.push(fresh(number));
                    self.run(body);
                }
                self.join(kept);
            }
        }
    }

    fn apply<const IN: usize, const OUT: usize>(&mut self, function: fn([i64; IN]) -> [i64; OUT]) {
        let arguments = self.stack.split_off(self.stack.len() - IN);
        self.stack.extend(function(std::array::from_fn(|at| arguments[at].get())).map(fresh));
    }

    fn join(&mut self, kept: &Kept) {
        for (cell, _) in self.stack.iter_mut().zip(kept).filter(|(_, is_kept)| !**is_kept) {
            *cell = fresh(cell.get());
        }
    }

    fn tick(&mut self) -> bool {
        self.ticks = (self.ticks * 75 + 74) % 65537;
        self.ticks % 5 < 3
    }
}
