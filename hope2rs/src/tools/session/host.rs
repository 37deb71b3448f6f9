//! All that a session needs of whoever drives it: a terminal, an editor or a page.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::Message;
use crate::back::evaluate;
use crate::base::source::{Found, Input, LibraryOnly, Loader};

/// A session's surroundings. Standard input, output and interruption are the evaluator's part.
pub(crate) trait Host: evaluate::Host {
    /// Shows what a terminal would get on standard error.
    fn report(&self, message: Message);

    /// Looks for the module that the file at `beside` names.
    fn find_module(&self, module: &str, beside: Option<&Path>) -> Found {
        LibraryOnly.find(module, beside)
    }

    /// The files for `:load`, `save` and `edit`, or why there are none.
    fn files(&self) -> Result<&dyn Files, &str>;

    /// What `:help` ends with, on the ways of this host.
    fn more_help(&self) -> &'static str {
        ""
    }

    /// An evaluation is about to start. An earlier interruption must not stop it.
    fn start_evaluation(&self);

    /// Ends an evaluation, and gives the time that it took, if there is a clock.
    fn end_evaluation(&self) -> Option<Duration>;
}

/// The files and the editor of a session. Each error is a message for the user.
pub(crate) trait Files {
    fn read(&self, file: &Path) -> Result<Input, String>;

    /// Makes the modules beside a file available to statements that stand in no file.
    fn search_beside(&self, file: &Path);

    /// Makes a file, whole or not at all. `Ok(false)` if there is one already, which stays.
    fn create(&self, file: &Path, text: &str) -> Result<bool, String>;

    fn create_temporary(&self, text: &str) -> Result<PathBuf, String>;

    /// Adds text to the end of a file, and says whether it could.
    fn append(&self, file: &Path, text: &str) -> bool;

    fn remove(&self, file: &Path);

    /// Opens a file in the user's editor, and returns when that is closed.
    fn edit(&self, file: &Path) -> Result<(), String>;
}
