//! Constant folding.
//!
//! ```text
//! 2 * 3      =>      6                 xs = []      =>      case xs of nil => true | _ => false
//! ```

use std::cmp::Ordering;

use hope_rt::internal::int;

use crate::back::optimise::strings;
use crate::core::{Arm, Comparison, ConstructorId, Expr, Pattern, Prim, Program, Type};

/// A list of no more items than this is better known as its constructors, as the arguments
/// of a node or a short message often are.
pub(super) const SHORT_LIST: usize = 3;

pub(super) fn fold(program: &Program, mut expr: Expr) -> Expr {
    // Inlining brings more literals to their comparisons.
    if let Some(test) = strings::of_comparison(&mut expr) {
        return fold(program, test);
    }
    match &mut expr {
        Expr::Text(text) if text.chars().nth(1).is_none() => uncons(program, &mut expr),
        Expr::List { items, tail } if items.len() <= SHORT_LIST => {
            let ty = program.type_of(tail);
            return items.drain(..).rfold(tail.take(), |tail, head| cons(&ty, head, tail));
        }
        Expr::Prim { prim, args, .. } => {
            if let Some(folded) = operation(program, prim, args) {
                return folded;
            }
        }
        _ => {}
    }
    expr
}

/// Shows the first constructor of a literal list or string.
pub(super) fn uncons(program: &Program, list: &mut Expr) {
    match list {
        Expr::Text(text) if text.len() < 1000 => {
            let mut rest = text.chars();
            *list = rest.next().map_or(Expr::nil(Type::char()), |head| {
                cons(
                    &Type::text(),
                    Expr::Char(head),
                    fold(program, Expr::Text(rest.as_str().into())),
                )
            })
        }
        Expr::List { items, tail } if (1..1000).contains(&items.len()) => {
            let (ty, head) = (program.type_of(tail), items.remove(0));
            *list = cons(&ty, head, fold(program, list.take()));
        }
        _ => {}
    }
}

fn cons(list: &Type, head: Expr, tail: Expr) -> Expr {
    Expr::Construct {
        constructor: ConstructorId::CONS,
        types: list.arguments().to_vec(),
        fields: vec![head, tail],
    }
}

fn operation(program: &Program, prim: &Prim, args: &mut [Expr]) -> Option<Expr> {
    let number = |value: f64| (!value.is_nan()).then_some(Expr::Num(value));
    match (prim, args) {
        (Prim::Add, [Expr::Num(a), Expr::Num(b)]) => number(*a + *b),
        (Prim::Subtract, [Expr::Num(a), Expr::Num(b)]) => number(*a - *b),
        (Prim::Multiply, [Expr::Num(a), Expr::Num(b)]) => number(*a * *b),
        (Prim::Divide, [Expr::Num(a), Expr::Num(b)]) if *b != 0.0 => number(*a / *b),
        (Prim::Int(operation), [Expr::Int(a), Expr::Int(b)]) => {
            operation.apply(*a, *b).ok().map(Expr::Int)
        }
        (Prim::ToInt, [Expr::Num(a)]) => int::of_num(*a).ok().map(Expr::Int),
        (Prim::ToNum, [Expr::Int(a)]) => number(int::to_num(*a)),
        (Prim::Test(test), [Expr::Int(a), Expr::Int(b)]) => Some(holds(*test, i64::cmp(a, b))),
        (Prim::IsText(wanted), [Expr::Text(text)]) => Some(Expr::bool(wanted == text)),
        (Prim::Ord, [Expr::Char(character)]) => number(u32::from(*character).into()),
        (Prim::Test(test), [Expr::Num(a), Expr::Num(b)]) => {
            Some(holds(*test, f64::partial_cmp(a, b)?))
        }
        (Prim::Test(test), [Expr::Char(a), Expr::Char(b)]) => Some(holds(*test, char::cmp(a, b))),
        (Prim::Test(test @ (Comparison::Equal | Comparison::NotEqual)), [left, right]) => {
            let equal = *test == Comparison::Equal;
            is_constant(program, left, right, equal)
                .or_else(|| is_constant(program, right, left, equal))
        }
        (Prim::Cast(ty), [Expr::Prim { prim: Prim::Cast(_), args, .. }])
            if program.type_of(&args[0]) == *ty =>
        {
            Some(args[0].take())
        }
        _ => None,
    }
}

fn holds(test: Comparison, order: Ordering) -> Expr {
    Expr::bool(match test {
        Comparison::Equal => order.is_eq(),
        Comparison::NotEqual => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::AtMost => order.is_le(),
        Comparison::Greater => order.is_gt(),
        Comparison::AtLeast => order.is_ge(),
    })
}

/// `xs = []` as a `Case`.
fn is_constant(program: &Program, value: &mut Expr, constant: &Expr, equal: bool) -> Option<Expr> {
    let Expr::Construct { constructor, fields, .. } = constant else { return None };
    (fields.is_empty() && program.types[constructor.owner].constructors().len() > 1).then(|| {
        let same =
            Arm { pattern: Pattern::Constructor(*constructor, vec![]), body: Expr::bool(equal) };
        Expr::case(
            value.take(),
            vec![same, Arm { pattern: Pattern::Any, body: Expr::bool(!equal) }],
        )
    })
}
