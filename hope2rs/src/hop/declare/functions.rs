//! The signatures of functions and globals, and the rules for `main`.

use super::Declarer;
use crate::base::Name;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::hop::load::{MAIN, ModuleId};
use crate::hop::program::{Access, Function, FunctionId, FunctionKind, Global};
use crate::hop::syntax::{self, Identifier};
use crate::hop::types::{Signature, Type};

impl Declarer<'_, '_> {
    pub(super) fn define_functions(&mut self, module: ModuleId) {
        for written in &self.modules[module].tree.functions {
            let variables = self.variables(&written.variables);
            let parameters = self.resolve(&written.parameters, module, &variables);
            let results = self.resolve(&written.results, module, &variables);
            let signature = Signature { variables, parameters, results };
            let id = self.define(module, &written.name, signature, FunctionKind::Defined);
            self.bodies.extend(written.body.as_ref().map(|body| (id, body)));
        }
    }

    pub(super) fn define_globals(&mut self, module: ModuleId) {
        for written in &self.modules[module].tree.globals {
            let (id, Identifier { name, span }) =
                (self.program.globals.len(), written.name.clone());
            let ty = self.resolve([&written.ty], module, &[]).remove(0);
            let gives = |ty: Type| Signature { results: vec![ty], ..Signature::default() };
            let takes = Signature { parameters: vec![ty.clone()], ..Signature::default() };
            for (generated, signature, access) in [
                (name.to_string(), gives(ty.clone()), Access::Read),
                (format!("write_{name}"), takes, Access::Write),
                (format!("{name}_ptr"), gives(ty.clone().pointer()), Access::Address),
            ] {
                let generated = Identifier { name: generated.into(), span };
                self.define(module, &generated, signature, FunctionKind::Global(id, access));
            }
            let initialiser = written.initialiser.as_ref().map(|body| {
                let kind = FunctionKind::Initialiser;
                let function = self.add(module, &written.name, gives(ty.clone()), kind);
                self.bodies.push((function, body));
                function
            });
            self.program.globals.push(Global { name, module, ty, initialiser });
        }
    }

    pub(super) fn resolve<'t>(
        &mut self,
        types: impl IntoIterator<Item = &'t syntax::Type>,
        module: ModuleId,
        variables: &[Name],
    ) -> Vec<Type> {
        let resolve = |ty| self.scopes.resolve(ty, (module, variables), &self.program, self.errors);
        types.into_iter().map(resolve).collect()
    }

    /// Adds a function to the program, and its name to the module.
    pub(super) fn define(
        &mut self,
        module: ModuleId,
        name: &Identifier,
        signature: Signature,
        kind: FunctionKind,
    ) -> FunctionId {
        let id = self.add(module, name, signature, kind);
        self.scopes.files[module].own_functions.entry(name.name.clone()).or_default().push(id);
        id
    }

    fn add(
        &mut self,
        module: ModuleId,
        name: &Identifier,
        signature: Signature,
        kind: FunctionKind,
    ) -> FunctionId {
        let origin = Some((module, name.span));
        self.program.functions.push(Function { name: name.name.clone(), signature, kind, origin });
        self.program.functions.len() - 1
    }

    pub(super) fn find_main(&mut self) {
        let (mut main, mut is_misplaced) = (None, false);
        for (id, Function { name, signature, kind, origin }) in (0..).zip(&self.program.functions) {
            let &Some((module, span)) = origin else { continue };
            if &**name != "main" || *kind == FunctionKind::Initialiser {
                continue;
            } else if module != MAIN || *kind != FunctionKind::Defined || main.is_some() {
                let message = "only one function, in the main file, can be called `main`";
                self.errors.push(Diagnostic::error(span, message));
                is_misplaced = true;
                continue;
            }
            main = Some(id);
            if !suits_main(signature) {
                let error = Diagnostic::error(span, "`main` can't have this signature");
                let note = "it takes nothing or `int **byte`, and returns nothing or an `int`";
                self.errors.push(error.note(note));
            }
        }
        let scope = &self.scopes.files[MAIN];
        if main.is_none() && !is_misplaced && !scope.is_incomplete && !scope.faulty.contains("main")
        {
            let start = Span { file: self.modules[MAIN].file, start: 0, end: 0 };
            let error = Diagnostic::error(start, "this program has no `main`");
            self.errors.push(error.help("add `fn main { ... }`"));
        }
        self.program.main = main.unwrap_or_default();
    }
}

fn suits_main(Signature { variables, parameters, results }: &Signature) -> bool {
    let is_none_or = |types: &[Type], wanted: &[Type]| {
        types.is_empty()
            || types.len() == wanted.len() && types.iter().zip(wanted).all(|(a, b)| a.fits(b))
    };
    variables.is_empty()
        && is_none_or(parameters, &[Type::Int, Type::Byte.pointer().pointer()])
        && is_none_or(results, &[Type::Int])
}
