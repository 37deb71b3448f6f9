//! Checks one definition or command, and adds it to the environment.
//!
//! Each method either succeeds whole or leaves nothing behind that a later statement could see.

mod attributes;
mod maps;
mod polarity;
mod recursion;
mod test;
mod types;
mod values;

use crate::base::Name;
use crate::base::diagnostic::Diagnostic;
use crate::front::hope::environment::{Environment, ModuleId};
use crate::front::hope::resolve::{Rules, Scope};
use crate::front::hope::syntax::{Statement, StatementKind};

pub(crate) use attributes::{Attributes, check_attributes};
pub(crate) use values::Purpose;

pub(crate) type Outcome<T = ()> = Result<T, Errors>;

/// At least one.
pub(crate) struct Errors(pub Vec<Diagnostic>);

pub(crate) struct Definer<'a> {
    pub env: &'a mut Environment,
    pub module: ModuleId,
    pub rules: &'a dyn Rules,
}

impl Definer<'_> {
    /// Takes the definitions that mean the same in every dialect.
    pub fn define(&mut self, Statement { kind, span }: &Statement) -> Outcome {
        let doc = crate::front::hope::syntax::doc_above(&self.env.sources, *span);
        match kind {
            StatementKind::Typevar(names) => {
                for typevar in names {
                    let entry = self.env.entry(self.module, typevar.span);
                    self.env
                        .names
                        .typevars
                        .add(&Name::from(typevar.name.trim_end_matches('\'')), entry);
                }
                Ok(())
            }
            StatementKind::Abstype(heads) => self.abstypes(heads, doc),
            StatementKind::Synonym(head, body) => {
                self.concrete_type(head, types::Right::Synonym(body), doc)
            }
            StatementKind::Data(head, all) => {
                self.concrete_type(head, types::Right::Data(all), doc)
            }
            StatementKind::Dec(names, ty) => self.declare(names, ty, doc),
            StatementKind::Equation { left, right } => self.equation(left, right),
            _ => unreachable!("a dialect takes its other statements itself"),
        }
    }

    pub fn scope(&self) -> Scope<'_> {
        Scope { env: self.env, module: self.module, rules: self.rules }
    }
}

impl Errors {
    pub fn unless_empty(errors: Vec<Diagnostic>) -> Outcome {
        if errors.is_empty() { Ok(()) } else { Err(Errors(errors)) }
    }
}

impl From<Diagnostic> for Errors {
    fn from(error: Diagnostic) -> Self {
        Errors(vec![error])
    }
}

impl From<Box<Diagnostic>> for Errors {
    fn from(error: Box<Diagnostic>) -> Self {
        Errors(vec![*error])
    }
}
