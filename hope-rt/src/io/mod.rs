//! Input and output: lazy reading, and the commands that print.
//!
//! Evaluating a value may not return, and in a compiled program its stack is then left behind
//! without unwinding. So no lock is held while evaluating, and [`abandon_output`] can reach
//! whatever a command had open.

mod action;
mod command;
mod error;
mod file;
mod newlines;
mod outlet;
mod reader;
mod replace;
mod stdin;
mod streams;
#[cfg(test)]
mod tests;

pub use self::action::{Action, perform_actions};
pub use self::command::{
    Destination, addressed, print_error, print_text, show_bare, show_value, take_unfinished_line,
    write_list, write_text,
};
pub use self::error::IoError;
pub(crate) use self::outlet::abandon_output;
pub use self::reader::Reader;
pub use self::replace::replace_file;
pub use self::stdin::input_line;
pub use self::streams::redirect;
pub(crate) use self::streams::send_error;

use std::fs::File;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Neither a pipe nor a device. On Windows, a device such as `NUL` has no metadata at all.
fn is_regular(file: &File) -> bool {
    file.metadata().is_ok_and(|metadata| metadata.is_file())
}

/// No state here is left half changed by a panic.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
