//! The runtime of Hope programs compiled to Rust by hope2rs.
//!
//! | Hope | Rust |
//! | --- | --- |
//! | `num`, `int`, `char`, `bool` | `f64`, `i64`, `char`, `bool` |
//! | `list a`, `a # b`, `a -> b` | [`List<A>`], [`Pair<A, B>`], [`Func<A, B>`] |
//! | `array a` | [`Array<A>`] |
//! | `#[rust(T)] abstype t` | [`Opaque<T>`] |
//! | a field of a constructor | [`Lazy<T>`] |
//!
//! [`eval`] calls Hope, converts the result, and turns any Hope error into an `Err`. Arguments go in
//! through [`IntoHope`] and [`ToHope`], and results come out through [`FromHope`].
//!
//! Hope values are neither `Send` nor `Sync`: each thread has a heap of its own.
//!
//! # Features
//! - `stacker`, on by default: deep recursion grows the caller's stack. Without it the crate has
//!   no dependency, and only a whole program's `main` is guarded against overflow.
//! - `serde`: a Hope `data` can derive `Serialize` and `Deserialize`.
//! - `safe`: `Lazy` is an `Rc`, and the crate has no `unsafe`. Programs are several times slower,
//!   and cyclic data is never freed.
//! - `system-allocator`: each cell is a separate allocation, which a memory checker can see.
#![cfg_attr(feature = "safe", forbid(unsafe_code))]
#![cfg_attr(not(feature = "safe"), deny(unsafe_code))]

/// As `thread_local!`, for a variable that is read at nearly every step.
macro_rules! hot_thread_local {
    (static $name:ident: $ty:ty = $value:expr;) => {
        #[cfg(any(not(hope_alone), feature = "safe"))]
        thread_local!(static $name: $ty = const { $value });
        #[cfg(all(hope_alone, not(feature = "safe")))]
        static $name: crate::raw::alone::Alone<$ty> = crate::raw::alone::Alone($value);
    };
}

#[macro_use]
mod itself;

// A hidden module has nothing for users, and so needs no comment on an item that is plain.
#[doc(hidden)]
mod arithmetic;
mod array;
#[doc(hidden)]
mod compare;
#[cfg(any(feature = "safe", test))]
#[cfg_attr(not(feature = "safe"), allow(dead_code))] // The tests use only its `Lazy`.
mod counted;
#[doc(hidden)]
mod erased;
mod error;
mod func;
#[doc(hidden)]
pub mod integer;
mod interop;
mod io;
#[doc(hidden)]
pub mod library;
mod list;
mod literal;
mod macros;
#[doc(hidden)]
mod maths;
mod number;
mod pair;
#[doc(hidden)]
mod program;
#[cfg(not(feature = "safe"))]
mod raw;
mod scalar;
mod shared;
#[doc(hidden)]
mod shorthand;
mod show;
mod stack;
#[doc(hidden)]
mod standard;
#[doc(hidden)]
mod step;
mod table;
#[doc(hidden)]
mod testing;
#[cfg(test)]
mod tests;
mod value;

#[cfg(feature = "safe")]
use self::counted as cell;
#[cfg(not(feature = "safe"))]
use self::raw as cell;

pub use self::array::Array;
/// A value that is computed when it is first needed, and at most once. Clones share it.
///
/// ```
/// use hope_rt::Lazy;
///
/// let root = Lazy::new(|| 2f64.sqrt());
/// let twin = root.clone();
/// assert!(!twin.is_ready());
/// assert!(root.get() > 1.41);
/// assert!(twin.is_ready());
/// ```
///
pub use self::cell::Lazy;
pub use self::error::{Error, catch};
pub use self::func::Func;
pub use self::interop::{
    Argument, FromHope, IntoFunc, IntoHope, Iter, Opaque, ToFunc, ToHope, dict, eval, maybe, sums,
};
pub use self::io::redirect;
pub use self::list::List;
pub use self::pair::Pair;
pub use self::scalar::Relation;
pub use self::stack::set_stack_limit;
pub use self::value::Value;

/// What only generated code and the hope2rs binaries call. It may change in any release: generated
/// Rust checks the version, and is translated again after an upgrade.
#[doc(hidden)]
pub mod internal {
    pub use super::arithmetic::{
        at_least, chr, div, divide, floor, give_up, greater, modulo, modulo_literal, ord, try_chr,
        try_div, try_divide, try_modulo,
    };
    pub use super::cell::{Tracer, collect_cycles, live_cells, returning, uninterrupted};
    pub use super::compare::{
        Order, compare, compare_cells, compare_consuming, test, test_cells, test_consuming,
    };
    pub use super::erased::{Erased, Never};
    pub use super::integer as int;
    pub use super::interop::calls::{
        Variable, call_0, call_1, call_2, call_3, call_4, call_5, call_6, call_7, call_8, call_9,
        call_10, call_11, call_12, declared,
    };
    #[cfg(feature = "serde")]
    pub use super::interop::serde;
    pub use super::interop::{Counterpart, debug, described, hash, ordering, pass};
    pub use super::io::{
        Action, Destination, IoError, Reader, input_line, print_error, print_text, replace_file,
        take_unfinished_line,
    };
    pub use super::library;
    pub use super::literal::{is_text, lazy_text, text};
    // That module lists them, and `--standalone` empties it.
    pub use super::macros::*;
    pub use super::maths::{
        acos, acosh, asin, asinh, atan, atan2, atanh, cos, cosh, exp, hypot, log, log10, pow, sin,
        sinh, tan, tanh,
    };
    pub use super::number::{erf, erfc, number_to_text, text_to_number};
    pub use super::program::{Command, run};
    pub use super::scalar::Unsettled;
    pub use super::shared::{constant, kept, shared};
    pub use super::shorthand::{Cons, Done, Nil, cheap, part, ready, thunk};
    pub use super::show::{
        Fixity, Inspect, Level, Part, Piece, Printer, Shape, Style, TooLong, applied, applied_to,
        named, push_escaped, show, source,
    };
    pub use super::stack::{deeper, megabytes_from, overflow_message, stack_is_low};
    pub use super::standard::{
        argv, consume, error, impossible, input, no_match, num2str, read, str2num, undefined,
        undefined_message,
    };
    pub use super::step::{Step, tail};
    pub use super::testing::{
        Engine, Form, Look, Refutation, TRIALS, USUAL_SEED, check, least_depths, run_test,
    };
    pub use super::value::{Captures, Data, Inline};
    // For a program that has a type of one of these names.
    pub use super::{
        Array, Error, FromHope, Func, IntoFunc, IntoHope, Lazy, List, Pair, Relation, ToFunc,
        ToHope, Value,
    };

    /// This crate as one file.
    #[cfg(feature = "source")]
    pub const SOURCE: &str = include_str!(concat!(env!("OUT_DIR"), "/source.rs"));
}
