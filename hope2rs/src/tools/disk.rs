//! Reads programs and their modules from files. No stage does that itself.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use crate::base::Map;
use crate::base::source::{Found, Input, Loader, MAX_FILE_BYTES, decode, library_text, normalise};

/// Finds a module beside the file that uses it, then in each folder, and then in the library.
#[derive(Debug, Clone, Default)]
pub(crate) struct Disk {
    /// What a text that is no file counts as being in.
    home: Option<PathBuf>,
    /// `None` stands for the library.
    folders: Vec<Option<PathBuf>>,
    /// The only folders whose modules may be read, if the search is restricted.
    confines: Option<Vec<PathBuf>>,
    /// How each file was named, by its canonical path. Messages and the output keep that name.
    spellings: Map<PathBuf, PathBuf>,
}

impl Disk {
    pub fn new(home: Option<PathBuf>, folders: &[PathBuf]) -> Disk {
        Disk { home, folders: folders.iter().cloned().map(Some).collect(), ..Disk::default() }
    }

    /// The command line's search: the `-I` folders, and then `HOPEPATH`.
    #[cfg(feature = "cli")]
    pub fn with_hopepath(include: &[PathBuf]) -> Disk {
        let mut disk = Disk::new(Some(PathBuf::new()), include);
        let hopepath = std::env::var_os("HOPEPATH").unwrap_or(".".into());
        let entries = std::env::split_paths(&hopepath);
        disk.folders.extend(entries.map(|entry| (!entry.as_os_str().is_empty()).then_some(entry)));
        disk
    }

    /// The search under `-r`, which reaches only the library and the `-I` folders.
    #[cfg(feature = "cli")]
    pub fn confined(include: &[PathBuf]) -> Disk {
        Disk { confines: Some(include.to_vec()), ..Disk::default() }
    }

    /// This search, as a process that works in this folder would make it.
    #[cfg(feature = "cli")]
    pub fn working_in(mut self, current: &Path) -> Disk {
        self.folders.iter_mut().flatten().for_each(|folder| *folder = current.join(&folder));
        self
    }

    /// The folders that are searched after a file's own.
    #[cfg(feature = "cli")]
    pub fn folders(&self) -> impl Iterator<Item = &Path> {
        self.folders.iter().filter_map(Option::as_deref)
    }

    #[cfg(feature = "cli")]
    pub fn search_last(&mut self, folder: &Path) {
        self.folders.push(Some(folder.to_owned()));
    }

    pub fn read(&mut self, file: &Path) -> io::Result<Input> {
        let text = read_text(File::open(file)?)?;
        // A pipe has no canonical path.
        let path = fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
        self.spellings.entry(path.clone()).or_insert_with(|| file.to_owned());
        Ok(Input { name: file.to_string_lossy().into(), path: Some(path), text })
    }

    /// Every file read so far, as it was named.
    pub fn files(&self) -> Vec<PathBuf> {
        self.spellings.values().cloned().collect()
    }

    /// Finds a module among files that are not trusted. None may lead out of its folder, or stand
    /// in for a module of the library.
    fn find_within(&mut self, module: &str, folders: &[PathBuf]) -> Found {
        let file_in = |folder: &PathBuf| {
            let file = folder.strip_prefix(".").unwrap_or(folder).join(format!("{module}.hop"));
            let path = fs::canonicalize(&file).ok()?;
            let is_inside = fs::canonicalize(folder).is_ok_and(|folder| path.starts_with(folder));
            Some((file, is_inside && path.is_file()))
        };
        let reason = match (folders.iter().find_map(file_in), library_text(module)) {
            (None, Some(_)) => return Found::Library,
            (None, None) => {
                "has only the library's modules, and those in the folders of `-I`".into()
            }
            (Some((file, _)), Some(_)) => {
                format!("lets no file hide a module of the library: rename `{}`", file.display())
            }
            (Some((file, false)), None) => {
                format!(
                    "reads only plain files inside a folder of `-I`, and `{}` is none",
                    file.display()
                )
            }
            (Some((file, true)), None) => {
                let unreadable = |cause| Found::Unreadable(failure("read", &file, &cause));
                return self.read(&file).map_or_else(unreadable, Found::File);
            }
        };
        Found::Unreadable(format!("a restricted session (-r) {reason}"))
    }

    /// If the file is a link, both the link's folder and its target's.
    fn folders_beside(&self, file: Option<&Path>) -> Vec<PathBuf> {
        let Some(file) = file else { return self.home.iter().cloned().collect() };
        let spelling = self.spellings.get(file).map(PathBuf::as_path);
        spelling.into_iter().chain([file]).filter_map(Path::parent).map(Path::to_owned).collect()
    }
}

impl Loader for Disk {
    fn find(&mut self, module: &str, beside: Option<&Path>) -> Found {
        if let Some(folders) = self.confines.clone() {
            return self.find_within(module, &folders);
        }
        let nearest = self.folders_beside(beside).into_iter().map(Some);
        for place in nearest.chain(self.folders.clone()).chain([None]) {
            let Some(folder) = place else {
                if library_text(module).is_some() {
                    return Found::Library;
                }
                continue;
            };
            let file = folder.strip_prefix(".").unwrap_or(&folder).join(format!("{module}.hop"));
            match self.read(&file) {
                Ok(input) => return Found::File(input),
                Err(cause) if is_absence(&cause, &file) => {}
                Err(cause) => return Found::Unreadable(failure("read", &file, &cause)),
            }
        }
        Found::Missing
    }
}

/// A folder that may not be searched hides nothing that the program could use.
fn is_absence(cause: &io::Error, file: &Path) -> bool {
    cause.kind() == ErrorKind::NotFound || fs::symlink_metadata(file).is_err()
}

/// Reads source text.
pub(crate) fn read_text(reader: impl Read) -> io::Result<String> {
    Ok(normalise(&decode(&read_bytes(reader)?)))
}

/// Stops at the limit on a file's size, so that an endless device is refused too.
pub(crate) fn read_bytes(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)? > MAX_FILE_BYTES {
        let message = format!("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20);
        return Err(io::Error::new(ErrorKind::FileTooLarge, message));
    }
    Ok(bytes)
}

/// The message for a file that could not be used, such as "can't read `a.hop`: Is a directory".
pub(crate) fn failure(attempt: &str, path: &Path, cause: &io::Error) -> String {
    format!("can't {attempt} `{}`: {cause}", path.display())
}
