//! Programs that once broke the runtime.
