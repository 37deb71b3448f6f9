//! The library is inside the binary, and an editor can open only files. So each module that an
//! answer points to is copied into the cache folder, read-only.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::base::source::{library_file, library_module_of};
use crate::tools::folders::canonical;
use crate::tools::native::cache_folder;

/// What the compiler calls a file, if it is one of the copies.
pub(super) fn name_of_copy(path: &Path) -> Option<String> {
    let name = path.file_stem()?.to_str()?;
    (path.parent()?.parent()? == folder()?).then(|| library_file(name))
}

/// The path of a module's copy. Each text has its own folder, so that versions can share a cache.
pub(super) fn copy(name: &str, text: &str) -> Option<PathBuf> {
    let hash = xxhash_rust::xxh3::xxh3_64(text.as_bytes());
    let path =
        folder()?.join(format!("{hash:016x}")).join(format!("{}.hop", library_module_of(name)?));
    if !fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
        write(&path, text).ok()?;
    }
    Some(path)
}

fn write(path: &Path, text: &str) -> io::Result<()> {
    let folder = path.parent().ok_or(io::ErrorKind::NotFound)?;
    fs::create_dir_all(folder)?;
    let temporary = tempfile::NamedTempFile::new_in(folder)?;
    fs::write(&temporary, text)?;
    let mut permissions = temporary.as_file().metadata()?.permissions();
    permissions.set_readonly(true);
    temporary.persist(path)?.set_permissions(permissions)
}

fn folder() -> Option<PathBuf> {
    Some(canonical(&std::path::absolute(cache_folder()?).ok()?).join("library"))
}
