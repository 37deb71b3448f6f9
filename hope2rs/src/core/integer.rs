//! The operations that give an `int`.

use hope_rt::internal::int::{self, Checked, Fault};

/// An operation on one `int` or two. It is exact, or else it fails.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum IntOp {
    Add,
    Subtract,
    Multiply,
    Div,
    Mod,
    Abs,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
    /// The `n` of a pattern `n + k` that has matched, so a subtraction that cannot overflow.
    Reduce,
}

impl IntOp {
    /// The result. An operation on one number ignores the second.
    #[inline]
    pub fn apply(self, left: i64, right: i64) -> Result<i64, Fault> {
        let Checked(result) = match self {
            IntOp::Add => int::add(left, right),
            IntOp::Subtract => int::subtract(left, right),
            IntOp::Multiply => int::multiply(left, right),
            IntOp::Div => int::div(left, right),
            IntOp::Mod => int::remainder(left, right),
            IntOp::Abs => int::abs(left),
            IntOp::ShiftLeft => int::shift_left(left, right),
            IntOp::ShiftRight => int::shift_right(left, right),
            IntOp::And => return Ok(int::bit_and(left, right)),
            IntOp::Or => return Ok(int::bit_or(left, right)),
            IntOp::Xor => return Ok(int::bit_xor(left, right)),
            IntOp::Reduce => return Ok(int::reduce(left, right)),
        };
        result
    }

    /// Whether some operands make it fail, given the right one if that is a literal.
    pub fn may_fail(self, right: Option<i64>) -> bool {
        match (self, right) {
            (IntOp::And | IntOp::Or | IntOp::Xor | IntOp::Reduce, _) => false,
            (IntOp::Div | IntOp::Mod, Some(divisor)) => divisor <= 0,
            (IntOp::ShiftRight, Some(places)) => !(0..64).contains(&places),
            _ => true,
        }
    }

    /// The name of its function in the runtime.
    pub fn name(self) -> &'static str {
        match self {
            IntOp::Add => "add",
            IntOp::Subtract => "subtract",
            IntOp::Multiply => "multiply",
            IntOp::Div => "div",
            IntOp::Mod => "remainder",
            IntOp::Abs => "abs",
            IntOp::ShiftLeft => "shift_left",
            IntOp::ShiftRight => "shift_right",
            IntOp::And => "bit_and",
            IntOp::Or => "bit_or",
            IntOp::Xor => "bit_xor",
            IntOp::Reduce => "reduce",
        }
    }
}
