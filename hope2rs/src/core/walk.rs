//! Ways to look through an expression, and to copy one.
//!
//! Visitors are called through `dyn`. There are over a hundred, and every crate that uses `hope!`
//! would otherwise compile a copy of the walk for each.

use std::mem;

use super::{ConstructorId, Expr, FunctionId, Pattern, Type, TypeId, Var};
use crate::base::Map;

/// Calls `$visit` on each expression directly inside `$expr`, in the order of the text.
macro_rules! visit_children {
    ($expr:expr, $visit:ident, $iter:ident, $($borrow:tt)+) => {
        match $expr {
            Expr::Var(_) | Expr::Num(_) | Expr::Int(_) | Expr::Char(_) | Expr::Text(_) => {}
            Expr::List { items, tail } => {
                items.$iter().for_each(&mut $visit);
                $visit(tail);
            }
            Expr::Construct { fields: args, .. }
            | Expr::Call { args, .. }
            | Expr::Partial { args, .. }
            | Expr::Prim { args, .. }
            | Expr::Jump { args, .. } => args.$iter().for_each($visit),
            Expr::Lambda { body, .. } => $visit(body),
            Expr::Apply { function: first, arg: second }
            | Expr::Let { value: first, body: second, .. }
            | Expr::Join { shared: first, body: second, .. } => {
                $visit(first);
                $visit(second);
            }
            Expr::LetRec { bindings, body, .. } => {
                bindings.$iter().for_each(|(_, value)| $visit(value));
                $visit(body);
            }
            Expr::Case { subject, arms } => {
                $visit(subject);
                arms.$iter().for_each(|arm| $visit($($borrow)+ arm.body));
            }
        }
    };
}

impl Expr {
    pub fn each_child<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        self.visit_children(&mut visit)
    }

    fn visit_children<'a>(&'a self, mut visit: &mut dyn FnMut(&'a Expr)) {
        visit_children!(self, visit, iter, &)
    }

    pub fn each_child_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        self.visit_children_mut(&mut visit)
    }

    fn visit_children_mut(&mut self, mut visit: &mut dyn FnMut(&mut Expr)) {
        visit_children!(self, visit, iter_mut, &mut)
    }

    /// Visits this expression and all inside it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        visit(self);
        self.each_child(|child| child.walk(visit));
    }

    /// Visits all inside this expression and then the expression itself.
    pub fn rewrite(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        self.each_child_mut(|child| child.rewrite(visit));
        visit(self);
    }

    pub fn any(&self, mut test: impl FnMut(&Expr) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |expr| found = found || test(expr));
        found
    }

    pub fn count(&self, mut test: impl FnMut(&Expr) -> bool) -> usize {
        let mut count = 0;
        self.walk(&mut |expr| count += usize::from(test(expr)));
        count
    }

    /// Visits the expressions in tail position that do not themselves branch or bind.
    pub fn each_leaf<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        match self {
            Expr::Let { body, .. } | Expr::LetRec { body, .. } => body.each_leaf(visit),
            Expr::Case { arms, .. } => arms.iter().for_each(|arm| arm.body.each_leaf(visit)),
            Expr::Join { shared, body, .. } => {
                body.each_leaf(visit);
                shared.each_leaf(visit);
            }
            Expr::Jump { .. } => {}
            leaf => visit(leaf),
        }
    }

    pub fn leaves(&self) -> Vec<&Expr> {
        let mut leaves = Vec::new();
        self.each_leaf(&mut |leaf| leaves.push(leaf));
        leaves
    }

    /// Replaces each leaf by one of type `ty`. A leaf that fails stays as it is.
    pub fn map_leaves(&mut self, ty: &Type, replace: &mut dyn FnMut(Expr) -> Expr) {
        self.map_leaves_under(&mut Map::default(), ty, replace)
    }

    fn map_leaves_under(
        &mut self,
        labels: &mut Map<Var, Var>,
        ty: &Type,
        replace: &mut dyn FnMut(Expr) -> Expr,
    ) {
        match self {
            Expr::Let { body, .. } | Expr::LetRec { body, .. } => {
                body.map_leaves_under(labels, ty, replace)
            }
            Expr::Case { arms, .. } => {
                arms.iter_mut().for_each(|arm| arm.body.map_leaves_under(labels, ty, replace))
            }
            Expr::Join { label, shared, body, .. } => {
                let retyped = Var::new(label.name().clone(), ty.clone());
                labels.insert(mem::replace(label, retyped.clone()), retyped);
                body.map_leaves_under(labels, ty, replace);
                shared.map_leaves_under(labels, ty, replace);
            }
            Expr::Jump { label, .. } => *label = labels[&*label].clone(),
            Expr::Prim { prim, .. } if prim.always_fails() => {
                prim.type_mut().into_iter().for_each(|result| *result = ty.clone())
            }
            leaf => *leaf = replace(leaf.take()),
        }
    }

    /// Moves the expression out, leaving a placeholder.
    pub fn take(&mut self) -> Expr {
        mem::replace(self, Expr::Num(0.0))
    }

    pub fn size(&self) -> usize {
        self.count(|expr| expr.as_var().is_none())
    }

    pub fn as_var(&self) -> Option<&Var> {
        if let Expr::Var(var) = self { Some(var) } else { None }
    }

    pub fn as_int(&self) -> Option<i64> {
        if let Expr::Int(number) = self { Some(*number) } else { None }
    }

    pub fn as_bool(&self) -> Option<bool> {
        let Expr::Construct { constructor, .. } = self else { return None };
        (constructor.owner == TypeId::BOOL).then_some(*constructor == ConstructorId::TRUE)
    }

    pub fn is_var(&self, var: &Var) -> bool {
        self.as_var() == Some(var)
    }

    pub fn fails(&self) -> bool {
        matches!(self, Expr::Prim { prim, .. } if prim.always_fails())
    }

    /// Whether the expression is a constructor or a `Partial`, which has its value without any work.
    pub fn is_built(&self) -> bool {
        matches!(self, Expr::Construct { .. } | Expr::Partial { .. })
    }

    /// Whether the expression is a constructor, a lambda or a literal, and so is quick and cannot fail.
    pub fn is_value(&self) -> bool {
        let is_literal =
            matches!(self, Expr::Num(_) | Expr::Int(_) | Expr::Char(_) | Expr::Text(_));
        is_literal || self.is_built() || matches!(self, Expr::Lambda { .. } | Expr::List { .. })
    }

    pub fn has_call(&self) -> bool {
        self.any(|expr| matches!(expr, Expr::Call { .. } | Expr::Apply { .. }))
    }

    /// The pair that it only selects from, and which half.
    pub fn as_half(&self) -> Option<(&Var, usize)> {
        let Expr::Case { subject, arms } = self else { return None };
        let Pattern::Constructor(ConstructorId::PAIR, halves) = &arms[0].pattern else {
            return None;
        };
        Some((subject.as_var()?, halves.iter().position(|half| arms[0].body.is_var(half))?))
    }

    /// Whether a copy costs nothing.
    pub fn is_atom(&self) -> bool {
        match self {
            Expr::Var(_) | Expr::Num(_) | Expr::Int(_) | Expr::Char(_) => true,
            Expr::Construct { fields: args, .. } | Expr::Partial { args, .. } => args.is_empty(),
            _ => false,
        }
    }

    /// Whether the expression is a whole list of numbers or characters, which Rust can keep in a table.
    pub fn is_literal_list(&self) -> bool {
        let Expr::List { items, tail } = self else { return false };
        matches!(**tail, Expr::Construct { constructor: ConstructorId::NIL, .. })
            && !items.is_empty()
            && items.iter().all(|item| matches!(item, Expr::Num(_) | Expr::Int(_) | Expr::Char(_)))
    }

    /// The function that a call or a partial call names, with its arguments.
    pub fn callee(&self) -> Option<(FunctionId, &[Expr])> {
        match self {
            Expr::Call { function, args, .. } | Expr::Partial { function, args, .. } => {
                Some((*function, args))
            }
            _ => None,
        }
    }

    /// Visits the variables and labels that this node itself binds.
    pub fn each_binder<'a>(&'a self, mut visit: impl FnMut(&'a Var)) {
        match self {
            Expr::Lambda { param: var, .. } | Expr::Let { var, .. } => visit(var),
            Expr::LetRec { bindings, .. } => bindings.iter().for_each(|(var, _)| visit(var)),
            Expr::Case { arms, .. } => {
                arms.iter().flat_map(|arm| arm.pattern.vars()).for_each(visit)
            }
            Expr::Join { label, params, .. } => {
                visit(label);
                params.iter().for_each(|param| visit(&param.var));
            }
            _ => {}
        }
    }

    fn each_binder_mut(&mut self, mut visit: impl FnMut(&mut Var)) {
        match self {
            Expr::Lambda { param: var, .. } | Expr::Let { var, .. } => visit(var),
            Expr::LetRec { bindings, .. } => bindings.iter_mut().for_each(|(var, _)| visit(var)),
            Expr::Case { arms, .. } => arms.iter_mut().for_each(|arm| {
                if let Pattern::Constructor(_, vars) = &mut arm.pattern {
                    vars.iter_mut().for_each(&mut visit);
                }
            }),
            Expr::Join { label, params, .. } => {
                visit(label);
                params.iter_mut().for_each(|param| visit(&mut param.var));
            }
            _ => {}
        }
    }

    pub fn mentions(&self, var: &Var) -> bool {
        self.any(|expr| expr.is_var(var))
    }

    /// Replaces free variables by others.
    pub fn substitute(&mut self, names: &Map<Var, Var>) {
        self.rewrite(&mut |expr| {
            if let Some(renamed) = expr.as_var().and_then(|var| names.get(var)) {
                *expr = renamed.into();
            }
        })
    }

    /// The most times that one evaluation can come to the variable.
    pub fn most_uses(&self, var: &Var) -> usize {
        match self {
            Expr::Var(found) => usize::from(found == var),
            Expr::Case { subject, arms } => {
                subject.most_uses(var)
                    + arms.iter().map(|arm| arm.body.most_uses(var)).max().unwrap_or(0)
            }
            _ => {
                let mut sum = 0;
                self.each_child(|child| sum += child.most_uses(var));
                sum
            }
        }
    }

    /// A copy whose own variables are new.
    pub fn duplicate(&self) -> Expr {
        self.copy(&mut Map::default(), &mut Type::clone)
    }

    /// A copy whose own variables are new, with free ones renamed and every type changed.
    pub fn copy(&self, names: &mut Map<Var, Var>, retype: &mut dyn FnMut(&Type) -> Type) -> Expr {
        let mut copy = self.clone();
        copy.rename(names, retype);
        copy
    }

    /// Gives the expression new variables of its own, renames the free ones and changes every type.
    pub fn rename(&mut self, names: &mut Map<Var, Var>, retype: &mut dyn FnMut(&Type) -> Type) {
        self.each_binder_mut(|var| *var = var.rebind(names, retype));
        match self {
            Expr::Var(var) | Expr::Jump { label: var, .. } => {
                if let Some(renamed) = names.get(var) {
                    *var = renamed.clone();
                }
            }
            Expr::Construct { types, .. }
            | Expr::Call { types, .. }
            | Expr::Partial { types, .. } => types.iter_mut().for_each(|ty| *ty = retype(ty)),
            Expr::Prim { prim: super::Prim::Rust { types, result, .. }, .. } => {
                types.iter_mut().chain([result]).for_each(|ty| *ty = retype(ty))
            }
            Expr::Prim { prim, .. } => prim.type_mut().into_iter().for_each(|ty| *ty = retype(ty)),
            _ => {}
        }
        self.each_child_mut(|child| child.rename(names, retype));
    }
}

impl Var {
    /// A new variable for this one, recorded in `names`.
    pub fn rebind(&self, names: &mut Map<Var, Var>, retype: &mut dyn FnMut(&Type) -> Type) -> Var {
        let new = Var::new(self.name().clone(), retype(self.ty()));
        names.insert(self.clone(), new.clone());
        new
    }
}
