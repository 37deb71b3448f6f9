//! Where the text of a module comes from. The front end itself reads no file.

use std::path::{Path, PathBuf};

/// A text to compile.
#[derive(Debug, Clone)]
pub struct Input {
    /// What messages call it.
    pub name: String,
    /// Canonical, since two modules are the same if their paths are.
    pub path: Option<PathBuf>,
    /// Decoded, as `normalise` gives it.
    pub text: String,
}

pub enum Found {
    File(Input),
    /// The built-in module of that name.
    Library,
    Missing,
    /// The file is there, and this is why it cannot be read.
    Unreadable(String),
}

pub trait Loader {
    /// Looks for the module that the file at `beside` names.
    fn find(&mut self, module: &str, beside: Option<&Path>) -> Found;
}

impl<L: Loader + ?Sized> Loader for &mut L {
    fn find(&mut self, module: &str, beside: Option<&Path>) -> Found {
        (**self).find(module, beside)
    }
}

/// Knows of no files.
pub struct LibraryOnly;

impl Loader for LibraryOnly {
    fn find(&mut self, module: &str, _: Option<&Path>) -> Found {
        if library_text(module).is_some() { Found::Library } else { Found::Missing }
    }
}

macro_rules! library {
    ($($name:ident)*) => {
        &[$((stringify!($name), include_str!(concat!("../../../library/", stringify!($name), ".hop")))),*]
    };
}

const LIBRARY: &[(&str, &str)] = library!(
    Standard arith case ctype diag fold functions lines list lists maybe products range seq set sort
    sums tree void words y common dict random text io array strict int
);

pub fn library_names() -> impl Iterator<Item = &'static str> {
    LIBRARY.iter().map(|(name, _)| *name)
}

/// What messages call the file of a module of the library.
pub fn library_file(module: &str) -> String {
    format!("{LIBRARY_FOLDER}{module}.hop")
}

/// The module of the library to whose file messages give this name, if any.
pub fn library_module_of(file: &str) -> Option<&str> {
    file.strip_prefix(LIBRARY_FOLDER)?.strip_suffix(".hop")
}

/// Whether messages give this name to a module of the library.
pub fn is_library(file: &str) -> bool {
    library_module_of(file).is_some()
}

const LIBRARY_FOLDER: &str = "<library>/";

pub fn library_text(module: &str) -> Option<&'static str> {
    LIBRARY.iter().find(|(name, _)| *name == module).map(|(_, text)| *text)
}
