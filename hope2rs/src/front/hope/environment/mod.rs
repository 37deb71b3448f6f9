//! All that the statements so far have defined, in every module.
//!
//! Nothing is ever changed or removed, only added with the time of its arrival. So an expression
//! can be lowered long after it was checked, and still see just the equations that stood above it.

mod function;
mod names;
mod primitive;
mod term;
mod test;
mod typing;

use std::ops::{Index, IndexMut};

pub(crate) use function::{
    Body, Checked, Command, Function, FunctionRef, Implied, Origin, Scheme, Time, Value,
};
pub(crate) use names::{Entry, Module, ModuleId, Names, Namespace};
pub(crate) use primitive::Primitive;
pub(crate) use term::{
    Branch, Clause, Local, LocalId, NodeId, Pattern, PatternKind, Term, TermKind,
};
pub(crate) use test::{Maker, Recipe, Test};
pub(crate) use typing::Typing;

use crate::base::source::{Sources, Span};
use crate::base::{Map, Name};
use crate::core::{ConstructorId, Definition, Derive, RustPath, Type, TypeDef, TypeId, Types};

#[derive(Default)]
pub(crate) struct Environment {
    pub sources: Sources,
    pub modules: Vec<Module>,
    pub names: Names,
    pub types: Types,
    /// For each type that a statement defines.
    pub facts: Map<TypeId, TypeFacts>,
    pub functions: Vec<Function>,
    pub commands: Vec<Command>,
    pub tests: Vec<Test>,
    /// The function that gained a body or an equation at each `Time`.
    pub changes: Vec<FunctionRef>,
    /// The names that faulty statements would have defined, with those statements.
    pub failed_names: Map<Name, Span>,
    /// Nobody will read the errors, so no time is spent on finding cures for unknown names.
    pub skips_cures: bool,
    pub rust_functions: Vec<(FunctionRef, RustPath)>,
    /// The Rust type of each `#[rust] abstype`.
    pub opaque: Map<TypeId, RustPath>,
    /// The Rust type of each `#[rust] data`.
    pub described: Map<TypeId, RustPath>,
    pub derives: Vec<Derive>,
}

/// What Core does not record about a type.
#[derive(Clone)]
pub(crate) struct TypeFacts {
    pub module: ModuleId,
    pub span: Span,
    pub public: bool,
    pub tupled: bool,
    /// False for an `abstype` that still awaits its definition.
    pub complete: bool,
    /// It began as an `abstype`, or leads to one of its module, so a later type may be in a cycle with it.
    pub meets_abstype: bool,
    /// Where each constructor is defined, and its type as written.
    pub constructors: Vec<(Span, Type)>,
    /// Where each name of a field first stands.
    pub fields: Map<Name, Span>,
    pub functor: Functor,
    /// What other modules see, if the definition stands after `private`.
    pub facade: Option<Functor>,
}

#[derive(Clone)]
pub(crate) struct Functor {
    pub polarities: Vec<Polarity>,
    pub map: FunctionRef,
}

/// The ways in which a type uses one of its parameters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct Polarity {
    pub positive: bool,
    pub negative: bool,
}

impl Environment {
    pub fn now(&self) -> Time {
        Time(self.changes.len())
    }

    /// Records that a function is about to change, and gives the time of the change.
    pub fn tick(&mut self, function: FunctionRef) -> Time {
        self.changes.push(function);
        Time(self.changes.len() - 1)
    }

    pub fn add_function(&mut self, function: Function) -> FunctionRef {
        self.functions.push(function);
        FunctionRef(self.functions.len() - 1)
    }

    pub fn function_refs(&self) -> impl Iterator<Item = FunctionRef> + use<> {
        (0..self.functions.len()).map(FunctionRef)
    }

    pub fn add_cycles(&mut self, cycles: Cycles) {
        debug_assert_eq!(cycles.first, self.types.len());
        cycles.definitions.into_iter().for_each(|cycle| _ = self.types.add(cycle));
    }

    /// The library's types of this name. Each export that a program uses may bring its own.
    pub fn library_types(&self, name: &str) -> impl Iterator<Item = TypeId> {
        let library = self.modules.iter().filter(|module| module.built_in);
        library
            .flat_map(|module| &module.types)
            .copied()
            .filter(move |&id| &*self.types[id].name == name)
    }

    /// Whether any module has brought in `int`. Until then every `number` is a `num`.
    pub fn has_int(&self) -> bool {
        self.facts.contains_key(&TypeId::INT)
    }

    /// A value's type, and how many parameters that has.
    pub fn type_of(&self, value: Value) -> (&Type, usize) {
        match value {
            Value::Function(id) => (&self[id].scheme.ty, self[id].scheme.params.len()),
            Value::Constructor(ConstructorId { owner, index }) => {
                (&self.facts[&owner].constructors[index].1, self.types[owner].params.len())
            }
        }
    }

    pub fn name_of(&self, value: Value) -> &Name {
        match value {
            Value::Function(id) => &self[id].name,
            Value::Constructor(id) => &self.types.constructor(id).name,
        }
    }

    pub fn span_of(&self, value: Value) -> Span {
        match value {
            Value::Function(id) => self[id].span,
            Value::Constructor(id) => self.facts[&id.owner].constructors[id.index].0,
        }
    }

    /// The halves of a type that is spelt as a pair, with `#` or with Standard's `X`.
    pub fn halves<'t>(&self, ty: &'t Type) -> Option<(&'t Type, &'t Type)> {
        let Type::Named(id, arguments) = ty else { return None };
        // A cycle of the statement in hand has no facts, and is not yet in the table of types.
        let is_standard =
            self.facts.get(id).is_some_and(|facts| facts.module == ModuleId::STANDARD);
        let is_cross = || is_standard && &*self.types[*id].name == "X";
        (*id == TypeId::PAIR || is_cross()).then(|| (&arguments[0], &arguments[1]))
    }

    /// The components of a type that is spelt as a tuple, or else the type alone.
    pub fn components(&self, mut ty: &Type) -> Vec<Type> {
        let mut components = Vec::new();
        while let Some((left, right)) = self.halves(ty) {
            components.push(left.clone());
            ty = right;
        }
        components.push(ty.clone());
        components
    }
}

/// The nameless recursive synonyms that a statement needs. They join the table of types, under the
/// ids given here, only if the statement is accepted.
pub(crate) struct Cycles {
    first: usize,
    definitions: Vec<TypeDef>,
}

impl Cycles {
    pub fn after(types: &Types) -> Cycles {
        Cycles { first: types.len(), definitions: Vec::new() }
    }

    /// A use of a new synonym, which takes the given parameters of its surroundings.
    pub fn open(&mut self, params: &[usize], names: &[Name]) -> Type {
        let names = params.iter().map(|&param| names[param].clone()).collect();
        self.definitions.push(TypeDef::new("", names, Definition::Abstract));
        let id = TypeId(self.first + self.definitions.len() - 1);
        Type::named(id, params.iter().copied().map(Type::Param))
    }

    /// Defines what `open` gave.
    pub fn close(&mut self, opened: &Type, body: &Type) {
        let Type::Named(id, params) = opened else { unreachable!("`open` names a type") };
        let position = |param| params.iter().position(|own| *own == Type::Param(param));
        let body = body.map_params(&mut |param| {
            Type::Param(position(param).expect("the synonym takes all that its body mentions"))
        });
        self.definitions[id.0 - self.first].definition = Definition::Synonym(body);
    }
}

impl Index<FunctionRef> for Environment {
    type Output = Function;

    fn index(&self, id: FunctionRef) -> &Function {
        &self.functions[id.0]
    }
}

impl IndexMut<FunctionRef> for Environment {
    fn index_mut(&mut self, id: FunctionRef) -> &mut Function {
        &mut self.functions[id.0]
    }
}

impl Index<ModuleId> for Environment {
    type Output = Module;

    fn index(&self, id: ModuleId) -> &Module {
        &self.modules[id.0]
    }
}

impl IndexMut<ModuleId> for Environment {
    fn index_mut(&mut self, id: ModuleId) -> &mut Module {
        &mut self.modules[id.0]
    }
}
