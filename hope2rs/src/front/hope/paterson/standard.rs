//! Standard, and what a user's own `Standard.hop` adds to it.

use std::path::Path;

use super::Paterson;
use crate::base::source::{FileId, Found, library_text};
use crate::front::hope::environment::{Environment, Module, ModuleId, Namespace};
use crate::front::hope::syntax::{ExprKind, Ident, Statement, StatementKind};
use crate::front::hope::workspace::{Identity, Workspace, library_module};

impl Paterson {
    pub(super) fn read_standards(&mut self, space: &mut Workspace, beside: Option<&Path>) {
        let text = library_text("Standard").expect("the library has Standard");
        let cursor = space.open(library_module("Standard", text).input, ModuleId::STANDARD);
        self.read_to_end(space, cursor);
        if let Found::File(input) = space.ask_loader("Standard", beside) {
            let is_the_program = beside.is_some() && input.path.as_deref() == beside;
            let module =
                space.env.add_module(Module { name: "Standard".into(), ..Module::default() });
            self.see_standards(space, module);
            self.own_standard = Some((Identity::of(&input), module));
            if !is_the_program {
                let cursor = space.open(input, module);
                self.read_to_end(space, cursor);
            }
        }
        self.see_standards(space, space.main);
    }

    pub fn see_standards(&self, space: &mut Workspace, module: ModuleId) {
        let own = self.own_standard.as_ref().filter(|_| !space.env[module].built_in);
        let mut seen = own.map(|(_, own)| space.env.offered_by(*own)).unwrap_or_default();
        seen.grow_and_insert(ModuleId::STANDARD.0);
        space.env[module].sees.union_with(&seen);
    }

    pub(super) fn is_own_standard(&self, space: &Workspace, file: FileId) -> bool {
        let file = space.env.sources.file(file);
        self.own_standard.as_ref().is_some_and(|(identity, _)| match identity {
            Identity::File(path) => file.path.as_ref() == Some(path),
            Identity::Named(name) => file.name == *name,
            Identity::Exported(_) => false,
        })
    }
}

/// Takes out of a statement whatever it says about names that are built in.
pub(super) fn drop_built_in(env: &Environment, statement: &mut Statement) {
    fn has<T: Copy>(namespace: &Namespace<T>, name: &str) -> bool {
        namespace.own(name, ModuleId::STANDARD).next().is_some()
    }
    let names = &env.names;
    let is_value = |name: &str| has(&names.functions, name) || has(&names.constructors, name);
    let is_type = |ident: &Ident| has(&names.types, &ident.name);
    let is_dropped = match &mut statement.kind {
        StatementKind::Fixity(operators, _) => {
            operators.retain(|operator| !has(&names.fixities, &operator.name));
            false
        }
        StatementKind::Abstype(heads) => {
            heads.retain(|head| !is_type(&head.name));
            false
        }
        StatementKind::Dec(declared, _) => {
            declared.retain(|ident| !is_value(&ident.name));
            declared.is_empty()
        }
        StatementKind::Synonym(head, _) | StatementKind::Data(head, _) => is_type(&head.name),
        StatementKind::Equation { left, .. } => match &*left.spine().0.kind {
            ExprKind::Name(name) => is_value(name),
            other => matches!(other, ExprKind::If { .. }),
        },
        _ => false,
    };
    if is_dropped {
        statement.kind = StatementKind::Nothing;
    }
}
