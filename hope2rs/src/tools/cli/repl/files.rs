//! The files and the editor that a session at the command line works with.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use super::console::Console;
use crate::base::source::Input;
use crate::tools::disk;
use crate::tools::session::Files;

impl Files for Console {
    fn read(&self, file: &Path) -> Result<Input, String> {
        let input = self.disk.borrow_mut().read(&expanded(file));
        input.map_err(|cause| disk::failure("read", file, &cause))
    }

    fn search_beside(&self, file: &Path) {
        if let Some(folder) = expanded(file).parent() {
            self.disk.borrow_mut().search_last(folder);
        }
    }

    fn create(&self, file: &Path, text: &str) -> Result<bool, String> {
        match create(file, text) {
            Ok(()) => Ok(true),
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => Ok(false),
            Err(cause) => Err(disk::failure("write", file, &cause)),
        }
    }

    fn create_temporary(&self, text: &str) -> Result<PathBuf, String> {
        let create = || -> io::Result<PathBuf> {
            let mut file = tempfile::Builder::new().prefix("session-").suffix(".hop").tempfile()?;
            file.write_all(text.as_bytes())?;
            Ok(file.keep()?.1)
        };
        create().map_err(|cause| disk::failure("write in", &env::temp_dir(), &cause))
    }

    fn append(&self, file: &Path, text: &str) -> bool {
        let opened = fs::File::options().append(true).open(file);
        opened.and_then(|mut file| file.write_all(text.as_bytes())).is_ok()
    }

    fn remove(&self, file: &Path) {
        let _ = fs::remove_file(file);
    }

    fn edit(&self, file: &Path) -> Result<(), String> {
        run_editor(&expanded(file))
    }
}

/// A path with its `~` expanded, since no shell has seen the name that follows `:load`.
fn expanded(file: &Path) -> PathBuf {
    let in_home = file.strip_prefix("~").ok().and_then(|rest| Some(dirs::home_dir()?.join(rest)));
    in_home.filter(|_| !file.exists()).unwrap_or_else(|| file.to_owned())
}

fn create(path: &Path, text: &str) -> io::Result<()> {
    let open = |draft: &Path| fs::File::create_new(draft);
    let mut file = tempfile::Builder::new().prefix(".hope-").make_in(".", open)?;
    file.write_all(text.as_bytes())?;
    file.as_file().sync_data()?;
    file.persist_noclobber(path).map(drop).map_err(|failure| failure.error)
}

/// Runs the user's editor. The setting is a shell command, so that it may have options.
fn run_editor(file: &Path) -> Result<(), String> {
    let chosen = |variable| env::var(variable).ok().filter(|editor| !editor.trim().is_empty());
    let default = if cfg!(windows) { "notepad" } else { "vi" };
    let editor = chosen("VISUAL").or_else(|| chosen("EDITOR")).unwrap_or(default.into());
    let mut command = Command::new(if cfg!(windows) { "cmd" } else { "sh" });
    if cfg!(windows) {
        command.arg("/C").args(editor.split_whitespace());
    } else {
        command.args(["-c", &format!("{editor} \"$1\""), "sh"]);
    }
    match command.arg(file).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!(
            "the editor `{editor}` failed ({status}); VISUAL or EDITOR can name another"
        )),
        Err(cause) => Err(disk::failure("run", editor.as_ref(), &cause)),
    }
}
