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

use crate::base::{Map, Set};
use crate::core::{CallGraph, Expr, Function, FunctionId, Prim, Program, TypeId, Types, Var};

/// How soon a variable is evaluated.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub(super) enum Need {
    /// With nothing before it but arithmetic on other such variables.
    #[default]
    First,
    Later,
    /// After a call that may have run through a structure.
    AfterWork,
    /// Unless an `error` is met before it.
    Guarded,
}

#[derive(Clone, Default)]
pub(super) struct Demand {
    /// In the order of evaluation. It may include variables that are bound inside the expression.
    pub vars: Map<Var, Need>,
    /// The soonest that anything evaluated after this expression is needed.
    next: Need,
    never_returns: bool,
}

impl Demand {
    /// Whether the variable may be evaluated ahead of the expression.
    pub fn is_strict_in(&self, var: &Var) -> bool {
        self.vars.get(var).is_some_and(|&need| need < Need::Guarded)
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
    /// To return one of these is a tail call, and no demand.
    pub returned: Set<Var>,
    /// Parameters that are to count as guarded.
    pub postponed: Set<Var>,
    /// Parameters that are strict although they are guarded.
    pub accumulators: Set<Var>,
    /// The types of the halves of pairs that a recursion builds lazily, as `span` does.
    pub streams: Set<TypeId>,
}

impl Exceptions {
    /// To evaluate one half of such a pair early may build all of the other.
    pub fn may_force_stream(&self, expr: &Expr) -> bool {
        let is_stream = |var: &Var| var.ty().head().is_some_and(|id| self.streams.contains(&id));
        !self.streams.is_empty()
            && !expr.is_value()
            && expr.any(|it| it.as_var().is_some_and(is_stream) || it.as_half().is_some())
    }
}

#[derive(Clone, PartialEq)]
struct Signature {
    needs: Vec<Option<Need>>,
    never_returns: bool,
    may_call_error: bool,
}

/// What a pass does with the results. It sees each expression after those inside it.
pub(super) trait Listener {
    /// The expression is the whole scope of some variables, or the start of a branch or a thunk.
    /// `free` are the variables of the demand that are in scope.
    fn scope(&mut self, _expr: &mut Expr, _free: &[(Var, Need)]) {}
    /// The expression is a `Let` or a `Join`, and this is the demand of its variables' scope.
    fn binder(&mut self, _expr: &mut Expr, _demand: &Demand) {}
}

impl Listener for () {}

pub(super) struct Strictness<'a> {
    types: Types,
    exceptions: &'a Exceptions,
    signatures: Vec<Signature>,
    params: Vec<Vec<Var>>,
    /// How soon anything is needed after a call of each function.
    work: Vec<Need>,
    /// The positions of each function's parameters, those that it needs first and in that order.
    orders: Vec<Vec<usize>>,
    /// For each join, the demand of its shared code, and its parameters.
    joins: Map<Var, (Demand, Vec<Var>)>,
    /// The variables whose scopes have been left.
    closed: Set<Var>,
}

impl<'a> Strictness<'a> {
    pub fn of(program: &mut Program, graph: &CallGraph, exceptions: &'a Exceptions) -> Self {
        let widths = || program.functions.iter().map(|function| function.params.len());
        let hopeful = |width| Signature {
            needs: vec![Some(Need::First); width],
            never_returns: true,
            may_call_error: false,
        };
        let vars = |it: &Function| it.params.iter().map(|param| param.var.clone()).collect();
        let work = |it: &Function| match it.params.iter().all(|it| program.types.is_scalar(it.ty()))
        {
            true => Need::Later,
            false => Need::AfterWork,
        };
        let mut this = Strictness {
            types: program.types.clone(),
            exceptions,
            signatures: widths().map(hopeful).collect(),
            orders: widths().map(|width| (0..width).collect()).collect(),
            params: program.functions.iter().map(vars).collect(),
            work: program.functions.iter().map(work).collect(),
            joins: Map::default(),
            closed: Set::default(),
        };
        graph.settle(|id| this.revise(program, id));
        this
    }

    pub fn need(&self, function: FunctionId, position: usize) -> Option<Need> {
        self.signatures[function.0].needs[position]
    }

    pub fn is_strict(&self, function: FunctionId, position: usize) -> bool {
        self.need(function, position).is_some_and(|need| need < Need::Guarded)
    }

    pub fn order(&self, function: FunctionId) -> &[usize] {
        &self.orders[function.0]
    }

    /// Shows a function's body to a listener.
    pub fn visit(&mut self, body: &mut Expr, listener: &mut impl Listener) -> Demand {
        self.closed.clear();
        self.scope(body, true, listener)
    }

    /// Returns whether the signature has changed.
    fn revise(&mut self, program: &mut Program, id: FunctionId) -> bool {
        let demand = self.visit(&mut program[id].body, &mut ());
        let (signature, params) = (&mut self.signatures[id.0], &program[id].params);
        let before = signature.clone();
        signature.never_returns &= demand.never_returns;
        signature.may_call_error |= demand.next == Need::Guarded;
        for (need, param) in signature.needs.iter_mut().zip(params) {
            let found = demand.vars.get(&param.var).map(|&found| match &param.var {
                var if self.exceptions.accumulators.contains(var) => found.min(Need::AfterWork),
                var if self.exceptions.postponed.contains(var) => Need::Guarded,
                _ => found,
            });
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
                let (var, need) = (var.clone(), demand.vars.get(var).copied());
                let of_value = self.operand(value, need, listener);
                listener.binder(expr, &demand);
                demand.define(&var, of_value);
                self.closed.insert(var);
            }
            Expr::LetRec { bindings, body, .. } => {
                bindings.iter_mut().for_each(|(_, value)| _ = self.scope(value, true, listener));
                demand = self.demand(body, is_tail, listener);
                self.closed.extend(bindings.iter().map(|(var, _)| var.clone()));
            }
            Expr::Case { subject, arms } => {
                demand = self.demand(subject, false, listener);
                let branches = arms.iter_mut().map(|arm| {
                    let branch = self.scope(&mut arm.body, is_tail, listener);
                    self.closed.extend(arm.pattern.vars().iter().cloned());
                    branch
                });
                demand.then(branches.reduce(Demand::or).unwrap_or_default());
            }
            Expr::Join { label, params, shared, body } => {
                let of_shared = self.scope(shared, is_tail, listener);
                let params: Vec<Var> = params.iter().map(|param| param.var.clone()).collect();
                self.closed.extend(params.iter().cloned());
                self.joins.insert(label.clone(), (of_shared.clone(), params));
                demand = self.demand(body, is_tail, listener);
                self.joins.pop();
                listener.binder(expr, &of_shared);
            }
            Expr::Jump { label, args } => {
                let params;
                (demand, params) = self.joins[&*label].clone();
                for (arg, param) in args.iter_mut().zip(&params) {
                    let of_arg = self.operand(arg, demand.vars.get(param).copied(), listener);
                    demand.define(param, of_arg);
                }
            }
            Expr::Call { function, args, .. } => {
                let signature = self.signatures[function.0].clone();
                let work = self.work[function.0];
                for at in self.orders[function.0].clone() {
                    let need = signature.needs[at];
                    let mut of_arg = self.operand(&mut args[at], need, listener);
                    if let Some(need) = need {
                        // What is only handed on waits for all the turns of the recursion.
                        let is_handed_on = args[at].is_var(&self.params[function.0][at]);
                        let need = if is_handed_on { need.max(work) } else { need };
                        of_arg.vars.values_mut().for_each(|it| *it = need.max(*it));
                        // An `error` in one argument is no guard of the next.
                        of_arg.next = of_arg.next.min(Need::AfterWork);
                        of_arg.never_returns &= need < Need::Guarded;
                        demand.then(of_arg);
                    }
                }
                let is_error = signature.never_returns && signature.may_call_error;
                demand.next = if is_error { Need::Guarded } else { work };
                demand.never_returns |= signature.never_returns;
            }
            _ => demand = self.operation(expr, listener),
        }
        demand
    }

    fn operation(&mut self, expr: &mut Expr, listener: &mut impl Listener) -> Demand {
        let (strict, next) = match &*expr {
            Expr::Prim { prim, args, .. } => (
                (0..args.len()).map(|at| prim.evaluates(at)).collect(),
                if matches!(prim, Prim::Error(_)) { Need::Guarded } else { Need::First },
            ),
            Expr::Apply { .. } => (vec![true], Need::AfterWork),
            _ => (Vec::new(), Need::First),
        };
        let (mut demand, mut strict) = (Demand::default(), strict.into_iter());
        expr.each_child_mut(|child| match strict.next() {
            Some(true) => demand.then(self.demand(child, false, listener)),
            _ => _ = self.operand(child, None, listener),
        });
        demand.then(Demand { next, never_returns: expr.fails(), ..Demand::default() });
        demand
    }

    /// The demand of an argument or a definition, should it be evaluated.
    fn operand(&mut self, expr: &mut Expr, need: Option<Need>, to: &mut impl Listener) -> Demand {
        match need {
            Some(need) if need < Need::Guarded => self.demand(expr, false, to),
            _ if expr.as_var().is_some() => self.demand(expr, false, to),
            _ => self.scope(expr, true, to),
        }
    }
}
