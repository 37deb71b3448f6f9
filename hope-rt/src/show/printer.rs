//! Turns shapes into text.

use std::borrow::Cow;
use std::fmt;

use super::super::number::push_number;
use super::{Fixity, Level, Part, Piece, Shape};

/// Nothing appears until a value is fully evaluated, so an infinite one would fill the memory.
const MAX_BYTES: usize = 256 << 20;

/// Which names print as infix operators.
#[derive(Debug, Clone, Copy)]
pub enum Style<'a> {
    /// These, which are the operators where a top-level expression stands. HLL has none.
    Operators(&'a [(&'a str, Fixity)]),
    /// Those that were operators at their definition.
    Declared,
}

/// The text of one value has outgrown the limit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TooLong;

impl fmt::Display for TooLong {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "value too large to print (over {} MiB); if it is an endless list, `write` shows its \
             elements one by one",
            MAX_BYTES >> 20
        )
    }
}

/// Evaluates all of `value`, from left to right, and gives its printed form.
pub fn show(value: Part, style: Style<'_>) -> Result<String, TooLong> {
    let mut printer = Printer::new(value, style);
    while printer.step()? {}
    Ok(printer.text)
}

/// The printed form of `value` in pieces, each evaluated when it is asked for.
pub fn show_in_pieces(
    value: Part,
    style: Style<'_>,
) -> impl Iterator<Item = Result<String, TooLong>> + '_ {
    let (mut printer, mut written) = (Printer::new(value, style), 0);
    ::std::iter::from_fn(move || {
        let has_more = printer.step();
        written += printer.text.len();
        match has_more {
            Ok(false) => None,
            Ok(true) if written <= MAX_BYTES => Some(Ok(::std::mem::take(&mut printer.text))),
            _ => Some(Err(TooLong)),
        }
    })
}

/// Appends a character as it appears between quotes.
pub fn push_escaped(text: &mut String, character: char) {
    match character as usize {
        code @ 7..=13 => text.extend(['\\', char::from(b"abtnvfr"[code - 7])]),
        code @ (0..=31 | 127) => text.push_str(&format!("\\{code:03o}")),
        _ => text.push(character),
    }
}

/// Prints a value a step at a time.
pub struct Printer<'a> {
    style: Style<'a>,
    /// What is printed so far. The caller may take it.
    pub text: String,
    /// What is still to print, the next thing last.
    tasks: Vec<Task>,
}

enum Task {
    Text(Cow<'static, str>),
    /// A value, in a place that asks for this level.
    Value(Part, Level),
    /// The rest of a list or set.
    Elements(Part),
    /// The rest of a string.
    Characters(Part),
}

impl<'a> Printer<'a> {
    /// Nothing is evaluated yet.
    pub fn new(value: Part, style: Style<'a>) -> Self {
        Printer { style, text: String::new(), tasks: vec![Task::Value(value, Level::Lambda)] }
    }

    /// Prints a little more, and says whether there was any.
    pub fn step(&mut self) -> Result<bool, TooLong> {
        let Some(task) = self.tasks.pop() else { return Ok(false) };
        self.perform(task);
        let bytes = self.text.len().max(self.tasks.len() * size_of::<Task>() / 4);
        if bytes > MAX_BYTES { Err(TooLong) } else { Ok(true) }
    }

    fn perform(&mut self, task: Task) {
        match task {
            Task::Text(text) => self.text.push_str(&text),
            Task::Value(value, place) => self.value(value.shape(), place),
            Task::Elements(list) => {
                if let Shape::Cons(head, tail) = list.shape() {
                    self.text.push_str(", ");
                    self.tasks.extend([Task::Elements(tail), Task::Value(head, Level::Lambda)]);
                }
            }
            Task::Characters(list) => {
                if let Shape::Cons(head, tail) = list.shape() {
                    self.characters(head.shape(), tail);
                }
            }
        }
    }

    fn value(&mut self, shape: Shape, place: Level) {
        match shape {
            Shape::Num(number) => push_number(&mut self.text, number),
            Shape::Int(number) => self.text.push_str(&number.to_string()),
            Shape::Char(character) => {
                self.enclose("'", "'");
                push_escaped(&mut self.text, character);
            }
            Shape::Nil => self.text.push_str("nil"),
            Shape::Cons(head, tail) => {
                self.parenthesise(Level::Application, place);
                self.list(head.shape(), tail);
            }
            Shape::Pair(left, right) => {
                self.parenthesise(Level::Comma, place);
                self.tasks.extend([
                    Task::Value(right, Level::Comma),
                    Task::Text(", ".into()),
                    Task::Value(left, Level::Lambda),
                ]);
            }
            Shape::Named { name, arguments, labels, .. } if !labels.is_empty() => {
                self.parenthesise(Level::Application, place);
                self.enclose(&name, ")");
                for (at, (label, value)) in labels.iter().zip(arguments).enumerate().rev() {
                    let text = format!("{}{} == ", if at == 0 { " (" } else { ", " }, label);
                    self.tasks.extend([Task::Value(value, Level::Lambda), Task::Text(text.into())]);
                }
            }
            Shape::Named { name, fixity, arguments, .. } => {
                let fixity = self.fixity(&name, fixity);
                self.named(name, fixity, arguments, place);
            }
            Shape::Set(elements) => {
                self.enclose("{", "}");
                if let Shape::Cons(head, tail) = elements.shape() {
                    self.tasks.extend([Task::Elements(tail), Task::Value(head, Level::Lambda)]);
                }
            }
            Shape::Source(level, pieces) => {
                self.parenthesise(level, place);
                self.tasks.extend(pieces.into_iter().rev().map(|piece| match piece {
                    Piece::Text(text) => Task::Text(text),
                    Piece::Value(value, place) => Task::Value(value, place),
                }));
            }
            Shape::Applied(function, argument) => match function.shape() {
                Shape::Labelled(label) => self.value(Shape::Applied(label, argument), place),
                Shape::Named { name, fixity, arguments, labels } if arguments.is_empty() => self
                    .value(Shape::Named { name, fixity, arguments: vec![argument], labels }, place),
                function => {
                    self.arguments(vec![argument], place);
                    self.tasks.push(Task::Value(Box::new(function), Level::Application));
                }
            },
            Shape::Labelled(label) => self.tasks.push(Task::Value(label, place)),
            Shape::Function => self.text.push_str("<function>"),
        }
    }

    fn list(&mut self, first: Shape, rest: Part) {
        if let Shape::Char(_) = first {
            self.enclose("\"", "\"");
            self.characters(first, rest);
        } else {
            self.enclose("[", "]");
            self.tasks.extend([Task::Elements(rest), Task::Value(Box::new(first), Level::Lambda)]);
        }
    }

    fn characters(&mut self, first: Shape, rest: Part) {
        if let Shape::Char(character) = first {
            push_escaped(&mut self.text, character);
        }
        self.tasks.push(Task::Characters(rest));
    }

    fn named(
        &mut self,
        name: Cow<'static, str>,
        fixity: Option<Fixity>,
        mut arguments: Vec<Part>,
        mut place: Level,
    ) {
        // Only an operator's first argument can change the layout.
        let first = (fixity.is_some() && !arguments.is_empty()).then(|| arguments.remove(0));
        if !arguments.is_empty() {
            self.arguments(arguments, place);
            place = Level::Application;
        }
        match (fixity, first.map(|first| first.shape())) {
            (None, _) => self.text.push_str(&name),
            (Some(fixity), Some(Shape::Pair(left, right))) => {
                self.parenthesise(Level::Operator(fixity.level), place);
                let (left_place, right_place) = fixity.operands();
                self.tasks.extend([
                    Task::Value(right, right_place),
                    Task::Text(format!(" {name} ").into()),
                    Task::Value(left, left_place),
                ]);
            }
            (Some(_), first) => {
                if let Some(first) = first {
                    self.arguments(vec![Box::new(first)], place);
                }
                self.text.extend(["(", &*name, ")"]);
            }
        }
    }

    /// Opens an application, whose function the caller prints next.
    fn arguments(&mut self, arguments: Vec<Part>, place: Level) {
        self.parenthesise(Level::Application, place);
        for argument in arguments.into_iter().rev() {
            self.tasks.extend([Task::Value(argument, Level::Atom), Task::Text(" ".into())]);
        }
    }

    fn fixity(&self, name: &str, declared: Option<Fixity>) -> Option<Fixity> {
        match self.style {
            Style::Operators(table) => table.iter().find(|row| row.0 == name).map(|row| row.1),
            Style::Declared => declared,
        }
    }

    fn parenthesise(&mut self, level: Level, place: Level) {
        if level < place {
            self.enclose("(", ")");
        }
    }

    fn enclose(&mut self, open: &str, close: &'static str) {
        self.text.push_str(open);
        self.tasks.push(Task::Text(close.into()));
    }
}
