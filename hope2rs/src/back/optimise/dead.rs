//! Dead code elimination: removes bindings, joins and parameters that nothing uses.
//!
//! ```text
//! f(n, spare) = let x = g n in f(n - 1, spare)      =>      f(n) = f(n - 1)
//! ```

use crate::base::Set;
use crate::core::{CallGraph, Expr, FunctionId, Program, Var};

pub(super) fn remove_bindings(program: &mut Program) {
    for function in &mut program.functions {
        sweep(&mut function.body);
    }
}

pub(super) fn sweep(body: &mut Expr) {
    sweep_noting(body, &mut Set::default())
}

fn sweep_noting(expr: &mut Expr, used: &mut Set<Var>) {
    match expr {
        Expr::Var(var) => drop(used.insert(var.clone())),
        Expr::Let { var, strict, value, body } => {
            sweep_noting(body, used);
            if *strict || used.contains(var) {
                sweep_noting(value, used)
            } else {
                *expr = body.take()
            }
        }
        Expr::LetRec { bindings, body, .. } => {
            sweep_noting(body, used);
            let mut swept = Set::default();
            while let Some((var, value)) =
                bindings.iter_mut().find(|(var, _)| used.contains(var) && !swept.contains(var))
            {
                swept.insert(var.clone());
                sweep_noting(value, used);
            }
            bindings.retain(|(var, _)| swept.contains(var));
            if bindings.is_empty() {
                *expr = body.take();
            }
        }
        Expr::Join { label, params, shared, body } => {
            sweep_noting(body, used);
            if !used.contains(label) {
                return *expr = body.take();
            }
            sweep_noting(shared, used);
            let kept: Vec<bool> =
                params.iter().map(|param| param.is_strict() || used.contains(&param.var)).collect();
            if kept.contains(&false) {
                keep(params, &kept);
                body.rewrite(&mut |inner| match inner {
                    Expr::Jump { label: target, args } if target == label => keep(args, &kept),
                    _ => {}
                });
            }
        }
        _ => {
            if let Expr::Jump { label, .. } = expr {
                used.insert(label.clone());
            }
            expr.each_child_mut(|child| sweep_noting(child, used))
        }
    }
}

/// Removes each parameter that its function only passes back to itself. Needs no `Partial`.
pub(super) fn remove_parameters(program: &mut Program) {
    let roots: Set<FunctionId> = program.roots().collect();
    let order: Vec<FunctionId> = CallGraph::of(program).functions().collect();
    let mut kept = vec![Vec::new(); program.functions.len()];
    let drop_arguments = |body: &mut Expr, kept: &[Vec<bool>]| {
        body.rewrite(&mut |expr| match expr {
            Expr::Call { function, args, .. } if args.len() == kept[function.0].len() => {
                keep(args, &kept[function.0])
            }
            _ => {}
        });
        sweep(body);
    };
    for &id in &order {
        drop_arguments(&mut program[id].body, &kept);
        if !roots.contains(&id) {
            kept[id.0] = used_parameters(program, id);
            keep(&mut program[id].params, &kept[id.0]);
        }
    }
    order.iter().for_each(|&id| drop_arguments(&mut program[id].body, &kept));
    program.prune();
}

fn used_parameters(program: &Program, id: FunctionId) -> Vec<bool> {
    let params: Set<&Var> = program[id].params.iter().map(|param| &param.var).collect();
    let mut uses = vec![0isize; params.len()];
    program[id].body.walk(&mut |expr| match expr {
        Expr::Var(var) => params.get_index_of(var).into_iter().for_each(|at| uses[at] += 1),
        Expr::Call { function, args, .. } if *function == id => {
            (0..args.len()).filter(|&at| args[at].is_var(params[at])).for_each(|at| uses[at] -= 1)
        }
        _ => {}
    });
    uses.into_iter().map(|count| count > 0).collect()
}

fn keep<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}
