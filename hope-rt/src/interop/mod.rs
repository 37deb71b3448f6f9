//! Rust values into Hope, and Hope values out.
//!
//! The traits come first. Each other file converts one family of Rust's types, in both directions.

mod from_hope;
mod into_hope;
mod to_hope;

#[doc(hidden)]
pub mod calls;
mod collections;
mod depth;
mod derived;
#[doc(hidden)]
pub mod described;
pub mod dict;
mod functions;
mod lists;
mod maps;
pub mod maybe;
mod numbers;
mod opaque;
mod options;
mod pointers;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub mod serde;
pub mod sums;
#[cfg(test)]
mod tests;
mod text;
mod traits;
mod tuples;

pub use self::derived::{hash, ordering};
pub use self::from_hope::{FromHope, eval};
pub use self::functions::{IntoFunc, ToFunc};
pub use self::into_hope::{Argument, CallArgument, IntoHope};
pub use self::lists::Iter;
pub use self::opaque::Opaque;
pub use self::to_hope::{Counterpart, ToHope, pass};
pub use self::traits::debug;

use self::dict::Dict;
use self::maybe::Maybe;
use self::sums::Or;
