//! What the tests share.

pub mod batch;
pub mod case;
pub mod markdown;
mod process;
pub mod project;
mod scratch;
pub mod words;

use std::fs;
use std::path::{Path, PathBuf};

#[allow(unused_imports)] // Only tests for some platforms name it.
pub use process::Running;
pub use process::{Run, RunExt, hope2rs};
pub use scratch::Scratch;

/// The root of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tests are in a folder")
}

/// Where tests keep what they build.
pub fn build_folder() -> &'static Path {
    Path::new(env!("CARGO_TARGET_TMPDIR"))
}

/// What a folder holds, in order of name.
pub fn children(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|cause| panic!("{folder:?}: {cause}"));
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

pub fn has_suffix(path: &Path, suffixes: &[&str]) -> bool {
    path.extension().is_some_and(|suffix| suffixes.iter().any(|wanted| suffix == *wanted))
}

/// Fails with every fault at once.
#[track_caller]
pub fn assert_no_faults(faults: impl IntoIterator<Item = String>) {
    let faults: Vec<String> = faults.into_iter().collect();
    assert!(faults.is_empty(), "{} failed:\n\n{}", faults.len(), faults.join("\n\n"));
}
