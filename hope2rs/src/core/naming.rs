//! Names and descriptions for the functions that the optimiser makes.

use super::{Function, Site};
use crate::base::Name;

/// What the library's operators are for, and what others mean by convention.
const PURPOSES: [(&str, &str); 12] = [
    ("<>", "append"),
    ("..", "range"),
    ("@", "nth"),
    ("||", "zip"),
    ("o", "compose"),
    ("--", "difference"),
    ("-->", "when"),
    (">>=", "bind"),
    (">>", "then"),
    ("<|>", "or_else"),
    ("<*>", "apply"),
    ("++", "concatenate"),
];

impl Function {
    /// Its name, with a word in place of a well-known operator.
    pub fn purpose(&self) -> &str {
        purpose(&self.name)
    }

    /// The purpose of the source's function that this is, or is a part of.
    pub fn owner(&self) -> &str {
        if self.site.function.is_empty() { "main" } else { purpose(&self.site.function) }
    }

    /// A name for a function that is made of a part of this one.
    pub fn part_name(&self, kind: &str) -> Name {
        format!("{}_{kind}", self.owner()).into()
    }

    /// What a comment calls it.
    pub fn description(&self) -> String {
        match &*self.site.function {
            name if *name == *self.name => format!("`{name}`"),
            name if self.name == self.part_name("step") => format!("the rest of `{name}`"),
            "" => format!("a lambda on line {}", self.site.line),
            name => format!("a lambda in `{name}`"),
        }
    }
}

impl Site {
    pub fn is_in_library(&self) -> bool {
        self.file.starts_with("<library>/")
    }
}

fn purpose(name: &str) -> &str {
    PURPOSES.iter().find(|(symbol, _)| *symbol == name).map_or(name, |(_, word)| word)
}
