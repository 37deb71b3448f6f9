//! Collects the definitions of every file, and finds what each name means in each.
//!
//! Files may import one another in a cycle, so each step is done for all before the next: the names
//! of structs, then types and signatures, then the imports of functions.

mod functions;
mod overloads;
mod scope;
mod structs;

use self::scope::Scope;
pub(super) use self::scope::{Overloads, Scopes, limited, wrong_arguments};
use super::builtins;
use super::load::{Loaded, Module, ModuleId};
use super::program::{self, Function, FunctionId, FunctionKind, Program};
use super::syntax::{Block, Identifier, ImportKind};
use crate::base::Map;
use crate::base::diagnostic::Diagnostic;

/// A body that is yet to be checked.
pub(super) type Unchecked<'a> = (FunctionId, &'a Block);

/// The program has no bodies yet.
pub(super) fn declare<'a>(
    loaded: &'a Loaded,
    errors: &mut Vec<Diagnostic>,
) -> (Program, Scopes, Vec<Unchecked<'a>>) {
    let modules = &loaded.modules[..];
    let (program, scopes) = (Program::default(), Scopes::default());
    let mut declarer = Declarer { modules, program, scopes, bodies: Vec::new(), errors };
    for (name, signature, builtin) in builtins::all() {
        let Declarer { program: Program { functions, .. }, scopes, .. } = &mut declarer;
        scopes.builtins.entry(name.into()).or_default().push(functions.len());
        let kind = FunctionKind::Builtin(builtin);
        functions.push(Function { name: name.into(), signature, kind, origin: None });
    }
    let all = || 0..modules.len();
    all().for_each(|module| declarer.open(module));
    let structs: Vec<_> = all().flat_map(|module| declarer.name_structs(module)).collect();
    all().for_each(|module| declarer.import_modules_and_structs(module));
    (0..).zip(structs).for_each(|(id, written)| declarer.define_struct(id, written));
    declarer.refuse_recursive_structs();
    loaded.start_order.iter().for_each(|&module| declarer.define_globals(module));
    all().for_each(|module| declarer.define_functions(module));
    all().for_each(|module| declarer.gather_overloads(module));
    declarer.find_main();
    (declarer.program, declarer.scopes, declarer.bodies)
}

struct Declarer<'a, 'e> {
    modules: &'a [Module],
    program: Program,
    scopes: Scopes,
    bodies: Vec<Unchecked<'a>>,
    errors: &'e mut Vec<Diagnostic>,
}

impl Declarer<'_, '_> {
    fn open(&mut self, module: ModuleId) {
        let Module { name, is_library, tree, .. } = &self.modules[module];
        self.program.modules.push(program::Module { name: name.clone(), is_library: *is_library });
        self.scopes.files.push(Scope {
            faulty: tree.broken_functions.iter().cloned().collect(),
            is_incomplete: tree.is_incomplete,
            ..Scope::default()
        });
    }

    fn import_modules_and_structs(&mut self, module: ModuleId) {
        let Module { tree, imported, .. } = &self.modules[module];
        for (import, &from) in tree.imports.iter().zip(imported) {
            match &import.kind {
                ImportKind::Module => {
                    let (name, modules) = (import.module(), &mut self.scopes.files[module].modules);
                    let (known, at) =
                        *modules.entry(name.name.clone()).or_insert((from, name.span));
                    if known.zip(from).is_some_and(|(known, from)| known != from) {
                        self.errors.push(twice("module", name).related(at, "the other one"));
                    }
                }
                ImportKind::Structs(names) => {
                    names.iter().for_each(|name| self.import_struct(module, from, name));
                }
                ImportKind::Functions(_) => {}
            }
        }
    }

    fn import_struct(&mut self, module: ModuleId, from: Option<ModuleId>, name: &Identifier) {
        let found = from.and_then(|from| self.scopes.struct_of(from, name, self.errors));
        let scope = &mut self.scopes.files[module];
        let Some(id) = found else {
            scope.faulty_types.insert(name.name.clone());
            return;
        };
        let (known, at) = *scope.structs.entry(name.name.clone()).or_insert((id, name.span));
        if known != id {
            self.errors.push(twice("type", name).related(at, "the other one"));
        }
    }
}

fn twice(kind: &str, name: &Identifier) -> Diagnostic {
    Diagnostic::error(name.span, format!("there is already a {kind} called `{}`", name.name))
}

/// Reports each name that repeats an earlier one.
pub(super) fn refuse_repeats<'a>(
    kind: &str,
    names: impl IntoIterator<Item = &'a Identifier>,
    errors: &mut Vec<Diagnostic>,
) {
    let mut seen = Map::default();
    for name in names.into_iter().filter(|name| &*name.name != "_") {
        if let Some(other) = seen.insert(&name.name, name.span) {
            errors.push(twice(kind, name).related(other, "the other one"));
        }
    }
}
