//! The actions of the Hope module `io`, which `write` performs.

use super::super::number::number_to_text;
use super::super::show::{Part, Shape, as_text};
use super::{Destination, IoError, print_error};
use crate::error::fail;

/// An action, whose fields may be unevaluated.
pub enum Action {
    /// `say text`
    Say(Part),
    /// `warn text`
    Warn(Part),
    /// `put(path, text)`
    Put(Part, Part),
    /// `add_to(path, text)`
    AddTo(Part, Part),
    /// `quit status`
    Quit(Part),
}

impl Action {
    /// Reads the outermost layer of an `action`. It evaluates nothing.
    pub fn of(shape: Shape) -> Action {
        let Shape::Named { name, mut arguments, .. } = shape else { unreachable!("it is data") };
        let argument = arguments.remove(0);
        match &*name {
            "say" => Action::Say(argument),
            "warn" => Action::Warn(argument),
            "quit" => Action::Quit(argument),
            _ => match argument.shape() {
                Shape::Pair(path, text) if name == "put" => Action::Put(path, text),
                Shape::Pair(path, text) => Action::AddTo(path, text),
                _ => unreachable!("the other actions have two fields"),
            },
        }
    }

    /// The exit status that the evaluated field of `quit` asks for.
    pub fn status(field: Shape) -> Result<u8, String> {
        let Shape::Num(number) = field else { unreachable!("a status is a number") };
        if f64::from(number as u8) == number {
            return Ok(number as u8);
        }
        let number = number_to_text(number);
        Err(format!("value out of range: an exit status is whole and from 0 to 255, not {number}"))
    }

    /// Whether so much of a warning's text should be sent, without waiting for the rest.
    pub fn is_due(warning: &str) -> bool {
        warning.ends_with('\n') || warning.len() >= 8 << 10
    }
}

/// Performs each action of a list, and keeps none of them. `say` writes to the file, if there is
/// one. The result is the status, if an action ends the program.
pub fn perform_actions(mut list: Part, file: Option<&str>) -> Result<Option<u8>, IoError> {
    let (output, mut status) = (Destination::open(file)?, None);
    while let Shape::Cons(head, tail) = list.shape() {
        match Action::of(head.shape()) {
            Action::Say(text) => copy(text, &output)?,
            Action::Warn(text) => warn(text),
            Action::Put(path, text) => {
                fill(Destination::open(Some(&characters(path).collect::<String>()))?, text)?
            }
            Action::AddTo(path, text) => {
                fill(Destination::open_end(&characters(path).collect::<String>())?, text)?
            }
            Action::Quit(field) => {
                status = Some(Action::status(field.shape()).unwrap_or_else(|why| fail(&why, "")));
                break;
            }
        }
        list = tail;
    }
    output.finish().map(|()| status)
}

fn characters(text: Part) -> impl Iterator<Item = char> {
    as_text(text).unwrap_or_else(|_| unreachable!("the field is a `list char`"))
}

fn copy(text: Part, to: &Destination) -> Result<(), IoError> {
    characters(text).try_for_each(|character| to.append(|buffer| buffer.push(character)))
}

fn fill(file: Destination, text: Part) -> Result<(), IoError> {
    copy(text, &file)?;
    file.finish()
}

fn warn(text: Part) {
    let mut unsent = String::new();
    for character in characters(text) {
        unsent.push(character);
        if Action::is_due(&unsent) {
            print_error(&::std::mem::take(&mut unsent));
        }
    }
    print_error(&unsent);
}
