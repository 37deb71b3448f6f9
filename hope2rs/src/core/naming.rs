//! Names and descriptions for the functions that the optimiser makes.

use super::{Action, Expr, Function, FunctionId, Program, Site};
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
    /// The function's name, with a word in place of a well-known operator.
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

    /// What a comment calls the function.
    pub fn description(&self) -> String {
        match &*self.site.function {
            name if *name == *self.name => format!("`{name}`"),
            name if self.name == self.part_name("step") => format!("the rest of `{name}`"),
            "" => format!("a lambda on line {}", self.site.line),
            name => format!("a lambda in `{name}`"),
        }
    }
}

impl Program {
    /// Names each command, and describes each export, by what it calls before that is inlined.
    /// `write draw board;` becomes `write_draw`.
    pub fn name_roots(&mut self) {
        for command in self.commands.clone() {
            let callees = callees(&self[command.function].body).into_iter().map(|id| &self[id]);
            let subject = callees.min_by_key(|callee| callee.site.is_in_library());
            let verb = match command.action {
                Action::Show { .. } | Action::Print => "show",
                Action::Write { .. } | Action::Perform { .. } | Action::Output => "write",
                Action::Test { .. } => "test",
            };
            let name = format!("{verb}_{}", subject.map_or("value", Function::purpose));
            self[command.function].name = name.into();
        }
        for export in self.exports.clone() {
            if let Some(&callee) = callees(&self[export.function].body).first() {
                self[export.function].comment = self[callee].comment.clone();
            }
        }
    }
}

fn callees(body: &Expr) -> Vec<FunctionId> {
    let mut callees = Vec::new();
    body.walk(&mut |expr| callees.extend(expr.callee().map(|(callee, _)| callee)));
    callees
}

impl Site {
    pub fn is_in_library(&self) -> bool {
        crate::base::source::is_library(&self.file)
    }
}

fn purpose(name: &str) -> &str {
    PURPOSES.iter().find(|(symbol, _)| *symbol == name).map_or(name, |(_, word)| word)
}
