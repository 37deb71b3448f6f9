//! No Hope name clashes with one that the Rust uses.
