//! What is visible where a statement stands.

use std::rc::Rc;

use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Span, library_names, library_text};
use crate::base::{Fixity, Name};
use crate::core::{Type, TypeId};
use crate::front::hope::environment::{Environment, FunctionRef, Functor, ModuleId, Scheme, Value};
use crate::front::hope::syntax::{Ident, SET_OF};

#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub env: &'a Environment,
    pub module: ModuleId,
    pub rules: &'a dyn Rules,
}

/// How a dialect treats the names of values.
pub(crate) trait Rules {
    /// The fixity of a name, if it is an infix operator.
    fn fixity(&self, scope: Scope, name: &str) -> Option<Fixity>;

    /// Every infix operator.
    fn fixities(&self, scope: Scope) -> Rc<[(Name, Fixity)]> {
        let names = scope.env.names.fixities.names();
        names.filter_map(|name| Some((name.clone(), self.fixity(scope, name)?))).collect()
    }

    /// What a name may mean in an expression.
    fn meanings(&self, scope: Scope, name: &str) -> Vec<Value>;

    /// Whether a `dec` may introduce this name.
    fn admit_function(
        &self,
        scope: Scope,
        name: &Ident,
        ty: &Scheme,
    ) -> Result<(), Box<Diagnostic>>;

    /// Whether a constructor may have this name, and the declared name that it would define.
    fn admit_constructor(
        &self,
        scope: Scope,
        name: &Ident,
        ty: &Scheme,
    ) -> Result<Option<FunctionRef>, Box<Diagnostic>>;

    /// Whether two constructors of one type may have the same name.
    fn can_share_name(&self, _: Scope, _: &Scheme, _: &Scheme) -> bool {
        false
    }

    /// The functions that an equation with this head might define.
    fn definable(&self, scope: Scope, name: &str) -> Vec<FunctionRef>;

    /// The functions that `input` may stand for, applied to standard input, if there are any.
    fn readers(&self) -> Vec<Value> {
        Vec::new()
    }

    /// A cure for an unknown name that only this dialect has.
    fn explain_unknown(&self, _name: &str) -> Option<&'static str> {
        None
    }
}

impl<'a> Scope<'a> {
    pub fn fixity(self, name: &str) -> Option<Fixity> {
        self.rules.fixity(self, name)
    }

    pub fn meanings(self, name: &str) -> Vec<Value> {
        self.rules.meanings(self, name)
    }

    pub fn constructors(self, name: &str) -> Vec<Value> {
        let mut meanings = self.meanings(name);
        meanings.retain(|meaning| matches!(meaning, Value::Constructor(_)));
        meanings
    }

    pub fn find_type(self, name: &str) -> Option<TypeId> {
        self.env.names.types.find(name, self.env, self.module)
    }

    /// Where a type variable is declared. Any primes after its name do not count.
    pub fn typevar(self, name: &str) -> Option<Span> {
        let name = name.trim_end_matches('\'');
        let span = self.env.names.typevars.find(name, self.env, self.module)?;
        // A program may have a type of its own called `number`.
        (!self.declares_number(span) || self.find_type(name).is_none()).then_some(span)
    }

    /// Whether a name is the type variable that stands for `num` or `int`. The library knows it
    /// without `uses int`, so that a program that never asks for that module never meets it.
    pub fn is_number(self, name: &str) -> bool {
        // An editor opens a module of the library as it would any other file.
        let in_library = || {
            let text = self.env[self.module].file.map(|file| &*self.env.sources.file(file).text);
            library_names().any(|module| library_text(module) == text)
        };
        name.trim_end_matches('\'') == "number"
            && self.typevar(name).map_or_else(in_library, |span| self.declares_number(span))
    }

    fn declares_number(self, typevar: Span) -> bool {
        library_text("int") == Some(&self.env.sources.file(typevar.file).text)
    }

    pub fn is_typevar(self, name: &str) -> bool {
        self.typevar(name).is_some() || self.is_number(name)
    }

    /// The type variables in scope, in the order in which any file first declared them.
    pub fn typevars(self) -> impl Iterator<Item = &'a Name> {
        self.env.names.typevars.names().filter(move |name| self.is_typevar(name))
    }

    /// The names of the functions and constructors in scope. One may come twice.
    pub fn value_names(self) -> impl Iterator<Item = &'a Name> {
        let names = &self.env.names;
        let all = names.constructors.names().chain(names.functions.names());
        all.filter(move |name| ***name != *SET_OF && !self.meanings(name).is_empty())
    }

    pub fn type_names(self) -> impl Iterator<Item = &'a Name> {
        self.env.names.types.names().filter(move |name| self.find_type(name).is_some())
    }

    /// Whether another module has hidden the type's definition.
    pub fn is_opaque(self, id: TypeId) -> bool {
        let facts = self.env.facts.get(&id);
        facts.is_some_and(|facts| facts.facade.is_some() && facts.module != self.module)
    }

    /// What a synonym expands to, as `Types::expansion` gives it, unless that is hidden.
    pub fn synonym(self, id: TypeId) -> Option<(&'a Type, usize)> {
        self.env.types.expansion(id).filter(|_| !self.is_opaque(id))
    }

    pub fn functor(self, id: TypeId) -> &'a Functor {
        let facts = &self.env.facts[&id];
        facts.facade.as_ref().filter(|_| self.is_opaque(id)).unwrap_or(&facts.functor)
    }
}
