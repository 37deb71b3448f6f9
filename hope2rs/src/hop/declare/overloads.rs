//! Gathers the overloads that each file can see, and refuses any two that one stack could match.

use super::Declarer;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::hop::load::{Module, ModuleId};
use crate::hop::program::{FunctionId, Program};
use crate::hop::syntax::{Identifier, ImportKind};

impl Declarer<'_, '_> {
    pub(super) fn gather_overloads(&mut self, module: ModuleId) {
        let own = self.scopes.files[module].own_functions.values().flatten();
        let mut own: Vec<_> = own.filter_map(|&id| Some((self.origin(id)?.1, id))).collect();
        own.sort();
        own.into_iter().for_each(|(span, id)| self.add_overload(module, id, span));

        let Module { tree, imported, .. } = &self.modules[module];
        for (import, &from) in tree.imports.iter().zip(imported) {
            if let ImportKind::Functions(names) = &import.kind {
                names.iter().for_each(|name| self.import_function(module, from, name));
            }
        }
    }

    fn import_function(&mut self, module: ModuleId, from: Option<ModuleId>, name: &Identifier) {
        let found = from.and_then(|from| self.scopes.functions_of(from, name, self.errors));
        let (functions, is_partial) =
            found.map_or((Vec::new(), true), |it| (it.functions.to_vec(), it.is_partial));
        if is_partial {
            self.scopes.files[module].faulty.insert(name.name.clone());
        }
        functions.into_iter().for_each(|id| self.add_overload(module, id, name.span));
    }

    /// `span` is the definition or the import.
    fn add_overload(&mut self, module: ModuleId, id: FunctionId, span: Span) {
        let (program, scope) = (&self.program, &mut self.scopes.files[module]);
        let (function, home) =
            (&program.functions[id], |id: FunctionId| program.functions[id].origin.map(|it| it.0));
        let builtins = || self.scopes.builtins.get(&function.name).cloned().unwrap_or_default();
        let overloads = scope.functions.entry(function.name.clone()).or_insert_with(builtins);
        if overloads.contains(&id) {
            return;
        }
        let overlaps = |&&other: &&FunctionId| {
            function.signature.overlaps(&program.functions[other].signature)
        };
        let Some(&other) = overloads.iter().find(overlaps) else { return overloads.push(id) };
        scope.faulty.insert(function.name.clone());
        // The rule for `main` is stricter, and a module reports its own overlaps.
        let is_reported_elsewhere = &*function.name == "main"
            || home(id) != Some(module) && (home(other).is_none() || home(other) == home(id));
        if !is_reported_elsewhere {
            self.errors.push(overlap(program, id, other, span));
        }
    }

    fn origin(&self, id: FunctionId) -> Option<(ModuleId, Span)> {
        self.program.functions[id].origin
    }
}

fn overlap(program: &Program, id: FunctionId, other: FunctionId, span: Span) -> Diagnostic {
    let [new, old] = [id, other].map(|id| &program.functions[id]);
    let mut error = Diagnostic::error(span, format!("two overloads of `{}` overlap", new.name))
        .label(format!("`{}`", program.show_function(id)));
    let shown = program.show_function(other);
    error = match old.origin {
        Some((_, at)) => error.related(at, format!("`{shown}`")),
        None => error.note(format!("`{shown}` is built in")),
    };
    let signatures = [&new.signature, &old.signature];
    error.note(if signatures.iter().any(|it| it.free_variable().is_some()) {
        "a function with a type variable that no parameter mentions can have no overloads"
    } else if signatures.iter().any(|it| it.parameters.is_empty()) {
        "a function without parameters can have no overloads"
    } else {
        "the top of one stack could match both"
    })
}
