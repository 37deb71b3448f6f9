//! Evaluates at once what is certain to be needed: arguments, `Let`s, and the scalars that a branch
//! reads, which from there on are machine values.

use super::demand::{Demand, Listener, Strictness};
use crate::base::{Map, Set};
use crate::core::{CallGraph, Expr, Passing, Program, Types, Var};

pub(super) fn evaluate_what_is_demanded(program: &mut Program) {
    let graph = CallGraph::of(program);
    let mut strictness = Strictness::of(program, &graph);
    for id in graph.functions() {
        let function = &mut program.functions[id.0];
        for (position, param) in function.params.iter_mut().enumerate() {
            if strictness.is_strict(id, position) {
                param.passing = Passing::Strict;
            }
        }
        strictness.visit(&mut function.body, &mut Marker { types: &program.types });
    }
    evaluate_each_once(program);
}

struct Marker<'a> {
    types: &'a Types,
}

impl Listener for Marker<'_> {
    fn scope(&mut self, expr: &mut Expr, demand: &Demand) {
        for var in demand.vars.iter().rev().filter(|var| self.types.is_scalar(var.ty())) {
            if expr.count(|inner| inner.is_var(var)) > 1 {
                let twin = var.twin();
                expr.substitute(&Map::from_iter([(var.clone(), twin.clone())]));
                *expr = Expr::strict_let(twin, var.into(), expr.take());
            }
        }
    }

    fn binder(&mut self, expr: &mut Expr, demand: &Demand) {
        match expr {
            Expr::Let { var, strict, .. } => *strict = demand.vars.contains(var),
            Expr::Join { params, .. } => {
                let demanded = params.iter_mut().filter(|param| demand.vars.contains(&param.var));
                demanded.for_each(|param| param.passing = Passing::Strict)
            }
            _ => {}
        }
    }
}

/// Removes each strict `Let` of a variable that is already evaluated.
pub(super) fn evaluate_each_once(program: &mut Program) {
    fn visit(expr: &mut Expr, evaluated: &mut Set<Var>, names: &mut Map<Var, Var>) {
        match expr {
            Expr::Var(var) => *var = names.get(var).unwrap_or(var).clone(),
            Expr::Let { var, strict: true, value, body } => {
                visit(value, evaluated, names);
                if let Some(original) = value.as_var().filter(|it| evaluated.contains(*it)) {
                    names.insert(var.clone(), original.clone());
                    *expr = body.take();
                    return visit(expr, evaluated, names);
                }
                evaluated.insert(var.clone());
                visit(body, evaluated, names)
            }
            _ => {
                if let Expr::Join { params, .. } = expr {
                    evaluated
                        .extend(params.iter().filter(|it| it.is_strict()).map(|it| it.var.clone()));
                }
                expr.each_child_mut(|child| visit(child, evaluated, names))
            }
        }
    }
    for function in &mut program.functions {
        let strict = function.params.iter().filter(|param| param.is_strict());
        visit(
            &mut function.body,
            &mut strict.map(|it| it.var.clone()).collect(),
            &mut Map::default(),
        );
    }
}
