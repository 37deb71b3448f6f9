//! Call by value, where strictness analysis allows it: arguments, `Let`s, and the scalars that a
//! branch reads, which from there on are machine values.
//!
//! ```text
//! label(size, first) = if first > 0 ...      label(!first, !size) = if first > 0 ...
//! label(length xs, head xs)             =>   label(head xs, length xs)
//! ```
//!
//! Things are evaluated in the order in which they would have been needed, so parameters and `Let`s
//! may change places. In the other order, `xs` would be kept while it was counted.

use super::exceptions::{find_exceptions, postpone};
use super::strictness::{Demand, Listener, Need, Strictness};
use crate::base::{Map, Set};
use crate::core::{CallGraph, Expr, FunctionId, Param, Passing, Program, Types, Var};

/// Marks what is strict. Returns the parameters that are certain to be needed, but wait for a guard.
pub(super) fn evaluate_what_is_demanded(program: &mut Program) -> Set<Var> {
    let exceptions = find_exceptions(program);
    program.prune();
    let graph = CallGraph::of(program);
    let mut strictness = Strictness::of(program, &graph, &exceptions);
    postpone(program, &graph, &mut strictness);
    let mut guarded = Set::default();
    for id in graph.functions() {
        for (position, param) in program[id].params.iter_mut().enumerate() {
            match strictness.need(id, position) {
                Some(Need::Guarded) => _ = guarded.insert(param.var.clone()),
                _ if strictness.is_strict(id, position) => param.passing = Passing::Strict,
                _ => {}
            }
        }
        strictness.visit(id, &mut program.functions[id.0].body, &mut Marker(&program.types));
    }
    order_parameters(program, &strictness);
    evaluate_each_once(program);
    guarded
}

/// Puts the strict parameters in the order of need, since Rust evaluates from left to right.
fn order_parameters(program: &mut Program, strictness: &Strictness) {
    let mut contested = contested(program);
    program.roots().for_each(|root| _ = contested.swap_remove(&root));
    let permutation = |id: FunctionId| {
        let is_strict = |at: usize| strictness.is_strict(id, at) && contested.contains(&id);
        let mut needed = strictness.order(id).iter().copied().filter(|&at| is_strict(at));
        let places = 0..program[id].params.len();
        places.map(|at| if is_strict(at) { needed.next().unwrap_or(at) } else { at }).collect()
    };
    let permutations: Vec<Vec<usize>> = program.ids().map(permutation).collect();
    for (function, order) in program.functions.iter_mut().zip(&permutations) {
        function.params = order.iter().map(|&at| function.params[at].clone()).collect();
        function.body.rewrite(&mut |expr| {
            if let Expr::Call { function, args, .. } = expr {
                *args = permutations[function.0].iter().map(|&at| args[at].take()).collect();
            }
        });
    }
}

/// The functions to which some call passes two strict arguments that may share a structure. Any
/// other keeps its parameters in the order of the source.
fn contested(program: &Program) -> Set<FunctionId> {
    let mut contested = Set::default();
    program.each_call(|callee, args, evaluated| {
        let is_structure =
            |var: &Var| !(evaluated.contains(var) && program.types.is_scalar(var.ty()));
        let mut passed = program[callee].params.iter().zip(args).filter(|(param, arg)| {
            param.is_strict() && !arg.is_value() && arg.free_vars().iter().any(is_structure)
        });
        contested.extend(passed.nth(1).map(|_| callee));
    });
    contested
}

/// Makes strict the local variables that are needed before anything is let go.
struct Marker<'a>(&'a Types);

impl Listener for Marker<'_> {
    fn scope(&mut self, expr: &mut Expr, free: &[(Var, Need)]) {
        let is_leading =
            |(var, need): &&(Var, Need)| *need == Need::First && self.0.is_scalar(var.ty());
        let mut leading: Vec<&Var> =
            free.iter().take_while(is_leading).map(|(var, _)| var).collect();
        while leading.pop_if(|var| expr.count(|inner| inner.is_var(var)) < 2).is_some() {}
        for var in leading.into_iter().rev() {
            let twin = var.twin();
            expr.substitute(&Map::from_iter([(var.clone(), twin.clone())]));
            *expr = Expr::strict_let(twin, var.into(), expr.take());
        }
    }

    fn binder(&mut self, expr: &mut Expr, demand: &Demand) {
        match expr {
            Expr::Let { var, strict, .. } if demand.may_hasten(var) => {
                *strict = true;
                wait_for_earlier_lets(expr, demand);
            }
            Expr::Join { params, .. } => {
                let demanded = params.iter_mut().filter(|param| demand.may_hasten(&param.var));
                demanded.for_each(|param| param.passing = Passing::Strict)
            }
            _ => {}
        }
    }
}

/// Moves a `Let` inside the next ones, for as long as they are needed before it.
fn wait_for_earlier_lets(outer: &mut Expr, demand: &Demand) {
    let Expr::Let { var, strict, value, body } = outer else { return };
    let Expr::Let { var: next, strict: is_next_strict, value: its_value, .. } = &mut **body else {
        return;
    };
    let is_sooner = demand.vars.get_index_of(next) < demand.vars.get_index_of(var);
    if (is_sooner || !*is_next_strict) && value.has_call() && !its_value.mentions(var) {
        std::mem::swap(var, next);
        std::mem::swap(strict, is_next_strict);
        std::mem::swap(value, its_value);
        wait_for_earlier_lets(body, demand);
    }
}

/// Removes each strict `Let` of a variable that is already evaluated.
pub(super) fn evaluate_each_once(program: &mut Program) {
    fn visit(expr: &mut Expr, evaluated: &mut Set<Var>, names: &mut Map<Var, Var>) {
        match expr {
            Expr::Var(var) => *var = names.get(var).unwrap_or(var).clone(),
            Expr::Let { var, strict: true, value, body } => {
                visit(value, evaluated, names);
                if let Some(original) = value.as_var().filter(|var| evaluated.contains(*var)) {
                    names.insert(var.clone(), original.clone());
                    *expr = body.take();
                    return visit(expr, evaluated, names);
                }
                evaluated.insert(var.clone());
                visit(body, evaluated, names)
            }
            _ => {
                if let Expr::Join { params, .. } = expr {
                    evaluated.extend(Param::strict_vars(params).cloned());
                }
                expr.each_child_mut(|child| visit(child, evaluated, names))
            }
        }
    }
    for function in &mut program.functions {
        let mut evaluated = Param::strict_vars(&function.params).cloned().collect();
        visit(&mut function.body, &mut evaluated, &mut Map::default());
    }
}
