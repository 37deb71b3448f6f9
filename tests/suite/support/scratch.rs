//! A folder for one test.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use super::{Run, RunExt, build_folder, children, hope2rs};

/// It is removed when dropped.
pub struct Scratch(TempDir);

impl Scratch {
    /// With these files, each a relative path and a text.
    pub fn with(files: &[(&str, &str)]) -> Scratch {
        fs::create_dir_all(build_folder()).unwrap();
        let scratch = Scratch(TempDir::new_in(build_folder()).unwrap());
        files.iter().for_each(|(name, text)| scratch.write(name, text));
        scratch
    }

    pub fn copy_of(folder: &Path) -> Scratch {
        let scratch = Scratch::with(&[]);
        copy_contents(folder, scratch.path());
        scratch
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn join(&self, name: &str) -> PathBuf {
        self.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.join(name).parent().unwrap()).unwrap();
        fs::write(self.join(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.join(name)).unwrap()
    }

    /// The compiler here, with arguments as a shell would split them.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = hope2rs(self.path());
        command.args(shlex::split(arguments).expect("the quotes are balanced"));
        command
    }

    pub fn hope2rs(&self, arguments: &str) -> Run {
        self.command(arguments).run()
    }
}

fn copy_contents(from: &Path, to: &Path) {
    for child in children(from) {
        let target = to.join(child.file_name().unwrap());
        if child.is_dir() {
            fs::create_dir(&target).unwrap();
            copy_contents(&child, &target);
        } else {
            fs::copy(&child, target).unwrap();
        }
    }
}
