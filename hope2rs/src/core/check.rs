//! Checks that Core is well scoped and well typed, so that a fault names its pass before rustc
//! sees it.

use super::{
    CallGraph, Expr, Function, FunctionId, Param, Pattern, Prim, Program, Type, TypeId, Var,
};
use crate::base::{Map, Set};

/// When two types count as the same.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Equality {
    UpToSynonyms,
    Exact,
}

/// Panics if the stage called `after` has left a fault.
pub(crate) fn check(program: &Program, equality: Equality, after: &str) {
    let mut bound = Set::default();
    for id in CallGraph::of(program).functions() {
        let function = &program[id];
        let (scope, labels) = (Set::default(), Map::default());
        let mut checker = Checker { program, equality, function, bound: &mut bound, scope, labels };
        let params = function.params.iter().map(|param| &param.var);
        let outcome =
            checker.under(params, |checker| checker.tail(&function.body, &function.result));
        if let Err(fault) = outcome {
            panic!(
                "ill-formed Core after {after}: {fault}\n{}",
                super::print::function(program, id)
            );
        }
    }
}

type Outcome = Result<(), String>;

struct Checker<'a> {
    program: &'a Program,
    equality: Equality,
    function: &'a Function,
    bound: &'a mut Set<Var>,
    scope: Set<Var>,
    /// The joins that may be jumped to from here.
    labels: Map<Var, &'a [Param]>,
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Outcome {
    if holds { Ok(()) } else { Err(fault()) }
}

impl<'a> Checker<'a> {
    fn inner(&mut self, expr: &'a Expr, ty: &Type) -> Outcome {
        let labels = std::mem::take(&mut self.labels);
        self.tail(expr, ty)?;
        self.labels = labels;
        Ok(())
    }

    fn tail(&mut self, expr: &'a Expr, ty: &Type) -> Outcome {
        let (program, types) = (self.program, &self.program.types);
        match expr {
            Expr::Var(var) => require(self.scope.contains(var), || format!("{var:?} is unbound"))?,
            Expr::Num(_) | Expr::Int(_) | Expr::Char(_) | Expr::Text(_) => {}
            Expr::List { items, tail } => {
                let element = &self.arguments(ty, TypeId::LIST)?[0];
                items.iter().try_for_each(|item| self.inner(item, element))?;
                self.inner(tail, ty)?
            }
            Expr::Construct { constructor, types: arguments, fields } => {
                self.all(fields, types.field_types(*constructor, arguments))?
            }
            Expr::Call { function, types, args } => {
                self.call(*function, types, args, usize::MAX)?
            }
            Expr::Partial { function, types, args } => {
                require(args.len() < program[*function].params.len(), || "a full Partial".into())?;
                self.call(*function, types, args, args.len())?
            }
            Expr::Prim { prim, args, .. } => self.prim(prim, args)?,
            Expr::Lambda { param, body } => {
                let result = &self.arguments(ty, TypeId::FUNCTION)?[1];
                self.under([param], |checker| checker.inner(body, result))?
            }
            Expr::Apply { function, arg } => {
                let ty = program.type_of(function);
                self.inner(function, &ty)?;
                self.inner(arg, &self.arguments(&ty, TypeId::FUNCTION)?[0])?
            }
            Expr::Let { var, value, body, .. } => {
                self.inner(value, var.ty())?;
                return self.under([var], |checker| checker.tail(body, ty));
            }
            Expr::LetRec { bindings, body, .. } => {
                return self.under(bindings.iter().map(|(var, _)| var), |checker| {
                    bindings.iter().try_for_each(|(var, value)| checker.inner(value, var.ty()))?;
                    checker.tail(body, ty)
                });
            }
            Expr::Case { subject, arms } => {
                let subject_type = program.type_of(subject);
                self.inner(subject, &subject_type)?;
                let count =
                    types.expose(&subject_type).head().map(|id| types[id].constructors().len());
                let has_default =
                    arms.last().is_some_and(|arm| matches!(arm.pattern, Pattern::Any));
                require(has_default || count == Some(arms.len()), || "a case lacks arms".into())?;
                return arms.iter().try_for_each(|arm| {
                    self.pattern(&arm.pattern, &subject_type)?;
                    self.under(arm.pattern.vars(), |checker| checker.tail(&arm.body, ty))
                });
            }
            Expr::Join { label, params, shared, body } => {
                self.under(params.iter().map(|param| &param.var), |checker| {
                    checker.tail(shared, ty)
                })?;
                self.labels.insert(label.clone(), params);
                self.tail(body, ty)?;
                self.labels.pop();
            }
            Expr::Jump { label, args } => {
                let params =
                    *self.labels.get(label).ok_or("a jump that is not in tail position")?;
                self.all(args, params.iter().map(|param| param.var.ty().clone()).collect())?
            }
        }
        self.same(&program.type_of(expr), ty)
    }

    fn call(&mut self, id: FunctionId, types: &[Type], args: &'a [Expr], count: usize) -> Outcome {
        let callee = &self.program[id];
        let fault = || format!("wrong type arguments for {}", callee.name);
        require(types.len() == callee.type_params.len(), fault)?;
        let params = callee.params.iter().take(count);
        self.all(args, params.map(|param| param.var.ty().instantiate(types)).collect())
    }

    fn prim(&mut self, prim: &Prim, args: &'a [Expr]) -> Outcome {
        args.iter().enumerate().try_for_each(|(at, arg)| {
            let like = if matches!(prim, Prim::Compare | Prim::Test(_)) { &args[0] } else { arg };
            self.inner(arg, &prim.argument_type(at).unwrap_or_else(|| self.program.type_of(like)))
        })
    }

    fn pattern(&self, pattern: &Pattern, ty: &Type) -> Outcome {
        match pattern {
            Pattern::Constructor(constructor, vars) => {
                let arguments = self.arguments(ty, constructor.owner)?;
                let fields = self.program.types.field_types(*constructor, &arguments);
                require(fields.len() == vars.len(), || "a pattern lacks fields".into())?;
                vars.iter().zip(&fields).try_for_each(|(var, field)| self.same(var.ty(), field))
            }
            Pattern::Char(_) => self.same(&Type::char(), ty),
            Pattern::Any => Ok(()),
        }
    }

    fn all(&mut self, exprs: &'a [Expr], types: Vec<Type>) -> Outcome {
        require(exprs.len() == types.len(), || "a wrong number of arguments".into())?;
        exprs.iter().zip(&types).try_for_each(|(expr, ty)| self.inner(expr, ty))
    }

    fn under(
        &mut self,
        vars: impl IntoIterator<Item = &'a Var>,
        check: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let outer = self.scope.len();
        for var in vars {
            require(self.bound.insert(var.clone()), || format!("{var:?} is bound twice"))?;
            let mut in_range = true;
            let count = self.function.type_params.len();
            var.ty()
                .walk(&mut |ty| in_range &= !matches!(ty, Type::Param(index) if *index >= count));
            require(in_range, || format!("{var:?} has an unbound type parameter"))?;
            self.scope.insert(var.clone());
        }
        check(self)?;
        self.scope.truncate(outer);
        Ok(())
    }

    fn arguments(&self, ty: &Type, head: TypeId) -> Result<Vec<Type>, String> {
        let ty = match self.equality {
            Equality::UpToSynonyms => self.program.types.expose(ty),
            Equality::Exact => ty.clone(),
        };
        require(ty.is(head), || format!("{ty:?} is no {}", self.program.types[head].name))?;
        Ok(ty.arguments().to_vec())
    }

    fn same(&self, found: &Type, expected: &Type) -> Outcome {
        let types = &self.program.types;
        let loosely =
            || self.equality == Equality::UpToSynonyms && types.equivalent(found, expected);
        require(found == expected || loosely(), || {
            let show = |ty| super::print::ty(types, &self.function.type_params, ty);
            format!("expected {}, found {}", show(expected), show(found))
        })
    }
}
