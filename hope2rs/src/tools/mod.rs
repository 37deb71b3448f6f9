//! The shells round the pipeline. All the IO is here.

#[cfg(feature = "cli")]
pub(crate) mod cli;
mod disk;
pub(crate) mod embed;
#[cfg(feature = "cli")]
mod folders;
#[cfg(feature = "cli")]
mod format;
pub(crate) mod fuzzing;
#[cfg(feature = "cli")]
mod lsp;
#[cfg(feature = "cli")]
mod native;
mod package;
#[cfg(feature = "session")]
#[doc(hidden)]
pub mod playground;
#[cfg(feature = "session")]
mod session;
#[cfg(feature = "cli")]
mod terminal;
