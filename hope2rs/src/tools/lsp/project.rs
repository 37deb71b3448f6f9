//! The files that the server knows: those open in the editor, and those on disk round them.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, Location, TextDocumentItem, Url,
};
use serde_json::Value;

use super::buffer::Buffer;
use super::lines::Lines;
use super::{Settings, guarded, library};
use crate::base::source::{Found, Input, Loader, SourceFile, Span, is_library};
use crate::base::{Dialect, Map, Name, Set};
use crate::front::hope::analysis::{self, Document};
use crate::front::hope::workspace::Identity;
use crate::tools::disk::{self, Disk};
use crate::tools::folders::{canonical, is_hope_file, modules_in, unreadable, walk};

/// The workspace's settings, folders and open texts.
pub(super) struct Project {
    settings: Settings,
    /// Each of the workspace's folders as the editor spells it, and its canonical path.
    roots: Vec<(PathBuf, PathBuf)>,
    /// The open texts, with the one that was changed last at the end.
    pub buffers: Map<Url, Buffer>,
}

impl Project {
    /// Takes the parameters of `initialize`.
    pub fn new(settings: Settings, params: &Value) -> Project {
        let mut project = Project { settings, roots: Vec::new(), buffers: Map::default() };
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        for uri in folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]) {
            uri.as_str().and_then(|uri| uri.parse().ok()).inspect(|uri| project.add_root(uri));
        }
        let options = &params["initializationOptions"];
        let Settings { include, dialect } = &mut project.settings;
        *dialect = options["dialect"].as_str().and_then(Dialect::named).or(*dialect);
        let root = project.roots.first().map_or(Path::new(""), |(root, _)| root);
        let more = options["include"].as_array().into_iter().flatten().filter_map(Value::as_str);
        include.extend(more.map(|folder| root.join(folder)));
        *include = include.iter().flat_map(std::path::absolute).collect();
        project
    }

    pub fn change_roots(&mut self, params: DidChangeWorkspaceFoldersParams) {
        let event = params.event;
        let removed: Vec<_> =
            event.removed.iter().filter_map(|folder| to_path(&folder.uri)).collect();
        self.roots.retain(|(root, _)| !removed.contains(root));
        event.added.iter().for_each(|folder| self.add_root(&folder.uri));
    }

    fn add_root(&mut self, uri: &Url) {
        let new = to_path(uri).filter(|root| self.roots.iter().all(|(old, _)| old != root));
        self.roots.extend(new.map(|root| (root.clone(), canonical(&root))));
    }

    /// The file that a URI stands for.
    pub fn identify(&self, uri: &Url) -> Identity {
        if let Some(buffer) = self.buffers.get(uri) {
            return buffer.file.clone();
        }
        let Some(path) = to_path(uri).map(|path| canonical(&path)) else {
            return Identity::Named(uri.as_str().into());
        };
        library::name_of_copy(&path).map_or(Identity::File(path), Identity::Named)
    }

    /// Adds a buffer, and settles its dialect, so that it does not change with each keystroke.
    /// Gives a notice if that is a guess which may surprise.
    pub fn open(&mut self, item: TextDocumentItem) -> Option<String> {
        let TextDocumentItem { uri, language_id, version, text } = item;
        let dialect = match &*language_id {
            "hope1980" => Some(Dialect::Hope1980),
            "hll" => Some(Dialect::Hll),
            _ => None,
        };
        let buffer = Buffer::new(self.identify(&uri), version, dialect, &text);
        let input = self.with_text(&buffer.file, buffer.source());
        self.buffers.insert(uri.clone(), buffer);
        let input = input.filter(|input| self.stated_dialect(input, &uri).is_none())?;
        let guess = guarded(|| analysis::guess_dialect(&input, &mut self.loader(&input)));
        self.buffers[&uri].dialect = Some(guess.filter(|&guess| guess == Dialect::Hope1980)?);
        Some(format!("{} is read as the Hope of 1980: run it with `--dialect 1980`", input.name))
    }

    /// Changes a buffer, and gives its file.
    pub fn edit(&mut self, params: DidChangeTextDocumentParams) -> Option<Identity> {
        let (uri, mut buffer) = self.buffers.shift_remove_entry(&params.text_document.uri)?;
        buffer.version = params.text_document.version;
        params.content_changes.iter().for_each(|change| buffer.replace(change.range, &change.text));
        Some(self.buffers.entry(uri).or_insert(buffer).file.clone())
    }

    /// A file's buffers, with the one that was changed last first.
    fn buffers_of(&self, file: &Identity) -> impl Iterator<Item = (&Url, &Buffer)> {
        self.buffers.iter().rev().filter(move |(_, buffer)| buffer.file == *file)
    }

    pub fn is_open(&self, file: &Identity) -> bool {
        self.buffers_of(file).next().is_some()
    }

    /// Whether the editor's text is not the one on disk.
    pub fn is_unsaved(&self, file: &Identity) -> bool {
        let Identity::File(path) = file else { return false };
        saved_text(path).ok() != self.input(file).map(|input| input.text)
    }

    pub fn line_end(&self, uri: &Url) -> &'static str {
        self.buffers.get(uri).and_then(|buffer| buffer.line_end).unwrap_or("\n")
    }

    /// A file as its users see it: the editor's text if it is open, and otherwise that on disk.
    pub fn input(&self, file: &Identity) -> Option<Input> {
        let text = match (self.buffers_of(file).next(), file) {
            (Some((_, buffer)), _) => buffer.source(),
            (None, Identity::File(path)) if path.is_file() => saved_text(path).ok()?,
            (None, _) => return None,
        };
        self.with_text(file, text)
    }

    fn with_text(&self, file: &Identity, text: String) -> Option<Input> {
        let path = match file {
            Identity::Named(name) => return Some(Input { name: name.clone(), path: None, text }),
            Identity::Exported(_) => return None,
            Identity::File(path) => path,
        };
        let relative = self.roots.iter().find_map(|(_, root)| path.strip_prefix(root).ok());
        let name = relative.unwrap_or(path).to_string_lossy().into();
        Some(Input { name, path: Some(path.clone()), text })
    }

    /// The text at a URI, in any language.
    pub fn document(&self, uri: &Url) -> Option<Document> {
        let buffer = self.buffers.get(uri);
        let input = match buffer {
            Some(buffer) => self.with_text(&buffer.file, buffer.source())?,
            None => self.input(&self.identify(uri))?,
        };
        let dialect = self.stated_dialect(&input, uri).or(buffer.map(|_| Dialect::Hope));
        let dialect =
            dialect.unwrap_or_else(|| analysis::guess_dialect(&input, &mut self.loader(&input)));
        Some(Document { input, dialect })
    }

    /// The text at a URI, if it is in either dialect of Hope.
    pub fn hope_document(&self, uri: &Url) -> Option<Document> {
        self.document(uri).filter(is_hope)
    }

    fn stated_dialect(&self, input: &Input, uri: &Url) -> Option<Dialect> {
        let by_suffix = input.path.as_deref().map(Dialect::of_file);
        (by_suffix.filter(|&dialect| dialect == Dialect::Hll))
            .or(is_library(&input.name).then_some(Dialect::Hope))
            .or(analysis::declared_dialect(&input.text))
            .or(self.buffers.get(uri).and_then(|buffer| buffer.dialect))
            .or(self.settings.dialect)
    }

    /// The URIs under which a file is open, or else its own. That is spelt through the workspace's
    /// folders, so that the editor sees no second file behind a link.
    pub fn uris(&self, file: &Identity) -> Vec<Url> {
        let open: Vec<Url> = self.buffers_of(file).map(|(uri, _)| uri.clone()).collect();
        let (true, Identity::File(path)) = (open.is_empty(), file) else { return open };
        let within =
            |(spelt, root): &(PathBuf, PathBuf)| Some(spelt.join(path.strip_prefix(root).ok()?));
        Vec::from_iter(Url::from_file_path(
            self.roots.iter().find_map(within).unwrap_or(path.clone()),
        ))
    }

    pub fn location(&self, source: &SourceFile, span: Span) -> Option<Location> {
        let SourceFile { name, path, text, .. } = source;
        let file = path.clone().map_or_else(|| Identity::Named(name.clone()), Identity::File);
        let has_text =
            |uri: &Url| self.buffers.get(uri).is_none_or(|buffer| buffer.source() == *text);
        let uri = self.uris(&file).into_iter().find(has_text);
        let uri = uri.or_else(|| Url::from_file_path(library::copy(name, text)?).ok())?;
        Some(Location::new(uri, Lines::new(text).range(span)))
    }

    /// The `.hop` files beside the open files and these others, and those anywhere in the workspace
    /// and the folders of modules, among so many entries. An error tells of what could not be read.
    pub fn saved_files(
        &self,
        others: &[Identity],
        most_entries: usize,
    ) -> Vec<Result<Identity, String>> {
        let known = self.buffers.values().map(|buffer| &buffer.file).chain(others);
        let beside = known.filter_map(|file| match file {
            Identity::File(path) => Some((path.parent()?, 1)),
            Identity::Named(_) | Identity::Exported(_) => None,
        });
        let disk = Disk::with_hopepath(&self.settings.include);
        let modules = disk.folders().filter(|folder| folder.is_absolute());
        let deep = self.roots.iter().map(|(_, root)| &**root).chain(modules);
        let folders: Set<_> = beside.chain(deep.map(|folder| (folder, usize::MAX))).collect();
        let entries = folders.into_iter().flat_map(|(folder, depth)| walk(folder, depth));
        let found = entries.take(most_entries).filter_map(|entry| match entry {
            Ok(entry) => is_hope_file(&entry).then(|| Ok(Identity::File(canonical(entry.path())))),
            Err(error) if error.io_error()?.kind() == ErrorKind::NotFound => None,
            Err(error) => Some(Err(unreadable(&error))),
        });
        found.collect()
    }

    /// The names of the user's modules that a file could use.
    pub fn modules_for(&self, input: &Input) -> Vec<String> {
        let (disk, own) =
            (self.loader(input).disk, input.path.as_deref().and_then(Path::file_stem));
        let folders = self.home(input).into_iter().chain(disk.folders());
        folders.flat_map(modules_in).filter(|name| own != Some(name.as_ref())).collect()
    }

    /// The folder of a text. One with no path counts as being in the workspace's first.
    fn home<'a>(&'a self, input: &'a Input) -> Option<&'a Path> {
        input.path.as_deref().and_then(Path::parent).or(self.roots.first().map(|(_, root)| &**root))
    }

    /// The modules that a program may mean. It may be run from the top of the workspace, so one that
    /// is missing is looked for there, lest a rename miss the program.
    pub fn loader(&self, program: &Input) -> Modules<'_> {
        let tops = Vec::from_iter(self.roots.iter().map(|(_, root)| root.clone()));
        Modules { workspace: Disk::new(None, &tops), ..self.strict_loader(program) }
    }

    /// The modules that a program finds when it is run in its own folder, by which it is checked.
    pub fn strict_loader(&self, program: &Input) -> Modules<'_> {
        let home = self.home(program).unwrap_or(Path::new(""));
        let disk = Disk::with_hopepath(&self.settings.include).working_in(home);
        Modules {
            project: self,
            disk,
            workspace: Disk::default(),
            asked: Set::default(),
            found: Set::default(),
        }
    }
}

/// The text of a file on disk, or why it cannot be read.
pub(super) fn saved_text(path: &Path) -> Result<String, String> {
    let input = Disk::default().read(path).map_err(|cause| disk::failure("read", path, &cause))?;
    Ok(input.text)
}

fn to_path(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

pub(super) fn is_hope(document: &Document) -> bool {
    matches!(document.dialect, Dialect::Hope | Dialect::Hope1980)
}

/// Finds modules as the compiler does, but with the editor's text for those that are open.
pub(super) struct Modules<'a> {
    project: &'a Project,
    disk: Disk,
    /// Where to look for a module that `disk` lacks.
    workspace: Disk,
    /// Every name that has been looked for, whether or not it was found.
    pub asked: Set<Name>,
    /// The files that have been found.
    pub found: Set<Identity>,
}

impl Loader for Modules<'_> {
    fn find(&mut self, module: &str, beside: Option<&Path>) -> Found {
        let Modules { project, disk, workspace, asked, found } = self;
        asked.insert(module.into());
        let name = format!("{module}.hop");
        let in_root = project.roots.first().map(|(_, root)| root.join(&name));
        let beside = beside.or(in_root.as_deref());
        // A file that is opened through a link also sees the modules beside the link.
        let spellings =
            beside.into_iter().flat_map(|path| project.uris(&Identity::File(path.into())));
        let links = spellings.filter_map(|uri| to_path(&uri)).filter(|path| path.is_symlink());
        links.for_each(|link| _ = disk.read(&link));

        let nearest = beside.map(|path| Identity::File(path.with_file_name(&name)));
        let mut on_disk = || match disk.find(module, beside) {
            Found::Missing => workspace.find(module, None),
            other => other,
        };
        let file = match nearest.filter(|file| project.is_open(file)) {
            Some(open) => open,
            None => match on_disk() {
                Found::File(input) => Identity::of(&input),
                other => return other,
            },
        };
        found.insert(file.clone());
        project.input(&file).map_or(Found::Missing, Found::File)
    }
}
