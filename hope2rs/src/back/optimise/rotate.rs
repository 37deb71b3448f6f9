//! Loop rotation. The matches move from the start of each call to the end of the one before, where
//! the simplifier knows more. Two kinds of function gain by it.
//!
//! One matches a list and then passes it back to itself untouched:
//!
//! ```text
//! merge(x :: xs, y :: ys) = if x < y then x :: merge(xs, y :: ys) else ...
//!
//! merge(x :: xs, y :: ys) = merge_step(x, xs, y, ys)
//! merge_step(x, xs, y, ys) = if x < y then x :: (case xs of z :: zs => merge_step(z, zs, y, ys)) else ...
//! ```
//!
//! The thunk then holds the waiting head itself, so to compare with it reads no other cell. And each
//! tail is matched just once, which lets it fuse with its producer.
//!
//! The other matches its own result, as a parser of repetitions does. Its last call only finds that
//! the repetition is over, and that is now known without a call or a result.

use super::simplify::{Copies, cost, unfold};
use crate::base::Map;
use crate::core::{CallGraph, Expr, FunctionId, Pattern, Program, Type, Var};

/// The most fields of a waiting value, each of which takes a word in every thunk.
const MOST_FIELDS: usize = 2;
/// The most nodes in the matches and the ways out, which are repeated for each recursive call.
const LARGEST_ENTRY: usize = 16;

/// The parameters that are matched on the way to the recursion, with what each is found to be.
type Matched = Map<Var, Expr>;

pub(super) fn match_before_calling(program: &mut Program, copies: &mut Copies) -> bool {
    let mut changed = false;
    for id in CallGraph::of(program).functions() {
        let mut matched = Matched::default();
        let mut entry = program[id].body.clone();
        let branch = recursive_branch(program, id, &mut entry, &mut matched).take();
        if entry.size() <= LARGEST_ENTRY
            && (keeps_one_waiting(program, id, &branch, &matched)
                || matches_own_result(id, &entry, &branch, &matched))
            && copies.afford_rotation(
                id,
                program[id].params.len(),
                own_calls(&branch, id).len() * cost(&entry),
            )
        {
            rotate(program, id, branch, &matched);
            changed = true;
        }
    }
    changed
}

/// Follows matches on parameters, and tests that call nothing, for as long as just one arm recurses.
fn recursive_branch<'a>(
    program: &Program,
    id: FunctionId,
    expr: &'a mut Expr,
    matched: &mut Matched,
) -> &'a mut Expr {
    match (arm_to_follow(program, id, expr, matched), expr) {
        (Some(at), Expr::Case { arms, .. }) => {
            recursive_branch(program, id, &mut arms[at].body, matched)
        }
        (_, branch) => branch,
    }
}

fn arm_to_follow(
    program: &Program,
    id: FunctionId,
    expr: &Expr,
    matched: &mut Matched,
) -> Option<usize> {
    let Expr::Case { subject, arms } = expr else { return None };
    let mut recursing = (0..arms.len()).filter(|&at| !own_calls(&arms[at].body, id).is_empty());
    let at = recursing.next().filter(|_| recursing.next().is_none())?;
    if program.types.is_scalar(&program.type_of(subject)) {
        return (!subject.has_call()).then_some(at);
    }
    let var =
        subject.as_var().filter(|var| program[id].params.iter().any(|param| param.var == **var))?;
    let Pattern::Constructor(constructor, vars) = &arms[at].pattern else { return None };
    if vars.len() > MOST_FIELDS || matched.contains_key(var) {
        return None;
    }
    let (types, fields) = (var.ty().arguments().to_vec(), vars.iter().map(Expr::from).collect());
    matched.insert(var.clone(), Expr::Construct { constructor: *constructor, types, fields });
    Some(at)
}

fn own_calls(expr: &Expr, id: FunctionId) -> Vec<&[Expr]> {
    let mut calls = Vec::new();
    expr.walk(&mut |inner| match inner {
        Expr::Call { function, args, .. } if *function == id => calls.push(&args[..]),
        _ => {}
    });
    calls
}

fn mentions(expr: &Expr, matched: &Matched) -> usize {
    expr.count(|inner| inner.as_var().is_some_and(|var| matched.contains_key(var)))
}

/// Whether a call in a field passes back one of the matched values, and none is needed whole for
/// anything else. It would have to be built again.
fn keeps_one_waiting(program: &Program, id: FunctionId, branch: &Expr, matched: &Matched) -> bool {
    let is_matched = |var: &Var| matched.contains_key(var);
    let passes_back = |args: &[Expr]| {
        let passed = program[id].params.iter().zip(args).filter(|(to, _)| is_matched(&to.var));
        passed.filter(|(_, arg)| arg.as_var().is_some_and(is_matched)).count()
    };
    let passed_back = |expr| own_calls(expr, id).into_iter().map(passes_back).sum::<usize>();
    matched.iter().all(|(var, found)| has_plain_fields(program, var, found))
        && passed_back(branch) == mentions(branch, matched)
        && branch.leaves().into_iter().any(|leaf| leaf.is_built() && passed_back(leaf) > 0)
}

/// Whether the fields are scalars, strings or of a type variable, and so are only compared. A
/// record would still be read from its own cell, in a copy of the step for each side that can wait.
fn has_plain_fields(program: &Program, whole: &Var, found: &Expr) -> bool {
    let is_atom = |ty: &Type| matches!(ty, Type::Param(_)) || program.types.is_scalar(ty);
    let is_plain = |ty: &Type| is_atom(ty) || [whole.ty(), &Type::text()].contains(&ty);
    found.free_vars().iter().all(|field| is_plain(field.ty()))
}

/// Whether the branch begins with a match on the recursive call, which some way out would decide.
fn matches_own_result(id: FunctionId, entry: &Expr, branch: &Expr, matched: &Matched) -> bool {
    let Expr::Case { subject, .. } = branch else { return false };
    matches!(**subject, Expr::Call { function, .. } if function == id)
        && entry.leaves().into_iter().any(Expr::is_built)
        && !matched.is_empty()
        && mentions(branch, matched) == 0
}

fn rotate(program: &mut Program, id: FunctionId, mut branch: Expr, matched: &Matched) {
    branch.rewrite(&mut |expr| {
        if let Some(found) = expr.as_var().and_then(|var| matched.get(var)) {
            *expr = found.clone();
        }
    });
    let whole = program[id].clone();
    let parts = |var: &Var| matched.get(var).unwrap_or(&var.into()).free_vars();
    let params: Vec<Var> = whole.params.iter().flat_map(|param| parts(&param.var)).collect();
    let (step, types) = program.extract(id, "step", &params, branch);
    program[step].comment.note =
        format!("The rest of `{}`, once it has matched.", whole.name).into();

    let mut entry = whole.body;
    *recursive_branch(program, id, &mut entry, &mut Matched::default()) =
        Expr::Call { function: step, types, args: params.iter().map(Expr::from).collect() };
    program[id].body = entry;

    let mut body = program[step].body.take();
    body.rewrite(&mut |expr| match expr {
        Expr::Call { function, types, args } if *function == id => {
            *expr = unfold(program, id, types, std::mem::take(args))
        }
        _ => {}
    });
    program[step].body = body;
}
