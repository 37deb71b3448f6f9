//! Reads a text for its syntax alone.
