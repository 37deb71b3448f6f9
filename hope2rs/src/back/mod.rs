//! From Core to Rust (`represent`, `optimise`, `emit`), and from Core to a value (`evaluate`).

pub(crate) mod emit;
#[cfg(feature = "session")]
pub(crate) mod evaluate;
pub(crate) mod optimise;
pub(crate) mod represent;
