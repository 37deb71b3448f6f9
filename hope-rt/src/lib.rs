//! The runtime of Hope programs compiled to Rust by hope2rs.
//!
//! | Hope | Rust |
//! | --- | --- |
//! | `num`, `char`, `bool` | `f64`, `char`, `bool` |
//! | `list a`, `a # b`, `a -> b` | [`List<A>`], [`Pair<A, B>`], [`Func<A, B>`] |
//! | `#[rust(T)] abstype t` | [`Opaque<T>`] |
//! | a field of a constructor | [`Lazy<T>`] |
//!
//! Arguments go in through [`IntoHope`] and [`IntoFunc`], results come out through
//! [`FromHope`], and [`catch`] turns a Hope error into a `Result`.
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
        #[cfg(not(hope_alone))]
        thread_local!(static $name: $ty = const { $value });
        #[cfg(hope_alone)]
        static $name: crate::raw::alone::Alone<$ty> = crate::raw::alone::Alone($value);
    };
}

mod arithmetic;
mod compare;
#[cfg(any(feature = "safe", test))]
#[cfg_attr(not(feature = "safe"), allow(dead_code))] // The tests use only its `Lazy`.
mod counted;
mod erased;
mod error;
mod func;
mod interop;
mod io;
mod list;
mod literal;
mod macros;
mod maths;
mod number;
mod pair;
mod program;
#[cfg(not(feature = "safe"))]
mod raw;
mod scalar;
mod shared;
mod shorthand;
mod show;
mod stack;
mod standard;
mod step;
mod table;
#[cfg(test)]
mod tests;
mod value;

#[cfg(feature = "safe")]
use self::counted as cell;
#[cfg(not(feature = "safe"))]
use self::raw as cell;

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
pub use self::interop::{FromHope, IntoFunc, IntoHope, Iter, Opaque, maybe, sums};
pub use self::io::redirect;
pub use self::list::List;
pub use self::pair::Pair;
pub use self::scalar::Relation;
pub use self::value::Value;

/// What only generated code and the hope2rs binaries call. Rust that a release has written must keep
/// building against it.
#[doc(hidden)]
pub mod internal {
    pub use super::arithmetic::*;
    pub use super::cell::{Tracer, collect_cycles, live_cells};
    pub use super::compare::{Order, compare, compare_cells, compare_consuming};
    pub use super::erased::{Erased, Never};
    pub use super::error::{callback, fail, raise};
    pub use super::interop::calls::*;
    #[cfg(feature = "serde")]
    pub use super::interop::serde;
    pub use super::interop::{Variable, debug, hash, ordering};
    pub use super::io::*;
    pub use super::literal::{is_text, lazy_text, prefix, text};
    pub use super::macros::*;
    pub use super::maths::*;
    pub use super::number::*;
    pub use super::program::{Command, run};
    pub use super::scalar::Unsettled;
    pub use super::shared::{constant, kept, shared};
    pub use super::shorthand::*;
    pub use super::show::*;
    pub use super::stack::{
        deeper, megabytes_from, overflow_message, stack_is_low, stack_overflow,
    };
    pub use super::standard::*;
    pub use super::step::{Step, tail};
    pub use super::value::{Captures, Data, Inline, Untraced};
    // For a program that has a type of one of these names.
    pub use super::{Func, IntoFunc, IntoHope, Lazy, List, Pair, Relation, Value};

    /// This crate as one file.
    #[cfg(feature = "source")]
    pub const SOURCE: &str = include_str!(concat!(env!("OUT_DIR"), "/source.rs"));
}
