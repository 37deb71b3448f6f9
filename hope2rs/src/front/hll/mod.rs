//! The front end for HLL, the input language of the HOSC supercompiler.
//!
//! It has a syntax and a type system of its own, and shares with Hope only Core and what follows:
//! `parser`, then `data` and `infer`, then `lower` and `interface`.

mod data;
mod error;
mod infer;
mod interface;
mod lexer;
mod lower;
mod parser;
mod syntax;
#[cfg(test)]
mod tests;
mod typed;
mod unify;

use self::error::Error;
use self::infer::Inference;
use self::lower::Typed;
use self::syntax::{Expr, ExprKind};
use self::typed::Binding;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{FileId, Input, Sources, Span, normalise};
use crate::base::{Options, Purpose, Warnings};
use crate::front::compiled::Compiled;

pub(crate) fn compile(input: Input, options: &Options) -> Compiled {
    let mut sources = Sources::default();
    let main = sources.add(input.name, input.path, input.text);
    let args = if let Purpose::Execution(args) = &options.purpose { &args[..] } else { &[] };
    let add = |(arg, number)| sources.add(format!("<argument {number}>"), None, normalise(arg));
    let args: Vec<FileId> = args.iter().map(String::as_str).zip(1..).map(add).collect();

    let mut errors = Vec::new();
    let syntax = parser::program(&sources.file(main).text, main, &mut errors);
    let parse = |&file| parser::expression(&sources.file(file).text, file, &mut errors);
    let args: Vec<Expr> = args.iter().map(parse).collect();
    let data = data::declare(&syntax, &mut errors);

    let mut inference = Inference::new(&data, &mut errors);
    let mut bindings = inference.definitions(&syntax.definitions);
    let run =
        goal(&mut inference, syntax.goal.as_ref(), &args, &options.purpose, &mut bindings, main);
    let graph = inference.graph;
    let declared = bindings.iter().map(|binding| binding.name.into()).collect();
    let run = run.map_err(|error| errors.push(error)).ok().flatten();

    let mut diagnostics: Vec<Diagnostic> = errors.into_iter().map(Diagnostic::from).collect();
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    if options.exhaustive {
        Warnings::Deny.apply(&mut diagnostics);
    }

    let (mut program, mut signatures) = (None, Vec::new());
    if !diagnostics.iter().any(Diagnostic::is_error) {
        let signature = |binding: &Binding| {
            let [ty] = graph.show([binding.scheme.ty], &data.types);
            format!("{} : {ty}", binding.name)
        };
        signatures.extend(bindings.iter().map(signature));
        let typed =
            Typed { bindings: &bindings, graph: &graph, types: &data.types, sources: &sources };
        let lowered = interface::program(&typed, run.as_ref());
        program = lowered.map_err(|error| diagnostics.push(error.into())).ok();
    }
    if let Some(program) = &mut program {
        match options.purpose.exports() {
            true => interface::export_all(program, &bindings, &signatures),
            false => program.types.ids().for_each(|id| program.types[id].exported = false),
        }
    }
    Compiled {
        sources,
        main,
        diagnostics,
        program,
        signatures,
        declared,
        value: None,
        wanted: Vec::new(),
    }
}

/// Adds the goal to the bindings, and gives the value to print, if there is one.
fn goal<'a>(
    inference: &mut Inference<'_, 'a>,
    goal: Option<&Expr<'a>>,
    args: &[Expr<'a>],
    purpose: &Purpose,
    bindings: &mut Vec<Binding<'a>>,
    file: FileId,
) -> Result<Option<Binding<'a>>, Error> {
    let Some(goal) = goal else {
        let start = Span { file, start: 0, end: 0 };
        return if purpose.exports() { Ok(None) } else { Err(Error::NoGoal(start)) };
    };
    let free = inference.free_variables(goal);
    bindings.push(inference.goal(goal, &free));
    match purpose {
        _ if matches!(goal.kind, ExprKind::Broken) => Ok(None),
        _ if free.len() == args.len() => Ok(Some(inference.run(goal.span, args))),
        Purpose::Translation | Purpose::Block => Ok(None),
        Purpose::Execution(_) => {
            let free = free.into_iter().map(Into::into).collect();
            Err(Error::Arguments { goal: goal.span, free, given: args.len() })
        }
    }
}
