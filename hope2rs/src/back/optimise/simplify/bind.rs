//! Inlining of local bindings and join points: each is dropped, moved to its one use, copied if it
//! is an atom, or kept.
//!
//! ```text
//! let x = f y in let z = 1 in g(x, z, z)      =>      g(f y, 1, 1)
//! ```

use super::Simplifier;
use crate::base::Map;
use crate::core::{Expr, Param, Var};

pub(super) enum Replacement {
    /// Moves to the variable's one use.
    Once(Expr),
    Atom(Expr),
}

pub(super) struct SharedCode {
    params: Vec<Var>,
    code: Expr,
    /// Whether the code is so small that each jump gets a copy. It is then already simple.
    is_tiny: bool,
}

pub(super) type Lets = Vec<(Var, Expr)>;

impl Simplifier<'_, '_> {
    pub(super) fn variable(&mut self, var: Var) -> Expr {
        match self.replacements.get_mut(&var) {
            Some(Replacement::Once(value)) => value.take(),
            Some(Replacement::Atom(atom)) => atom.clone(),
            None => Expr::Var(var),
        }
    }

    /// Simplifies `body` with each variable bound to its simple value.
    pub(super) fn bind_all(&mut self, bindings: Lets, body: Expr) -> Expr {
        let mut lets = Lets::new();
        for (var, mut value) in bindings {
            value.each_leaf(&mut |leaf| {
                leaf.as_var().into_iter().for_each(|heir| heir.inherit_name(&var))
            });
            let replacement = match self.uses_of(&var) {
                0 => continue,
                _ if value.is_atom() => Replacement::Atom(value),
                1 => Replacement::Once(value),
                _ => {
                    float_lets(&mut value, &mut lets);
                    self.keep(var, value, &mut lets);
                    continue;
                }
            };
            self.replacements.insert(var, replacement);
            self.changed = true;
        }
        under(lets, self.simplify(body))
    }

    /// Names the parts of a constructor or a `Partial`, so that its users can have them without it.
    fn keep(&mut self, var: Var, mut value: Expr, lets: &mut Lets) {
        if value.is_built() {
            value.each_child_mut(|part| self.name(part, lets));
            self.built.insert(var.clone(), value.clone());
        }
        lets.push((var, value));
    }

    /// Leaves an atom in place of a simple expression.
    pub(super) fn name(&mut self, expr: &mut Expr, lets: &mut Lets) {
        if !expr.is_atom() {
            let var = Var::new("", self.round.program.type_of(expr));
            let value = std::mem::replace(expr, (&var).into());
            self.keep(var, value, lets);
        }
    }

    pub(super) fn join(
        &mut self,
        label: Var,
        params: Vec<Param>,
        shared: Expr,
        body: Expr,
    ) -> Expr {
        let is_shared = self.uses_of(&label) > 1;
        let code = if is_shared { self.simplify(shared) } else { shared };
        if is_shared && !is_tiny(&code) {
            return Expr::Join {
                label,
                params,
                shared: Box::new(code),
                body: Box::new(self.simplify(body)),
            };
        }
        let params = params.into_iter().map(|param| param.var).collect();
        self.joins.insert(label, SharedCode { params, code, is_tiny: is_shared });
        self.changed = true;
        self.simplify(body)
    }

    pub(super) fn jump(&mut self, label: Var, args: Vec<Expr>) -> Expr {
        let Some(shared) = self.joins.get_mut(&label) else { return Expr::Jump { label, args } };
        if !shared.is_tiny {
            let (params, code) = (std::mem::take(&mut shared.params), shared.code.take());
            return self.bind_all(params.into_iter().zip(args).collect(), code);
        }
        let (names, same) = (&mut Map::default(), &mut Clone::clone);
        let params: Vec<Var> =
            shared.params.iter().map(|param| param.rebind(names, same)).collect();
        let code = shared.code.copy(names, same);
        self.count_uses(&code);
        self.bind_all(params.into_iter().zip(args).collect(), code)
    }

    /// An operand that an enclosing `Case` has just taken apart needs no new cell.
    pub(super) fn reuse(&self, built: &mut Expr) {
        let Expr::Construct { constructor, types, fields } = &*built else { return };
        let is_same = |(_, found): &&(Var, Expr)| match found {
            Expr::Construct { constructor: other, types: other_types, fields: vars } => {
                let same_var = |(field, var): (&Expr, &Expr)| field.as_var() == var.as_var();
                (other, other_types) == (constructor, types)
                    && fields.iter().zip(vars).all(same_var)
            }
            _ => false,
        };
        if let Some((var, _)) = self.matched.iter().find(is_same).filter(|_| !fields.is_empty()) {
            *built = var.into();
        }
    }
}

fn is_tiny(code: &Expr) -> bool {
    code.size() <= 2 && !code.any(|expr| matches!(expr, Expr::Call { args, .. } if args.len() > 4))
}

/// Lifts the `Let`s off a constructor or a `Partial`, which then needs no thunk and can be seen.
pub(super) fn float_lets(expr: &mut Expr, lets: &mut Lets) {
    let mut inner = &*expr;
    while let Expr::Let { body, .. } = inner {
        inner = body;
    }
    if inner.is_built() {
        while let Expr::Let { var, value, body, .. } = expr {
            lets.push((var.clone(), value.take()));
            *expr = body.take();
        }
    }
}

pub(super) fn under(lets: Lets, body: Expr) -> Expr {
    lets.into_iter().rfold(body, |body, (var, value)| Expr::lazy_let(var, value, body))
}
