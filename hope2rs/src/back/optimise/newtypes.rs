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
//!
//! Where Rust code can meet the type, the exports that name it keep it, with copies of the functions
//! that they pass it to. The others then use the bare function, and no value is ever converted.

use crate::base::{Map, Set};
use crate::core::{
    Arm, Definition, Expr, FunctionId, Pattern, Prim, Program, Type, TypeId, Types, Var,
};

/// Returns the functions that keep a wrapper for the sake of Rust code.
pub(super) fn erase_function_wrappers(program: &mut Program) -> Set<FunctionId> {
    let private = erasable(program, false);
    erase(program, &private, &Set::default());
    let public = &erasable(program, true) - &private;
    let kept = copy_for_exports(program, &public);
    erase(program, &public, &kept);
    kept
}

/// Gives the exports that name a wrapper their own copy of each function whose signature does.
/// Returns those exports and copies.
fn copy_for_exports(program: &mut Program, wrappers: &Set<TypeId>) -> Set<FunctionId> {
    let names_wrapper = |program: &Program, id: FunctionId| {
        let (function, mut found) = (&program[id], false);
        for ty in function.params.iter().map(|param| param.ty()).chain([&function.result]) {
            ty.walk(&mut |part| found |= part.head().is_some_and(|id| wrappers.contains(&id)));
        }
        found
    };
    let exports = program.exports.iter().map(|export| export.function);
    let mut kept: Set<FunctionId> = exports.filter(|&id| names_wrapper(program, id)).collect();
    let (mut copies, mut next) = (Map::<FunctionId, FunctionId>::default(), 0);
    while let Some(&caller) = kept.get_index(next) {
        let mut body = program[caller].body.take();
        body.rewrite(&mut |expr| {
            if let Expr::Call { function, .. } = expr
                && names_wrapper(program, *function)
            {
                *function = *copies.entry(*function).or_insert_with(|| {
                    let mut copy = program[*function].clone();
                    copy.retype(&mut Map::default(), &mut Clone::clone);
                    program.add(copy)
                });
                kept.insert(*function);
            }
        });
        program[caller].body = body;
        next += 1;
    }
    kept
}

/// Erases the wrappers from all but the `kept` functions.
fn erase(program: &mut Program, wrappers: &Set<TypeId>, kept: &Set<FunctionId>) {
    if wrappers.is_empty() {
        return;
    }
    let types = program.types.clone();
    let retype = &mut |ty: &Type| erased(&types, wrappers, ty);
    for id in program.ids().filter(|id| !kept.contains(id)) {
        let function = &mut program[id];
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

/// The wrappers that can go from the whole program or, if the exports may keep them, from the rest.
fn erasable(program: &Program, exports_keep: bool) -> Set<TypeId> {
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
    let mut seen: Set<TypeId> = match exports_keep {
        // A type that holds one has a single definition for both sides.
        true => types.ids().flat_map(|id| types.mentioned_by(id)).collect(),
        false => types.ids().filter(|&id| types[id].exported).collect(),
    };
    let mut note = |ty: &Type| ty.walk(&mut |inner| seen.extend(inner.head()));
    let exports: Set<FunctionId> = program.exports.iter().map(|export| export.function).collect();
    let roots = program.roots().filter(|root| !exports_keep || !exports.contains(root));
    let never_copied = program.ids().filter(|&id| exports_keep && program.is_fixed(id));
    for root in roots.chain(never_copied).map(|root| &program[root]) {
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
