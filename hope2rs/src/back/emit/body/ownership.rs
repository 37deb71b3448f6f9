//! Ownership and borrowing: moving, cloning and dropping variables.
//!
//! A match on a variable that some branch needs again borrows its fields. A branch that needs only
//! those takes them out, which frees the cell if nothing else shares it.
//!
//! ```text
//! let Cons(x, _) = xs.force() else { ... };
//! if x.get() < limit { return f(xs); }
//! rt::take!(Cons(_, rest) = xs.into_ready());
//! ```

use quote::quote;

use super::scope::{Binding, Holding};
use super::{Live, Writer};
use crate::back::emit::code::{Code, Level, tuple};
use crate::back::emit::conventions::{Form, is_wide};
use crate::back::emit::statements::{Local, Statement};
use crate::base::Set;
use crate::core::{ConstructorId, Expr, Var};

impl Writer<'_> {
    /// The variable as something of one's own, in the given form.
    pub(super) fn owned(&mut self, var: &Var, wanted: Form, after: &Live) -> Code {
        let Binding { local, form, holding, .. } = self.scope.bindings[var].clone();
        let is_last = !self.scope.outlives(var, after);
        if is_last && matches!(holding, Holding::Owned | Holding::Copied) {
            self.scope.bindings.shift_remove(var);
        }
        let moves = holding == Holding::Copied || holding == Holding::Owned && is_last;
        let same_form = if moves { quote!(#local) } else { quote!(#local.clone()) };
        match (form, wanted) {
            (Form::Lazy, Form::Value) if moves || self.frame.is_attempt => self.consumed(&local),
            (Form::Lazy, Form::Value) => Code::atom(quote!(#local.get())),
            (Form::Value, Form::Lazy) => self.ready(Code::atom(same_form)),
            _ => Code::atom(same_form),
        }
    }

    /// Consumes a `Lazy` for a pattern to take apart.
    pub(super) fn opened(&self, var: &Var) -> Code {
        self.consumed(&self.scope.bindings[var].local)
    }

    /// The value of a `Lazy` that is not needed again. An attempt only looks at it.
    fn consumed(&self, local: &Local) -> Code {
        let method = if self.frame.is_attempt { quote!(try_get()?) } else { quote!(into_value()) };
        Code::atom(quote!(#local.#method))
    }

    /// Whether the variable will be there after this anyway, and a reference of this form can be had.
    pub(super) fn can_lend(&self, var: &Var, wanted: Form, after: &Live) -> bool {
        let Binding { form, holding, .. } = &self.scope.bindings[var];
        let root = self.scope.root(var);
        let stays =
            self.scope.bindings[root].holding == Holding::Lent || self.scope.outlives(root, after);
        // `force` asks for `Data`, which a type parameter is not known to be.
        let has_form = *form == wanted || *form == Form::Lazy && var.ty().head().is_some();
        stays && has_form && *holding != Holding::Copied
    }

    pub(super) fn reference(&self, var: &Var, wanted: Form) -> Code {
        let Binding { local, form, holding, .. } = &self.scope.bindings[var];
        match holding {
            _ if *form != wanted && self.frame.is_attempt => Code::atom(quote!(#local.peek()?)),
            _ if *form != wanted => Code::atom(quote!(#local.force())),
            Holding::Owned | Holding::Copied => Code::new(Level::Prefix, quote!(&#local)),
            Holding::Lent | Holding::Field { .. } => Code::atom(quote!(#local)),
        }
    }

    /// What other code expects to find bound just as it is now.
    pub(super) fn pinned(&self, expr: &Expr, after: &Live) -> Live {
        let mut pinned = after.clone();
        if !self.joins.is_empty() {
            let joins = expr.free_vars().into_iter().filter_map(|label| self.joins.get(&label));
            pinned.extend(joins.flat_map(|join| join.needs.iter().cloned()));
        }
        pinned
    }

    /// Lets go of all that is not needed from `expr` on. If the function is `about_to_end`, that
    /// can be left to Rust.
    pub(super) fn release(
        &mut self,
        expr: &Expr,
        after: &Live,
        about_to_end: bool,
        out: &mut Vec<Statement>,
    ) {
        let needed = self.before(expr, after);
        let wanted = self.scope.with_lenders(&needed);
        let is_spare = |var: &&Var| self.scope.owns(var) && !needed.contains(*var);
        let spare: Vec<Var> = self.scope.bindings.keys().filter(is_spare).cloned().collect();
        let (mut copied, mut dropped) = (Vec::new(), Vec::new());
        for var in &spare {
            let fields = if wanted.contains(var) { self.fields_of(var, &needed) } else { vec![] };
            if wanted.contains(var) && self.scope.outlives(var, &self.pinned(expr, after)) {
                continue;
            }
            // A number is as cheap to copy as to move, but to drop a wide value would take a call.
            let is_bulky =
                self.scope.bindings[var].form == Form::Value && is_wide(self.cx.program, var.ty());
            let is_worth_taking =
                fields.iter().any(|field| is_bulky || !self.is_scalar(field.ty())) && !expr.fails();
            if is_worth_taking && self.is_opened_once(var, &wanted) {
                self.take_fields(var, true, &needed, &wanted, out);
            } else if !about_to_end {
                copied.extend(fields);
                dropped.push(self.scope.bindings[var].local.clone());
            }
        }
        self.clone_fields(&copied, out);
        if !dropped.is_empty() {
            let dropped = tuple(dropped);
            out.push(Statement::Plain(quote!(drop(#dropped);)));
        }
        self.scope.keep_only(&needed);
    }

    /// Makes ready for `operand` to move the variables that it is the last to use, by ending the
    /// borrows of their fields. `rest` is what is needed after it.
    pub(super) fn end_borrows(
        &mut self,
        operand: &Expr,
        rest: &Live,
        pinned: &Live,
        out: &mut Vec<Statement>,
    ) {
        if self.scope.lenders().next().is_none() {
            return;
        }
        let needed = self.before(operand, rest);
        let mut copied = Vec::new();
        for var in needed.iter().skip(rest.len()) {
            if self.scope.owns(var) && !self.scope.outlives(var, pinned) {
                copied.extend(self.fields_of(var, &needed));
            }
        }
        self.clone_fields(&copied, out);
    }

    /// The needed variables that are borrowed from inside this one.
    fn fields_of(&self, root: &Var, needed: &Live) -> Vec<Var> {
        let is_field = |var: &&Var| *var != root && self.scope.root(var) == root;
        needed.iter().filter(is_field).cloned().collect()
    }

    fn clone_fields(&mut self, fields: &[Var], out: &mut Vec<Statement>) {
        if fields.is_empty() {
            return;
        }
        let borrowed = fields.iter().map(|var| &self.scope.bindings[var].local);
        let value = Code::atom(tuple(borrowed.map(|field| quote!(#field.clone()))));
        let locals = fields.iter().map(|var| self.bind(var, Form::Lazy, Holding::Owned)).collect();
        out.push(Statement::Let { locals, ty: None, value });
    }

    /// Whether one pattern for each variable can bind again all that is wanted from inside it.
    fn is_opened_once(&self, root: &Var, wanted: &Live) -> bool {
        let mut seen = Set::default();
        let mut inside = wanted.iter().filter(|var| self.scope.root(var) == root);
        inside.all(|var| match self.scope.bindings.get(var).map(|binding| &binding.holding) {
            Some(Holding::Field { parent, constructor, index }) => {
                let mut siblings = self.wanted_fields(parent, wanted).into_iter();
                seen.insert((parent, *index)) && siblings.all(|sibling| sibling.1 == *constructor)
            }
            _ => true,
        })
    }

    fn wanted_fields(&self, owner: &Var, wanted: &Live) -> Vec<(Var, ConstructorId, usize)> {
        let field = |(var, binding): (&Var, &Binding)| match &binding.holding {
            Holding::Field { parent, constructor, index }
                if parent == owner && wanted.contains(var) =>
            {
                Some((var.clone(), *constructor, *index))
            }
            _ => None,
        };
        self.scope.bindings.iter().filter_map(field).collect()
    }

    /// Binds again what is wanted from inside a variable, which has just moved or is to be consumed.
    fn take_fields(
        &mut self,
        var: &Var,
        consume: bool,
        needed: &Live,
        wanted: &Live,
        out: &mut Vec<Statement>,
    ) {
        let inside = self.wanted_fields(var, wanted);
        let Some(&(_, constructor, _)) = inside.first() else { return };
        let Binding { local, form, .. } = self.scope.bindings[var].clone();
        let mut fields = vec![None; self.cx.program.types.constructor(constructor).fields.len()];
        let value = match form {
            _ if !consume => self.reference(var, Form::Value),
            Form::Lazy if self.frame.is_attempt => self.opened(var),
            Form::Lazy => Code::atom(quote!(#local.into_ready())),
            Form::Value if inside.len() == fields.len() => Code::atom(quote!(#local)),
            Form::Value => Code::atom(quote!(rt::consume(#local))),
        };
        for (field, _, index) in &inside {
            let holding = self.scope.bindings[field].holding.clone();
            fields[*index] =
                Some(self.bind(field, Form::Lazy, if consume { Holding::Owned } else { holding }));
        }
        let variant = self.variant(constructor);
        out.push(match self.cx.variant_count(constructor.owner) {
            1 => Statement::Unpack { variant, fields, value, otherwise: None },
            _ => Statement::Take { variant, fields, value },
        });
        for (field, ..) in &inside {
            self.take_fields(field, consume && !needed.contains(field), needed, wanted, out);
        }
    }
}
