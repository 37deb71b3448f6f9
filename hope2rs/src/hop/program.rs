//! A checked program: every name is resolved, every overload chosen, and every type known.

use std::rc::Rc;

use super::builtins::Builtin;
use super::load::ModuleId;
use super::syntax::Literal;
use super::types::{Signature, StructId, Type};
use crate::base::source::Span;
use crate::base::{Map, Name};

/// Positions in the program's lists.
pub(super) type FunctionId = usize;
pub(super) type GlobalId = usize;

#[derive(Default)]
pub(crate) struct Program {
    pub(super) modules: Vec<Module>,
    pub(super) structs: Vec<Struct>,
    /// In the order in which their initialisers run.
    pub(super) globals: Vec<Global>,
    /// Defined, generated and built in.
    pub(super) functions: Vec<Function>,
    /// For the functions that are written in Hop.
    pub(super) bodies: Map<FunctionId, Body>,
    pub(super) main: FunctionId,
}

pub(super) struct Module {
    pub name: Name,
    pub is_library: bool,
}

pub(super) struct Struct {
    pub name: Name,
    pub module: ModuleId,
    pub span: Span,
    pub variables: Vec<Name>,
    pub fields: Vec<(Name, Type)>,
}

pub(super) struct Global {
    pub name: Name,
    pub module: ModuleId,
    pub ty: Type,
    pub initialiser: Option<FunctionId>,
}

pub(super) struct Function {
    pub name: Name,
    pub signature: Signature,
    pub kind: FunctionKind,
    /// A built-in function has none.
    pub origin: Option<(ModuleId, Span)>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum FunctionKind {
    Defined,
    Initialiser,
    Builtin(Builtin),
    Constructor(StructId),
    /// `.x`, or `..x` if it keeps its argument.
    Field {
        of: StructId,
        index: usize,
        is_by_pointer: bool,
        keeps: bool,
    },
    Global(GlobalId, Access),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Access {
    Read,
    Write,
    Address,
}

#[derive(Default)]
pub(super) struct Body {
    pub words: Vec<Word>,
    /// The name of each variable that a `let` binds.
    pub locals: Vec<Name>,
    /// What must be instantiated with this body: the generic functions that it uses, and the types
    /// that it makes.
    pub callees: Map<Callee, Span>,
    pub types: Map<Type, Span>,
}

/// A function with its type arguments.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Callee {
    pub function: FunctionId,
    pub types: Vec<Type>,
}

/// A statement's `reach` is the number of entries on the stack that it pops or uses.
pub(super) enum Word {
    Literal(Literal),
    Local(usize),
    /// Pops a cell for each local, the last from the top.
    Bind(Vec<Option<usize>>),
    Call(Callee),
    Pointer(Callee),
    Primitive {
        primitive: Primitive,
        pops: usize,
        results: Vec<Type>,
    },
    If {
        then: Vec<Word>,
        otherwise: Vec<Word>,
        reach: usize,
    },
    While {
        test: Vec<Word>,
        body: Vec<Word>,
        reach: usize,
    },
    /// The lower bound is on the stack, and the reach counts from below both bounds.
    For {
        upper: Vec<Word>,
        body: Vec<Word>,
        reach: usize,
    },
}

/// The reserved words. Two of them know their place in the source.
#[derive(Debug, Clone)]
pub(super) enum Primitive {
    Assert(Rc<str>),
    Abort(Rc<str>),
    Call,
    SizeOf(Type),
    Cast,
    Allocate { is_zeroed: bool },
}

impl Program {
    /// As Hop writes them, where the type variables have these names.
    pub(super) fn show(&self, types: &[Type], variables: &[Name]) -> String {
        let show = |ty: &Type| match ty {
            Type::Byte => "byte".into(),
            Type::Int => "int".into(),
            Type::Float => "float".into(),
            Type::Bool => "bool".into(),
            Type::Pointer(target) => format!("*{}", self.show(&[(**target).clone()], variables)),
            Type::Function(from, to) => format!("fn({})", self.show_effect(from, to, variables)),
            Type::Struct(id, arguments) if arguments.is_empty() => self.struct_name(*id),
            Type::Struct(id, arguments) => {
                format!("{}[{}]", self.struct_name(*id), self.show(arguments, variables))
            }
            Type::Variable(index) => variables[*index].to_string(),
            Type::Unknown => "_".into(),
        };
        types.iter().map(show).collect::<Vec<String>>().join(" ")
    }

    fn show_effect(&self, parameters: &[Type], results: &[Type], variables: &[Name]) -> String {
        let (from, to) = (self.show(parameters, variables), self.show(results, variables));
        if to.is_empty() { from } else { format!("{from} -> {to}").trim_start().into() }
    }

    /// Such as `fn swap[A B] A B -> B A`.
    pub(super) fn show_function(&self, id: FunctionId) -> String {
        let Function { name, signature, .. } = &self.functions[id];
        let Signature { variables, parameters, results } = signature;
        let list =
            if variables.is_empty() { "".into() } else { format!("[{}]", variables.join(" ")) };
        let effect = self.show_effect(parameters, results, variables);
        format!("fn {name}{list} {effect}").trim_end().into()
    }

    /// With its module, if another struct has the same name.
    fn struct_name(&self, id: StructId) -> String {
        let Struct { name, module, .. } = &self.structs[id];
        match self.structs.iter().any(|other| other.name == *name && other.module != *module) {
            true => format!("{}::{name}", self.modules[*module].name),
            false => name.to_string(),
        }
    }
}
