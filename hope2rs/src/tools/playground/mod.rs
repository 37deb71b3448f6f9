//! What the playground calls.
