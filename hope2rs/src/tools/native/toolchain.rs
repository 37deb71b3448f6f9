//! Finds rustc, and tells one rustc from another without starting it.
//!
//! Starting rustc takes longer than all the rest of a cached run. So its answers are cached too,
//! under what decides which compiler answers: the file on the `PATH` and, since that is usually
//! rustup's proxy, rustup's settings. The compiler behind the proxy is then known by its file.
//!
//! rustup also looks for a `rust-toolchain.toml` in the current folder and all above it. So rustc
//! is started at the root of the file system, where no project can pick another compiler.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::time::SystemTime;
use std::{env, fs, io};

use super::cache::Cache;
use super::{Error, stamp};

#[derive(Hash)]
pub(super) struct Toolchain {
    launcher: Launcher,
    compiler: Option<(u64, SystemTime)>,
}

#[derive(Hash)]
struct Launcher {
    path: PathBuf,
    stamp: Option<(u64, SystemTime)>,
    rustup_choice: Option<OsString>,
    rustup_settings: Vec<Option<Vec<u8>>>,
}

impl Toolchain {
    pub fn find(cache: &Cache) -> Result<Toolchain, Error> {
        let launcher = Launcher::find().ok_or(Error::NoRustc)?;
        let ask = |compiler: Option<(u64, SystemTime)>, question: &str| {
            let file = cache.get_or_make((&launcher, question, compiler), "answer", |file| {
                Ok::<_, Error>(fs::write(file, launcher.ask(question)?)?)
            })?;
            Ok::<_, Error>(fs::read_to_string(file)?.trim().to_owned())
        };
        let sysroot = PathBuf::from(ask(None, "--print=sysroot")?);
        let compiler = stamp(&sysroot.join(format!("bin/rustc{}", env::consts::EXE_SUFFIX)));
        let version = ask(compiler, "--version")?;
        let least = release(env!("CARGO_PKG_RUST_VERSION"));
        if version.split(' ').nth(1).and_then(release).is_some_and(|found| Some(found) < least) {
            return Err(Error::OldRustc { version });
        }
        Ok(Toolchain { launcher, compiler })
    }

    pub fn command(&self) -> Command {
        self.launcher.command()
    }

    /// The error for a rustc that could not be started.
    pub fn failure(&self, cause: &io::Error) -> Error {
        self.launcher.failure(cause)
    }
}

impl Launcher {
    fn find() -> Option<Launcher> {
        let name = env::var_os("RUSTC").filter(|name| !name.is_empty());
        let path = which::which(name.unwrap_or("rustc".into())).ok()?;
        let path = std::path::absolute(path).ok()?;
        let rustup = env::var_os("RUSTUP_HOME").map(PathBuf::from);
        let rustup = rustup.or_else(|| Some(dirs::home_dir()?.join(".rustup")));
        let at_root = ["rust-toolchain", "rust-toolchain.toml"].map(|name| root(&path).join(name));
        let settings = at_root.into_iter().chain(rustup.map(|home| home.join("settings.toml")));
        Some(Launcher {
            stamp: stamp(&path),
            path,
            rustup_choice: env::var_os("RUSTUP_TOOLCHAIN"),
            rustup_settings: settings.map(|file| fs::read(file).ok()).collect(),
        })
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        // Standard input belongs to the Hope program.
        command.current_dir(root(&self.path)).stdin(Stdio::null());
        command
    }

    fn failure(&self, cause: impl ToString) -> Error {
        Error::RustcDoesNotRun { path: self.path.clone(), cause: cause.to_string() }
    }

    fn ask(&self, question: &str) -> Result<Vec<u8>, Error> {
        let answer = self.command().arg(question).output();
        let Output { status, stdout, stderr } = answer.map_err(|cause| self.failure(cause))?;
        if !status.success() {
            let cause = format!("{}\n{}", status, String::from_utf8_lossy(&stderr).trim_end());
            return Err(self.failure(cause));
        }
        Ok(stdout)
    }
}

fn root(absolute: &Path) -> &Path {
    absolute.ancestors().last().unwrap_or(absolute)
}

/// The first two numbers of a version such as `1.88.0`.
fn release(version: &str) -> Option<(u32, u32)> {
    let mut numbers = version.split('.').map(|number| number.parse().ok());
    Some((numbers.next()??, numbers.next()??))
}
