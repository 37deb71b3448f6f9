//! Writing a file so that a failure leaves it as it was.
//!
//! The text gathers in a draft that has no name, so that not even a killed program leaves litter.
//! On success a copy of the draft is renamed over the file. Where that would lose the file's other
//! hard links or its owner, the draft is copied into the file itself.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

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
        Ok(file) if !file.metadata()?.is_file() || is_descriptor(&target) => {
            return Ok((Arc::new(file), None));
        }
        Ok(_) => create_beside(&target)
            .or_else(|_| create_beside(&std::env::temp_dir().join("draft")))?,
        Err(error) if error.kind() == io::ErrorKind::NotFound && path.file_name().is_some() => {
            create_beside(&target)?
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
        let mut draft = &*draft;
        draft.rewind()?;
        let old = fs::metadata(&self.target).ok();
        if let Ok((name, mut new)) = create_beside(&self.target) {
            if old.is_none_or(|old| take_identity(&new, &old)) {
                let copied = io::copy(&mut draft, &mut new).and_then(|_| new.sync_data());
                return copied.and_then(|()| fs::rename(&name, &self.target)).inspect_err(|_| {
                    let _ = fs::remove_file(&name);
                });
            }
            fs::remove_file(name)?;
        }
        io::copy(&mut draft, &mut File::create(&self.target)?).map(drop)
    }
}

/// Gives `new` the permissions and owner of `old`, and says whether it can now stand in for it.
fn take_identity(new: &File, old: &Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if old.nlink() > 1 || fchown(new, Some(old.uid()), Some(old.gid())).is_err() {
            return false;
        }
    }
    new.set_permissions(old.permissions()).is_ok()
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

fn create_beside(path: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0;
    loop {
        let name = path.with_file_name(format!(".hope-{}-{attempt}", std::process::id()));
        match File::create_new(&name) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            created => return Ok((name, created?)),
        }
    }
}
