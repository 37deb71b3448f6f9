//! The symbol table: the local variables that the Rust holds at a point, and how it holds each.
//!
//! ```text
//! match xs.force() { Cons(x, _) => ...      xs: a `Lazy`, owned      x: a `Lazy`, a field of xs
//! ```

use super::{Live, Writer};
use crate::back::emit::conventions::Form;
use crate::back::emit::spelling::{Case, identifier, numbered, spell};
use crate::back::emit::statements::Local;
use crate::base::Map;
use crate::core::{ConstructorId, Var};

#[derive(Clone, Default)]
pub(super) struct Scope {
    /// The variables in scope. One leaves when it is moved or dropped, which frees its name.
    pub bindings: Map<Var, Binding>,
    /// The parameters of the loop, which it assigns to, so that nothing may hide them.
    reserved: Vec<Local>,
}

#[derive(Clone)]
pub(super) struct Binding {
    pub local: Local,
    pub form: Form,
    pub holding: Holding,
    /// Whether the variable is known here to be evaluated, even if it is in a cell.
    pub is_evaluated: bool,
}

impl Binding {
    pub fn is_own_cell(&self) -> bool {
        self.form == Form::Lazy && self.holding == Holding::Owned
    }
}

#[derive(Clone, PartialEq)]
pub(super) enum Holding {
    Owned,
    /// An evaluated scalar, which needs neither cloning nor dropping.
    Copied,
    /// A reference from the caller.
    Lent,
    /// A reference into another variable.
    Field {
        parent: Var,
        constructor: ConstructorId,
        index: usize,
    },
}

impl Scope {
    /// The scope of a closure, in which what it captures keeps its names.
    pub fn of_captures(outer: &Scope, captured: &Live, holding: Holding) -> Scope {
        let bind = |var: &Var| {
            let binding @ Binding { local, holding: before, .. } = &outer.bindings[var];
            let holding = if *before == Holding::Copied { before } else { &holding }.clone();
            (var.clone(), Binding { local: Local::new(local.name().clone()), holding, ..*binding })
        };
        Scope { bindings: captured.iter().map(bind).collect(), reserved: Vec::new() }
    }

    pub fn reserve(&mut self, locals: &[Local]) {
        self.reserved.extend_from_slice(locals);
    }

    pub fn owns(&self, var: &Var) -> bool {
        self.bindings.get(var).is_some_and(|binding| binding.holding == Holding::Owned)
    }

    pub fn is_cell(&self, var: &Var) -> bool {
        self.bindings[var].form == Form::Lazy
    }

    /// The variables whose fields are borrowed.
    pub fn lenders(&self) -> impl Iterator<Item = &Var> {
        self.bindings.keys().filter_map(|var| self.parent(var))
    }

    pub fn parent(&self, var: &Var) -> Option<&Var> {
        match &self.bindings.get(var)?.holding {
            Holding::Field { parent, .. } => Some(parent),
            _ => None,
        }
    }

    /// The variable, what it is borrowed from, and so on.
    pub fn with_ancestors<'a>(&'a self, var: &'a Var) -> impl Iterator<Item = &'a Var> {
        std::iter::successors(Some(var), |var| self.parent(var))
    }

    pub fn root<'a>(&'a self, var: &'a Var) -> &'a Var {
        self.with_ancestors(var).last().unwrap_or(var)
    }

    /// The variables, and all that they are borrowed from.
    pub fn with_lenders(&self, vars: &Live) -> Live {
        vars.iter().flat_map(|var| self.with_ancestors(var)).cloned().collect()
    }

    /// Whether `after` needs the variable, or a reference into it.
    pub fn outlives(&self, var: &Var, after: &Live) -> bool {
        let borrows = |(other, _): (&Var, _)| {
            self.parent(other).is_some()
                && after.contains(other)
                && self.with_ancestors(other).any(|lender| lender == var)
        };
        after.contains(var) || self.bindings.iter().any(borrows)
    }

    pub fn keep_only(&mut self, needed: &Live) {
        let kept = self.with_lenders(needed);
        self.bindings.retain(|var, _| kept.contains(var));
    }
}

impl Writer<'_> {
    /// Brings a variable into scope. One that is bound again keeps its name.
    pub(super) fn bind(&mut self, var: &Var, form: Form, holding: Holding) -> Local {
        let local = match self.scope.bindings.get(var) {
            Some(binding) => Local::new(binding.local.name().clone()),
            None => self.new_local(&self.hint_for(var, form), &[]),
        };
        let is_evaluated = form == Form::Value;
        let is_copy = form == Form::Value && self.is_scalar(var.ty());
        let holding = if is_copy { Holding::Copied } else { holding };
        self.scope
            .bindings
            .insert(var.clone(), Binding { local: local.clone(), form, holding, is_evaluated });
        local
    }

    /// The name to try for a variable. Where a cell must keep its name, its value is `name_value`.
    fn hint_for(&self, var: &Var, form: Form) -> String {
        let hint = self.cx.name_hint(var);
        let is_taken = |local: &Local| *local.name() == spell(hint, Case::Snake);
        let is_cell_of = |(other, binding): (&Var, &Binding)| {
            other.ty() == var.ty() && binding.form == Form::Lazy && is_taken(&binding.local)
        };
        let has_cell =
            self.scope.bindings.iter().any(is_cell_of) || self.scope.reserved.iter().any(is_taken);
        if form == Form::Value && has_cell { format!("{hint}_value") } else { hint.to_owned() }
    }

    /// A name that hides neither a variable, a worker nor any of `others`.
    pub(super) fn new_local(&self, hint: &str, others: &[Local]) -> Local {
        let spelt = spell(hint, Case::Snake);
        let held = self.scope.bindings.values().map(|binding| &binding.local);
        let taken = held.chain(&self.scope.reserved).chain(others);
        let taken: crate::base::Set<_> = taken.map(Local::name).collect();
        let candidates = (1..).map(|number| numbered(&spelt, number, Case::Snake));
        let mut free = candidates
            .filter(|name| !self.cx.names.is_function(name))
            .map(|name| identifier(&name));
        Local::new(free.find(|name| !taken.contains(name)).expect("the numbers never run out"))
    }
}
