//! Strictness analysis: the variables that an expression is certain to evaluate, and in what order.
//!
//! ```text
//! times(n, x) = if n < 1 then error "..." else x + times(n - 1, x)     needs n first, x guarded
//! ```
//!
//! The analysis starts by supposing that every function evaluates everything and never returns, and
//! withdraws what the bodies do not bear out. A failed match does not count as a way out, since an
//! expression that could fail in two ways may report either. A call of `error` does: what is needed
//! only once it has been passed is *guarded*, and must not be evaluated ahead of it.
//!
//! It also finds what is needed only after the code has let go of some structure. To evaluate that
//! early might keep the structure, which `exceptions` decides call by call.

use crate::base::{Map, Set};
use crate::core::{
    Arm, Builtin, CallGraph, Expr, Function, FunctionId, Pattern, Prim, Program, Types, Var,
};

/// How soon a variable is evaluated.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub(super) enum Need {
    /// Needed with nothing before it but arithmetic on other such variables.
    #[default]
    First,
    Later,
    /// After the code may have let go of a structure, or of a part of one: by passing it to a call,
    /// or by taking a branch that has no use for it.
    AfterRelease,
    /// Needed unless an `error` is met before it.
    Guarded,
}

#[derive(Clone, Default)]
pub(super) struct Demand {
    /// The variables that are needed, in order. Some may be bound inside the expression.
    pub vars: Map<Var, Need>,
    /// The soonest that anything evaluated after this expression is needed.
    next: Need,
    never_returns: bool,
}

impl Demand {
    /// Whether the variable may be evaluated ahead of the expression, whatever it holds.
    pub fn may_hasten(&self, var: &Var) -> bool {
        self.vars.get(var).is_some_and(|&need| need < Need::AfterRelease)
    }

    /// Has no variable be needed sooner than this.
    fn delay(&mut self, soonest: Need) {
        self.vars.values_mut().for_each(|need| *need = soonest.max(*need));
    }

    fn then(&mut self, other: Demand) {
        for (var, need) in other.vars {
            self.vars.entry(var).or_insert(need.max(self.next));
        }
        self.next = self.next.max(other.next);
        self.never_returns |= other.never_returns;
    }

    fn or(mut self, other: Demand) -> Demand {
        if self.never_returns && !other.never_returns {
            return other.or(self);
        }
        let is_guard = other.next == Need::Guarded;
        self.vars.retain(|var, need| match other.vars.get(var) {
            Some(&also) => {
                *need = also.max(*need);
                true
            }
            None => {
                *need = if is_guard { Need::Guarded } else { *need };
                other.never_returns
            }
        });
        if is_guard || !other.never_returns {
            self.next = self.next.max(other.next);
        }
        self
    }

    /// Puts the demand of a variable's definition where the variable is needed.
    fn define(&mut self, var: &Var, mut value: Demand) {
        let Some((at, _, &need)) = self.vars.get_full(var) else { return };
        value.never_returns &= need < Need::Guarded;
        let rest = Demand { vars: self.vars.split_off(at), ..*self };
        self.next = need;
        self.then(value);
        self.then(rest);
    }
}

/// Where to claim less, or more, than the bodies show.
#[derive(Default)]
pub(super) struct Exceptions {
    /// The variables whose return is a tail call, and no demand.
    pub returned: Set<Var>,
    /// The parameters that are strict although they are guarded.
    pub accumulators: Set<Var>,
}

#[derive(Clone, PartialEq)]
struct Signature {
    needs: Vec<Option<Need>>,
    never_returns: bool,
    may_call_error: bool,
}

/// What a jump needs to know of its join.
#[derive(Clone)]
struct SharedCode {
    demand: Demand,
    params: Vec<Var>,
    structures: Set<Var>,
}

/// What a pass does with the results. It sees each expression after those inside it.
pub(super) trait Listener {
    /// Sees the whole scope of some variables, or the start of a branch or a thunk. `free` are the
    /// variables of its demand that are in scope.
    fn scope(&mut self, _expr: &mut Expr, _free: &[(Var, Need)]) {}
    /// Sees a `Let` or a `Join`, with the demand of its variables' scope.
    fn binder(&mut self, _expr: &mut Expr, _demand: &Demand) {}
}

impl Listener for () {}

pub(super) struct Strictness<'a> {
    types: Types,
    pub exceptions: &'a Exceptions,
    signatures: Vec<Signature>,
    params: Vec<Vec<Var>>,
    /// The parameters that stay lazy although they are certain to be needed, once that is decided.
    postponed: Option<Set<Var>>,
    /// The group of mutually recursive functions that each belongs to, and that of the body in hand.
    groups: Vec<usize>,
    group: usize,
    /// How soon anything is needed after a call of each function.
    work: Vec<Need>,
    /// The positions of each function's parameters, those that it needs first and in that order.
    orders: Vec<Vec<usize>>,
    joins: Map<Var, SharedCode>,
    /// The variables whose scopes have been left.
    closed: Set<Var>,
    /// The structures that outlive the expression in hand, because a branch that waits for it uses
    /// them. Nothing that it does lets go of these.
    kept: Set<Var>,
}

impl<'a> Strictness<'a> {
    pub fn of(program: &mut Program, graph: &CallGraph, exceptions: &'a Exceptions) -> Self {
        let widths = || program.functions.iter().map(|function| function.params.len());
        let hopeful = |width| Signature {
            needs: vec![Some(Need::First); width],
            never_returns: true,
            may_call_error: false,
        };
        let vars =
            |function: &Function| function.params.iter().map(|param| param.var.clone()).collect();
        let work = |function: &Function| match function
            .params
            .iter()
            .all(|param| program.types.is_scalar(param.ty()))
        {
            true => Need::Later,
            false => Need::AfterRelease,
        };
        let mut this = Strictness {
            types: program.types.clone(),
            exceptions,
            signatures: widths().map(hopeful).collect(),
            orders: widths().map(|width| (0..width).collect()).collect(),
            params: program.functions.iter().map(vars).collect(),
            work: program.functions.iter().map(work).collect(),
            postponed: None,
            groups: graph.group_numbers(),
            group: 0,
            joins: Map::default(),
            closed: Set::default(),
            kept: Set::default(),
        };
        graph.fixpoint(|id| this.revise(program, id));
        this
    }

    pub fn need(&self, function: FunctionId, position: usize) -> Option<Need> {
        self.signatures[function.0].needs[position]
    }

    pub fn is_strict(&self, function: FunctionId, position: usize) -> bool {
        let param = &self.params[function.0][position];
        self.need(function, position).is_some_and(|need| need < Need::Guarded)
            && self.postponed.as_ref().is_none_or(|postponed| !postponed.contains(param))
    }

    /// From the first call of this on, any other strict argument counts as evaluated at its call.
    pub fn postponed(&mut self) -> &mut Set<Var> {
        self.postponed.get_or_insert_default()
    }

    pub fn order(&self, function: FunctionId) -> &[usize] {
        &self.orders[function.0]
    }

    /// Shows a function's body to a listener.
    pub fn visit(
        &mut self,
        id: FunctionId,
        body: &mut Expr,
        listener: &mut impl Listener,
    ) -> Demand {
        self.group = self.groups[id.0];
        self.closed.clear();
        self.scope(body, true, listener)
    }

    /// Analyses a function again, and returns whether its signature has changed.
    fn revise(&mut self, program: &mut Program, id: FunctionId) -> bool {
        let demand = self.visit(id, &mut program[id].body, &mut ());
        let (signature, params) = (&mut self.signatures[id.0], &program[id].params);
        let before = signature.clone();
        signature.never_returns &= demand.never_returns;
        signature.may_call_error |= demand.next == Need::Guarded;
        for (need, param) in signature.needs.iter_mut().zip(params) {
            let latest = match self.exceptions.accumulators.contains(&param.var) {
                true => Need::AfterRelease,
                false => Need::Guarded,
            };
            let found = demand.vars.get(&param.var).map(|&found| found.min(latest));
            *need = need.zip(found).map(|(old, new)| old.max(new));
        }
        let place = |&at: &usize| demand.vars.get_index_of(&params[at].var).unwrap_or(usize::MAX);
        self.orders[id.0].sort_by_key(place);
        *signature != before
    }

    fn scope(&mut self, expr: &mut Expr, is_tail: bool, listener: &mut impl Listener) -> Demand {
        let demand = self.demand(expr, is_tail, listener);
        let free = demand.vars.iter().filter(|(var, _)| !self.closed.contains(*var));
        listener.scope(expr, &Vec::from_iter(free.map(|(var, need)| (var.clone(), *need))));
        demand
    }

    fn demand(&mut self, expr: &mut Expr, is_tail: bool, listener: &mut impl Listener) -> Demand {
        let mut demand = Demand::default();
        match expr {
            Expr::Var(var) if is_tail && self.exceptions.returned.contains(var) => {}
            Expr::Var(var) => {
                demand.vars.insert(var.clone(), Need::First);
                demand.next =
                    if self.types.is_scalar(var.ty()) { Need::First } else { Need::Later };
            }
            Expr::Let { var, value, body, .. } => {
                demand = self.demand(body, is_tail, listener);
                let var = var.clone();
                let of_value = self.operand(value, demand.may_hasten(&var), listener);
                listener.binder(expr, &demand);
                demand.define(&var, of_value);
                self.closed.insert(var);
            }
            Expr::LetRec { bindings, body, .. } => {
                bindings.iter_mut().for_each(|(_, value)| _ = self.suspended(value, listener));
                demand = self.demand(body, is_tail, listener);
                self.closed.extend(bindings.iter().map(|(var, _)| var.clone()));
            }
            Expr::Case { subject, arms } => {
                let used = Vec::from_iter(arms.iter().map(|arm| self.structures(&arm.body, &[])));
                let outer = self.kept.len();
                self.kept.extend(used.iter().flatten().cloned());
                demand = self.demand(subject, false, listener);
                self.kept.truncate(outer);
                if subject.as_var().is_some_and(|var| self.kept.contains(var)) {
                    self.kept.extend(arms.iter().flat_map(|arm| arm.pattern.vars()).cloned());
                }
                let releases = self.releases(subject, arms, &used);
                let branches = arms.iter_mut().zip(releases).map(|(arm, releases)| {
                    let mut branch = self.scope(&mut arm.body, is_tail, listener);
                    self.closed.extend(arm.pattern.vars().iter().cloned());
                    if releases {
                        branch.delay(Need::AfterRelease);
                        branch.next = branch.next.max(Need::AfterRelease);
                    }
                    branch
                });
                demand.then(branches.reduce(Demand::or).unwrap_or_default());
                self.kept.truncate(outer);
            }
            Expr::Join { label, params, shared, body } => {
                let of_shared = self.scope(shared, is_tail, listener);
                let params: Vec<Var> = params.iter().map(|param| param.var.clone()).collect();
                self.closed.extend(params.iter().cloned());
                let structures = self.structures(shared, &params);
                self.joins.insert(
                    label.clone(),
                    SharedCode { demand: of_shared.clone(), params, structures },
                );
                demand = self.demand(body, is_tail, listener);
                self.joins.pop();
                listener.binder(expr, &of_shared);
            }
            Expr::Jump { label, args } => {
                let params;
                SharedCode { demand, params, .. } = self.joins[&*label].clone();
                for (arg, param) in args.iter_mut().zip(&params) {
                    let of_arg = self.operand(arg, demand.may_hasten(param), listener);
                    demand.define(param, of_arg);
                }
            }
            Expr::Call { function, args, .. } => demand = self.call(*function, args, listener),
            _ => demand = self.operation(expr, listener),
        }
        demand
    }

    fn call(&mut self, id: FunctionId, args: &mut [Expr], listener: &mut impl Listener) -> Demand {
        let signature = self.signatures[id.0].clone();
        let is_kept = |arg: &Expr| arg.as_var().is_some_and(|var| !self.may_go(var));
        let work = if args.iter().all(is_kept) { Need::Later } else { self.work[id.0] };
        let is_recursion = self.groups[id.0] == self.group;
        let moves_on = |(arg, param): (&Expr, &Var)| {
            self.is_structure(param) && !arg.is_var(param) && !self.structures(arg, &[]).is_empty()
        };
        let descends = is_recursion && args.iter().zip(&self.params[id.0]).any(moves_on);
        let mut demand = Demand::default();
        for at in self.orders[id.0].clone() {
            let mut of_arg = self.operand(&mut args[at], self.is_strict(id, at), listener);
            let Some(need) = signature.needs[at] else { continue };
            of_arg.delay(match need {
                _ if self.postponed.is_some() && self.is_strict(id, at) => need.min(Need::Later),
                // What the next turn does not need at once may wait for all the turns.
                Need::Later if descends => Need::AfterRelease,
                _ => need,
            });
            // An `error` in one argument is no guard of the next.
            of_arg.next = of_arg.next.min(Need::AfterRelease);
            of_arg.never_returns &= need < Need::Guarded;
            demand.then(of_arg);
        }
        // A helper's test guards what follows it. A later turn's test is not one on entry.
        let is_guard = signature.may_call_error && (signature.never_returns || !is_recursion);
        demand.next = if is_guard { Need::Guarded } else { work };
        demand.never_returns |= signature.never_returns;
        demand
    }

    /// For each arm, whether it has no use for a part of the subject, or for what another arm uses.
    fn releases(&self, subject: &Expr, arms: &[Arm], used: &[Set<Var>]) -> Vec<bool> {
        let fields: Set<&Var> = arms.iter().flat_map(|arm| arm.pattern.vars()).collect();
        let is_outer =
            |var: &&Var| !fields.contains(var) && !subject.is_var(var) && self.may_go(var);
        let outer: Set<&Var> = used.iter().flatten().filter(is_outer).collect();
        let releases = |(Arm { pattern, .. }, used): (&Arm, &Set<Var>)| {
            let keeps_subject = subject.as_var().is_some_and(|var| used.contains(var));
            let drops_part = match pattern {
                Pattern::Any => subject.as_var().is_some_and(|var| self.may_go(var)),
                _ => pattern.vars().iter().any(|var| self.may_go(var) && !used.contains(var)),
            };
            drops_part && !keeps_subject || outer.iter().any(|&var| !used.contains(var))
        };
        arms.iter().zip(used).map(releases).collect()
    }

    /// The structures that an expression holds, with those of the code that it jumps to.
    fn structures(&self, expr: &Expr, except: &[Var]) -> Set<Var> {
        let mut structures = Set::default();
        for var in expr.free_vars().into_iter().filter(|var| !except.contains(var)) {
            match self.joins.get(&var) {
                Some(shared) => structures.extend(shared.structures.iter().cloned()),
                None if self.is_structure(&var) => _ = structures.insert(var),
                None => {}
            }
        }
        structures
    }

    fn is_structure(&self, var: &Var) -> bool {
        !self.types.is_scalar(var.ty())
    }

    /// Whether the variable is a structure that the expression in hand may let go of.
    fn may_go(&self, var: &Var) -> bool {
        self.is_structure(var) && !self.kept.contains(var)
    }

    fn operation(&mut self, expr: &mut Expr, listener: &mut impl Listener) -> Demand {
        let (strict, next) = match &*expr {
            Expr::Prim { prim, args, .. } => (
                (0..args.len()).map(|at| prim.evaluates(at)).collect(),
                match prim {
                    // A trace must come before whatever its value does, just as a failure must.
                    Prim::Error(_) | Prim::Builtin(Builtin::PrintTrace, _) => Need::Guarded,
                    Prim::IsText(_) => Need::Later,
                    _ if args.iter().filter_map(Expr::as_var).any(|var| self.may_go(var)) => {
                        Need::AfterRelease
                    }
                    _ if args.iter().filter_map(Expr::as_var).any(|var| self.is_structure(var)) => {
                        Need::Later
                    }
                    _ => Need::First,
                },
            ),
            Expr::Apply { .. } => (vec![true], Need::AfterRelease),
            _ => (Vec::new(), Need::First),
        };
        let (mut demand, mut strict) = (Demand::default(), strict.into_iter());
        expr.each_child_mut(|child| match strict.next() {
            Some(true) => demand.then(self.demand(child, false, listener)),
            _ => _ = self.operand(child, false, listener),
        });
        demand.then(Demand { next, never_returns: expr.fails(), ..Demand::default() });
        demand
    }

    /// The demand of an argument or a definition, should it be evaluated.
    fn operand(&mut self, expr: &mut Expr, is_strict: bool, to: &mut impl Listener) -> Demand {
        match is_strict || expr.as_var().is_some() {
            true => self.demand(expr, false, to),
            false => self.suspended(expr, to),
        }
    }

    /// The demand of a thunk, which may run when nothing that is kept here is still there.
    fn suspended(&mut self, expr: &mut Expr, listener: &mut impl Listener) -> Demand {
        let kept = std::mem::take(&mut self.kept);
        let demand = self.scope(expr, true, listener);
        self.kept = kept;
        demand
    }
}
