//! The runtime of Hope programs compiled to Rust by hope2rs.

mod io;
mod number;
mod show;

/// What only generated code and the hope2rs binaries call. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use super::io::*;
    pub use super::number::*;
    pub use super::show::*;
}
