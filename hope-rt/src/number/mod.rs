//! What Hope needs of C's numerics, and Rust's standard library lacks.

mod erf;
mod text;

pub use self::erf::{erf, erfc};
pub use self::text::{number_to_text, push_number, text_to_number};
