//! Writing a file so that a failure leaves it as it was.
//!
//! The text gathers in a draft that has no name, so that not even a killed program leaves litter.
//! On success a copy of the draft is renamed over the file. Where that would lose the file's other
//! hard links, its owner or its access control list, or cannot be done, as at a mount point, the
//! draft is copied into the file itself.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use super::is_regular;
use crate::cell::extended_attributes;

const MAX_LINKS: usize = 40;

/// Gives a file these contents, all at once or not at all.
pub fn replace_file(path: &Path, contents: &[u8]) -> io::Result<()> {
    let (mut file, replacement) = open_for_writing(path)?;
    file.write_all(contents)?;
    replacement.map_or(Ok(()), |replacement| replacement.commit())
}

/// What to do once the draft is complete.
pub(super) struct Replacement {
    target: PathBuf,
    /// Weak, so that closing an abandoned command's output also frees its draft.
    draft: Weak<File>,
}

/// Gives a draft of a regular file, but a device or pipe itself.
pub(super) fn open_for_writing(path: &Path) -> io::Result<(Arc<File>, Option<Replacement>)> {
    let target = follow_links(path);
    let draft = match File::options().append(true).open(path) {
        Ok(file) if !is_regular(&file) || is_descriptor(&target) => {
            return Ok((Arc::new(file), None));
        }
        Ok(_) if cfg!(target_family = "wasm") => create_beside(&target, true)?,
        Ok(_) => create_beside(&target, true)
            .or_else(|_| create_beside(&std::env::temp_dir().join("draft"), true))?,
        Err(error) if error.kind() == io::ErrorKind::NotFound && path.file_name().is_some() => {
            create_beside(&target, true)?
        }
        Err(error) => return Err(error),
    };
    fs::remove_file(draft.0)?;
    let draft = Arc::new(draft.1);
    let replacement = Replacement { target, draft: Arc::downgrade(&draft) };
    Ok((draft, Some(replacement)))
}

impl Replacement {
    /// Keeps the draft open for as long as the result lives.
    pub(super) fn hold(&self) -> Option<Arc<File>> {
        self.draft.upgrade()
    }

    pub(super) fn commit(&self) -> io::Result<()> {
        let draft = self.hold().ok_or(io::ErrorKind::Interrupted)?;
        let old = File::options().write(true).open(&self.target).ok();
        let failure = match create_beside(&self.target, old.is_some()) {
            Ok((name, new)) => {
                let outcome = self.swap_in(&draft, &name, new, old.as_ref());
                let Err(failure) = outcome else { return Ok(()) };
                let _ = fs::remove_file(name);
                failure
            }
            Err(failure) => failure,
        };
        overwrite(&old.ok_or(failure)?, &draft)
    }

    fn swap_in(
        &self,
        mut draft: &File,
        name: &Path,
        mut new: File,
        old: Option<&File>,
    ) -> io::Result<()> {
        old.map_or(Ok(()), |old| take_identity(&new, old))?;
        draft.rewind()?;
        io::copy(&mut draft, &mut new)?;
        new.sync_data()?;
        fs::rename(name, &self.target)
    }
}

/// Gives `new` the permissions and owner of `old`, and fails unless it can then stand in for it.
fn take_identity(new: &File, old: &File) -> io::Result<()> {
    let metadata = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if metadata.nlink() != 1 {
            return Err(io::ErrorKind::Unsupported.into());
        }
        fchown(new, Some(metadata.uid()), Some(metadata.gid()))?;
    }
    let attributes = extended_attributes(old).ok_or(io::ErrorKind::Unsupported)?;
    new.set_permissions(metadata.permissions())?;
    // The new file may also have inherited from its folder a list that the old one lacks.
    let is_alike = extended_attributes(new) == Some(attributes);
    if is_alike { Ok(()) } else { Err(io::ErrorKind::Unsupported.into()) }
}

/// The part that makes the file longer goes first, so that a full disk is met while the old
/// contents are still whole.
fn overwrite(mut file: &File, mut draft: &File) -> io::Result<()> {
    let (old_length, length) = (file.metadata()?.len(), draft.metadata()?.len());
    let shared = old_length.min(length);
    draft.seek(SeekFrom::Start(shared))?;
    file.seek(SeekFrom::Start(shared))?;
    io::copy(&mut draft, &mut file).inspect_err(|_| drop(file.set_len(old_length)))?;
    draft.rewind()?;
    file.rewind()?;
    io::copy(&mut draft.take(shared), &mut file)?;
    file.set_len(length)
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(next) if !is_descriptor(&path) => path = path.with_file_name("").join(next),
            _ => break,
        }
    }
    path
}

/// Such a name stands for a file that is already open, and whose owner would not see a new one.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc")
}

/// A private file is for its owner alone, so that nobody can open it before it has its permissions.
fn create_beside(path: &Path, is_private: bool) -> io::Result<(PathBuf, File)> {
    let mut options = File::options();
    options.read(true).write(true).create_new(true);
    if is_private {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    let process = if cfg!(target_family = "wasm") { 0 } else { std::process::id() };
    let mut attempt = 0;
    loop {
        let name = path.with_file_name(format!(".hope-{process}-{attempt}"));
        match options.open(&name) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            created => return Ok((name, created?)),
        }
    }
}
