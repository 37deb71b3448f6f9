//! Expressions that cost less to evaluate than to put off.

use super::{Expr, IntOp, Prim, Program, Var};
use crate::base::Set;

/// What must hold of its free variables for an expression to be cheap and certain to succeed.
#[derive(Default)]
pub(crate) struct Conditions {
    pub evaluated: Set<Var>,
    /// The divisors, which are among the evaluated variables.
    pub not_zero: Set<Var>,
}

/// Roughly the machine operations that making and running a thunk takes.
const BUDGET: usize = 24;

impl Program {
    /// Roughly the machine operations of a primitive, if they are few. Some of these can fail.
    pub fn cost_of(&self, prim: &Prim, args: &[Expr]) -> Option<usize> {
        match prim {
            Prim::Add | Prim::Subtract | Prim::Multiply | Prim::Ord => Some(1),
            Prim::Maths("abs" | "floor" | "ceil" | "sqrt") | Prim::Chr => Some(3),
            Prim::Divide | Prim::Div | Prim::Mod => Some(6),
            Prim::Int(IntOp::Div | IntOp::Mod) => Some(6),
            Prim::Int(_) | Prim::ToNum => Some(1),
            Prim::ToInt => Some(3),
            Prim::Test(_) | Prim::Compare => {
                self.types.is_scalar(&self.type_of(&args[0])).then_some(1)
            }
            _ => None,
        }
    }

    pub fn cheap_if(&self, expr: &Expr) -> Option<Conditions> {
        if only_allocates(expr, 3) {
            return Some(Conditions::default());
        }
        let mut estimate = Estimate {
            program: self,
            budget: BUDGET,
            conditions: Conditions::default(),
            local: Vec::new(),
        };
        estimate.add(expr)?;
        Some(estimate.conditions)
    }
}

impl Expr {
    /// Whether the expression is arithmetic on `int` and nothing else. It may overflow, so every
    /// engine tries it at once and makes a thunk only if it must.
    pub fn is_int_arithmetic(&self) -> bool {
        let is_other = |inner: &Expr| {
            !matches!(inner, Expr::Var(_) | Expr::Int(_) | Expr::Prim { prim: Prim::Int(_), .. })
        };
        matches!(self, Expr::Prim { .. }) && !self.any(is_other)
    }
}

fn only_allocates(expr: &Expr, most_lets: usize) -> bool {
    match expr {
        Expr::Construct { .. } | Expr::Lambda { .. } | Expr::Partial { .. } => true,
        Expr::List { items, .. } => (1..=BUDGET / 4).contains(&items.len()),
        Expr::Let { strict: false, body, .. } => {
            most_lets > 0 && only_allocates(body, most_lets - 1)
        }
        _ => false,
    }
}

struct Estimate<'a> {
    program: &'a Program,
    budget: usize,
    conditions: Conditions,
    /// The variables bound inside, and whether each is evaluated.
    local: Vec<(&'a Var, bool)>,
}

impl<'a> Estimate<'a> {
    fn add(&mut self, expr: &'a Expr) -> Option<()> {
        match expr {
            Expr::Num(_) | Expr::Int(_) | Expr::Char(_) => Some(()),
            Expr::Var(var) => match self.local.iter().find(|(local, _)| *local == var) {
                Some((_, is_evaluated)) => is_evaluated.then_some(()),
                // To copy any other value out of its cell would be no saving.
                None => self.program.types.is_scalar(var.ty()).then(|| self.require(var)),
            },
            Expr::Construct { fields, .. } => {
                self.spend(4 * fields.iter().map(Expr::size).sum::<usize>() + fields.len())
            }
            Expr::Prim { prim, args, .. } => {
                self.operation(prim, args)?;
                args.iter().try_for_each(|arg| self.add(arg))
            }
            Expr::Let { var, strict: true, value, body } => {
                self.add(value)?;
                self.local.push((var, true));
                self.add(body)
            }
            Expr::Case { subject, arms } => {
                self.spend(2)?;
                match &**subject {
                    Expr::Var(var) if !self.is_local(var) => self.require(var),
                    other => self.add(other)?,
                }
                arms.iter().try_for_each(|arm| {
                    self.local.extend(arm.pattern.vars().iter().map(|field| (field, false)));
                    self.add(&arm.body)
                })
            }
            _ => None,
        }
    }

    fn operation(&mut self, prim: &Prim, args: &[Expr]) -> Option<()> {
        self.spend(self.program.cost_of(prim, args)?)?;
        match (prim, args) {
            (Prim::Divide | Prim::Div | Prim::Mod, [_, divisor]) => match divisor {
                Expr::Num(divisor) => (*divisor != 0.0).then_some(()),
                Expr::Var(divisor) if !self.is_local(divisor) => {
                    self.conditions.not_zero.insert(divisor.clone());
                    self.spend(2)
                }
                _ => None,
            },
            (Prim::Chr | Prim::ToInt, _) => None,
            (Prim::Int(operation), [.., right]) if operation.may_fail(right.as_int()) => None,
            _ => Some(()),
        }
    }

    fn is_local(&self, var: &Var) -> bool {
        self.local.iter().any(|(local, _)| *local == var)
    }

    fn require(&mut self, var: &Var) {
        self.conditions.evaluated.insert(var.clone());
    }

    fn spend(&mut self, cost: usize) -> Option<()> {
        self.budget = self.budget.checked_sub(cost)?;
        Some(())
    }
}
