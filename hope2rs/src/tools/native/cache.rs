//! Keeps what rustc has built, in the user's cache folder.
//!
//! An entry is a folder, named by a hash of all that went into it. It holds one file, and a
//! record of that file's checksum. A process locks the record while it checks or makes the file, so
//! the others wait for it, and then find the file there.

use std::fs::{self, DirBuilder, DirEntry, File};
use std::hash::Hash;
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io};

use fd_lock::RwLock;
use tempfile::TempDir;
use xxhash_rust::xxh3::Xxh3;

const FOLDER_VARIABLE: &str = "HOPE2RS_CACHE";

/// Past this many bytes, the entries that have gone unused for longest are removed.
const CAPACITY: u64 = 200 << 20;

/// What an entry counts for at least, which bounds their number.
const SMALLEST_ENTRY: u64 = 64 << 10;

/// An entry that was used so lately may be about to run, and is spared.
const IN_USE: Duration = Duration::from_secs(30);

/// A draft so old was left by a process that was killed.
const ABANDONED: Duration = Duration::from_secs(6 * 60 * 60);

const ENTRY: &str = "entry-";
const DRAFT: &str = "draft-entry-";

/// The name of an entry's record, whose time is that of the entry's last use.
const RECORD: &str = "used";

pub(super) struct Cache {
    folder: PathBuf,
    /// Stands in when the user has no cache folder that can be written.
    temporary: Option<TempDir>,
}

impl Cache {
    pub fn open() -> io::Result<Cache> {
        if let Some(chosen) = chosen_folder() {
            return Cache::at(&chosen);
        }
        let usual = cache_folder().ok_or(io::Error::from(io::ErrorKind::NotFound));
        usual.and_then(|folder| Cache::at(&folder)).inspect(Cache::make_private).or_else(|_| {
            let temporary = TempDir::with_prefix("hope2rs-")?;
            let Cache { folder, .. } = Cache::at(&temporary.path().join("cache"))?;
            Ok(Cache { folder, temporary: Some(temporary) })
        })
    }

    fn at(folder: &Path) -> io::Result<Cache> {
        // It holds the user's programs, and what it holds gets run.
        let mut builder = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(folder)?;
        // Only writing shows whether one may.
        tempfile::tempfile_in(folder)?;
        Ok(Cache { folder: std::path::absolute(folder)?, temporary: None })
    }

    /// Closes the folder to other users, even if it was there already.
    fn make_private(&self) {
        #[cfg(unix)]
        let _ =
            fs::set_permissions(&self.folder, std::os::unix::fs::PermissionsExt::from_mode(0o700));
    }

    pub fn is_temporary(&self) -> bool {
        self.temporary.is_some()
    }

    /// The path of the file kept under `key`. If that is missing or damaged, `make` is given a path to write.
    pub fn get_or_make<E: From<io::Error>>(
        &self,
        key: impl Hash,
        name: &str,
        make: impl FnOnce(&Path) -> Result<(), E>,
    ) -> Result<PathBuf, E> {
        let entry = self.folder.join(format!("{ENTRY}{:032x}", digest(key)));
        let file = entry.join(name);
        fs::create_dir_all(&entry)?;
        let mut options = File::options();
        let mut lock =
            RwLock::new(options.read(true).write(true).create(true).open(entry.join(RECORD))?);
        let (mut record, mut recorded) = (lock.write()?, Vec::new());
        record.read_to_end(&mut recorded)?;
        record.set_modified(SystemTime::now())?;
        if checksum(&file).is_ok_and(|found| recorded == found) {
            return Ok(file);
        }
        let draft = TempDir::with_prefix_in(DRAFT, &self.folder)?;
        make(&draft.path().join(name))?;
        fs::rename(draft.path().join(name), &file)?;
        record.set_len(0)?;
        record.rewind()?;
        record.write_all(&checksum(&file)?)?;
        self.trim(CAPACITY);
        Ok(file)
    }

    /// Whatever cannot be removed now is left for the next time.
    fn trim(&self, capacity: u64) {
        let mut entries = Vec::new();
        for child in children(&self.folder) {
            let (name, path) = (child.file_name(), child.path());
            let name = name.to_string_lossy();
            if is_entry(&name) {
                entries.push((age(&path.join(RECORD)), path));
            } else if name.starts_with(DRAFT) && age(&path) > ABANDONED {
                let _ = fs::remove_dir_all(path);
            }
        }
        entries.sort();
        let mut total = 0;
        for (age, path) in entries {
            let sizes = children(&path).filter_map(|file| Some(file.metadata().ok()?.len()));
            total += sizes.sum::<u64>().max(SMALLEST_ENTRY);
            if total > capacity && age > IN_USE {
                let _ = fs::remove_dir_all(path);
            }
        }
    }
}

/// The cache's folder, which may not exist yet.
pub(crate) fn cache_folder() -> Option<PathBuf> {
    chosen_folder().or_else(|| Some(dirs::cache_dir()?.join("hope2rs")))
}

fn chosen_folder() -> Option<PathBuf> {
    env::var_os(FOLDER_VARIABLE).filter(|folder| !folder.is_empty()).map(PathBuf::from)
}

fn digest(key: impl Hash) -> u128 {
    let mut hasher = Xxh3::new();
    key.hash(&mut hasher);
    hasher.digest128()
}

/// The folder may be one that the user keeps other things in.
fn is_entry(name: &str) -> bool {
    let is_digest = |text: &str| text.len() == 32 && text.bytes().all(|b| b.is_ascii_hexdigit());
    name.strip_prefix(ENTRY).is_some_and(is_digest)
}

fn children(folder: &Path) -> impl Iterator<Item = DirEntry> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten()
}

/// A hash of a file's bytes, and of whether it can be run.
fn checksum(file: &Path) -> io::Result<[u8; 16]> {
    let permissions = format!("{:?}", fs::metadata(file)?.permissions());
    Ok(digest((fs::read(file)?, permissions)).to_le_bytes())
}

fn age(file: &Path) -> Duration {
    let modified = fs::metadata(file).and_then(|metadata| metadata.modified());
    modified.map_or(Duration::MAX, |time| time.elapsed().unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::thread;

    use super::*;

    fn put(cache: &Cache, key: u64, contents: &str) -> PathBuf {
        cache.get_or_make(key, "file", |path| fs::write(path, contents)).unwrap()
    }

    fn read(file: PathBuf) -> String {
        fs::read_to_string(file).unwrap()
    }

    #[test]
    fn makes_an_entry_once_unless_it_is_damaged() {
        let folder = TempDir::new().unwrap();
        let cache = Cache::at(folder.path()).unwrap();
        let file = put(&cache, 1, "first");
        assert_eq!(read(put(&cache, 1, "second")), "first");
        fs::write(file, "fir5t").unwrap();
        assert_eq!(read(put(&cache, 1, "third")), "third");
    }

    #[test]
    fn one_makes_an_entry_while_the_others_wait() {
        let folder = TempDir::new().unwrap();
        let (cache, makers) = (Cache::at(folder.path()).unwrap(), AtomicUsize::new(0));
        let make = |path: &Path| {
            thread::sleep(Duration::from_millis(50));
            fs::write(path, makers.fetch_add(1, Ordering::SeqCst).to_string())
        };
        thread::scope(|scope| {
            for _ in 0..8 {
                scope.spawn(|| assert_eq!(read(cache.get_or_make(1, "file", make).unwrap()), "0"));
            }
        });
        assert_eq!((makers.into_inner(), children(folder.path()).count()), (1, 1));
    }

    #[test]
    fn trims_what_has_gone_unused_for_longest_and_nothing_of_the_users() {
        let folder = TempDir::new().unwrap();
        let cache = Cache::at(folder.path()).unwrap();
        let users = folder.path().join("entry-forms");
        fs::create_dir(&users).unwrap();
        let files = [0, 1, 2, 3].map(|hours| {
            let file = put(&cache, hours, "x");
            let used = SystemTime::now() - Duration::from_secs(hours * 60 * 60);
            let record = File::options().write(true).open(file.with_file_name(RECORD));
            record.unwrap().set_modified(used).unwrap();
            file
        });
        put(&cache, 3, "x");
        cache.trim(3 * SMALLEST_ENTRY);
        assert_eq!(files.each_ref().map(|file| file.exists()), [true, true, false, true]);
        cache.trim(0);
        assert_eq!(files.each_ref().map(|file| file.exists()), [true, false, false, true]);
        assert!(users.exists());
    }
}
