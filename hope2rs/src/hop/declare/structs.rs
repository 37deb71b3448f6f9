//! Structs, the functions that they generate, and the check that each has a size.

use super::scope::BASIC_TYPES;
use super::{Declarer, refuse_repeats, twice};
use crate::base::diagnostic::Diagnostic;
use crate::base::{Name, Set};
use crate::hop::load::ModuleId;
use crate::hop::program::{FunctionKind, Struct};
use crate::hop::syntax::{self, Identifier};
use crate::hop::types::{Signature, StructId, Type};

impl<'a> Declarer<'a, '_> {
    /// Returns those that it has added to the program, as yet without their fields.
    pub(super) fn name_structs(&mut self, module: ModuleId) -> Vec<&'a syntax::Struct> {
        let mut added = Vec::new();
        for written in &self.modules[module].tree.structs {
            let Identifier { name, span } = written.name.clone();
            self.refuse_reserved(&written.name);
            let variables = self.variables(&written.variables);
            let (id, scope) = (self.program.structs.len(), &mut self.scopes.files[module]);
            if let Some((_, other)) = scope.structs.get(&name) {
                self.errors.push(twice("type", &written.name).related(*other, "the other one"));
                scope.is_incomplete = true;
                continue;
            }
            scope.own_structs.insert(name.clone(), id);
            scope.structs.insert(name.clone(), (id, span));
            self.program.structs.push(Struct { name, module, span, variables, fields: Vec::new() });
            added.push(written);
        }
        added
    }

    pub(super) fn variables(&mut self, written: &[Identifier]) -> Vec<Name> {
        written.iter().for_each(|variable| self.refuse_reserved(variable));
        refuse_repeats("type variable", written, self.errors);
        written
            .iter()
            .map(|variable| variable.name.clone())
            .collect::<Set<_>>()
            .into_iter()
            .collect()
    }

    fn refuse_reserved(&mut self, Identifier { name, span }: &Identifier) {
        if &**name == "ptr" || BASIC_TYPES.iter().any(|(basic, _)| **basic == **name) {
            let message = format!("no struct or type variable can be called `{name}`");
            self.errors.push(Diagnostic::error(*span, message));
        }
    }

    pub(super) fn define_struct(&mut self, id: StructId, written: &syntax::Struct) {
        let Struct { module, ref variables, .. } = self.program.structs[id];
        let variables = variables.clone();
        refuse_repeats("field", written.fields.iter().map(|(name, _)| name), self.errors);
        let types = self.resolve(written.fields.iter().map(|(_, ty)| ty), module, &variables);
        for (index, variable) in written.variables.iter().enumerate().take(variables.len()) {
            if !types.iter().any(|ty| needs(ty, index, id)) {
                let message = format!("no field needs the type variable `{}`", variable.name);
                self.errors.push(Diagnostic::error(variable.span, message));
            }
        }
        let whole = Type::Struct(id, (0..variables.len()).map(Type::Variable).collect());
        let mut generate = |name: String, span, parameters, results, kind| {
            let signature = Signature { variables: variables.clone(), parameters, results };
            self.define(module, &Identifier { name: name.into(), span }, signature, kind);
        };
        let (Identifier { name, span }, kind) = (&written.name, FunctionKind::Constructor(id));
        generate(name.to_string(), *span, types.clone(), vec![whole.clone()], kind);
        let mut seen = Set::default();
        for (index, ((field, _), ty)) in written.fields.iter().zip(&types).enumerate() {
            if !seen.insert(&field.name) {
                continue;
            }
            for (is_by_pointer, keeps) in
                [(false, false), (true, false), (false, true), (true, true)]
            {
                let lift =
                    |ty: &Type| if is_by_pointer { ty.clone().pointer() } else { ty.clone() };
                let results = keeps.then(|| lift(&whole)).into_iter().chain([lift(ty)]).collect();
                let name = format!("{}{}", if keeps { ".." } else { "." }, field.name);
                let kind = FunctionKind::Field { of: id, index, is_by_pointer, keeps };
                generate(name, field.span, vec![lift(&whole)], results, kind);
            }
        }
        let names = written.fields.iter().map(|(field, _)| field.name.clone());
        self.program.structs[id].fields = names.zip(types).collect();
    }

    pub(super) fn refuse_recursive_structs(&mut self) {
        let structs = &self.program.structs[..];
        let (path, recursive) = (Set::default(), Set::default());
        let mut search = Search { structs, contained: vec![None; structs.len()], path, recursive };
        (0..structs.len()).for_each(|id| search.visit(id));
        for id in search.recursive {
            let Struct { name, span, .. } = &structs[id];
            let error = Diagnostic::error(*span, format!("`{name}` contains itself"));
            self.errors.push(error.help(format!("use a pointer, `*{name}`")));
        }
    }
}

/// Whether a variable occurs in a type, other than in the arguments of its own struct.
fn needs(ty: &Type, variable: usize, own: StructId) -> bool {
    match ty {
        Type::Variable(index) => *index == variable,
        Type::Unknown => true,
        Type::Struct(id, _) if *id == own => false,
        _ => ty.parts().any(|part| needs(part, variable, own)),
    }
}

/// A depth-first search through the fields that are not pointers.
struct Search<'a> {
    structs: &'a [Struct],
    /// For each struct that is done, the type variables of which it contains a value.
    contained: Vec<Option<Vec<usize>>>,
    path: Set<StructId>,
    recursive: Set<StructId>,
}

impl Search<'_> {
    fn visit(&mut self, id: StructId) {
        if let Some(start) = self.path.get_index_of(&id) {
            if !self.recursive.contains(&id) {
                self.recursive.extend(&self.path[start..]);
            }
        } else if self.contained[id].is_none() {
            self.path.insert(id);
            let mut variables = Set::default();
            self.structs[id].fields.iter().for_each(|(_, ty)| self.enter(ty, &mut variables));
            self.contained[id] = Some(variables.into_iter().collect());
            self.path.pop();
        }
    }

    fn enter(&mut self, ty: &Type, variables: &mut Set<usize>) {
        match ty {
            Type::Variable(index) => _ = variables.insert(*index),
            Type::Struct(id, arguments) => {
                stacker::maybe_grow(1 << 20, 16 << 20, || self.visit(*id));
                for index in self.contained[*id].clone().unwrap_or_default() {
                    self.enter(&arguments[index], variables);
                }
            }
            _ => {}
        }
    }
}
