//! Usage analysis: what a caller wants to know about a function's body.
//!
//! ```text
//! map(f, xs) = case xs of ... x :: rest => f x :: map(f, rest)      a producer; inspects f; consumes xs
//! ```

use crate::base::Map;
use crate::core::{Arm, Expr, FunctionId, Program, Var};

/// What a field that branches adds to a function's weight: half of what is inlined anywhere.
const WEIGHT_OF_A_THUNK: usize = 10;

pub(super) struct Summary {
    pub size: usize,
    /// The size, and more for each field that branches, whose code the Rust may have twice.
    pub weight: usize,
    /// The size that is left, on average, once the first `Case` is decided.
    pub size_of_arm: usize,
    pub params: Vec<Usage>,
    pub calls_itself: bool,
    /// Whether the function builds a constructor with a call of itself in a field.
    pub is_producer: bool,
    /// Whether the function calls itself in tail position, as `filter` does to pass over an element.
    pub skips: bool,
    pub constructor_leaves: usize,
}

#[derive(Default, Clone)]
pub(super) struct Usage {
    /// Whether the parameter is matched or applied.
    pub is_inspected: bool,
    /// Whether the parameter is put in a field, and so is built whatever else is known of it.
    pub is_stored: bool,
    /// Whether the parameter is an argument of a known function.
    pub is_passed_on: bool,
    /// Whether a recursive call passes something built around it, as around a continuation.
    pub accumulates: bool,
    /// Whether it is matched once, or else passed on whole, and a field goes only back to this
    /// position.
    pub is_consumed: bool,
    /// Whether every recursive call passes one of the parameter's fields in its place.
    pub shrinks: bool,
    /// Whether matching the parameter is the first thing that the function does.
    pub is_matched_first: bool,
}

/// The places where one variable occurs.
#[derive(Default, Clone)]
struct Places {
    all: usize,
    subject: usize,
    applied: usize,
    argument: usize,
    field: usize,
    /// The position of each that is an argument of a recursive call.
    recursive: Vec<usize>,
}

impl Summary {
    pub fn of(program: &Program, id: FunctionId) -> Summary {
        let (body, places) = (&program[id].body, places(&program[id].body, id));
        let is_own_call =
            |expr: &Expr| matches!(expr, Expr::Call { function, .. } if *function == id);
        let (own_calls, leaves) = (body.count(is_own_call), body.leaves());
        let built = leaves.iter().filter_map(|leaf| match leaf {
            Expr::Construct { fields, .. } => Some(fields),
            _ => None,
        });
        let of = |var: &Var| places.get(var).cloned().unwrap_or_default();
        let mut params: Vec<Usage> =
            (program[id].params.iter().map(|param| (of(&param.var), &param.var)))
                .map(|(places, var)| Usage {
                    is_inspected: places.subject + places.applied > 0,
                    is_stored: places.field > 0,
                    is_passed_on: places.argument > 0,
                    is_matched_first: first_case(body)
                        .is_some_and(|(subject, _)| subject.is_var(var)),
                    ..Usage::default()
                })
                .collect();
        let positions: Map<&Var, usize> =
            program[id].params.iter().map(|param| &param.var).zip(0..).collect();
        body.walk(&mut |expr| match expr {
            Expr::Case { subject, arms } => {
                let Some((_, &var, &at)) = subject.as_var().and_then(|var| positions.get_full(var))
                else {
                    return;
                };
                let goes_back =
                    |field: Places| field.all > 0 && field.recursive == vec![at; field.all];
                let fields = arms.iter().flat_map(|arm| arm.pattern.vars());
                let passed_back =
                    |field| of(field).recursive.iter().filter(|&&to| to == at).count();
                params[at].shrinks |=
                    own_calls > 0 && fields.clone().map(passed_back).sum::<usize>() == own_calls;
                let Places { all, subject, recursive, field, .. } = of(var);
                let as_it_is = field + recursive.iter().filter(|&&to| to == at).count();
                let is_only_matched = all == subject + as_it_is;
                params[at].is_consumed |=
                    is_only_matched && fields.map(of).any(goes_back) && body.most_uses(var) == 1;
            }
            Expr::Call { function, args, .. } if *function == id => {
                for ((arg, usage), var) in args.iter().zip(&mut params).zip(positions.keys()) {
                    usage.accumulates |= matches!(arg, Expr::Partial { .. }) && arg.mentions(var);
                }
            }
            _ => {}
        });
        let mut thunks = 0;
        body.walk(&mut |expr| {
            if let Expr::Construct { fields, .. } = expr {
                let branches =
                    |expr: &Expr| matches!(expr, Expr::Case { arms, .. } if arms.len() > 1);
                thunks +=
                    fields.iter().filter(|field| !field.is_built() && field.any(branches)).count();
            }
        });
        Summary {
            size: body.size(),
            weight: body.size() + WEIGHT_OF_A_THUNK * thunks,
            size_of_arm: body.size() / first_case(body).map_or(1, |(_, arms)| arms.len()),
            params,
            calls_itself: own_calls > 0,
            is_producer: built.clone().flatten().any(is_own_call),
            skips: leaves.iter().any(|leaf| is_own_call(leaf)),
            constructor_leaves: built.count(),
        }
    }
}

fn first_case(body: &Expr) -> Option<(&Expr, &[Arm])> {
    match body {
        Expr::Let { body, .. } | Expr::Join { body, .. } => first_case(body),
        Expr::Case { subject, arms } => Some((subject, arms)),
        _ => None,
    }
}

fn places(body: &Expr, id: FunctionId) -> Map<&Var, Places> {
    let mut places = Map::<&Var, Places>::default();
    body.walk(&mut |expr| {
        if let Expr::Var(var) = expr {
            places.entry(var).or_default().all += 1;
        }
        let mut position = 0;
        expr.each_child(|child| {
            if let Expr::Var(var) = child {
                let place = places.entry(var).or_default();
                match expr {
                    Expr::Case { .. } if position == 0 => place.subject += 1,
                    Expr::Apply { .. } if position == 0 => place.applied += 1,
                    Expr::Call { function, .. } if *function == id => {
                        place.recursive.push(position)
                    }
                    Expr::Call { .. } | Expr::Partial { .. } => place.argument += 1,
                    Expr::Construct { .. } => place.field += 1,
                    _ => {}
                }
            }
            position += 1;
        });
    });
    places
}
