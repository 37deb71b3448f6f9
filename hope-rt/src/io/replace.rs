//! Writing a file so that a failure leaves it as it was.
//!
//! The text gathers in a draft that has no name, so that not even a killed program leaves litter.
//! On success a copy of the draft is synced, and renamed over the file. Only where a rename is
//! impossible, or would change who may use the file, is the draft copied into the file itself.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use super::is_regular;
use crate::cell::{copy_access_list, uninterrupted};

const MAX_LINKS: usize = 40;

/// Gives a file these contents. If that fails, the file is as it was.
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
        Ok(_) => match nameless_beside(&target) {
            Err(error) if is_forbidden(&error) && !cfg!(target_family = "wasm") => {
                nameless_beside(&::std::env::temp_dir().join("draft"))?
            }
            draft => draft?,
        },
        Err(error) if error.kind() == ErrorKind::NotFound && path.file_name().is_some() => {
            nameless_beside(&target)?
        }
        Err(error) => return Err(error),
    };
    let draft = Arc::new(draft);
    let replacement = Replacement { target, draft: Arc::downgrade(&draft) };
    Ok((draft, Some(replacement)))
}

impl Replacement {
    /// Keeps the draft open for as long as the result lives.
    pub(super) fn hold(&self) -> Option<Arc<File>> {
        self.draft.upgrade()
    }

    /// Puts the draft in the place of the file.
    pub(super) fn commit(&self) -> io::Result<()> {
        let draft = self.hold().ok_or(ErrorKind::Interrupted)?;
        let old = File::options().write(true).open(&self.target).ok();
        uninterrupted(|| match (self.rename_copy(&draft, old.as_ref()), &old) {
            (Err(error), Some(old)) if is_forbidden(&error) => overwrite(old, &draft),
            (outcome, _) => outcome,
        })
    }

    /// Adds the draft to the end of the file.
    pub(super) fn append(&self) -> io::Result<()> {
        let mut draft = &*self.hold().ok_or(ErrorKind::Interrupted)?;
        let mut file = File::options().append(true).create(true).open(&self.target)?;
        draft.rewind()?;
        uninterrupted(|| io::copy(&mut draft, &mut file).map(drop))
    }

    fn rename_copy(&self, mut draft: &File, old: Option<&File>) -> io::Result<()> {
        let (name, mut new) = create_beside(&self.target, old.is_some())?;
        let mut rename = || {
            draft.rewind()?;
            io::copy(&mut draft, &mut new)?;
            old.map_or(Ok(()), |old| copy_access(old, &new))?;
            new.sync_data()?;
            fs::rename(&name, &self.target)
        };
        rename().inspect_err(|_| drop(fs::remove_file(&name)))
    }
}

/// Whether a new file may not take the old one's place: the folder is not ours to change, the file
/// is a mount point, or its owner cannot be kept. Any other failure could befall a write in place too.
fn is_forbidden(error: &io::Error) -> bool {
    use std::io::ErrorKind::{CrossesDevices, PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
    matches!(error.kind(), PermissionDenied | ReadOnlyFilesystem | ResourceBusy | CrossesDevices)
}

/// Lets just those use `new` who may use `old`, or else is forbidden.
fn copy_access(old: &File, new: &File) -> io::Result<()> {
    if cfg!(target_family = "wasm") {
        return Ok(());
    }
    let metadata = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let owned = fchown(new, Some(metadata.uid()), Some(metadata.gid()));
        owned.or(Err(ErrorKind::PermissionDenied))?;
    }
    let is_alike =
        copy_access_list(old, new) && new.set_permissions(metadata.permissions()).is_ok();
    if is_alike { Ok(()) } else { Err(ErrorKind::PermissionDenied.into()) }
}

/// The part that makes the file longer goes first, so that a full or failing disk is met while the
/// old contents are still whole.
fn overwrite(mut file: &File, mut draft: &File) -> io::Result<()> {
    let (old_length, length) = (file.metadata()?.len(), draft.metadata()?.len());
    let shared = old_length.min(length);
    draft.seek(SeekFrom::Start(shared))?;
    file.seek(SeekFrom::Start(shared))?;
    let extended = io::copy(&mut draft, &mut file).and_then(|_| file.sync_data());
    extended.inspect_err(|_| drop(file.set_len(old_length)))?;
    draft.rewind()?;
    file.rewind()?;
    io::copy(&mut draft.take(shared), &mut file)?;
    file.set_len(length)?;
    file.sync_data()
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

fn nameless_beside(path: &Path) -> io::Result<File> {
    uninterrupted(|| {
        let (name, file) = create_beside(path, true)?;
        fs::remove_file(name).map(|()| file)
    })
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
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            created => return Ok((name, created?)),
        }
    }
}
