//! Exceptions to strictness: where evaluating early would show, although the value is certain to be needed.
//!
//! | Kind | Example | What would go wrong |
//! | --- | --- | --- |
//! | Returned | `loop n = check(n, loop(n - 1))`, where `check` returns that | A loop becomes a recursion |
//! | Postponed | `f(xs, length xs)`, where `f` looks at the head first | `xs` is kept while it is counted |
//! | Guarded | `times(n, 1 / n)`, where `times` tests `n` | Another error, or none |
//!
//! The rule for postponing asks what the callee consumes before it needs an argument. If it lets go
//! of any structure, then the caller would still hold that while it evaluated the argument. So the
//! argument waits, unless it can force no thunk, or no other argument could hold one of its thunks.
//!
//! All three kinds stay lazy. But an accumulator that stayed lazy would build a chain of thunks, so it is
//! strict inside its function's own recursion. Calls from outside then go to a copy of the function
//! (loop peeling), which tests the guard, or returns the argument, before it evaluates that.

use super::returned::Returned;
use super::strictness::{Exceptions, Need, Strictness};
use crate::base::{Map, Set};
use crate::core::{CallGraph, Comment, EvalPosition, Expr, FunctionId, Program, Var};

pub(super) fn find_exceptions(program: &mut Program) -> Exceptions {
    let graph = CallGraph::of(program);
    let groups = graph.group_numbers();
    let Returned { mut variables, unless_accumulators } = Returned::of(program, &graph, &groups);
    let returned = variables.difference(&unless_accumulators).cloned().collect();
    let mut exceptions = Exceptions { returned, ..Default::default() };
    let strictness = Strictness::of(program, &graph, &exceptions);
    let mut waiting = Map::default();
    for id in graph.functions() {
        for (at, param) in program[id].params.iter().enumerate() {
            // A first call must no more evaluate what it may return than what it guards.
            let soonest =
                if unless_accumulators.contains(&param.var) { Need::Guarded } else { Need::First };
            let need = strictness.need(id, at).map(|need| need.max(soonest));
            let need = need.filter(|&need| need >= Need::AfterRelease);
            waiting.extend(need.map(|need| (param.var.clone(), need)));
        }
    }
    exceptions.accumulators = accumulators(program, &graph, &groups, &waiting);
    waiting.retain(|var, _| exceptions.accumulators.contains(var));
    peel_first_calls(program, &groups, &waiting, &mut variables);
    variables.retain(|var| !(unless_accumulators.contains(var) && waiting.contains_key(var)));
    Exceptions { returned: variables, ..exceptions }
}

/// Finds the parameters that are needed, but for which some call must not evaluate its argument.
pub(super) fn postpone(program: &Program, graph: &CallGraph, strictness: &mut Strictness) {
    loop {
        let known = strictness.postponed().len();
        for id in graph.functions().rev() {
            let params = program[id].params.iter().enumerate();
            let strict = params.filter(|&(at, _)| strictness.is_strict(id, at));
            let evaluated = strict.map(|(_, param)| &param.var).collect();
            Caller { program, strictness, evaluated }.visit(&program[id].body);
        }
        if strictness.postponed().len() == known {
            return;
        }
    }
}

struct Caller<'a, 's> {
    program: &'a Program,
    strictness: &'a mut Strictness<'s>,
    /// The variables that are evaluated here, or whose evaluation can force no other thunk.
    evaluated: Set<&'a Var>,
}

impl<'a> Caller<'a, '_> {
    fn visit(&mut self, expr: &'a Expr) {
        match expr {
            Expr::Var(var) => _ = self.evaluated.insert(var),
            Expr::Let { var, value, body, .. } => {
                self.branch(value);
                if !self.may_force(value) {
                    self.evaluated.insert(var);
                }
                self.visit(body);
            }
            Expr::Call { function, args, .. } => {
                for at in self.strictness.order(*function).to_vec() {
                    if self.must_wait(*function, args, at) {
                        self.strictness
                            .postponed()
                            .insert(self.program[*function].params[at].var.clone());
                    }
                    match self.strictness.is_strict(*function, at) {
                        true => self.visit(&args[at]),
                        false => self.branch(&args[at]),
                    }
                }
            }
            _ => self.program.each_part(expr, |part, when| match when {
                EvalPosition::First => self.visit(part),
                _ => self.branch(part),
            }),
        }
    }

    /// Visits code that may not run, and so forgets what it evaluates.
    fn branch(&mut self, expr: &'a Expr) {
        let known = self.evaluated.len();
        self.visit(expr);
        self.evaluated.truncate(known);
    }

    fn must_wait(&self, callee: FunctionId, args: &[Expr], at: usize) -> bool {
        let (params, strictness) = (&self.program[callee].params, &*self.strictness);
        let is_late = strictness.need(callee, at) == Some(Need::AfterRelease);
        let holds = |other: usize| match self.program.types.is_scalar(params[other].ty()) {
            // Any branch may have dropped the thunk of a number.
            true => {
                !strictness.is_strict(callee, other)
                    && strictness.order(callee)[0] != at
                    && walks_part_of(self.program, &args[at], &args[other])
            }
            false => is_late && self.holds_thunks(&args[other]),
        };
        strictness.is_strict(callee, at)
            && !strictness.exceptions.accumulators.contains(&params[at].var)
            && self.may_force(&args[at])
            && (0..args.len()).filter(|&other| other != at).any(holds)
    }

    /// Whether to evaluate the expression may force a thunk that was there before.
    fn may_force(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Var(var) => !self.evaluated.contains(var),
            _ => !expr.is_value() && self.holds_thunks(expr),
        }
    }

    fn holds_thunks(&self, expr: &Expr) -> bool {
        let is_machine_value =
            |var: &Var| self.evaluated.contains(var) && self.program.types.is_scalar(var.ty());
        !expr.free_vars().iter().all(is_machine_value)
    }
}

/// Whether one expression makes a call, and names a structure that another names too.
fn walks_part_of(program: &Program, walker: &Expr, holder: &Expr) -> bool {
    let is_shared = |var: &Var| !program.types.is_scalar(var.ty()) && holder.mentions(var);
    walker.has_call() && walker.free_vars().iter().any(is_shared)
}

/// The parameters among `waiting` whose next values are computed from them while they still wait.
fn accumulators(
    program: &Program,
    graph: &CallGraph,
    groups: &[usize],
    waiting: &Map<Var, Need>,
) -> Set<Var> {
    let mut flows = Vec::new();
    for id in graph.functions() {
        let params = program[id].params.iter().map(|param| &param.var);
        let mut sources: Sources =
            params.filter(|var| waiting.contains_key(*var)).map(|var| (var, vec![var])).collect();
        if sources.is_empty() {
            continue;
        }
        each_call(program, &program[id].body, &mut sources, &mut |callee, args, sources| {
            let passed = program[callee].params.iter().map(|param| &param.var).zip(args);
            for (param, arg) in passed.filter(|_| groups[callee.0] == groups[id.0]) {
                let mut from = sources_of(arg, sources);
                from.retain(|&source| callee != id || source == param);
                if waiting.contains_key(param) && !from.is_empty() {
                    flows.push((param, !arg.is_var(from[0]), from));
                }
            }
        });
    }
    let mut accumulators = Set::default();
    while let Some(at) =
        flows.iter().position(|(param, grows, _)| *grows || accumulators.contains(*param))
    {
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
            program.walk_now(subject, &mut |inner| untested.retain(|var, _| !inner.is_var(var)));
            return arms.iter().for_each(|arm| each_call(program, &arm.body, &mut untested, visit));
        }
        _ => {}
    }
    expr.each_child(|child| each_call(program, child, sources, visit));
}

/// Sends each call that would evaluate an accumulator's first value too soon to a lazy copy.
fn peel_first_calls(
    program: &mut Program,
    groups: &[usize],
    accumulators: &Map<Var, Need>,
    returned: &mut Set<Var>,
) {
    let mut entries = Map::<FunctionId, FunctionId>::default();
    program.rewrite_bodies(|program, id, body| {
        body.rewrite(&mut |expr| {
            let Expr::Call { function, args, .. } = expr else { return };
            let is_too_soon = |at: usize| match accumulators.get(&program[*function].params[at].var)
            {
                Some(Need::Guarded) => !args[at].is_value(),
                Some(_) => (0..args.len())
                    .any(|other| other != at && walks_part_of(program, &args[at], &args[other])),
                None => false,
            };
            if groups[function.0] != groups[id.0] && (0..args.len()).any(is_too_soon) {
                let next = FunctionId(program.functions.len() + entries.len());
                *function = *entries.entry(*function).or_insert(next);
            }
        })
    });
    for &id in entries.keys() {
        let (mut entry, names) = (program[id].clone(), &mut Map::default());
        entry.retype(names, &mut Clone::clone);
        let copies = names.iter().filter(|(old, _)| returned.contains(*old));
        returned.extend(copies.map(|(_, new)| new.clone()).collect::<Vec<_>>());
        let note = format!("The first call of `{}`, before its arguments are needed.", entry.name);
        (entry.comment, entry.name) = (Comment::from(&*note), entry.part_name("first"));
        program.add(entry);
    }
}
