//! The standard traits, as Hope's printing and comparison define them.

use std::cmp::Ordering;
use std::fmt::{self, Debug, Display, Formatter, Write};

use super::{Dict, Maybe, Or};
use crate::error::fail;
use crate::show::{Style, show_in_pieces};
use crate::{Array, Func, Iter, Lazy, List, Pair, Relation, Value, internal as rt};

const TOO_LONG: &str = "the `Debug` text of a Hope value has passed 256 MiB; if it is endless, show \
                        its start with a precision, as in `{:.200?}`, or with `.iter().take(n)`";

/// Writes a value in Hope's notation, evaluating it as it goes. A precision is the most characters
/// to write, and `...` then stands for the rest.
pub fn debug<T: Value>(value: &T, formatter: &mut Formatter<'_>) -> fmt::Result {
    let mut room = formatter.precision().unwrap_or(usize::MAX);
    for piece in show_in_pieces(Lazy::ready(value.clone()).part(), Style::Declared) {
        let piece = piece.unwrap_or_else(|_| fail(TOO_LONG, ""));
        if let Some((end, _)) = piece.char_indices().nth(room) {
            return write!(formatter, "{}...", &piece[..end]);
        }
        room -= piece.chars().count();
        formatter.write_str(&piece)?;
    }
    Ok(())
}

/// Gives the runtime's own types the traits that a generated `data` has.
macro_rules! standard_traits {
    ($($name:ident<$($param:ident),*>),*) => {$(
        rt::data!(@Debug [$($param)*] $name<$($param),*>, {});
        rt::data!(@PartialEq [$($param)*] $name<$($param),*>, {});
        rt::data!(@PartialOrd [$($param)*] $name<$($param),*>, {});
    )*};
}

standard_traits!(List<A>, Pair<A, B>, Func<A, B>, Maybe<A>, Or<A, B>, Dict<K, V>, Array<A>);

impl Debug for Relation {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        debug(self, formatter)
    }
}

impl<T: Value> Debug for Lazy<T> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        debug(&self.get(), formatter)
    }
}

impl<T: Value + Display> Display for Lazy<T> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        self.get().fmt(formatter)
    }
}

impl<T: Value> PartialEq for Lazy<T> {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl<T: Value> PartialOrd for Lazy<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.compare(other).ordering())
    }
}

/// Shows no element, and so evaluates nothing.
impl<A: Value> Debug for Iter<A> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Iter").finish_non_exhaustive()
    }
}

impl Display for List<char> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        if formatter.width().is_some() || formatter.precision().is_some() {
            let length = formatter.precision().unwrap_or(usize::MAX);
            return formatter.pad(&self.iter().take(length).collect::<String>());
        }
        self.iter().try_for_each(|character| formatter.write_char(character))
    }
}
