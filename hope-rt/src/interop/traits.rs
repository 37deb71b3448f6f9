//! The standard traits, as Hope's printing and comparison define them.

use std::cmp::Ordering;
use std::fmt::{self, Debug, Display, Formatter, Write};

use crate::error::fail;
use crate::show::{Style, show};
use crate::{Func, Iter, Lazy, List, Pair, Relation, Value};

/// Writes a value in Hope's notation.
pub fn debug<T: Value>(value: &T, formatter: &mut Formatter<'_>) -> fmt::Result {
    let text = show(Lazy::ready(value.clone()).part(), Style::Declared);
    formatter.write_str(&text.unwrap_or_else(|too_long| fail(&too_long.to_string(), "")))
}

macro_rules! standard_traits {
    ($($name:ident<$($param:ident),*>),*) => {$(
        impl<$($param: Value),*> Debug for $name<$($param),*> {
            fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
                debug(self, formatter)
            }
        }

        impl<$($param: Value),*> PartialEq for $name<$($param),*> {
            fn eq(&self, other: &Self) -> bool {
                self.partial_cmp(other) == Some(Ordering::Equal)
            }
        }

        impl<$($param: Value),*> PartialOrd for $name<$($param),*> {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                self.compare(other).ordering()
            }
        }
    )*};
}

standard_traits!(List<A>, Pair<A, B>, Func<A, B>);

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
        self.compare(other).ordering()
    }
}

/// It evaluates nothing.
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
