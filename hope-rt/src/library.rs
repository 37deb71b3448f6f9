//! The primitives of the library's modules `text`, `io`, `array` and `strict`. Those whose names
//! start with `try_` are the parts that the session's evaluator shares.

use std::env::{self, VarError};

use crate::error::fail;
use crate::io::{IoError, Reader, print_error};
use crate::number::number_to_text;
use crate::show::{self, Part, Shape};
use crate::standard::characters;
use crate::{Array, IntoHope, Lazy, List, Pair, Value, program};

/// Every digit of every number lies within this many places after the point.
const MOST_DECIMALS: f64 = 1074.0;

pub fn show<A: Value>(value: A, site: &str) -> List<char> {
    let text = show::show(Lazy::ready(value).part(), program::style());
    or_fail(text, site).into_hope()
}

pub fn fixed(decimals: f64, number: f64, site: &str) -> List<char> {
    or_fail(try_fixed(decimals, number), site).into_hope()
}

pub fn try_fixed(decimals: f64, number: f64) -> Result<String, String> {
    if !(0.0..=MOST_DECIMALS).contains(&decimals) || decimals.fract() != 0.0 {
        let decimals = number_to_text(decimals);
        return Err(format!("value out of range: a number cannot have {decimals} decimals"));
    }
    if !number.is_finite() {
        return Ok(number_to_text(number));
    }
    let digits = format!("{:.*}", decimals as usize, number.abs());
    let is_negative = number < 0.0 && digits.bytes().any(|digit| digit > b'0');
    Ok(if is_negative { format!("-{digits}") } else { digits })
}

pub fn upper_letter(letter: char) -> List<char> {
    letter.to_uppercase().collect()
}

pub fn lower_word(word: List<char>) -> List<char> {
    String::from(word).to_lowercase().into_hope()
}

pub fn open_file(
    as_bytes: bool,
    name: List<char>,
    site: &'static str,
) -> Pair<List<char>, List<char>> {
    let (reason, contents) = match try_open_file(&String::from(name), as_bytes) {
        Ok(reader) => (List::Nil, characters(Box::new(reader), site)),
        Err(reason) => (reason.into_hope(), List::Nil),
    };
    Pair(Lazy::ready(reason), Lazy::ready(contents))
}

/// A failure is the system's reason alone.
pub fn try_open_file(name: &str, as_bytes: bool) -> Result<Reader, String> {
    let opened = if as_bytes { Reader::open_bytes(name) } else { Reader::open(name) };
    opened.map_err(|error| match error {
        IoError::Read(_, cause) => cause.to_string(),
        other => other.to_string(),
    })
}

pub fn variable(name: List<char>, site: &str) -> List<List<char>> {
    or_fail(try_variable(&String::from(name)), site).into_iter().collect()
}

pub fn try_variable(name: &str) -> Result<Option<String>, String> {
    match env::var(name) {
        Ok(value) => Ok(Some(value)),
        Err(VarError::NotPresent) => Ok(None),
        Err(VarError::NotUnicode(_)) => {
            Err(format!("the environment variable \"{name}\" is not UTF-8"))
        }
    }
}

pub fn print_trace(text: List<char>) -> bool {
    print_error(&String::from(text));
    true
}

pub fn array_of<A: Value>(mut list: List<A>) -> Array<A> {
    let next = || {
        let List::Cons(head, tail) = ::std::mem::replace(&mut list, List::Nil) else { return None };
        list = tail.into_value();
        Some(head)
    };
    ::std::iter::from_fn(next).collect()
}

pub fn elements<A: Value>(array: Array<A>) -> List<A> {
    array.elements_from(0)
}

#[inline]
pub fn array_size<A: Value>(array: Array<A>) -> f64 {
    array.as_slice().len() as f64
}

#[inline]
pub fn at<A: Value>(array: Array<A>, index: f64, site: &str) -> A {
    let element = array.as_slice()[or_fail(try_index(index, array.as_slice().len()), site)].clone();
    // The element may be slow to compute, and have no use for the rest.
    drop(array);
    element.into_value()
}

/// The position that a number stands for, in an array of this size.
#[inline]
pub fn try_index(index: f64, size: usize) -> Result<usize, String> {
    #[cold]
    fn out_of_range(index: f64, size: usize) -> String {
        format!("index {} is out of range for an array of size {size}", number_to_text(index))
    }
    let position = index as usize;
    if position < size && position as f64 == index {
        Ok(position)
    } else {
        Err(out_of_range(index, size))
    }
}

#[inline]
pub fn evaluate_tuple<A: Value>(value: A) -> bool {
    value.evaluate_parts();
    true
}

pub fn evaluate_all<A: Value>(value: A) -> bool {
    inspect_all(Lazy::ready(value).part());
    true
}

/// Evaluates a value from left to right, with a list of its own for a stack.
pub fn inspect_all(value: Part) {
    let mut parts = vec![value];
    while let Some(part) = parts.pop() {
        match show::as_text(part).map_err(|other| other.shape()) {
            Ok(text) => text.for_each(drop),
            Err(Shape::Cons(first, second) | Shape::Pair(first, second)) => {
                parts.extend([second, first])
            }
            Err(Shape::Named { arguments, .. }) => parts.extend(arguments.into_iter().rev()),
            Err(Shape::Set(elements)) => parts.push(elements),
            Err(Shape::Num(_) | Shape::Int(_) | Shape::Char(_) | Shape::Nil) => {}
            Err(Shape::Function | Shape::Labelled(_) | Shape::Source(..) | Shape::Applied(..)) => {}
        }
    }
}

#[inline]
fn or_fail<T>(outcome: Result<T, impl ToString>, site: &str) -> T {
    outcome.unwrap_or_else(|error| fail(&error.to_string(), site))
}
