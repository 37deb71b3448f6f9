//! Partial evaluation of `<>`, where a short string is written in front.
//!
//! ```text
//! "then " <> rest      =>      't' :: 'h' :: 'e' :: 'n' :: ' ' :: rest
//! ```
//!
//! The whole stays one thunk, but once it is needed its letters take no more. This comes late, since
//! the simplifier would count each letter as code.

use crate::base::Set;
use crate::core::{Arm, ConstructorId, Expr, FunctionId, Pattern, Program};

/// The most letters of a prefix, which are built for nothing if only the first is read.
const LONGEST: usize = 40;

pub(super) fn spell_out_prefixes(program: &mut Program) {
    let appends: Set<FunctionId> = program.ids().filter(|&id| appends(program, id)).collect();
    for function in &mut program.functions {
        function.body.rewrite(&mut |expr| {
            if let Expr::Call { function, args, .. } = expr
                && appends.contains(function)
                && let [Expr::Text(text), back] = &mut args[..]
                && (1..=LONGEST).contains(&text.chars().count())
            {
                let items = text.chars().map(Expr::Char).collect();
                *expr = Expr::List { items, tail: Box::new(back.take()) };
            }
        });
    }
}

/// Whether a function is `<>`, by any name.
fn appends(program: &Program, id: FunctionId) -> bool {
    let ([front, back], Expr::Case { subject, arms }) =
        (&program[id].params[..], &program[id].body)
    else {
        return false;
    };
    let is_as_in_append = |Arm { pattern, body }: &Arm| match (pattern, body) {
        (Pattern::Constructor(ConstructorId::NIL, _), _) => body.is_var(&back.var),
        (
            Pattern::Constructor(ConstructorId::CONS, parts),
            Expr::Construct { constructor: ConstructorId::CONS, fields, .. },
        ) => {
            fields[0].is_var(&parts[0])
                && fields[1].callee().is_some_and(|(callee, args)| {
                    callee == id && args[0].is_var(&parts[1]) && args[1].is_var(&back.var)
                })
        }
        _ => false,
    };
    subject.is_var(&front.var) && arms.iter().all(is_as_in_append)
}
