//! The types whose values a program looks into without a pattern, even from a polymorphic function.

use super::{Builtin, Expr, FunctionId, Prim, Program, Type};
use crate::base::Set;

impl Program {
    /// The types of what `show` may be given.
    pub fn shown_types(&self) -> Set<Type> {
        self.types_reaching(|expr| match expr {
            Expr::Prim { prim: Prim::Builtin(Builtin::Show, ty), .. } => ty.as_ref(),
            _ => None,
        })
    }

    /// The types of what `force` or `accumulate` may evaluate.
    pub fn forced_types(&self) -> Set<Type> {
        self.types_reaching(|expr| match expr {
            Expr::Prim { prim: Prim::Builtin(Builtin::EvaluateTuple, ty), .. } => ty.as_ref(),
            Expr::Let { var, strict: true, .. } => Some(var.ty()),
            _ => None,
        })
    }

    /// The types that `observed` finds in any expression, and all that their parameters stand for.
    fn types_reaching(&self, observed: impl Fn(&Expr) -> Option<&Type>) -> Set<Type> {
        let (mut found, mut params) = (Set::default(), Set::<(FunctionId, usize)>::default());
        loop {
            let known = params.len();
            for id in self.ids() {
                let mut types = Vec::new();
                self[id].body.walk(&mut |expr| {
                    types.extend(observed(expr).cloned());
                    if let Expr::Call { function, types: arguments, .. } = expr {
                        let reaches = |&at: &usize| params.contains(&(*function, at));
                        types.extend(
                            (0..arguments.len()).filter(reaches).map(|at| arguments[at].clone()),
                        );
                    }
                });
                let is_observed = |&at: &usize| types.iter().any(|ty| ty.mentions_param(at));
                params
                    .extend((0..self[id].type_params.len()).filter(is_observed).map(|at| (id, at)));
                found.extend(types);
            }
            if params.len() == known {
                return found;
            }
        }
    }
}
