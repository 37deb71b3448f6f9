//! The files that the server knows: those open in the editor, and those on disk round them.

use std::fs;
use std::path::{Path, PathBuf};

use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidOpenTextDocumentParams,
    Location, MessageType, Range, ShowMessageParams, TextDocumentItem, Url,
};
use serde_json::Value;

use super::lines::Lines;
use super::{Settings, guarded, library};
use crate::base::source::{Found, Input, Loader, SourceFile, Span, is_library, normalise};
use crate::base::{Dialect, Map, Name, Set};
use crate::front::hope::analysis::{self, Document};
use crate::front::hope::workspace::Identity;
use crate::tools::disk::Disk;
use crate::tools::folders::{canonical, is_hope_file, walk};

/// How many entries of the workspace's folders are looked at. An editor may have been
/// opened on a whole home folder.
const MOST_ENTRIES: usize = 50_000;

pub(super) struct Project {
    settings: Settings,
    /// Each of the workspace's folders as the editor spells it, and its canonical path.
    roots: Vec<(PathBuf, PathBuf)>,
    open: Map<Identity, Open>,
}

struct Open {
    uri: Url,
    version: i32,
    /// The editor's text, with `\n` for every line end, which moves no position.
    text: String,
    /// How the editor ends a line.
    line_end: Option<&'static str>,
    /// From the editor's name for the language, or else guessed on opening.
    dialect: Option<Dialect>,
}

impl Open {
    /// Replaces a range of the text, or all of it.
    fn replace(&mut self, range: Option<Range>, new: &str) {
        let line_end = ["\r\n", "\n", "\r"].into_iter().find(|end| new.contains(end));
        self.line_end = range.and(self.line_end).or(line_end);
        let lines = Lines::new(&self.text);
        let ends =
            range.map(|range| [range.start, range.end].map(|end| lines.offset(end) as usize));
        let [start, end] = ends.unwrap_or([0, self.text.len()]);
        let new = new.replace("\r\n", "\n").replace('\r', "\n");
        self.text.replace_range(start.min(end)..start.max(end), &new);
    }
}

impl Project {
    /// Takes the parameters of `initialize`.
    pub fn new(settings: Settings, params: &Value) -> Project {
        let mut project = Project { settings, roots: Vec::new(), open: Map::default() };
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        for uri in folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]) {
            uri.as_str().and_then(|uri| uri.parse().ok()).inspect(|uri| project.add_root(uri));
        }
        let options = &params["initializationOptions"];
        let dialect = options["dialect"].as_str().and_then(Dialect::named);
        project.settings.dialect = dialect.or(project.settings.dialect);
        let root = project.roots.first().map_or(Path::new(""), |(root, _)| root);
        let include = options["include"].as_array().into_iter().flatten();
        project
            .settings
            .include
            .extend(include.filter_map(Value::as_str).map(|name| root.join(name)));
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
        let new = to_path(uri).filter(|root| self.roots.iter().all(|old| old.0 != *root));
        self.roots.extend(new.map(|root| (root.clone(), canonical(&root))));
    }

    pub fn identify(&self, uri: &Url) -> Identity {
        if let Some((file, _)) = self.open.iter().find(|(_, open)| open.uri == *uri) {
            return file.clone();
        }
        let Some(path) = to_path(uri).map(|path| canonical(&path)) else {
            return Identity::Named(uri.as_str().into());
        };
        library::name_of_copy(&path).map_or(Identity::File(path), Identity::Named)
    }

    pub fn open(&mut self, params: DidOpenTextDocumentParams) -> Identity {
        let TextDocumentItem { uri, language_id, version, text } = params.text_document;
        let dialect = match &*language_id {
            "hope1980" => Some(Dialect::Hope1980),
            "hll" => Some(Dialect::Hll),
            _ => None,
        };
        let file = self.identify(&uri);
        let mut open = Open { uri, version, text: String::new(), line_end: None, dialect };
        open.replace(None, &text);
        self.open.insert(file.clone(), open);
        file
    }

    /// Settles the dialect of a file that has just been opened, so that it does not change with
    /// each keystroke. Gives a notice if the guess may be a surprise.
    pub fn guess_dialect(&mut self, file: &Identity) -> Option<ShowMessageParams> {
        let input = self.input(file).filter(|input| self.stated_dialect(input).is_none())?;
        let guess = guarded(|| analysis::guess_dialect(&input, &mut self.loader()));
        self.open[file].dialect = Some(guess.filter(|&guess| guess == Dialect::Hope1980)?);
        let name = input.name;
        let message = format!("{name} is read as the Hope of 1980: run it with `--dialect 1980`");
        Some(ShowMessageParams { typ: MessageType::INFO, message })
    }

    pub fn edit(&mut self, params: DidChangeTextDocumentParams) -> Option<Identity> {
        let file = self.identify(&params.text_document.uri);
        let open = self.open.get_mut(&file)?;
        open.version = params.text_document.version;
        for change in params.content_changes {
            open.replace(change.range, &change.text);
        }
        Some(file)
    }

    pub fn close(&mut self, file: &Identity) {
        self.open.shift_remove(file);
    }

    /// `None` unless the file is open.
    pub fn version(&self, file: &Identity) -> Option<i32> {
        Some(self.open.get(file)?.version)
    }

    /// Whether the editor's text is not the one on disk.
    pub fn is_unsaved(&self, file: &Identity) -> bool {
        let Identity::File(path) = file else { return false };
        let saved = Disk::default().read(path).ok();
        saved.map(|saved| saved.text) != self.input(file).map(|input| input.text)
    }

    pub fn line_end(&self, file: &Identity) -> &'static str {
        self.open.get(file).and_then(|open| open.line_end).unwrap_or("\n")
    }

    /// The editor's text if the file is open, and otherwise that on disk.
    pub fn input(&self, file: &Identity) -> Option<Input> {
        let open = self.open.get(file).map(|open| {
            // A byte order mark that the editor sends takes up a column, and is white space.
            let is_marked = open.text.starts_with('\u{feff}') && !open.text[3..].starts_with('#');
            let mark = if is_marked { "\u{feff}" } else { "" };
            mark.to_owned() + &normalise(&open.text)
        });
        Some(match file {
            Identity::Named(name) => Input { name: name.clone(), path: None, text: open? },
            Identity::Exported(_) => return None,
            Identity::File(path) => {
                let saved = || Disk::default().read(path).ok().map(|input| input.text);
                let text = open.or_else(|| path.is_file().then(saved)?)?;
                Input { name: self.short_name(path), path: Some(path.clone()), text }
            }
        })
    }

    fn short_name(&self, path: &Path) -> String {
        let relative = self.roots.iter().find_map(|(_, root)| path.strip_prefix(root).ok());
        relative.unwrap_or(path).to_string_lossy().into()
    }

    pub fn document(&self, input: Input) -> Document {
        let dialect = self.stated_dialect(&input).unwrap_or_else(|| {
            match self.open.contains_key(&Identity::of(&input)) {
                true => Dialect::Hope,
                false => analysis::guess_dialect(&input, &mut self.loader()),
            }
        });
        Document { input, dialect }
    }

    /// A file in either dialect of Hope.
    pub fn hope_document(&self, uri: &Url) -> Option<Document> {
        Some(self.document(self.input(&self.identify(uri))?)).filter(is_hope)
    }

    fn stated_dialect(&self, input: &Input) -> Option<Dialect> {
        let by_suffix = input.path.as_deref().map(Dialect::of_file);
        (by_suffix.filter(|&dialect| dialect == Dialect::Hll))
            .or(is_library(&input.name).then_some(Dialect::Hope))
            .or(analysis::declared_dialect(&input.text))
            .or(self.open.get(&Identity::of(input)).and_then(|open| open.dialect))
            .or(self.settings.dialect)
    }

    /// Paths are spelt through the workspace's folders, so that the editor sees no second file
    /// behind a link.
    pub fn uri(&self, file: &Identity) -> Option<Url> {
        match (self.open.get(file), file) {
            (Some(open), _) => Some(open.uri.clone()),
            (None, Identity::Named(_) | Identity::Exported(_)) => None,
            (None, Identity::File(path)) => {
                let within = |(spelt, root): &(PathBuf, PathBuf)| {
                    Some(spelt.join(path.strip_prefix(root).ok()?))
                };
                Url::from_file_path(self.roots.iter().find_map(within).unwrap_or(path.clone())).ok()
            }
        }
    }

    pub fn location(&self, source: &SourceFile, span: Span) -> Option<Location> {
        let SourceFile { name, path, text, .. } = source;
        let file = path.clone().map_or_else(|| Identity::Named(name.clone()), Identity::File);
        let uri =
            self.uri(&file).or_else(|| Url::from_file_path(library::copy(name, text)?).ok())?;
        Some(Location::new(uri, Lines::new(text).range(span)))
    }

    /// The open files, the `.hop` files beside them, and those anywhere in the workspace.
    pub fn files(&self) -> Set<Identity> {
        let beside = self.open.keys().filter_map(|file| match file {
            Identity::File(path) => Some((path.parent()?, 1)),
            Identity::Named(_) | Identity::Exported(_) => None,
        });
        let roots = self.roots.iter().map(|(_, root)| (&**root, usize::MAX));
        let folders: Set<_> = beside.chain(roots).collect();
        let entries = folders.into_iter().flat_map(|(folder, depth)| walk(folder, depth));
        let found = entries.take(MOST_ENTRIES).flatten().filter(is_hope_file);
        let saved = found.map(|entry| Identity::File(canonical(entry.path())));
        self.open.keys().cloned().chain(saved).collect()
    }

    /// The names of the user's modules that a file could use.
    pub fn modules_beside(&self, file: Option<&Path>) -> Vec<String> {
        let home = file.and_then(Path::parent).or(self.roots.first().map(|(_, root)| &**root));
        let folders = home.into_iter().chain(self.settings.include.iter().map(|it| &**it));
        let entries = folders.flat_map(fs::read_dir).flatten().flatten().map(|entry| entry.path());
        let others = entries.filter(|path| Some(&**path) != file);
        let module = |path: PathBuf| Some(path.file_name()?.to_str()?.strip_suffix(".hop")?.into());
        let mut names: Vec<String> = others.filter_map(module).collect();
        names.sort();
        names
    }

    pub fn loader(&self) -> Modules<'_> {
        let disk = Disk::with_hopepath(&self.settings.include);
        Modules { project: self, disk, asked: Set::default() }
    }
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
    /// Every name that has been looked for, whether or not it was found.
    pub asked: Set<Name>,
}

impl Loader for Modules<'_> {
    fn find(&mut self, module: &str, beside: Option<&Path>) -> Found {
        let Modules { project, disk, asked } = self;
        asked.insert(module.into());
        let name = format!("{module}.hop");
        // A text with no path counts as being in the workspace's first folder.
        let in_root = project.roots.first().map(|(_, root)| root.join(&name));
        let beside = beside.or(in_root.as_deref());
        // A file that is opened through a link also sees the modules beside the link.
        let open = beside.and_then(|path| project.open.get(&Identity::File(path.into())));
        let link = open.and_then(|open| to_path(&open.uri)).filter(|path| path.is_symlink());
        link.inspect(|link| _ = disk.read(link));

        let nearest = beside.map(|path| Identity::File(path.with_file_name(&name)));
        let file = match nearest.filter(|file| project.open.contains_key(file)) {
            Some(open) => open,
            None => match disk.find(module, beside) {
                Found::File(input) => Identity::of(&input),
                other => return other,
            },
        };
        project.input(&file).map_or(Found::Missing, Found::File)
    }
}
