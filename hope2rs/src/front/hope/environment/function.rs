//! Functions and commands that have been checked.

use std::rc::Rc;

use super::{Clause, Typing};
use super::{ModuleId, Primitive};
use crate::base::source::Span;
use crate::base::{Fixity, Name};
use crate::core::{Action, ConstructorId, Type};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FunctionRef(pub(super) usize);

/// How many equations and other bodies had been accepted by some moment.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub(crate) struct Time(pub usize);

/// What a name that is no local variable stands for in an expression.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Function(FunctionRef),
    Constructor(ConstructorId),
}

/// A type, and the names of its `Type::Param`s.
#[derive(Debug, Clone)]
pub(crate) struct Scheme {
    pub params: Vec<Name>,
    pub ty: Type,
}

/// A declared name or the map of a type. A constant is a function too.
pub(crate) struct Function {
    pub name: Name,
    pub module: ModuleId,
    pub span: Span,
    pub public: bool,
    pub origin: Origin,
    /// Its type, with `num` for any `number`.
    pub scheme: Scheme,
    /// Its type as declared, if that has a `number`. Those come after the other parameters.
    pub general: Option<Scheme>,
    pub doc: Option<String>,
    /// What it means until an equation is written for it.
    pub implied: Option<(Time, Implied)>,
    pub equations: Vec<(Time, Checked)>,
    /// One was written and refused, so nothing can be said about the cases that it covers.
    pub has_faulty_equation: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Declared,
    Map,
}

pub(crate) enum Implied {
    Primitive(Primitive),
    /// The automatic equations of a map.
    Equations(Vec<Checked>),
    /// A value of a more general type, at these type arguments.
    Alias(Value, Vec<Type>),
    /// The Rust function at this position in the environment.
    Rust(usize),
}

/// A function's meaning at some time.
pub(crate) enum Body<'a> {
    Undefined,
    Primitive(&'a Primitive),
    Equations(Vec<&'a Checked>),
    Alias(Value, &'a [Type]),
    Rust(usize),
}

pub(crate) struct Checked {
    pub clause: Clause,
    pub typing: Typing,
}

/// A top-level expression or `write`.
pub(crate) struct Command {
    pub time: Time,
    pub checked: Checked,
    pub action: Action,
    pub fixities: Rc<[(Name, Fixity)]>,
}

impl Function {
    /// Its type as declared.
    pub fn declared(&self) -> &Scheme {
        self.general.as_ref().unwrap_or(&self.scheme)
    }

    pub fn body_at(&self, time: Time) -> Body<'_> {
        let written = self.equations.iter().take_while(|(since, _)| *since < time);
        let written: Vec<&Checked> = written.map(|(_, equation)| equation).collect();
        if written.is_empty() { self.implied_at(time) } else { Body::Equations(written) }
    }

    /// Like `body_at` with at most one equation, which is enough to tell how it is called.
    pub fn outline_at(&self, time: Time) -> Body<'_> {
        match self.equations.first() {
            Some((since, first)) if *since < time => Body::Equations(vec![first]),
            _ => self.implied_at(time),
        }
    }

    fn implied_at(&self, time: Time) -> Body<'_> {
        match self.implied.as_ref().filter(|(since, _)| *since < time) {
            None => Body::Undefined,
            Some((_, Implied::Primitive(primitive))) => Body::Primitive(primitive),
            Some((_, Implied::Equations(all))) => Body::Equations(all.iter().collect()),
            Some((_, Implied::Alias(value, types))) => Body::Alias(*value, types),
            Some((_, Implied::Rust(position))) => Body::Rust(*position),
        }
    }

    pub fn is_defined(&self) -> bool {
        self.implied.is_some() || !self.equations.is_empty()
    }
}
