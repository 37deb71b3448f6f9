//! Hop, the stack language, through the command line.
