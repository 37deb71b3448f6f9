//! Finds the module that a `uses` names: one of the runtime, one that another program exports, or a
//! file. `base::linking` gives the idea.

use std::path::Path;

use super::{ModuleText, Workspace, library_module};
use crate::base::diagnostic::{Diagnostic, nearest};
use crate::base::linking::{BundledModule, check_module_path};
use crate::base::source::{Found, Input, library_names, library_text};
use crate::front::compiled::Wanted;
use crate::front::hope::define::Outcome;
use crate::front::hope::environment::ModuleId;
use crate::front::hope::syntax::Ident;

/// The library's modules whose types the runtime has too.
const RUNTIME_MODULES: [&str; 2] = ["maybe", "sums"];

/// What follows `hope_rt::` in a name.
fn runtime_module(name: &str) -> Option<&str> {
    name.trim_start_matches("::").strip_prefix("hope_rt::")
}

impl Workspace<'_> {
    pub fn find_module(&mut self, used: &Ident, user: ModuleId) -> Outcome<ModuleText> {
        let (name, linking) = (&*used.name, &self.options.linking);
        if let Some(module) = runtime_module(name) {
            return of_runtime(used, module);
        }
        if let Some(user) = self.env[user].key.and_then(|key| linking.module(key)) {
            let key = user.uses.iter().find(|(written, _)| written == name).map(|(_, key)| *key);
            let module = key.and_then(|key| linking.module(key));
            // An export carries every module but those whose types it takes from the runtime.
            return module.map(bundled).map_or_else(|| of_runtime(used, name), Ok);
        }
        if let Some(import) = linking.imports.iter().find(|import| import.name == name) {
            return Ok(bundled(&import.bundle.modules[0]));
        }
        let is_path = name.contains("::");
        if is_path && let Err(message) = check_module_path(name) {
            return Err(Diagnostic::error(used.span, message).into());
        }
        if linking.is_macro && is_path {
            return Err(self.want(used, name.to_owned(), None).into());
        }
        let last = name.rsplit("::").next().unwrap_or(name);
        let (module, rust_path) =
            match linking.externs.iter().find(|(module, path)| module == name || path == name) {
                Some((module, path)) => (module.clone(), Some(path.clone())),
                None => (last.to_owned(), is_path.then(|| name.to_owned())),
            };
        let found = match self.find_text(&module, used, user) {
            // These are the paths that have only one word.
            Err(_) if self.options.linking.is_macro && ["crate", "super"].contains(&name) => {
                return Err(self.want(used, name.to_owned(), None).into());
            }
            found => found?,
        };
        if let Some(path) = rust_path.filter(|_| self.options.purpose.exports()) {
            self.want(used, path, Some(found.input.clone()));
            return Ok(found);
        }
        // A module that an exported one uses too is one module, as it would be in one program.
        let stem = |file: &str| Path::new(file).file_stem().map(ToOwned::to_owned);
        let is_same = |other: &&BundledModule| {
            other.text == found.input.text && stem(&other.file) == stem(&found.input.name)
        };
        Ok(self.options.linking.modules().find(is_same).map(bundled).unwrap_or(found))
    }

    /// Asks for an exported module. The program is then compiled again, so nobody sees the error.
    fn want(&mut self, used: &Ident, rust_path: String, source: Option<Input>) -> Diagnostic {
        let (name, span) = (used.name.to_string(), used.span);
        self.wanted.push(Wanted { name, span, rust_path, source });
        missing(used)
    }

    /// A library module uses only library modules.
    fn find_text(&mut self, module: &str, used: &Ident, user: ModuleId) -> Outcome<ModuleText> {
        let found = match self.env[user].built_in {
            true => Found::Library,
            false => {
                self.loader.find(module, self.env.sources.file(used.span.file).path.as_deref())
            }
        };
        let error = match (found, library_text(module)) {
            (Found::File(input), _) => return Ok(ModuleText::of_file(input)),
            (Found::Library, Some(text)) => return Ok(library_module(module, text)),
            (Found::Unreadable(why), _) => {
                Diagnostic::error(used.span, format!("cannot read the module `{module}`")).note(why)
            }
            (Found::Library | Found::Missing, _) => missing(used).help(self.cure(module, used)),
        };
        Err(error.into())
    }

    fn cure(&self, module: &str, used: &Ident) -> String {
        match (module.strip_suffix(".hop"), nearest(module, library_names())) {
            _ if *used.name != *module => format!(
                "only a macro can follow a Rust path; elsewhere its source must be at hand, as `{module}.hop`"
            ),
            (None, Some(near)) => format!("did you mean the library's `{near}`?"),
            _ if self.options.linking.is_macro => format!(
                "`{module}.hop` is looked for beside this file, and then in the crate's `src` and root; \
                 a block marked `#![export]` is used by its path, such as `crate::{module}`"
            ),
            _ => format!(
                "`{module}.hop` is looked for beside this file, and then in the folders of `-I` and `HOPEPATH`"
            ),
        }
    }
}

fn missing(Ident { name, span }: &Ident) -> Diagnostic {
    Diagnostic::error(*span, format!("there is no module `{name}`"))
}

fn of_runtime(used: &Ident, module: &str) -> Outcome<ModuleText> {
    match library_text(module).filter(|_| RUNTIME_MODULES.contains(&module)) {
        Some(text) => {
            Ok(ModuleText { runtime: Some(module.into()), ..library_module(module, text) })
        }
        None => {
            Err(missing(used).help("the runtime has `hope_rt::maybe` and `hope_rt::sums`").into())
        }
    }
}

fn bundled(BundledModule { key, file, path, text, library, .. }: &BundledModule) -> ModuleText {
    let input = Input { name: file.clone(), path: path.clone(), text: text.clone() };
    ModuleText { input, built_in: library.is_some(), key: Some(*key), runtime: None }
}
