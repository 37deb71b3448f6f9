//! Chooses between `num` and `int`.
//!
//! A function whose declaration has a `number` is lowered once for each choice that the program
//! makes (monomorphisation), so Core has no overloading.

use super::Lowerer;
use crate::core::{Comparison, Expr, IntOp, Prim, Type, TypeId};
use crate::front::hope::environment::FunctionRef;
use crate::front::hope::patterns::Magnitude;
use crate::front::hope::syntax::Numeral;

/// What a function's type parameters stand for in one version of it: each ordinary one for itself,
/// and each `number` for `num` or `int`.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Instance(pub Vec<Type>);

impl Instance {
    pub fn apply(&self, ty: &Type) -> Type {
        if self.0.is_empty() { ty.clone() } else { ty.instantiate(&self.0) }
    }

    pub fn has_int(&self) -> bool {
        self.0.contains(&Type::int())
    }
}

impl Lowerer<'_> {
    /// The instance for a use at these type arguments. It is empty if there is no `number`, and
    /// one that has no argument is a `num`.
    pub(super) fn instance(&self, id: FunctionRef, types: &[Type]) -> Instance {
        let function = &self.env[id];
        let count = function.general.as_ref().map_or(0, |general| general.params.len());
        let argument = |at| match types.get(at) {
            _ if at < function.scheme.params.len() => Type::Param(at),
            Some(ty) => self.env.types.expose(ty),
            None => Type::num(),
        };
        Instance((0..count).map(argument).collect())
    }
}

/// `ty` is no synonym, here and below.
pub(super) fn literal(numeral: Numeral, ty: &Type) -> Expr {
    numeral.int.filter(|_| ty.is(TypeId::INT)).map_or(Expr::Num(numeral.num), Expr::Int)
}

/// The operation and the right operand of a pattern's test.
pub(super) fn test(comparison: Comparison, number: Magnitude, ty: &Type) -> (Prim, Expr) {
    match number.as_int() {
        _ if !ty.is(TypeId::INT) => (Prim::Test(comparison), Expr::Num(number.as_num())),
        Some(number) => (Prim::Test(comparison), Expr::Int(number)),
        None => (Prim::Test(Comparison::Greater), Expr::Int(i64::MAX)),
    }
}

/// The operation and the right operand that give the `n` of a pattern `n + k`.
pub(super) fn reduction(k: Magnitude, ty: &Type) -> (Prim, Expr) {
    match ty.is(TypeId::INT) {
        true => (Prim::Int(IntOp::Reduce), Expr::Int(k.as_int().unwrap_or(i64::MAX))),
        false => (Prim::Subtract, Expr::Num(k.as_num())),
    }
}

/// One of Standard's operations on `number`, for `int`.
pub(super) fn on_int(operation: &Prim) -> Prim {
    Prim::Int(match operation {
        Prim::Add => IntOp::Add,
        Prim::Subtract => IntOp::Subtract,
        Prim::Multiply => IntOp::Multiply,
        Prim::Div => IntOp::Div,
        Prim::Mod => IntOp::Mod,
        Prim::Maths("abs") => IntOp::Abs,
        other => unreachable!("{other:?} takes no `number`"),
    })
}
