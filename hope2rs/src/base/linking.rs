//! How programs that are compiled apart come to share their Rust types.
//!
//! A module that is exported carries its source, and that of all the modules it uses. Its user
//! compiles that source again, so it optimises across the border as it does for any `uses`. Only the
//! types and the `#[rust]` functions are taken from the Rust that was made first.

use std::path::PathBuf;
use std::sync::Arc;

use super::source::library_text;

#[derive(Debug, Clone, Default)]
pub(crate) struct Linking {
    /// Each module that has been translated already, and the Rust path of that translation.
    pub externs: Vec<(String, String)>,
    pub imports: Vec<Import>,
    pub export: Exporting,
    /// Whether this is a macro, in which only rustc can find what a path names, and no file stands in for it.
    pub is_macro: bool,
    /// Tells two exports of the same source apart.
    pub identity: u64,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum Exporting {
    /// If the text opens with `#![export]`.
    #[default]
    IfMarked,
    /// Also if it has no commands, since it then can only be a module.
    IfModule,
    Always,
}

/// An exported module that a `uses` has asked for.
#[derive(Debug, Clone)]
pub(crate) struct Import {
    /// The module's name, as the `uses` spells it.
    pub name: String,
    pub rust_path: String,
    pub bundle: Arc<Bundle>,
}

/// The source of an exported module.
#[derive(Debug, PartialEq)]
pub(crate) struct Bundle {
    /// The module itself, and then all that it reaches.
    pub modules: Vec<BundledModule>,
    /// Its errors have been reported where it stands.
    pub is_faulty: bool,
}

#[derive(Debug, PartialEq)]
pub(crate) struct BundledModule {
    pub key: ModuleKey,
    /// What messages call its file.
    pub file: String,
    /// Known only within one process.
    pub path: Option<PathBuf>,
    pub text: String,
    /// Its name, if it is one of the library's.
    pub library: Option<String>,
    pub uses: Vec<(String, ModuleKey)>,
    /// The modules that it sees, with the one that wins a clash last. That order depends on the
    /// whole program, and must stay what it was where the module was exported.
    pub ranking: Vec<ModuleKey>,
}

/// Modules with one key have the same Rust types, by whatever route they are reached.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ModuleKey(pub u64);

const FORMAT: &str = concat!("hope2rs ", env!("CARGO_PKG_VERSION"));

impl Linking {
    pub fn modules(&self) -> impl Iterator<Item = &BundledModule> {
        self.imports.iter().flat_map(|import| &import.bundle.modules)
    }

    pub fn module(&self, key: ModuleKey) -> Option<&BundledModule> {
        self.modules().find(|module| module.key == key)
    }
}

impl Bundle {
    /// A series of fields, each of which is its length, a colon and its text.
    pub fn encode(&self) -> String {
        let mut fields = vec![FORMAT.to_owned(), self.is_faulty.to_string()];
        for BundledModule { key, file, text, library, uses, ranking, .. } in &self.modules {
            let text = if library.is_some() { String::new() } else { text.clone() };
            let library = library.clone().unwrap_or_default();
            fields.extend([key.0.to_string(), file.clone(), library, text, uses.len().to_string()]);
            fields.extend(uses.iter().flat_map(|(name, key)| [name.clone(), key.0.to_string()]));
            fields.push(ranking.iter().map(|key| format!("{} ", key.0)).collect());
        }
        fields.iter().map(|field| format!("{}:{field}", field.len())).collect()
    }

    /// Fails on what another version has encoded.
    pub fn decode(mut encoded: &str) -> Option<Bundle> {
        let mut field = || {
            let (length, rest) = encoded.split_once(':')?;
            let (field, rest) = rest.split_at_checked(length.parse().ok()?)?;
            encoded = rest;
            Some(field)
        };
        let is_faulty = field().filter(|&format| format == FORMAT).and(field())?.parse().ok()?;
        let mut modules = Vec::new();
        while let Some(key) = field() {
            let (key, file) = (ModuleKey(key.parse().ok()?), field()?.to_owned());
            let library = Some(field()?.to_owned()).filter(|name| !name.is_empty());
            let text = field()?;
            let text = library.as_deref().map_or(Some(text), |name| library_text(name))?.to_owned();
            let uses = (0..field()?.parse::<usize>().ok()?)
                .map(|_| Some((field()?.to_owned(), ModuleKey(field()?.parse().ok()?))))
                .collect::<Option<_>>()?;
            let ranking = field()?.split_whitespace().map(|key| key.parse().ok().map(ModuleKey));
            let ranking = ranking.collect::<Option<_>>()?;
            modules.push(BundledModule { key, file, path: None, text, library, uses, ranking });
        }
        (!modules.is_empty()).then_some(Bundle { modules, is_faulty })
    }
}

/// Accepts what could follow `use`, and names one module.
pub(crate) fn check_module_path(path: &str) -> Result<(), String> {
    let is_plain =
        |path: syn::Path| path.segments.iter().all(|segment| segment.arguments.is_none());
    let is_module = syn::parse_str(path).is_ok_and(is_plain);
    if is_module { Ok(()) } else { Err(format!("`{path}` is not the path of a Rust module")) }
}

/// A hash of some texts, which is the same on every machine.
pub(crate) fn fingerprint<'a>(texts: impl IntoIterator<Item = &'a str>) -> u64 {
    let ended = [FORMAT].into_iter().chain(texts).flat_map(|text| [text.as_bytes(), &[0xff]]);
    xxhash_rust::xxh3::xxh3_64(&Vec::from_iter(ended).concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bundle_survives_encoding_and_another_version_is_refused() {
        let module = |key, text: &str, library: Option<&str>, uses| BundledModule {
            key: ModuleKey(key),
            file: "a:1.hop".into(),
            path: None,
            text: text.into(),
            library: library.map(String::from),
            uses,
            ranking: vec![ModuleKey(7), ModuleKey(2)],
        };
        let modules = vec![
            module(1, "uses y; ! 3:é\n", None, vec![("y".into(), ModuleKey(2))]),
            module(2, library_text("y").unwrap(), Some("y"), vec![]),
        ];
        let bundle = Bundle { modules, is_faulty: false };
        assert_eq!(Bundle::decode(&bundle.encode().replace("hope2rs", "hope3rs")), None);
        assert_eq!(Bundle::decode(&bundle.encode()), Some(bundle));
    }
}
