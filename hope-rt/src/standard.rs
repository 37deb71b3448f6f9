//! The functions of Standard that make or take text, and the ways in which a program fails.

use std::env;
use std::ffi::OsString;

use crate::error::fail;
use crate::io::{IoError, Reader};
use crate::number::{number_to_text, text_to_number};
use crate::value::Untraced;
use crate::{IntoHope, Lazy, List};

pub fn num2str(number: f64) -> List<char> {
    number_to_text(number).into_hope()
}

pub fn str2num(text: List<char>) -> f64 {
    text_to_number(&String::from(text))
}

pub fn argv() -> List<List<char>> {
    let text = |word: OsString| match word.into_string() {
        Ok(word) => word.into_lazy(),
        Err(word) => Lazy::new(move || fail(&format!("the argument {word:?} is not UTF-8"), "")),
    };
    env::args_os().skip(1).map(text).collect()
}

pub fn read(name: List<char>, site: &'static str) -> List<char> {
    characters(Box::new(or_fail(Reader::open(&String::from(name)), site)), site)
}

pub fn input(site: &'static str) -> List<char> {
    characters(Box::new(Reader::input()), site)
}

pub(crate) fn characters(mut reader: Box<Reader>, site: &'static str) -> List<char> {
    let Some(first) = or_fail(reader.next_char(), site) else { return List::Nil };
    let rest =
        Lazy::thunk(Untraced((reader, site)), |Untraced((reader, site))| characters(reader, site));
    List::Cons(Lazy::ready(first), rest)
}

fn or_fail<T>(outcome: Result<T, IoError>, site: &str) -> T {
    outcome.unwrap_or_else(|error| fail(&error.to_string(), site))
}

// These three return any type rather than `!`, so that rustc calls no code after them unreachable.

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn error<T>(message: List<char>, site: &str) -> T {
    fail_with_text(message, site)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn no_match<T>(site: &str) -> T {
    fail("no match found", site)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn undefined<T>(site: &str) -> T {
    fail(&undefined_message(site.rsplit(", in ").next().unwrap_or(site)), site)
}

/// The message for a call of a function that has no equations.
#[cold]
pub fn undefined_message(function: &str) -> String {
    format!("undefined name: `{function}` has a dec but no equations")
}

#[cold]
fn fail_with_text(message: List<char>, site: &str) -> ! {
    fail(&String::from(message), site)
}

/// The arm for a constructor that has already been ruled out.
#[cold]
pub fn impossible() -> ! {
    unreachable!()
}

/// Moves a value out of its variable, so that what a pattern leaves of it is dropped at once.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn consume<T>(value: T) -> T {
    value
}
