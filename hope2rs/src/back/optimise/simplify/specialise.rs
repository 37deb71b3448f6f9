//! Call-pattern specialisation (Peyton Jones, 2007): copies of a function for calls of one shape.
//!
//! ```text
//! map(add_fn n, xs)      =>      add_map(n, xs) = case xs of ... x :: rest => x + n :: add_map(n, rest)
//! ```
//!
//! The copy's body is that of `map`, with `add_fn n` for its parameter. Simplifying it meets
//! `map(add_fn n, rest)`, finds the copy in the table, and so closes the loop. A pair that is passed
//! only to be taken apart is passed as its fields in the same way.

use super::Simplifier;
use super::budget::{Budget, cost_of_function, cost_of_signature};
use super::provenance::{Provenance, Provenances};
use super::summary::Usage;
use crate::base::{Map, Name, Set};
use crate::core::{
    ConstructorId, Expr, Function, FunctionId, Param, Program, Renumbering, Type, Var,
};

/// The size of the largest function that is copied, which is as large as inlining may make one.
const LARGEST_COPIED: usize = 500;
/// How often copies may be made of copies. A long pipeline takes one generation for each stage.
const GENERATIONS: usize = 24;
/// How many copies may be in the making at once, which bounds the simplifier's own recursion.
const DEEPEST: usize = 12;
/// The most parameters of a copy. A function that passes itself a closure which holds the last one
/// twice would otherwise double them at each generation.
const WIDEST: usize = 16;

#[derive(Default)]
pub(in crate::back::optimise) struct Copies {
    table: Map<CallShape, FunctionId>,
    generations: Map<FunctionId, usize>,
    /// The copies of recursive functions. To inline one could unroll the recursion without end.
    pub(super) of_recursions: Set<FunctionId>,
    provenances: Provenances,
    pub(super) budget: Budget,
    is_closed: bool,
    /// Roots whose code gets nothing from the budget, unless another root reaches it too.
    pub(super) deferred: Set<FunctionId>,
}

impl Copies {
    pub fn within(program: &Program) -> Copies {
        Copies { budget: Budget::of(program), ..Copies::default() }
    }

    /// The same, with these roots deferred.
    pub fn deferring(self, deferred: Set<FunctionId>) -> Copies {
        Copies { deferred, ..self }
    }

    /// Lets the deferred roots spend, and says whether there were any. They get only half of what
    /// is left, since closures in wrappers take more tokens than their cost says.
    pub fn admit_deferred(&mut self) -> bool {
        let were_any = !std::mem::take(&mut self.deferred).is_empty();
        if were_any {
            self.budget.halve();
        }
        were_any
    }

    /// The same budget, for a round that neither makes copies nor calls old ones.
    pub fn without_table(&self) -> Copies {
        Copies { budget: self.budget, is_closed: true, ..Copies::default() }
    }

    /// Retires each copy that only takes one more parameter, now that its original has that too.
    pub fn retire_applications_of(&mut self, raised: &Set<FunctionId>, program: &mut Program) {
        self.table.retain(|CallShape { function, types, args }, &mut copy| {
            let is_same = raised.contains(function)
                && args.iter().all(|arg| *arg == Shape::Any)
                && [*function, copy].iter().all(|&id| program[id].params.len() == args.len());
            if is_same {
                let args =
                    program[copy].params.iter().map(|param| Expr::from(&param.var)).collect();
                program[copy].body = Expr::Call { function: *function, types: types.clone(), args };
                self.of_recursions.swap_remove(&copy);
            }
            !is_same
        });
    }

    /// Takes from the budget, if it can, a new function and this much more. It will hold the recursion.
    pub fn afford_rotation(&mut self, function: FunctionId, params: usize, added: usize) -> bool {
        let can_afford = self.budget.spend(added + cost_of_signature(params));
        if can_afford {
            self.of_recursions.swap_remove(&function);
        }
        can_afford
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct CallShape {
    pub function: FunctionId,
    pub types: Vec<Type>,
    /// The shape of each argument, and one more if the result is applied.
    pub args: Vec<Shape>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Any,
    /// A partial call, with this many arguments.
    Partial(FunctionId, Vec<Type>, usize),
    Record(ConstructorId),
    /// A call of a producer, for `fuse`.
    Produced(FunctionId, Vec<Type>),
}

impl Simplifier<'_, '_> {
    pub(super) fn specialise(&mut self, call: &mut Expr) -> bool {
        let Some((function, args)) = call.callee() else { return false };
        if !args.iter().any(|arg| self.known(arg).is_built()) {
            return false;
        }
        let (summary, is_full) = (self.round.summary(function), matches!(call, Expr::Call { .. }));
        let shape =
            |(at, usage)| args.get(at).map_or(Shape::Any, |arg| self.shape(arg, usage, is_full));
        let shapes: Vec<Shape> = summary.params.iter().enumerate().map(shape).collect();
        shapes.iter().any(|shape| *shape != Shape::Any) && self.redirect(call, shapes)
    }

    fn shape(&self, arg: &Expr, usage: &Usage, is_full: bool) -> Shape {
        match self.known(arg) {
            Expr::Partial { function, types, args }
                if (usage.is_inspected || usage.is_passed_on) && !usage.accumulates =>
            {
                Shape::Partial(*function, types.clone(), args.len())
            }
            Expr::Construct { constructor, types, .. } if usage.is_inspected && is_full => {
                let all = &self.round.program.types;
                let is_own_type =
                    |ty: &Type| ty.is(constructor.owner) && ty.arguments() == &types[..];
                let is_record = all[constructor.owner].constructors().len() == 1
                    && !all.field_types(*constructor, types).iter().any(is_own_type);
                if is_record { Shape::Record(*constructor) } else { Shape::Any }
            }
            _ => Shape::Any,
        }
    }

    /// A function that also takes the argument to which the result is about to be applied.
    pub(super) fn with_one_more_parameter(
        &mut self,
        function: FunctionId,
        types: &[Type],
    ) -> Option<(FunctionId, Vec<Type>)> {
        let callee = &self.round.program[function];
        let only_passes_on = |leaf: &&Expr| leaf.as_var().is_some() || leaf.fails();
        if callee.body.leaves().iter().all(only_passes_on) {
            return None;
        }
        let args = vec![Shape::Any; callee.params.len() + 1];
        self.copy_for(CallShape { function, types: types.to_vec(), args })
    }

    /// Makes it a call of the copy for these shapes, if there can be one.
    pub(super) fn redirect(&mut self, call: &mut Expr, shapes: Vec<Shape>) -> bool {
        let (Expr::Call { function, types, args } | Expr::Partial { function, types, args }) = call
        else {
            return false;
        };
        let shape = CallShape { function: *function, types: types.clone(), args: shapes.clone() };
        let Some((function, types)) = self.copy_for(shape) else { return false };
        let mut spread = Vec::new();
        for (arg, shape) in std::mem::take(args).into_iter().zip(shapes) {
            if shape == Shape::Any {
                spread.push(arg);
            } else {
                let mut whole = if arg.as_var().is_some() { self.known(&arg).clone() } else { arg };
                whole.each_child_mut(|part| spread.push(part.take()));
            }
        }
        *call = self.round.program.call_or_partial(function, types, spread);
        true
    }

    fn copy_for(&mut self, mut shape: CallShape) -> Option<(FunctionId, Vec<Type>)> {
        let mut used = Renumbering::default();
        let inner = shape.args.iter_mut().flat_map(|arg| match arg {
            Shape::Partial(_, types, _) | Shape::Produced(_, types) => &mut types[..],
            Shape::Any | Shape::Record(_) => &mut [],
        });
        shape.types.iter_mut().chain(inner).for_each(|ty| *ty = used.apply(ty));
        if let Some(&copy) = self.round.copies.table.get(&shape) {
            // `raise` may since have given it another parameter.
            let program = &*self.round.program;
            let expected: usize = shape.args.iter().map(|arg| arg.width(program)).sum();
            return (program[copy].params.len() == expected).then(|| (copy, used.arguments()));
        }
        let provenance = self.round.copies.provenances.admit(&shape, self.within)?;
        let generation = self.afford(&shape)?;
        let type_params = used.names(&self.round.program[self.within].type_params);
        let copy = make_copy(self, &shape, &provenance, type_params);
        let round = &mut *self.round;
        let copy = round.program.add(copy);
        if round.summary(shape.function).calls_itself
            || round.copies.of_recursions.contains(&shape.function)
        {
            round.copies.of_recursions.insert(copy);
        }
        round.copies.table.insert(shape, copy);
        round.copies.generations.insert(copy, generation);
        round.copies.provenances.record(copy, provenance);
        round.unfinished.insert(copy);
        round.improve(copy);
        round.unfinished.pop();
        Some((copy, used.arguments()))
    }

    /// Takes the cost of a copy from the budget, and returns its generation.
    fn afford(&mut self, shape: &CallShape) -> Option<usize> {
        let (size, round) = (self.round.summary(shape.function).size, &mut *self.round);
        let after =
            |id, step| round.copies.generations.get(&id).map_or(0, |generation| generation + step);
        let through = |arg: &Shape| match *arg {
            // A function argument that is a copy of a copy is most often a continuation that grows.
            Shape::Partial(id, ..) => after(id, GENERATIONS / 6),
            Shape::Produced(id, _) => after(id, 1),
            Shape::Any | Shape::Record(_) => 0,
        };
        let generation = shape.args.iter().map(through).fold(after(shape.function, 1), usize::max);
        let is_ready = !round.unfinished.contains(&shape.function)
            && !round.program.is_fixed(shape.function)
            && round.unfinished.len() < DEEPEST;
        let width: usize = shape.args.iter().map(|arg| arg.width(round.program)).sum();
        if !is_ready
            || round.copies.is_closed
            || width > WIDEST
            || size > LARGEST_COPIED
            || generation > GENERATIONS
        {
            return None;
        }
        let parts = shape.args.iter().filter_map(|arg| match arg {
            Shape::Produced(producer, _) => Some(*producer),
            _ => None,
        });
        let cost =
            parts.chain([shape.function]).map(|id| cost_of_function(&round.program[id])).sum();
        let (budget, is_library) =
            (&mut round.copies.budget, round.program[shape.function].site.is_in_library());
        (budget.spend(cost) || is_library && budget.spend_reserve(cost)).then_some(generation)
    }
}

impl Shape {
    pub fn function(&self) -> Option<FunctionId> {
        match self {
            Shape::Partial(function, ..) | Shape::Produced(function, _) => Some(*function),
            Shape::Any | Shape::Record(_) => None,
        }
    }

    /// How many parameters of the copy stand for the argument.
    fn width(&self, program: &Program) -> usize {
        match self {
            Shape::Any => 1,
            Shape::Partial(_, _, given) => *given,
            Shape::Record(constructor) => program.types.constructor(*constructor).fields.len(),
            Shape::Produced(function, _) => program[*function].params.len(),
        }
    }

    /// New parameters for the parts of an argument, and the argument in terms of them.
    fn rebuild(&self, program: &Program, param: &Var) -> (Vec<Var>, Expr) {
        let atoms = |vars: &[Var]| vars.iter().map(Expr::from).collect();
        let vars = match self {
            Shape::Any => vec![param.twin()],
            Shape::Record(constructor) => {
                let fields = program.types.field_types(*constructor, param.ty().arguments());
                fields.into_iter().map(|ty| Var::new("", ty)).collect()
            }
            Shape::Partial(function, types, _) | Shape::Produced(function, types) => {
                program[*function].fresh_params(types)[..self.width(program)].to_vec()
            }
        };
        let whole = match self {
            Shape::Any => Expr::from(&vars[0]),
            Shape::Record(constructor) => Expr::Construct {
                constructor: *constructor,
                types: param.ty().arguments().to_vec(),
                fields: atoms(&vars),
            },
            Shape::Partial(function, types, _) | Shape::Produced(function, types) => {
                program.call_or_partial(*function, types.clone(), atoms(&vars))
            }
        };
        (vars, whole)
    }
}

fn make_copy(
    simplifier: &mut Simplifier,
    shape: &CallShape,
    provenance: &Provenance,
    type_params: Vec<Name>,
) -> Function {
    let summary = simplifier.round.summary(shape.function);
    let program = &*simplifier.round.program;
    let original = &program[shape.function];
    let mut result = original.result.instantiate(&shape.types);
    let mut old_params = original.fresh_params(&shape.types);
    if shape.args.len() > old_params.len() {
        old_params.push(Var::new("", result.arguments()[0].clone()));
        result = result.arguments()[1].clone();
    }
    let rebuilt =
        shape.args.iter().zip(&old_params).map(|(arg, param)| arg.rebuild(program, param));
    let (params, mut args): (Vec<Vec<Var>>, Vec<Expr>) = rebuilt.unzip();
    let extra = args.split_off(original.params.len());
    let body = match shape.args.iter().position(|arg| matches!(arg, Shape::Produced(..))) {
        Some(at) => super::fuse::fused_body(program, shape, args, at, &summary.params[at]),
        None => unfold(program, shape.function, &shape.types, args),
    };
    Function {
        comment: provenance.comment(program),
        name: provenance.name(program),
        site: provenance.subject(program).site.clone(),
        type_params,
        params: params.into_iter().flatten().map(Param::lazy).collect(),
        result,
        body: extra.into_iter().fold(body, Expr::apply),
    }
}

/// The body of a function, under a `Let` for each argument.
pub(in crate::back::optimise) fn unfold(
    program: &Program,
    function: FunctionId,
    types: &[Type],
    args: Vec<Expr>,
) -> Expr {
    let (params, body) = program[function].instantiate(types);
    super::bind::under(params.into_iter().zip(args).collect(), body)
}
