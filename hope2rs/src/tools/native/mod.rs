//! From Rust text to an executable, with rustc and nothing else.

mod cache;
mod flags;
pub(crate) mod tether;
mod toolchain;

use std::ffi::{OsStr, OsString};
use std::hash::Hash;
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fmt, fs, io};

use self::cache::Cache;
pub(super) use self::cache::cache_folder;
use self::flags::{AS_A_WHOLE, FEW_PASSES, IN_PIECES};
use self::toolchain::Toolchain;
use crate::base::Level;

const RUNTIME_FILE: &str = "libhope_rt.rlib";

pub(crate) struct Builder {
    cache: Cache,
    toolchain: Toolchain,
    flags: Vec<String>,
    links_runtime: bool,
    level: Level,
}

#[derive(Debug)]
pub(crate) enum Error {
    NoRustc,
    OldRustc { version: String },
    RustcDoesNotRun { path: PathBuf, cause: String },
    RustcFailed { messages: String },
    Cache(io::Error),
}

impl Builder {
    pub fn new(level: Level) -> Result<Builder, Error> {
        Builder::open(true, level)
    }

    /// A builder for Rust that needs no runtime, and so is not tuned for it.
    pub fn without_runtime() -> Result<Builder, Error> {
        Builder::open(false, Level::Full)
    }

    fn open(links_runtime: bool, level: Level) -> Result<Builder, Error> {
        let cache = Cache::open()?;
        let toolchain = Toolchain::find(&cache)?;
        Ok(Builder { cache, toolchain, flags: flags::common(links_runtime), links_runtime, level })
    }

    /// The executable for a program. `inputs` must hold all that decides what `translate` gives,
    /// which is called only if the cache has not seen them. rustc runs only if the Rust is new too.
    pub fn executable(
        &self,
        name: &str,
        inputs: impl Hash,
        translate: impl FnOnce() -> String,
    ) -> Result<PathBuf, Error> {
        let file = format!("program{}", env::consts::EXE_SUFFIX);
        let this_compiler = env::current_exe().ok().and_then(|path| stamp(&path));
        let compiler = (env!("CARGO_PKG_VERSION"), this_compiler);
        let write = |path: &Path| fs::write(path, translate());
        let rust =
            fs::read_to_string(self.cache.get_or_make((compiler, inputs), "program.rs", write)?)?;
        let key = (compiler, &self.toolchain, &self.flags, self.level, &rust);
        self.cache.get_or_make(key, &file, |output| {
            if io::stderr().is_terminal() {
                let _ = writeln!(io::stderr(), "Compiling {name}");
            }
            let mut options = vec![OsString::from("--crate-name=program")];
            let is_hurried = self.links_runtime && flags::is_hurried(&rust, self.level);
            let units = if is_hurried { IN_PIECES } else { AS_A_WHOLE };
            options.extend(units.iter().map(OsString::from));
            if self.links_runtime {
                let mut runtime = OsString::from("--extern=hope_rt=");
                runtime.push(self.runtime()?);
                options.push(runtime);
            }
            if is_hurried && flags::may_choose_passes() {
                let passes = FEW_PASSES.iter().map(OsString::from);
                match self.compile(&rust, &Vec::from_iter(passes.chain(options.clone())), output) {
                    // Another version of LLVM may have other names for its passes.
                    Err(Error::RustcFailed { .. }) => {}
                    outcome => return outcome,
                }
            }
            self.compile(&rust, &options, output)
        })
    }

    /// Whether executables vanish with this builder, for want of a cache folder.
    pub fn is_temporary(&self) -> bool {
        self.cache.is_temporary()
    }

    fn runtime(&self) -> Result<PathBuf, Error> {
        let source = hope_rt::internal::SOURCE;
        self.cache.get_or_make((source, &self.toolchain, &self.flags), RUNTIME_FILE, |output| {
            self.compile(source, &[flags::RUNTIME, IN_PIECES].concat(), output)
        })
    }

    fn compile(
        &self,
        rust: &str,
        options: &[impl AsRef<OsStr>],
        output: &Path,
    ) -> Result<(), Error> {
        let source = output.with_file_name("source.rs");
        fs::write(&source, rust)?;
        // The name of the draft's folder is random, and must not get into what is built.
        let mut remap = OsString::from("--remap-path-prefix=");
        remap.extend([output.parent().unwrap_or(output).as_os_str(), "=".as_ref()]);
        let mut rustc = self.toolchain.command();
        rustc.arg(&source).arg(remap).arg("--edition=2024").args(options).args(&self.flags);
        let outcome = tether::output(rustc.arg("-o").arg(output))
            .map_err(|cause| self.toolchain.failure(&cause))?;
        if !outcome.status.success() {
            let messages = String::from_utf8_lossy(&outcome.stderr);
            return Err(Error::RustcFailed { messages: format!("{messages}{}", outcome.status) });
        }
        Ok(fs::remove_file(source)?)
    }
}

/// What changes when a file is replaced.
fn stamp(file: &Path) -> Option<(u64, SystemTime)> {
    let metadata = fs::metadata(file).ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Error {
        Error::Cache(cause)
    }
}

impl Error {
    pub fn help(&self) -> Option<&'static str> {
        match self {
            Error::NoRustc => Some(
                "install Rust with rustup, from https://rustup.rs, \
                 or use `hope2rs repl -f FILE`, which needs no rustc",
            ),
            Error::OldRustc { .. } => Some("run `rustup update`"),
            Error::RustcDoesNotRun { .. } => {
                Some("install Rust with rustup, from https://rustup.rs")
            }
            Error::RustcFailed { .. } => None,
            Error::Cache(_) => Some("set HOPE2RS_CACHE to a folder that can be written"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::NoRustc => write!(formatter, "can't find `rustc`, the Rust compiler"),
            Error::OldRustc { version } => {
                let least = env!("CARGO_PKG_RUST_VERSION");
                write!(formatter, "hope2rs needs Rust {least} or later, but found {version}")
            }
            Error::RustcDoesNotRun { path, cause } => {
                write!(formatter, "can't run `{}`: {cause}", path.display())
            }
            Error::RustcFailed { messages } => {
                write!(formatter, "rustc could not build the program:\n{messages}")
            }
            Error::Cache(cause) => write!(formatter, "can't write to the cache: {cause}"),
        }
    }
}
