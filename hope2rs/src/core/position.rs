//! When the parts of an expression are evaluated.

use super::{Expr, FunctionId, Param, Program, Var};
use crate::base::Set;

/// When a part of an expression is evaluated.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum EvalPosition {
    /// Whenever the whole is, before it has a value.
    First,
    /// As the value of the whole, if its branch is taken.
    Tail,
    /// When something needs it, if anything does.
    Later,
    /// At each call of the function that the whole is.
    OnCall,
}

impl EvalPosition {
    pub fn is_now(self) -> bool {
        matches!(self, EvalPosition::First | EvalPosition::Tail)
    }
}

impl Program {
    /// Visits each expression directly inside this one, in the order of `each_child`. The
    /// arguments of a jump count as `Later`: only its join knows better.
    pub fn each_part<'a>(&self, expr: &'a Expr, mut visit: impl FnMut(&'a Expr, EvalPosition)) {
        let mut position = 0;
        expr.each_child(|child| {
            visit(child, self.position_of(expr, position));
            position += 1;
        });
    }

    pub fn position_of(&self, expr: &Expr, child: usize) -> EvalPosition {
        let first_if = |strict| if strict { EvalPosition::First } else { EvalPosition::Later };
        match expr {
            Expr::Call { function, .. } => first_if(self[*function].params[child].is_strict()),
            Expr::Prim { prim, .. } => first_if(prim.evaluates(child)),
            Expr::Apply { .. } => first_if(child == 0),
            Expr::Lambda { .. } => EvalPosition::OnCall,
            Expr::Let { strict, .. } if child == 0 => first_if(*strict),
            Expr::LetRec { bindings, .. } if child < bindings.len() => EvalPosition::Later,
            Expr::Case { .. } if child == 0 => EvalPosition::First,
            Expr::Let { .. } | Expr::LetRec { .. } | Expr::Case { .. } | Expr::Join { .. } => {
                EvalPosition::Tail
            }
            _ => EvalPosition::Later,
        }
    }

    /// Visits each call and its arguments, with the variables that were bound already evaluated.
    pub fn each_call(&self, mut visit: impl FnMut(FunctionId, &[Expr], &Set<&Var>)) {
        for function in &self.functions {
            let mut evaluated: Set<&Var> = Param::strict_vars(&function.params).collect();
            function.body.walk(&mut |expr| {
                if let Expr::Let { var, strict: true, .. } = expr {
                    evaluated.insert(var);
                }
                if let Some((callee, args)) = expr.callee() {
                    visit(callee, args, &evaluated);
                }
            });
        }
    }

    /// Visits the expression and all inside it that its own evaluation may reach.
    pub fn walk_now<'a>(&self, expr: &'a Expr, visit: &mut impl FnMut(&'a Expr)) {
        visit(expr);
        self.each_part(expr, |part, when| {
            if when.is_now() {
                self.walk_now(part, visit);
            }
        });
    }
}
