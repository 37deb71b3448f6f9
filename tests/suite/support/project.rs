//! A user's crate, built by cargo, that depends on this checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{RunExt, build_folder, root};

/// All projects share one target folder, so the macros are built once.
pub struct Project {
    folder: PathBuf,
}

impl Project {
    /// `runtime` is what the manifest calls `hope-rt`, and `more` goes at its end.
    pub fn new(name: &str, edition: &str, runtime: &str, more: &str) -> Project {
        let project = Project { folder: build_folder().join("projects").join(name) };
        let _ = fs::remove_dir_all(&project.folder);
        let (hope_rt, macros) = (root().join("hope-rt"), root().join("macros"));
        let manifest = format!(
            "[workspace]\n\
             [package]\nname = {name:?}\nedition = {edition:?}\n\
             [profile.dev]\ndebug = false\nincremental = false\n\
             [dependencies]\n\
             {runtime} = {{ package = \"hope-rt\", path = {hope_rt:?} }}\n\
             hope-macros = {{ path = {macros:?} }}\n{more}"
        );
        project.write("Cargo.toml", manifest);
        project.write("Cargo.lock", fs::read(root().join("Cargo.lock")).unwrap());
        project
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// A command of cargo's, for a test that must change it or see it fail.
    pub fn command(&self, arguments: &str) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(self.folder()).env("CARGO_TARGET_DIR", target());
        cargo.args(arguments.split(' ')).args(["--offline", "--quiet"]);
        cargo
    }

    /// Runs a command of cargo's that must succeed without a warning, and gives its output.
    #[track_caller]
    pub fn cargo(&self, arguments: &str) -> String {
        self.command(arguments).run().succeeds_quietly()
    }

    /// A binary that `cargo build` has made. Its name must be unique among all projects.
    pub fn binary(&self, name: &str) -> Command {
        let mut command = Command::new(target().join("debug").join(name));
        command.current_dir(&self.folder);
        command
    }
}

fn target() -> PathBuf {
    build_folder().join("projects-target")
}
