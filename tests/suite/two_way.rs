//! Hope that calls Rust, and blocks that use blocks.
