//! The prompt's commands.
