//! Parses the main file and, depth first, all that it imports.

use std::path::{Path, PathBuf};

use super::syntax::{self, File, Import};
use crate::base::diagnostic::{Diagnostic, nearest};
use crate::base::source::{FileId, Found, Input, Sources};
use crate::base::{Map, Name, limits};

/// Reads the file at a path from the main file's folder.
pub(crate) type Reader<'a> = &'a mut dyn FnMut(&Path) -> Found;

/// A position in the list of modules. The main file is the first.
pub(super) type ModuleId = usize;

pub(super) const MAIN: ModuleId = 0;

pub(super) struct Module {
    pub name: Name,
    /// From the main file's folder, as the message of `assert` gives it.
    pub path: String,
    pub file: FileId,
    pub is_library: bool,
    pub tree: File,
    /// For each of the tree's imports, the module, unless it could not be loaded.
    pub imported: Vec<Option<ModuleId>>,
}

pub(super) struct Loaded {
    pub modules: Vec<Module>,
    /// Each module comes after its imports, but for cycles.
    pub start_order: Vec<ModuleId>,
}

macro_rules! library {
    ($($name:ident)*) => {
        &[$((stringify!($name), include_str!(concat!("library/", stringify!($name), ".hop")))),*]
    };
}

pub(super) const LIBRARY: &[(&str, &str)] =
    library!(array chars hash_map list prelude ptr string vector);

pub(super) fn load(
    input: Input,
    read: Reader,
    sources: &mut Sources,
    errors: &mut Vec<Diagnostic>,
) -> Loaded {
    let path = Path::new(&input.name).file_name().unwrap_or_default().to_string_lossy().into();
    let loaded = Loaded { modules: Vec::new(), start_order: Vec::new() };
    let mut loader = Loader { read, sources, errors, loaded, known: Map::default(), depth: 0 };
    loader.add(Origin::File(input.path.clone()), "main".into(), path, input);
    loader.loaded
}

/// What makes two imports the same.
#[derive(PartialEq, Eq, Hash)]
enum Origin {
    File(Option<PathBuf>),
    Library(Name),
}

struct Loader<'a> {
    read: Reader<'a>,
    sources: &'a mut Sources,
    errors: &'a mut Vec<Diagnostic>,
    loaded: Loaded,
    known: Map<Origin, ModuleId>,
    depth: usize,
}

impl Loader<'_> {
    fn add(&mut self, origin: Origin, name: Name, path: String, input: Input) -> ModuleId {
        if let Some(&id) = self.known.get(&origin) {
            return id;
        }
        let (id, is_library) = (self.loaded.modules.len(), matches!(origin, Origin::Library(_)));
        self.known.insert(origin, id);
        let file = self.sources.add(input.name, input.path, input.text);
        let mut tree = syntax::parse(file, &self.sources.file(file).text, self.errors);
        let imports = std::mem::take(&mut tree.imports);
        self.loaded.modules.push(Module { name, path, file, is_library, tree, imported: vec![] });
        self.depth += 1;
        for import in &imports {
            let found = self.import(id, import).map_err(|error| self.errors.push(*error));
            self.loaded.modules[id].imported.push(found.ok());
        }
        self.depth -= 1;
        self.loaded.modules[id].tree.imports = imports;
        self.loaded.start_order.push(id);
        id
    }

    fn import(&mut self, from: ModuleId, import: &Import) -> Result<ModuleId, Box<Diagnostic>> {
        let refuse = |message: String| Box::new(Diagnostic::error(import.span(), message));
        if self.depth > limits::MODULE_DEPTH {
            return Err(refuse(format!("imports are more than {} deep", limits::MODULE_DEPTH)));
        }
        let parts: Vec<&str> = import.path.iter().map(|part| &*part.name).collect();
        let (name, file) = (import.module().name.clone(), format!("{}.hop", parts.join("/")));
        if let ["std", _, ..] = parts[..] {
            let found = LIBRARY.iter().find(|(known, _)| parts[1..] == [*known]);
            let (_, text) = found.ok_or_else(|| not_in_library(import, &parts[1..].join("::")))?;
            let input = Input { name: format!("<{file}>"), path: None, text: (*text).into() };
            return Ok(self.add(Origin::Library(name.clone()), name, file, input));
        }
        let path = match self.loaded.modules[from].path.rsplit_once('/') {
            Some((folder, _)) => format!("{folder}/{file}"),
            None => file.clone(),
        };
        let id = match (self.read)(path.as_ref()) {
            Found::File(input) => self.add(Origin::File(input.path.clone()), name, path, input),
            Found::Unreadable(why) => return Err(refuse(why)),
            Found::Missing | Found::Library => {
                let mut error = refuse(format!("can't find the module `{}`", parts.join("::")));
                error.notes.push(format!("there is no `{file}` in this file's folder"));
                let is_in_library = LIBRARY.iter().any(|(known, _)| **known == *name);
                error.help = is_in_library.then(|| format!("did you mean `std::{name}`?"));
                return Err(error);
            }
        };
        if id == from { Err(refuse("a file can't import itself".into())) } else { Ok(id) }
    }
}

fn not_in_library(import: &Import, name: &str) -> Diagnostic {
    let names: Vec<&str> = LIBRARY.iter().map(|(name, _)| *name).collect();
    let help = match nearest(name, names.iter().copied()) {
        Some(meant) => format!("did you mean `std::{meant}`?"),
        None => format!("its modules are `{}`", names.join(" ")),
    };
    Diagnostic::error(import.span(), format!("the library has no module `{name}`")).help(help)
}
