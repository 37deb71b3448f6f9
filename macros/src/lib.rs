//! Hope inside Rust. The Hope is checked and compiled to Rust by `cargo check`, and its types and
//! functions are then used as Rust's own. The crate that uses these macros also needs `hope-rt`.
//!
//! ```
//! hope_macros::hope! {
//!     uses list;
//!
//!     dec from : num -> list num;
//!     --- from n <= n :: from(n + 1);
//!
//!     dec squares : list num;
//!     --- squares <= map (lambda n => n * n) (from 1);
//! }
//!
//! assert_eq!(squares().iter().nth(11), Some(144.0));
//! ```
#![forbid(unsafe_code)]

mod attributes;
mod comments;
mod crates;
mod errors;
mod expand;
mod spacing;
mod surroundings;
mod transcript;
mod types;

use proc_macro::TokenStream;

use self::errors::Errors;

/// Compiles the Hope between its brackets.
///
/// Definitions become items: an enum for each `data`, and a `pub fn` for each `dec`.
///
/// ```
/// # use hope_macros::hope;
/// hope! {
///     #![exhaustive] // A missed case is an error.
///
///     /// A number in unary.
///     data nat == zero ++ next nat;
///
///     dec value : nat -> num;
///     --- value zero <= 0;
///     --- value(next n) <= 1 + value n;
/// }
///
/// assert_eq!(value(Nat::Next(Nat::Zero.into())), 1.0);
/// ```
///
/// A block that ends in an expression, with no `;` after it, is that expression. In it, `$name` is
/// a Rust variable, which is passed as an argument would be.
///
/// ```
/// # use hope_macros::hope;
/// let limit = 100;
/// assert_eq!(hope! { uses lists, range; sum(1..$limit) }, 5050.0);
/// ```
///
/// Rust's lexer reads the block first. It refuses `\`, `x'`, `num#num` and `'\a'`, and takes `//`
/// for a comment. A single string holds any Hope at all:
///
/// ```
/// # use hope_macros::hope;
/// hope!(r"dec twice : (num->num)->num->num;  --- twice f' <= \ x => f'(f' x);");
///
/// assert_eq!(twice(f64::sqrt, 81), 3.0);
/// ```
///
/// `#[rust(path)]` before a `dec` makes it a Rust function, and before an `abstype` a Rust type.
/// `#![export]` lets other blocks say `uses` with the path of this one's Rust module, and share its
/// types.
///
/// ```
/// mod roots {
///     hope_macros::hope! {
///         #![export]
///
///         #[rust(f64::cbrt)]
///         dec cubeRoot : num -> num;
///     }
/// }
///
/// fn main() {
///     assert_eq!(hope_macros::hope! { uses crate::roots; 1 + cubeRoot 8 }, 3.0);
/// }
/// ```
///
/// `#![dialect = "1980"]` at the head of a block selects Edinburgh Hope. `uses` looks beside the
/// Rust file, then in the crate's `src` and root folders, and then in Hope's library.
#[proc_macro]
pub fn hope(input: TokenStream) -> TokenStream {
    expand::hope(input.into()).unwrap_or_else(Errors::into_tokens).into()
}

/// Compiles a file of Hope or HLL, as [`hope!`] does a block of definitions.
///
/// The path is relative to the Rust file, as with [`include_str!`]. A change to the file, or to any
/// module that it reaches, rebuilds the crate. Attributes such as `#![export]` may come before the
/// path, or at the head of the file.
///
/// ```
/// mod leap {
///     // dec is_leap : num -> bool;
///     hope_macros::include_hope!("leap.hop");
/// }
///
/// assert!(leap::is_leap(2000) && !leap::is_leap(1900));
/// ```
#[proc_macro]
pub fn include_hope(input: TokenStream) -> TokenStream {
    expand::include_hope(input.into()).unwrap_or_else(Errors::into_tokens).into()
}

/// Makes an inline module a Hope module too, with a `data` for each of its structs and enums.
///
/// They stay as they are, and convert to and from Hope's. A block reaches them with `uses` and the
/// module's path.
///
/// ```
/// #[hope_macros::types]
/// mod model {
///     #[derive(Debug, PartialEq)]
///     pub struct Line {
///         pub name: String,
///         pub count: u32,
///     }
/// }
///
/// hope_macros::hope! {
///     uses crate::model;
///
///     dec doubled : Line -> Line;
///     --- doubled line <= line.(count == 2 * line.count);
/// }
///
/// fn main() {
///     let line = |count| model::Line { name: "tea".into(), count };
///     assert_eq!(hope_rt::eval(|| doubled(&line(3))), Ok(line(6)));
/// }
/// ```
///
/// `#[hope(opaque)]` before a field lets it have any type that is `Clone`, which Hope then only
/// carries. `#[hope(skip)]` before a type leaves it out.
#[proc_macro_attribute]
pub fn types(arguments: TokenStream, module: TokenStream) -> TokenStream {
    types::types(arguments.into(), module.into()).into()
}
