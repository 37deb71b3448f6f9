//! Cheap eagerness (Faxén, 2000): evaluates at once what may not be needed, but is always cheap.
//!
//! ```text
//! from(n) = n :: from(n + 1)      =>      from(!n) = n :: from(n + 1)
//! ```
//!
//! `from` never evaluates `n`. But if every call passes an evaluated number, or arithmetic on such
//! numbers, then `n` can be a machine value all the same. Each lazy scalar or function is supposed to
//! be of this kind until one of its definitions shows otherwise.

use super::call_by_value::evaluate_each_once;
use crate::base::{Map, Set};
use crate::core::{Expr, Param, Passing, Program, TypeId, Var};

/// Marks what is always cheap. The `guarded` parameters are candidates too, whatever their types.
pub(super) fn evaluate_what_is_cheap(program: &mut Program, guarded: &Set<Var>) {
    let mut flow = Flow {
        program,
        evaluated: guarded.clone(),
        definitions: Vec::new(),
        joins: Map::default(),
    };
    for function in &program.functions {
        function.params.iter().for_each(|param| flow.declare(&param.var, param.is_strict()));
        function.body.walk(&mut |expr| flow.visit(expr));
    }
    let outside =
        program.roots().flat_map(|root| &program[root].params).filter(|param| !param.is_strict());
    flow.definitions.extend(outside.map(|param| (&param.var, None)));
    let evaluated = flow.solve();

    let mark = |param: &mut Param| {
        if evaluated.contains(&param.var) {
            param.passing = Passing::Strict;
        }
    };
    for function in &mut program.functions {
        function.params.iter_mut().for_each(mark);
        function.body.rewrite(&mut |expr| match expr {
            Expr::Let { var, strict, .. } => *strict = evaluated.contains(var),
            Expr::Join { params, .. } => params.iter_mut().for_each(mark),
            _ => {}
        });
    }
    evaluate_each_once(program);
}

struct Flow<'a> {
    program: &'a Program,
    /// The strict variables, and the candidates.
    evaluated: Set<Var>,
    /// For each value of a lazy variable, the variables that make it cheap, if any do.
    definitions: Vec<(&'a Var, Option<Set<Var>>)>,
    joins: Map<&'a Var, &'a [Param]>,
}

impl<'a> Flow<'a> {
    fn declare(&mut self, var: &Var, strict: bool) {
        if strict || self.program.types.is_scalar(var.ty()) || var.ty().is(TypeId::FUNCTION) {
            self.evaluated.insert(var.clone());
        }
    }

    fn visit(&mut self, expr: &'a Expr) {
        match expr {
            Expr::Let { var, strict, value, .. } => {
                self.declare(var, *strict);
                if !strict {
                    self.define(var, value);
                }
            }
            Expr::Join { label, params, .. } => {
                params.iter().for_each(|param| self.declare(&param.var, param.is_strict()));
                self.joins.insert(label, params);
            }
            Expr::Jump { label, args } => self.pass(self.joins[label], args),
            Expr::Call { function, args, .. } => self.pass(&self.program[*function].params, args),
            _ => {}
        }
    }

    fn pass(&mut self, params: &'a [Param], args: &[Expr]) {
        let lazy = params.iter().zip(args).filter(|(param, _)| !param.is_strict());
        lazy.for_each(|(param, arg)| self.define(&param.var, arg));
    }

    fn define(&mut self, var: &'a Var, value: &Expr) {
        let inputs = match value {
            Expr::Var(input) => Some(Set::from_iter([input.clone()])),
            _ => self
                .program
                .cheap_if(value)
                .filter(|needs| needs.not_zero.is_empty())
                .map(|needs| needs.evaluated),
        };
        self.definitions.push((var, inputs));
    }

    fn solve(mut self) -> Set<Var> {
        let (mut dependants, mut refuted) = (Map::<&Var, Vec<&Var>>::default(), Vec::new());
        for (var, inputs) in &self.definitions {
            match inputs.as_ref().filter(|all| all.is_subset(&self.evaluated)) {
                Some(inputs) => {
                    inputs.iter().for_each(|input| dependants.entry(input).or_default().push(var))
                }
                None => refuted.push(*var),
            }
        }
        while let Some(var) = refuted.pop() {
            if self.evaluated.swap_remove(var) {
                refuted.extend(dependants.get(var).into_iter().flatten());
            }
        }
        self.evaluated
    }
}
