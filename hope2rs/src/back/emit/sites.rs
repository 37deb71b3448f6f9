//! The places that run-time errors name. A file's path is written once, in a macro.
//!
//! ```text
//! macro_rules! at { ($place:literal) => { concat!("primes.hop:", $place) }; }
//! rt::no_match(at!("6, in sieve"))
//! ```

use std::path::Path;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::code::string;
use super::imports::Imports;
use super::spelling::{Case, Namespace};
use crate::base::{Map, Name};
use crate::core::{Program, Site};

pub(super) struct Sites {
    /// The macro for each of the user's files, the program's own first.
    macros: Map<Name, Ident>,
    /// Nobody reads what a procedural macro writes, so there each site is one literal.
    are_shortened: bool,
}

impl Sites {
    pub fn of(program: &Program, are_shortened: bool) -> Sites {
        let (mut macros, mut names) = (Map::default(), Namespace::default());
        let last_root = program.roots().last();
        let sites = last_root.into_iter().chain(program.ids()).map(|id| &program[id].site);
        for Site { file, .. } in sites.map(|site| &**site).filter(|site| !site.is_in_library()) {
            let stem = Path::new(&**file).file_stem().unwrap_or_default().to_string_lossy();
            let name = if macros.is_empty() { "at".to_owned() } else { format!("at_{stem}") };
            macros.entry(file.clone()).or_insert_with(|| names.claim(&name, Case::Snake));
        }
        Sites { macros, are_shortened }
    }

    /// Where a file comes in the output. The library's come last.
    pub fn rank(&self, site: &Site) -> usize {
        self.macros.get_index_of(&site.file).unwrap_or(usize::MAX - 1)
            + usize::from(site.is_in_library())
    }

    /// A `&'static str`.
    pub fn text(&self, site: &Site) -> TokenStream {
        let whole = site.to_string();
        let Some(name) = self.macros.get(&site.file).filter(|_| self.are_shortened) else {
            return string(whole).into_token_stream();
        };
        let place = string(&whole[site.file.len() + ":".len()..]);
        quote!(#name!(#place))
    }

    pub fn definitions(&self, modules: [&Imports; 2]) -> TokenStream {
        let used =
            self.macros.iter().filter(|(_, name)| modules.iter().any(|it| it.has_macro(name)));
        let define = |(file, name): (&Name, &Ident)| {
            let path = string(format!("{file}:"));
            quote!(macro_rules! #name { ($place:literal) => { concat!(#path, $place) }; })
        };
        used.map(define).collect()
    }
}
