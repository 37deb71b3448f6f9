//! Where evaluating early would show, although the value is certain to be needed.
//!
//! | Kind | Example | What would go wrong |
//! | --- | --- | --- |
//! | Returned | `loop n = check(n, loop(n - 1))`, where `check` returns that | A loop becomes a recursion |
//! | Postponed | `f(xs, length xs)`, where `f` looks at the head first | `xs` is kept while it is counted |
//! | Postponed | `f(before, rest)`, the halves of a `span`, where `f` counts the first | To find `rest` builds all of `before` |
//! | Guarded | `times(n, 1 / n)`, where `times` tests `n` | Another error, or none |
//!
//! They all stay lazy. But an accumulator that stayed lazy would build a chain of thunks, so it is
//! strict inside its function's own recursion. Calls from outside then go to a copy of the function
//! (loop peeling), which tests the guard before it touches the argument.

use super::strictness::{Exceptions, Need, Strictness};
use crate::base::{Map, Set};
use crate::core::{CallGraph, Comment, Expr, FunctionId, Program, TailGraph, Timing, TypeId, Var};

pub(super) fn find_exceptions(program: &mut Program) -> Exceptions {
    let graph = CallGraph::of(program);
    let groups = graph.group_numbers();
    let mut exceptions = Exceptions { returned: returned(program, &groups), ..Default::default() };
    exceptions.streams = streams(program, &groups);
    let strictness = Strictness::of(program, &graph, &exceptions);
    let postponed = postponed(program, &strictness, &exceptions, &groups);
    let mut waiting = postponed.clone();
    for id in graph.functions() {
        let params = program[id].params.iter().enumerate();
        let guarded = params.filter(|&(at, _)| strictness.need(id, at) == Some(Need::Guarded));
        waiting.extend(guarded.map(|(_, param)| param.var.clone()));
    }
    let accumulators = accumulators(program, &graph, &groups, &waiting);
    (exceptions.postponed, exceptions.accumulators) = (postponed, accumulators);
    peel_first_calls(program, &groups, &mut exceptions);
    exceptions
}

/// The variables whose thunks may lead, by tail calls, back to the code that returns them.
fn returned(program: &Program, groups: &[usize]) -> Set<Var> {
    let tails = TailGraph::of(program);
    let (mut returned, mut entered_from_outside) = (Set::default(), Set::default());
    for id in program.ids() {
        program[id].body.walk(&mut |expr| match expr {
            Expr::Call { function, .. } if tails.continues(expr) => {
                let group = groups[function.0];
                entered_from_outside.extend((group != groups[id.0]).then_some(group));
            }
            Expr::Var(var) if tails.continues(expr) => _ = returned.insert(var.clone()),
            _ => {}
        });
    }
    // `count(left, count(right, n + 1))` is a cycle too, but `n` is an accumulator.
    for id in program.ids().filter(|id| !entered_from_outside.contains(&groups[id.0])) {
        let params: Set<&Var> = program[id].params.iter().map(|param| &param.var).collect();
        program[id].body.walk(&mut |expr| {
            let is_own = expr.callee().is_some_and(|it| groups[it.0.0] == groups[id.0]);
            program.each_part(expr, |part, timing| {
                let is_used = timing == Timing::First || expr.callee().is_some() && !is_own;
                if let Some(var) = part.as_var().filter(|it| is_used && params.contains(it)) {
                    returned.swap_remove(var);
                }
            })
        });
    }
    returned
}

fn streams(program: &Program, groups: &[usize]) -> Set<TypeId> {
    let mut streams = Set::default();
    for id in program.ids().filter(|&id| program[id].result.is(TypeId::PAIR)) {
        let is_recursive =
            |expr: &Expr| expr.callee().is_some_and(|it| groups[it.0.0] == groups[id.0]);
        let is_next_pair = |expr: &Expr| matches!(expr, Expr::Let { var, value, .. } if var.ty().is(TypeId::PAIR) && value.any(is_recursive));
        if program[id].body.any(is_next_pair) {
            program[id]
                .result
                .walk(&mut |ty| streams.extend(ty.head().filter(|_| !program.types.is_scalar(ty))));
        }
    }
    streams
}

/// The parameters for which some call's argument would keep or build a structure, were it evaluated
/// before the callee had finished with that.
fn postponed(
    program: &Program,
    strictness: &Strictness,
    exceptions: &Exceptions,
    groups: &[usize],
) -> Set<Var> {
    let mut postponed = Set::default();
    for id in program.ids() {
        program[id].body.walk(&mut |expr| {
            let Some((callee, args)) = expr.callee() else { return };
            let order = strictness.order(callee);
            for (rank, &at) in order.iter().enumerate() {
                let earlier = order[..rank].iter().filter_map(|&other| args[other].as_var());
                let is_scalar = program.types.is_scalar(program[callee].params[at].ty());
                let is_late = strictness.need(callee, at) == Some(Need::AfterWork);
                let keeps = is_scalar && traverses(program, &args[at], earlier);
                if groups[callee.0] != groups[id.0]
                    && strictness.is_strict(callee, at)
                    && (keeps || is_late && exceptions.may_force_stream(&args[at]))
                {
                    postponed.insert(program[callee].params[at].var.clone());
                }
            }
        });
    }
    postponed
}

/// Whether an expression may run through one of these structures.
pub(super) fn traverses<'a>(
    program: &Program,
    expr: &Expr,
    mut vars: impl Iterator<Item = &'a Var>,
) -> bool {
    expr.has_call() && vars.any(|var| !program.types.is_scalar(var.ty()) && expr.mentions(var))
}

/// The parameters among `waiting` whose next values are computed from them while they still wait.
fn accumulators(
    program: &Program,
    graph: &CallGraph,
    groups: &[usize],
    waiting: &Set<Var>,
) -> Set<Var> {
    let mut flows = Vec::new();
    for id in graph.functions() {
        let params = program[id].params.iter().map(|param| &param.var);
        let mut sources: Sources =
            params.filter(|var| waiting.contains(*var)).map(|var| (var, vec![var])).collect();
        if sources.is_empty() {
            continue;
        }
        each_call(program, &program[id].body, &mut sources, &mut |callee, args, sources| {
            let passed = program[callee].params.iter().map(|param| &param.var).zip(args);
            for (param, arg) in passed.filter(|_| groups[callee.0] == groups[id.0]) {
                let mut from = sources_of(arg, sources);
                from.retain(|&source| callee != id || source == param);
                if waiting.contains(param) && !from.is_empty() {
                    flows.push((param, !arg.is_var(from[0]), from));
                }
            }
        });
    }
    let mut accumulators = Set::default();
    while let Some(at) = flows.iter().position(|it| it.1 || accumulators.contains(it.0)) {
        let (param, _, from) = flows.swap_remove(at);
        accumulators.extend(from.into_iter().chain([param]).cloned());
    }
    accumulators
}

/// For each variable, the unevaluated parameters that it is or that it is computed from.
type Sources<'a> = Map<&'a Var, Vec<&'a Var>>;

fn sources_of<'a>(expr: &Expr, sources: &Sources<'a>) -> Vec<&'a Var> {
    expr.free_vars().iter().filter_map(|var| sources.get(var)).flatten().copied().collect()
}

fn each_call<'a>(
    program: &Program,
    expr: &'a Expr,
    sources: &mut Sources<'a>,
    visit: &mut impl FnMut(FunctionId, &'a [Expr], &Sources<'a>),
) {
    match expr {
        Expr::Call { function, args, .. } => visit(*function, args, sources),
        Expr::Let { var, value, .. } => _ = sources.insert(var, sources_of(value, sources)),
        Expr::Case { subject, arms } => {
            each_call(program, subject, sources, visit);
            let mut untested = sources.clone();
            program.walk_now(subject, &mut |it| _ = it.as_var().map(|it| untested.swap_remove(it)));
            return arms.iter().for_each(|arm| each_call(program, &arm.body, &mut untested, visit));
        }
        _ => {}
    }
    expr.each_child(|child| each_call(program, child, sources, visit));
}

/// Sends each call that would evaluate an accumulator's first value too soon to a lazy copy.
fn peel_first_calls(program: &mut Program, groups: &[usize], exceptions: &mut Exceptions) {
    let mut entries = Map::<FunctionId, FunctionId>::default();
    for id in program.ids() {
        let mut body = program[id].body.take();
        body.rewrite(&mut |expr| {
            let Expr::Call { function, args, .. } = expr else { return };
            let mut passed = program[*function].params.iter().zip(&*args);
            if groups[function.0] != groups[id.0]
                && passed
                    .any(|(it, arg)| exceptions.accumulators.contains(&it.var) && !arg.is_value())
            {
                let next = FunctionId(program.functions.len() + entries.len());
                *function = *entries.entry(*function).or_insert(next);
            }
        });
        program[id].body = body;
    }
    for &id in entries.keys() {
        let (mut entry, names) = (program[id].clone(), &mut Map::default());
        entry.params.iter_mut().for_each(|it| it.var = it.var.rebind(names, &mut Clone::clone));
        entry.body.rename(names, &mut Clone::clone);
        for set in [&mut exceptions.returned, &mut exceptions.postponed] {
            let copies = names.iter().filter(|(old, _)| set.contains(*old));
            set.extend(copies.map(|(_, new)| new.clone()).collect::<Vec<_>>());
        }
        let note = format!("The first call of `{}`, before its arguments are needed.", entry.name);
        (entry.comment, entry.name) = (Comment::from(&*note), entry.part_name("first"));
        program.add(entry);
    }
}
