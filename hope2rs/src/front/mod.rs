//! From text to Core. Each language has a folder, and neither knows of the other.

pub(crate) mod compiled;
pub(crate) mod hll;
pub(crate) mod hope;
