//! Compiles Hop, an unrelated stack language whose files also end in `.hop`.
