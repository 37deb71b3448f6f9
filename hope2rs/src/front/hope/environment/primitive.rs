//! The functions of the library that have no equations.

use crate::core::{Builtin, Comparison, IntOp, Prim};

#[derive(Debug, Clone)]
pub(crate) enum Primitive {
    Core(Prim),
    Error,
    Succ,
    /// The second of three if the first is the largest `int`, and else the third.
    IfLargest,
    Not,
    And,
    Or,
    IfThenElse,
    /// Evaluates the left of a pair, and gives the right.
    Force,
    Builtin(Builtin),
    /// A fold that evaluates its state as the state's type asks.
    Accumulate,
}

const MATHS: &str = "pow hypot atan2 abs floor ceil sqrt exp log log10 erf erfc \
                     sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh";

impl Primitive {
    /// What a module of the library, other than Standard, means by a name.
    pub fn in_library(module: &str, name: &str) -> Option<Primitive> {
        match name {
            "force" => Some(Primitive::Force),
            "accumulate" if module == "strict" => Some(Primitive::Accumulate),
            _ => (Builtin::named(module, name).map(Primitive::Builtin))
                .or_else(|| Primitive::on_integers(name)),
        }
    }

    fn on_integers(name: &str) -> Option<Primitive> {
        Some(Primitive::Core(match name {
            "if_largest" => return Some(Primitive::IfLargest),
            "to_int" => Prim::ToInt,
            "to_num" => Prim::ToNum,
            "bit_and" => Prim::Int(IntOp::And),
            "bit_or" => Prim::Int(IntOp::Or),
            "bit_xor" => Prim::Int(IntOp::Xor),
            "shift_left" => Prim::Int(IntOp::ShiftLeft),
            "shift_right" => Prim::Int(IntOp::ShiftRight),
            _ => return None,
        }))
    }

    /// What Standard means by a name.
    pub fn named(name: &str) -> Option<Primitive> {
        Some(Primitive::Core(match name {
            "error" => return Some(Primitive::Error),
            "succ" => return Some(Primitive::Succ),
            "not" => return Some(Primitive::Not),
            "and" => return Some(Primitive::And),
            "or" => return Some(Primitive::Or),
            "if_then_else" => return Some(Primitive::IfThenElse),
            "+" => Prim::Add,
            "-" => Prim::Subtract,
            "*" => Prim::Multiply,
            "/" => Prim::Divide,
            "div" => Prim::Div,
            "mod" => Prim::Mod,
            "compare" => Prim::Compare,
            "=" => Prim::Test(Comparison::Equal),
            "/=" => Prim::Test(Comparison::NotEqual),
            "<" => Prim::Test(Comparison::Less),
            "=<" => Prim::Test(Comparison::AtMost),
            ">" => Prim::Test(Comparison::Greater),
            ">=" => Prim::Test(Comparison::AtLeast),
            "ord" => Prim::Ord,
            "chr" => Prim::Chr,
            "num2str" => Prim::NumToText,
            "str2num" => Prim::TextToNum,
            "read" => Prim::Read,
            "argv" => Prim::Argv,
            _ => Prim::Maths(MATHS.split(' ').find(|&known| known == name)?),
        }))
    }

    /// The number of curried arguments.
    pub fn arity(&self) -> usize {
        match self {
            Primitive::Core(Prim::Argv) => 0,
            Primitive::Accumulate => 2,
            Primitive::IfThenElse => 3,
            _ => 1,
        }
    }
}
