//! Gathers the lowered bindings into a program, with its exports and its one command.

use std::rc::Rc;

use super::error::Error;
use super::lower::{self, Typed, result_of};
use super::typed::{Binding, Term};
use crate::core::{
    Action, Command, Export, Expr, Function, FunctionId, Param, Program, Type, TypeId, Var,
};

/// `run` is the goal applied to its arguments.
pub(super) fn program(typed: &Typed, run: Option<&Binding>) -> Result<Program, Error> {
    let mut program = Program { types: typed.types.clone(), ..Program::default() };
    for binding in typed.bindings {
        let id = program.add(lower::function(typed, binding, &binding.scheme.generics)?);
        if needs_sharing(binding) {
            program.shared.insert(id);
        }
    }
    if let Some(run) = run {
        let function = program.add(lower::function(typed, run, &[])?);
        program.commands.push(Command { function, action: Action::Print, fixities: Rc::new([]) });
    }
    Ok(program)
}

/// Whether a binding is a constant that takes work, and that more than one place may ask for.
fn needs_sharing(binding: &Binding) -> bool {
    match &binding.value {
        Term::Lambda(..) => false,
        Term::Construct(_, _, fields) if fields.is_empty() => false,
        _ => binding.goal_arity.is_none(),
    }
}

/// Exports every binding. The goal comes first, so that it keeps its name in a clash.
pub(super) fn export_all(program: &mut Program, bindings: &[Binding], signatures: &[String]) {
    let mut order: Vec<usize> = (0..bindings.len()).collect();
    order.sort_by_key(|&position| bindings[position].goal_arity.is_none());
    for position in order {
        let Binding { doc, goal_arity, .. } = &bindings[position];
        let wrapper = wrapper(program, FunctionId(position), goal_arity.unwrap_or(usize::MAX));
        let (signature, doc) = (signatures[position].clone(), doc.clone());
        let function = program.add(wrapper);
        program.exports.push(Export { function, signature, doc });
    }
}

/// A function that calls `id`, with a parameter for each arrow of its type, up to `most`.
fn wrapper(program: &Program, id: FunctionId, most: usize) -> Function {
    let inner = &program[id];
    let mut vars: Vec<Var> = inner.params.iter().map(|param| param.var.twin()).collect();
    let types = (0..inner.type_params.len()).map(Type::Param).collect();
    let mut body = Expr::Call { function: id, types, args: vars.iter().map(Expr::from).collect() };
    let mut result = inner.result.clone();
    while vars.len() < most && result.is(TypeId::FUNCTION) {
        let var = Var::new("", result.arguments()[0].clone());
        (body, result) = (Expr::apply(body, Expr::from(&var)), result_of(&result));
        vars.push(var);
    }
    for var in vars.split_off(most.min(vars.len())).into_iter().rev() {
        result = Type::function(var.ty().clone(), result);
        body = Expr::lambda(var, body);
    }
    Function {
        comment: "".into(),
        name: inner.name.clone(),
        site: inner.site.clone(),
        type_params: inner.type_params.clone(),
        params: vars.into_iter().map(Param::lazy).collect(),
        result,
        body,
    }
}
