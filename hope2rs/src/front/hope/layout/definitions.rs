//! What `display` prints.

use super::{Fixities, expr, name, types};
use crate::base::{Map, Name, Set};
use crate::front::hope::syntax::{Expr, ExprKind, Head, Statement, StatementKind, TypeKind};

/// The modules, type variables, operators, types, functions and tests, each group in order of declaration.
pub(crate) fn display(statements: &[Statement], fixities: Fixities) -> String {
    let mut listing = Listing {
        fixities,
        modules: Set::default(),
        variables: Set::default(),
        operators: String::new(),
        attributes: String::new(),
        types: Map::default(),
        functions: Vec::new(),
        meanings: Map::default(),
        tests: String::new(),
    };
    statements.iter().for_each(|statement| listing.add(&statement.kind));
    let mut text = String::new();
    for (keyword, names) in [("uses", listing.modules), ("typevar", listing.variables)] {
        if !names.is_empty() {
            text += &format!("{keyword} {};\n", Vec::from_iter(names).join(", "));
        }
    }
    text += &listing.operators;
    text.extend(listing.types.into_values());
    text.extend(
        listing.functions.iter().filter(|lines| !lines.is_empty()).flat_map(|lines| ["\n", lines]),
    );
    if !listing.tests.is_empty() {
        text.extend(["\n", &listing.tests]);
    }
    text
}

struct Listing<'a> {
    fixities: Fixities<'a>,
    modules: Set<String>,
    variables: Set<String>,
    operators: String,
    /// The lines that go above the next definition.
    attributes: String,
    types: Map<Name, String>,
    /// The lines of each function. A type's map function has none until it is given an equation.
    functions: Vec<String>,
    /// The function that each name has meant most recently.
    meanings: Map<Name, usize>,
    tests: String,
}

impl Listing<'_> {
    fn add(&mut self, statement: &StatementKind) {
        let fixities = self.fixities;
        if let StatementKind::Attribute(text) = statement {
            self.attributes += &format!("#[{text}]\n");
            return;
        }
        match statement {
            StatementKind::Uses(modules) => {
                let modules = modules.iter().filter(|module| &*module.name != "Standard");
                self.modules.extend(modules.map(|module| name(&module.name, fixities)))
            }
            StatementKind::Typevar(variables) => self
                .variables
                .extend(variables.iter().map(|variable| name(&variable.name, fixities))),
            StatementKind::Fixity(operators, fixity) => {
                let keyword = if fixity.groups_right { "infixr" } else { "infix" };
                for operator in operators.iter().rev() {
                    self.operators += &format!("{keyword} {} : {};\n", operator.name, fixity.level);
                }
            }
            StatementKind::Abstype(heads) => {
                heads.iter().for_each(|head| self.add_type("abstype", head, ""))
            }
            StatementKind::Synonym(head, body) => {
                self.add_type("type", head, &format!(" == {}", types::text(body, fixities)))
            }
            StatementKind::Data(head, alternatives) => {
                let texts: Vec<String> = alternatives
                    .iter()
                    .map(|alternative| types::text(alternative, fixities))
                    .collect();
                self.add_type("data", head, &format!(" == {}", texts.join(" ++ ")));
                for alternative in alternatives {
                    // A constructor takes the place of a `dec` of its name.
                    if let TypeKind::Named { name, .. } = &alternative.kind
                        && let Some(&declared) = self.meanings.get(&name.name)
                    {
                        self.functions[declared].clear();
                    }
                }
            }
            StatementKind::Dec(names, ty) => {
                let ty = types::text(ty, fixities);
                for declared in names.iter().rev() {
                    let lines = format!("{}dec {} : {ty};\n", self.attributes, declared.name);
                    self.add_function(&declared.name, lines);
                }
            }
            StatementKind::Equation { left, right } => {
                let line = format!(
                    "--- {} <= {};\n",
                    expr::text(left, fixities),
                    expr::text(right, fixities)
                );
                if let Some(&function) = self.meanings.get(defined_by(left)) {
                    self.functions[function] += &line;
                }
            }
            StatementKind::Show(test) => {
                self.tests += &format!("#[test] {};\n", expr::text(test, fixities))
            }
            _ => {}
        }
        self.attributes.clear();
    }

    /// A type that completes an `abstype` takes its place.
    fn add_type(&mut self, keyword: &str, head: &Head, definition: &str) {
        let (name, text) = (&head.name.name, types::head(head, self.fixities));
        self.types
            .insert(name.clone(), format!("{}{keyword} {text}{definition};\n", self.attributes));
        if !self.meanings.contains_key(name) {
            self.add_function(name, String::new());
        }
    }

    fn add_function(&mut self, name: &Name, lines: String) {
        self.meanings.insert(name.clone(), self.functions.len());
        self.functions.push(lines);
    }
}

fn defined_by(left: &Expr) -> &str {
    match &*left.spine().0.kind {
        ExprKind::Name(name) => name,
        _ => "if_then_else",
    }
}
