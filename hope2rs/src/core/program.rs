//! A whole program in Core.

use std::fmt;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use hope_rt::internal::Form;

use super::{Expr, Interop, Type, TypeId, Types, Var};
use crate::base::{Fixity, Map, Name, Set};

#[derive(Debug, Clone, Default)]
pub(crate) struct Program {
    pub types: Types,
    /// The functions, in the order of the source. Only what the roots reach need be here.
    pub functions: Vec<Function>,
    pub exports: Vec<Export>,
    pub commands: Vec<Command>,
    /// The constants that each thread evaluates just once, as HLL asks. They are never inlined.
    pub shared: Set<FunctionId>,
    /// The functions that only convert between two Rust types for one Hope type. They are never
    /// inlined, so that the runtime can cancel one against its inverse.
    pub conversions: Set<FunctionId>,
    /// Whether the optimiser has run, so that the Rust need not follow the source.
    pub is_optimised: bool,
    /// The types as the source spells them. It is empty until `represent` expands synonyms.
    pub spelling: Spelling,
    pub interop: Interop,
}

/// The interface as the source spells it, which is how the output should spell it too.
#[derive(Debug, Clone, Default)]
pub(crate) struct Spelling {
    /// The fields of each constructor of each type, or the one right-hand side of a synonym.
    pub definitions: Map<TypeId, Vec<Vec<Type>>>,
    /// The parameters and then the result of each export.
    pub exports: Vec<Vec<Type>>,
    /// The parameters and the result of each function whose declaration uses a synonym.
    pub signatures: Map<Rc<Site>, Vec<Declared>>,
    /// The synonyms that are types of their own in Rust.
    pub newtypes: Set<TypeId>,
}

/// A parameter or a result, as its declaration spells it.
#[derive(Debug, Clone)]
pub(crate) struct Declared {
    /// The name of the parameter, or `None` for the result.
    pub name: Option<Name>,
    pub spelt: Type,
    pub expanded: Type,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FunctionId(pub usize);

#[derive(Debug, Clone)]
pub(crate) struct Function {
    /// The function's name, which need not be unique.
    pub name: Name,
    pub site: Rc<Site>,
    pub comment: Comment,
    /// The names of the `Type::Param`s.
    pub type_params: Vec<Name>,
    /// A parameter for each argument of the equations, and for each component of a declared tuple.
    pub params: Vec<Param>,
    pub result: Type,
    pub body: Expr,
}

/// What a reader of the Rust is told about a function. Either part may be empty.
#[derive(Debug, Clone, Default)]
pub(crate) struct Comment {
    /// A line on what it is made from, if it is not a function of the source.
    pub note: Rc<str>,
    /// The function's equations, as they were written.
    pub equations: Rc<str>,
}

impl From<&str> for Comment {
    fn from(note: &str) -> Comment {
        Comment { note: note.into(), ..Comment::default() }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Param {
    pub var: Var,
    pub passing: Passing,
}

/// How an argument is passed. Front ends pass everything lazily; the optimiser finds the rest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Passing {
    Lazy,
    /// The caller evaluates it.
    Strict,
}

/// A `pub fn` of the output.
#[derive(Debug, Clone)]
pub(crate) struct Export {
    /// A function that nothing else calls, and that only calls the real one. It has the Hope name,
    /// and its parameters and result are as the declared type spells them, synonyms included.
    pub function: FunctionId,
    /// The declaration, such as `size : tree alpha -> num`.
    pub signature: String,
    pub doc: Option<String>,
}

/// A top-level expression, a `write` or a test.
#[derive(Debug, Clone)]
pub(crate) struct Command {
    /// A function of no type parameters, which gives the value to act on. Only a test's has a parameter.
    pub function: FunctionId,
    pub action: Action,
    /// The operators where the command stands, for printing.
    pub fixities: Rc<[(Name, Fixity)]>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Action {
    /// Prints `>> value : type`.
    Show { ty: String },
    /// Sends a list to standard output or to a file.
    Write { file: Option<String> },
    /// Performs a list of the library's actions. What they say goes to standard output or a file.
    Perform { file: Option<String> },
    /// A `Write` whose destination is computed: the value is a list of no file name or one, paired
    /// with the list to send.
    Output,
    /// Prints the value alone, in HLL's notation.
    Print,
    /// Runs a test, whose function takes choices of these forms and gives a report.
    Test { name: String, forms: Vec<Form> },
}

impl Command {
    pub fn is_test(&self) -> bool {
        matches!(self.action, Action::Test { .. })
    }
}

/// What a run-time error names.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Site {
    /// The name of the enclosing function, or nothing in a top-level expression.
    pub function: Name,
    pub file: Name,
    pub line: usize,
}

impl Program {
    pub fn add(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId(self.functions.len() - 1)
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = FunctionId> + use<> {
        (0..self.functions.len()).map(FunctionId)
    }

    /// Lets a pass change the body of each function that there is now, with the rest in view.
    pub fn rewrite_bodies(&mut self, mut rewrite: impl FnMut(&mut Program, FunctionId, &mut Expr)) {
        for id in self.ids() {
            let mut body = self[id].body.take();
            rewrite(self, id, &mut body);
            self[id].body = body;
        }
    }

    /// Whether the optimiser must leave each call of the function as it is.
    pub fn is_fixed(&self, id: FunctionId) -> bool {
        self.shared.contains(&id) || self.conversions.contains(&id)
    }

    /// A type in the signature of a function or of its copy, with the synonyms of the declaration.
    /// `name` is that of the parameter, or `None` for the result.
    pub fn as_declared<'a>(
        &'a self,
        id: FunctionId,
        name: Option<&Name>,
        ty: &'a Type,
    ) -> &'a Type {
        let all = self.spelling.signatures.get(&self[id].site).into_iter().flatten();
        let mut fitting = all.filter(|declared| declared.expanded == *ty);
        let same = fitting.clone().find(|declared| declared.name.as_ref() == name);
        // A number or a string may well mean something else in another place.
        let other = fitting.next().filter(|_| ty.size() > Type::text().size());
        same.or(other).map_or(ty, |declared| &declared.spelt)
    }

    /// The functions that the outside world calls.
    pub fn roots(&self) -> impl Iterator<Item = FunctionId> {
        let exports = self.exports.iter().map(|export| export.function);
        exports.chain(self.commands.iter().map(|command| command.function))
    }
}

impl Param {
    pub fn lazy(var: Var) -> Param {
        Param { var, passing: Passing::Lazy }
    }

    pub fn ty(&self) -> &Type {
        self.var.ty()
    }

    /// The variables of the strict parameters.
    pub fn strict_vars(params: &[Param]) -> impl Iterator<Item = &Var> {
        params.iter().filter(|param| param.is_strict()).map(|param| &param.var)
    }

    pub fn is_strict(&self) -> bool {
        self.passing == Passing::Strict
    }
}

impl Index<FunctionId> for Program {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.0]
    }
}

impl IndexMut<FunctionId> for Program {
    fn index_mut(&mut self, id: FunctionId) -> &mut Function {
        &mut self.functions[id.0]
    }
}

impl fmt::Display for Site {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.file, self.line)?;
        if self.function.is_empty() { Ok(()) } else { write!(formatter, ", in {}", self.function) }
    }
}
