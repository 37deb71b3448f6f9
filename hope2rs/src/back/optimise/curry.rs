//! Shared currying. A function value that lacks several arguments is a nest of closures, and rustc
//! compiles each closure that is written. So the inner ones are written once, for all such values.
//!
//! ```text
//! \x => \y => f(a, x, y)      =>      \x => f_curried(a, x)      f_curried(a, x) = \y => f(a, x, y)
//! \x => \y => f(b, x, y)              \x => f_curried(b, x)
//! ```

use crate::base::Map;
use crate::core::{CallGraph, Expr, Function, FunctionId, Param, Program, Type};

pub(super) fn share_inner_closures(program: &mut Program) {
    // For each function, how many arguments each of its `Partial`s has.
    let mut given = Map::<FunctionId, Vec<usize>>::default();
    for id in CallGraph::of(program).functions() {
        program[id].body.walk(&mut |expr| {
            if let Expr::Partial { function, args, .. } = expr {
                given.entry(*function).or_default().push(args.len());
            }
        });
    }
    let originals = program.ids();
    let mut stand_ins = Map::<(FunctionId, usize), FunctionId>::default();
    for (&function, given) in &given {
        let mut callee = function;
        for arity in (1..program[function].params.len()).rev() {
            if given.iter().filter(|&&count| count < arity).count() < 2 {
                break;
            }
            callee = program.add(without_last_parameter(program, callee, function));
            stand_ins.extend((0..arity).map(|count| ((function, count), callee)));
        }
    }
    for id in originals {
        program[id].body.rewrite(&mut |expr| {
            if let Expr::Partial { function, args, .. } = expr {
                *function = *stand_ins.get(&(*function, args.len())).unwrap_or(function);
            }
        });
    }
}

fn without_last_parameter(program: &Program, id: FunctionId, original: FunctionId) -> Function {
    let (function, types) = (&program[id], program[id].own_types());
    let mut params = function.fresh_params(&types);
    let last = params.pop().expect("it has two parameters or more");
    let note = format!("Takes some arguments of {}.", program[original].description());
    Function {
        name: format!("{}_curried", program[original].purpose()).into(),
        site: function.site.clone(),
        comment: note.as_str().into(),
        type_params: function.type_params.clone(),
        result: Type::function(last.ty().clone(), function.result.clone()),
        body: Expr::Partial { function: id, types, args: params.iter().map(Expr::from).collect() },
        params: params.into_iter().map(Param::lazy).collect(),
    }
}
