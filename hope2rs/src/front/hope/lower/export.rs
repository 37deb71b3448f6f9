//! The program's Rust interface.

use super::Lowerer;
use super::tuples::Unboxed;
use crate::base::Name;
use crate::core::{self, Export, Item, Param, Type, Var};
use crate::front::hope::environment::{Checked, FunctionRef, Value};

impl<'a> Lowerer<'a> {
    /// Marks the program's public types, and those whose definitions `private` hides.
    pub fn export_types(&mut self) {
        for (&id, facts) in &self.env.facts {
            let definition = &mut self.program.types[id];
            definition.exported =
                self.env[facts.module].is_main && facts.public && !definition.name.is_empty();
            let is_own = !self.program.interop.runtime_types.contains_key(&id);
            definition.opaque = facts.facade.is_some() && is_own;
        }
    }

    /// Adds a function with a parameter for all that the declaration spells out.
    pub fn export(&mut self, id: FunctionRef, name: Name, signature: String) {
        self.advance(self.env.now());
        let (function, (arguments, result)) = (&self.env[id], self.env.parameters(id));
        let mut names = self.parameter_names(id).into_iter();
        let mut variable = |ty| Var::new(names.next().unwrap_or_default(), ty);
        let unboxed: Vec<Unboxed> = arguments
            .into_iter()
            .map(|types| Unboxed::new(types.into_iter().map(&mut variable).collect()))
            .collect();

        let (site, type_params) =
            (self.site(&function.name, function.span), function.scheme.params.clone());
        let types = (0..type_params.len()).map(Type::Param).collect();
        let body = self.call(
            Value::Function(id),
            types,
            unboxed.iter().map(Unboxed::expr).collect(),
            site.clone(),
        );
        self.lower_pending();
        let params = unboxed.iter().flat_map(Unboxed::vars).cloned().map(Param::lazy).collect();
        let wrapper =
            core::Function { name, site, comment: "".into(), type_params, params, result, body };
        self.program.interop.places.insert(Item::Export(self.program.exports.len()), function.span);
        let (doc, function) = (function.doc.clone(), self.add(function.span, wrapper));
        self.program.exports.push(Export { function, signature, doc });
    }

    /// Exports the expression that ends a macro's block, and gives its position among the exports.
    pub fn export_value(&mut self, checked: &'a Checked, signature: String) -> usize {
        self.advance(self.env.now());
        let function = self.root(checked);
        self.program[function].name = "block_value".into();
        self.program.exports.push(Export { function, signature, doc: None });
        self.program.exports.len() - 1
    }

    /// What the equations call the parameters, as far as they do.
    fn parameter_names(&mut self, id: FunctionRef) -> Vec<Name> {
        if self.env[id].equations.is_empty() {
            return Vec::new();
        }
        let version = self.version(id, &self.instance(id, &[]));
        self.lower_pending();
        self.program[version].params.iter().map(|param| param.var.name().clone()).collect()
    }
}
