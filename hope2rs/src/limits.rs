//! Bounds on what a program may hold. They are far above what people write, and keep a damaged or
//! generated file from exhausting the compiler's time or memory.

/// How deeply expressions and types may nest.
pub(crate) const NESTING: usize = 5_000;

/// How many names a type may have, when written out in full.
pub(crate) const TYPE_SIZE: usize = 10_000;
