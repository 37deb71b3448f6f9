//! What Hope needs of C's numerics, and Rust's standard library lacks.

mod erf;
mod text;

pub use self::erf::{erf, erfc};
pub use self::text::{number_to_text, push_number, text_to_number};

/// 2^53. Up to here, a float holds every whole number.
pub(crate) const LARGEST_EXACT: f64 = 9_007_199_254_740_992.0;
