//! Newtype erasure: a type that only wraps a function becomes that function.
//!
//! ```text
//! run(p) = case p of Parser(f) => f          run(p) = p
//! single(c) = Parser(\s => ...)         =>   single(c) = \s => ...
//! ```
//!
//! The rest of the optimiser then sees through it, as through a synonym. Hope's constructors are
//! lazy, so `Parser(error "")` is a value and `error ""` is not. A type is erased only if no program
//! could tell: either it always wraps a lambda, or each match goes straight on to call what it finds.

use crate::base::{Map, Set};
use crate::core::{Arm, Definition, Expr, Pattern, Prim, Program, Type, TypeId, Types, Var};

pub(super) fn erase_function_wrappers(program: &mut Program) {
    let wrappers = erasable(program);
    if wrappers.is_empty() {
        return;
    }
    let types = program.types.clone();
    let retype = &mut |ty: &Type| erased(&types, &wrappers, ty);
    for function in &mut program.functions {
        function.body.rewrite(&mut |expr| match expr {
            Expr::Construct { constructor, fields, .. }
                if wrappers.contains(&constructor.owner) =>
            {
                *expr = fields[0].take()
            }
            Expr::Case { subject, arms } => {
                if let Some((_, field)) =
                    unwrapped(arms).filter(|(owner, _)| wrappers.contains(owner))
                {
                    let (field, body) = (field.clone(), arms[0].body.take());
                    *expr = match is_called_at_once(&body, &field) {
                        true => Expr::lazy_let(field, subject.take(), body),
                        false => Expr::strict_let(field, subject.take(), body),
                    };
                }
            }
            _ => {}
        });
        function.retype(&mut Map::default(), retype);
    }
    for id in types.ids().filter(|id| !id.is_built_in()) {
        if let Definition::Data(constructors) = &mut program.types[id].definition {
            constructors
                .iter_mut()
                .flat_map(|constructor| &mut constructor.fields)
                .for_each(|ty| *ty = retype(ty));
            let spelt = program.spelling.definitions.get_mut(&id).into_iter().flatten().flatten();
            spelt.for_each(|ty| *ty = retype(ty));
        }
    }
}

fn erasable(program: &Program) -> Set<TypeId> {
    let types = &program.types;
    let is_wrapper = |&id: &TypeId| match types[id].constructors() {
        [only] => matches!(&only.fields[..], [field] if field.is(TypeId::FUNCTION)),
        _ => false,
    };
    let mut wrappers: Set<TypeId> = types.ids().filter(is_wrapper).collect();
    if wrappers.is_empty() {
        return wrappers;
    }
    // A type stays if Rust code or the printer can meet it, or if a synonym names it.
    let mut seen: Set<TypeId> = types.ids().filter(|&id| types[id].exported).collect();
    let mut note = |ty: &Type| ty.walk(&mut |inner| seen.extend(inner.head()));
    for root in program.roots().map(|root| &program[root]) {
        root.params.iter().map(|param| param.ty()).chain([&root.result]).for_each(&mut note);
    }
    program.shown_types().iter().for_each(&mut note);
    let (mut wraps_thunks, mut is_only_opened) = (Set::default(), Set::default());
    for forced in program.forced_types() {
        forced.walk(&mut |part| is_only_opened.extend(part.head()));
    }
    for function in &program.functions {
        function.body.walk(&mut |expr| match expr {
            Expr::Construct { constructor, fields, .. } => wraps_thunks
                .extend(fields.iter().any(|field| !field.is_value()).then_some(constructor.owner)),
            Expr::Case { arms, .. } => is_only_opened.extend(
                unwrapped(arms)
                    .filter(|(_, field)| !is_called_at_once(&arms[0].body, field))
                    .map(|(owner, _)| owner),
            ),
            Expr::Prim { prim: Prim::Error(_), .. } => {}
            Expr::Prim { prim, args, .. } if !prim.always_fails() => {
                args.iter().for_each(|arg| note(&program.type_of(arg)));
                note(&prim.result_type());
            }
            _ => {}
        });
    }
    let mut seen = types.held_by(seen);
    seen.extend(
        types.ids().filter(|&id| types.is_synonym(id)).flat_map(|id| types.mentioned_by(id)),
    );
    wrappers.retain(|id| {
        let is_recursive = || types.held_by(types.mentioned_by(*id)).contains(id);
        let would_be_lazier = wraps_thunks.contains(id) && is_only_opened.contains(id);
        !(seen.contains(id) || would_be_lazier || is_recursive())
    });
    wrappers
}

/// The type and the variable of a match on a constructor with one field.
fn unwrapped(arms: &[Arm]) -> Option<(TypeId, &Var)> {
    match &arms[0].pattern {
        Pattern::Constructor(id, fields) if fields.len() == 1 => Some((id.owner, &fields[0])),
        _ => None,
    }
}

/// Whether the first thing that an expression does is to evaluate the function.
fn is_called_at_once(expr: &Expr, function: &Var) -> bool {
    match expr {
        Expr::Apply { function: first, .. } | Expr::Case { subject: first, .. } => {
            is_called_at_once(first, function)
        }
        Expr::Let { strict: false, body, .. } => is_called_at_once(body, function),
        _ => expr.is_var(function),
    }
}

fn erased(types: &Types, wrappers: &Set<TypeId>, ty: &Type) -> Type {
    let Type::Named(id, arguments) = ty else { return ty.clone() };
    if wrappers.contains(id) {
        return erased(
            types,
            wrappers,
            &types[*id].constructors()[0].fields[0].instantiate(arguments),
        );
    }
    Type::named(*id, arguments.iter().map(|argument| erased(types, wrappers, argument)))
}
