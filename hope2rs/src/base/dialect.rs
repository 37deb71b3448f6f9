//! The languages that hope2rs compiles by way of Core.

use std::path::Path;

/// An input language.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Hope as Ross Paterson's interpreter runs it.
    Hope,
    /// Edinburgh Hope, as the paper of 1980 describes it.
    Hope1980,
    /// The input language of the HOSC supercompiler.
    Hll,
}

impl Dialect {
    pub(crate) const ALL: [Dialect; 3] = [Dialect::Hope, Dialect::Hope1980, Dialect::Hll];

    /// The name, as `--dialect` and `#![dialect = "..."]` spell it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Dialect::Hope => "hope",
            Dialect::Hope1980 => "1980",
            Dialect::Hll => "hll",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Dialect> {
        Dialect::ALL.into_iter().find(|dialect| dialect.name() == name)
    }

    /// What a file's suffix implies.
    pub(crate) fn of_file(path: &Path) -> Dialect {
        let is_hll = path.extension().is_some_and(|suffix| suffix.eq_ignore_ascii_case("hll"));
        if is_hll { Dialect::Hll } else { Dialect::Hope }
    }
}
