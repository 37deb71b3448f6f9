//! The one rule by which the formatter and the language server search folders.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::disk;

/// A folder and its entries to some depth, in order of name. It enters no link, and passes over
/// what is hidden, `node_modules`, and folders that are marked as caches, such as Cargo's.
pub(super) fn walk(
    folder: &Path,
    depth: usize,
) -> impl Iterator<Item = walkdir::Result<DirEntry>> + use<> {
    let is_skipped = |entry: &DirEntry| {
        entry.file_name().as_encoded_bytes().starts_with(b".")
            || entry.file_name() == "node_modules"
            || entry.file_type().is_dir() && entry.path().join("CACHEDIR.TAG").exists()
    };
    let entries = WalkDir::new(folder).max_depth(depth).sort_by_file_name().into_iter();
    entries.filter_entry(move |entry| entry.depth() == 0 || !is_skipped(entry))
}

/// Whether an entry is a `.hop` file, or a link to one.
pub(super) fn is_hope_file(entry: &DirEntry) -> bool {
    let path = entry.path();
    path.extension().is_some_and(|suffix| suffix.eq_ignore_ascii_case("hop")) && path.is_file()
}

/// The names of the modules in a folder.
pub(super) fn modules_in(folder: &Path) -> impl Iterator<Item = String> + use<> {
    let entries = walk(folder, 1).skip(1).flatten();
    entries.filter_map(|entry| Some(entry.file_name().to_str()?.strip_suffix(".hop")?.to_owned()))
}

/// The message for an entry that a search could not read.
pub(super) fn unreadable(error: &walkdir::Error) -> String {
    let located = error.path().zip(error.io_error());
    located.map_or_else(|| error.to_string(), |(path, cause)| disk::failure("read", path, cause))
}

/// A path without links, even if its file does not exist.
pub(super) fn canonical(path: &Path) -> PathBuf {
    let in_folder = || Some(canonical(path.parent()?).join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}
