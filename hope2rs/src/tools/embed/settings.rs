//! What the attributes at the head of a block say.

use std::sync::Arc;

use proc_macro2::TokenStream;

use crate::base::Dialect;
use crate::base::linking::{Bundle, Import, check_module_path};
use crate::front::hope::syntax::inner_attributes;

#[derive(Default, Clone)]
pub struct Settings {
    pub dialect: Option<Dialect>,
    pub runtime: Option<TokenStream>,
    pub(super) exhaustive: bool,
    pub(super) export: bool,
    /// Whether the text describes the types of a module under `#[types]`.
    pub(super) defines_types: bool,
    pub(super) imports: Vec<Import>,
}

const EXPECTED: &str =
    r#"expected `#![export]`, `#![exhaustive]`, `#![dialect = "..."]` or `#![runtime = path]`"#;

impl Settings {
    /// The settings of the text that `#[types]` writes.
    pub fn of_types() -> Settings {
        Settings { export: true, defines_types: true, ..Settings::default() }
    }

    /// Takes in the text between `#![` and `]`.
    pub fn set(&mut self, attribute: &str) -> Result<(), String> {
        let (name, value) = attribute.split_once('=').unwrap_or((attribute, ""));
        match (name.trim(), value.trim()) {
            ("exhaustive", "") => self.exhaustive = true,
            ("export", "") => self.export = true,
            ("dialect", "\"hop\"") => {
                return Err("Hop can't be embedded in Rust; `hope2rs --dialect hop FILE` translates a whole program".into());
            }
            ("dialect", value) => {
                let dialect = Dialect::named(value.trim_matches('"'));
                self.dialect = Some(dialect.ok_or(r#"the dialects are "hope", "1980" and "hll""#)?);
            }
            ("runtime", path) => {
                let plain = path.replace('$', "");
                check_module_path(&plain)?;
                if ["self", "super"].contains(&plain.split("::").next().unwrap_or("").trim()) {
                    return Err("this path must start with `crate` or the name of a crate".into());
                }
                self.runtime = plain.parse().ok();
            }
            _ => return Err(EXPECTED.into()),
        }
        Ok(())
    }

    /// Takes in the answer to a `Code::Request`.
    pub fn supply(&mut self, name: String, source: &str) -> Result<(), String> {
        let refusal = || format!("`{name}` was compiled by another version of hope-macros");
        let bundle = Arc::new(Bundle::decode(source).ok_or_else(refusal)?);
        self.imports.push(Import { rust_path: name.clone(), name, bundle });
        Ok(())
    }

    pub(super) fn is_hope(&self) -> bool {
        self.dialect.is_none_or(|dialect| dialect == Dialect::Hope)
    }

    /// Reads the attributes that open a string or a file.
    pub(super) fn take_from_head(&mut self, text: &mut String) -> Result<(), String> {
        let places = inner_attributes(text);
        for place in &places {
            self.set(&text[place.start + "#![".len()..place.end - "]".len()])?;
        }
        if self.dialect != Some(Dialect::Hll) {
            return Ok(());
        }
        // Hope's lexer passes over them, and HLL's must not meet them.
        for place in places.into_iter().rev() {
            let blanks = text[place.clone()].replace(|character| character != '\n', " ");
            text.replace_range(place, &blanks);
        }
        if self.export {
            Err("HLL has no modules, so it cannot be exported".into())
        } else {
            Ok(())
        }
    }
}
