//! String literals.
//!
//! Programs use them as names, and compare them often. So each thread builds a literal once: a cell
//! is compared with itself sooner than with a copy.

use std::ptr;

use crate::list::CHUNK;
use crate::table::Table;
use crate::value::Untraced;
use crate::{Lazy, List};

/// The bytes of the longest literal that is kept. A longer one is freed as it is read.
const LONGEST_KEPT: usize = 1024;

thread_local! {
    /// The key is the address, which rustc makes the same for equal literals wherever it can.
    static KEPT: Table<(&'static str, Lazy<List<char>>)> = Table::new();
}

/// A new copy of a literal.
pub fn text(literal: &'static str) -> List<char> {
    let end = if literal.len() <= CHUNK { None } else { literal.char_indices().nth(CHUNK) };
    let Some((end, _)) = end else {
        return List::of_values(literal.chars(), Lazy::ready(List::Nil));
    };
    let (now, later) = literal.split_at(end);
    List::of_values(now.chars(), suspended(later))
}

/// Whether a string is this literal. It is evaluated only as far as the first difference.
#[inline]
pub fn is_text(mut string: &List<char>, literal: &str) -> bool {
    for letter in literal.chars() {
        match string {
            List::Cons(head, tail) if head.get() == letter => string = tail.force(),
            _ => return false,
        }
    }
    matches!(string, List::Nil)
}

/// The thread's copy of a literal.
#[inline(never)]
pub fn lazy_text(literal: &'static str) -> Lazy<List<char>> {
    let read = |(key, value): &(&str, Lazy<_>)| ptr::eq(*key, literal).then(|| value.clone());
    let kept = KEPT.try_with(|table| table.find(literal.as_ptr() as usize, read));
    kept.ok().flatten().unwrap_or_else(|| keep(literal))
}

#[cold]
#[inline(never)]
fn keep(literal: &'static str) -> Lazy<List<char>> {
    if literal.len() > LONGEST_KEPT {
        return suspended(literal);
    }
    // Whole, since a thunk in it could keep an error of its first reader's, such as an overflow.
    let value = Lazy::ready(List::of_values(literal.chars(), Lazy::ready(List::Nil)));
    // Once the thread is ending there is no table, and the literal is built each time.
    let _ = KEPT.try_with(|table| table.add(literal.as_ptr() as usize, (literal, value.clone())));
    value
}

fn suspended(literal: &'static str) -> Lazy<List<char>> {
    Lazy::thunk(Untraced(literal), |Untraced(literal)| text(literal))
}
