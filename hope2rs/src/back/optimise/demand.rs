//! Strictness analysis: the variables that an expression is certain to evaluate, unless it fails.
//!
//! A branch that fails does not count, since an expression that could fail in two ways may report
//! either. The analysis starts by supposing that every function evaluates everything and never
//! returns, and withdraws what the bodies do not bear out.

use crate::base::{Map, Set};
use crate::core::{CallGraph, Expr, FunctionId, Program, Var};

#[derive(Clone, Default)]
pub(super) struct Demand {
    pub vars: Set<Var>,
    never_returns: bool,
}

impl Demand {
    fn and(&mut self, other: Demand) {
        self.vars.extend(other.vars);
        self.never_returns |= other.never_returns;
    }

    fn or(mut self, other: Demand) -> Demand {
        match (self.never_returns, other.never_returns) {
            (true, true) => self.vars.extend(other.vars),
            (true, false) => return other,
            (false, true) => {}
            (false, false) => self.vars.retain(|var| other.vars.contains(var)),
        }
        self
    }
}

#[derive(Clone, PartialEq)]
struct Signature {
    strict: Vec<bool>,
    never_returns: bool,
}

/// What a pass does with the results. It sees each expression after those inside it.
pub(super) trait Listener {
    /// The expression is the whole scope of some variables, or the start of a branch or a thunk.
    fn scope(&mut self, _expr: &mut Expr, _demand: &Demand) {}
    /// The expression is a `Let` or a `Join`, and this is the demand of its variables' scope.
    fn binder(&mut self, _expr: &mut Expr, _demand: &Demand) {}
}

impl Listener for () {}

pub(super) struct Strictness {
    signatures: Vec<Signature>,
    /// For each join, the demand of its shared code and which parameters are in it.
    joins: Map<Var, (Demand, Vec<bool>)>,
}

impl Strictness {
    pub fn of(program: &mut Program, graph: &CallGraph) -> Strictness {
        let hopeful =
            |id| Signature { strict: vec![true; program[id].params.len()], never_returns: true };
        let mut this =
            Strictness { signatures: program.ids().map(hopeful).collect(), joins: Map::default() };
        graph.settle(|id| {
            let demand = this.visit(&mut program[id].body, &mut ());
            let (signature, params) = (&mut this.signatures[id.0], &program[id].params);
            let before = signature.clone();
            signature.never_returns &= demand.never_returns;
            signature
                .strict
                .iter_mut()
                .zip(params)
                .for_each(|(strict, param)| *strict &= demand.vars.contains(&param.var));
            *signature != before
        });
        this
    }

    pub fn is_strict(&self, function: FunctionId, position: usize) -> bool {
        self.signatures[function.0].strict[position]
    }

    pub fn visit(&mut self, scope: &mut Expr, listener: &mut impl Listener) -> Demand {
        let demand = self.demand(scope, listener);
        listener.scope(scope, &demand);
        demand
    }

    fn demand(&mut self, expr: &mut Expr, listener: &mut impl Listener) -> Demand {
        let mut demand = Demand::default();
        match expr {
            Expr::Var(var) => drop(demand.vars.insert(var.clone())),
            Expr::Let { var, value, body, .. } => {
                demand = self.demand(body, listener);
                let (of_body, var) = (demand.clone(), var.clone());
                let of_value = self.operand(value, demand.vars.contains(&var), listener);
                listener.binder(expr, &of_body);
                demand.vars.shift_remove(&var);
                demand.and(of_value);
            }
            Expr::LetRec { bindings, body, .. } => {
                bindings.iter_mut().for_each(|(_, value)| drop(self.visit(value, listener)));
                demand = self.demand(body, listener);
                demand.vars.retain(|var| bindings.iter().all(|(bound, _)| bound != var));
            }
            Expr::Case { subject, arms } => {
                demand = self.demand(subject, listener);
                let branches = arms.iter_mut().map(|arm| {
                    let mut branch = self.visit(&mut arm.body, listener);
                    branch.vars.retain(|var| !arm.pattern.vars().contains(var));
                    branch
                });
                demand.and(branches.reduce(Demand::or).unwrap_or_default());
            }
            Expr::Join { label, params, shared, body } => {
                let of_shared = self.visit(shared, listener);
                let mut outer = of_shared.clone();
                let strict =
                    params.iter().map(|param| outer.vars.shift_remove(&param.var)).collect();
                self.joins.insert(label.clone(), (outer, strict));
                demand = self.demand(body, listener);
                self.joins.pop();
                listener.binder(expr, &of_shared);
            }
            Expr::Jump { label, args } => {
                let (of_shared, strict) = self.joins[&*label].clone();
                args.iter_mut()
                    .zip(strict)
                    .for_each(|(arg, strict)| demand.and(self.operand(arg, strict, listener)));
                demand.and(of_shared);
            }
            _ => {
                let (strict, never_returns) = self.of_operation(expr);
                let mut strict = strict.into_iter();
                expr.each_child_mut(|child| {
                    demand.and(self.operand(child, strict.next() == Some(true), listener))
                });
                demand.never_returns |= never_returns;
            }
        }
        demand
    }

    fn of_operation(&self, expr: &Expr) -> (Vec<bool>, bool) {
        match expr {
            Expr::Call { function, .. } => {
                let Signature { strict, never_returns } = self.signatures[function.0].clone();
                (strict, never_returns)
            }
            Expr::Prim { prim, args, .. } => {
                ((0..args.len()).map(|at| prim.evaluates(at)).collect(), prim.always_fails())
            }
            Expr::Apply { .. } => (vec![true], false),
            _ => (Vec::new(), false),
        }
    }

    fn operand(&mut self, expr: &mut Expr, strict: bool, listener: &mut impl Listener) -> Demand {
        if strict {
            return self.demand(expr, listener);
        }
        if expr.as_var().is_none() {
            self.visit(expr, listener);
        }
        Demand::default()
    }
}
