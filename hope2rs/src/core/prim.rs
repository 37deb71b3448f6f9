//! The operations that the runtime supplies.

use std::rc::Rc;

use hope_rt::internal::Level;

use super::{Builtin, IntOp, Type, TypeId};
use crate::base::Name;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Prim {
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    /// A function of the maths library, of one number or two, by its name in Standard.
    Maths(&'static str),
    Int(IntOp),
    /// Fails unless the number is whole and fits.
    ToInt,
    ToNum,
    /// Structural comparison, giving a `relation`. It is a total order, in which NaN comes last.
    Compare,
    /// Structural comparison, giving a `bool`. Of two bare numbers, a NaN is the greater on either side.
    Test(Comparison),
    /// Whether a string is this one. It reads no further than the first difference. Made by `optimise`.
    IsText(Rc<str>),
    Ord,
    Chr,
    NumToText,
    TextToNum,
    /// The contents of the file that its argument names.
    Read,
    /// Standard input, from the first line not yet touched. A command binds it once, with `Let`.
    Input,
    Argv,
    /// A primitive of a module, with what its type variable stands for if it has one.
    Builtin(Builtin, Option<Type>),
    /// Fails with its argument as the message. Like the next two, it carries its result type.
    Error(Type),
    /// Fails with `no match found`. In a session it has the values that failed to match, to show.
    NoMatch(Type),
    /// Fails with `undefined name`.
    Undefined(Type),
    /// Its first argument, a function of this type, which now prints as the label says. The other
    /// arguments are the values that the label shows, and are not evaluated.
    Describe(Rc<Label>, Type),
    /// The same value at this type: into or out of a newtype, or `ERASED`. Made by `represent`.
    Cast(Type),
    /// Its second argument, a function of this type that wraps the first, which has another spelling of
    /// the type. If the first is such a wrapper itself, the two cancel. Made by `represent`.
    Wrapper(Type),
    /// Its argument, which has no free variable, evaluated once in each thread. Made by `optimise`.
    Constant(Type),
    /// Calls the Rust function at this position in the program's `interop`, at these type arguments.
    /// It evaluates no argument itself. It is pure, but may be slow or fail.
    Rust {
        function: usize,
        types: Vec<Type>,
        result: Type,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// How a function value prints. It shows each of its values once, in order.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Label {
    /// A named function or constructor. The values are the arguments that it has so far.
    Named(Name),
    /// The text of a lambda, or of a part of one.
    Source(Level, Vec<Fragment>),
    /// The next value.
    Value,
    /// The next value applied to these two, which is infix if that value is an operator.
    Applied(Box<[Label; 2]>),
    /// An operator, or else the next value, applied to the next value, which may prove to be a pair.
    AppliedToValue(Option<Name>),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Fragment {
    Text(String),
    /// Known only when the program runs, in a place that asks for this level.
    Hole(Label, Level),
}

impl Prim {
    pub fn result_type(&self) -> Type {
        use Prim::*;
        match self {
            Add | Subtract | Multiply | Divide | Div | Mod => Type::num(),
            Maths(_) | Ord | TextToNum => Type::num(),
            Int(_) | ToInt => Type::int(),
            ToNum => Type::num(),
            Compare => Type::named(TypeId::RELATION, []),
            Test(_) | IsText(_) => Type::bool(),
            Chr => Type::char(),
            NumToText | Read | Input => Type::text(),
            Argv => Type::list(Type::text()),
            Builtin(builtin, alpha) => builtin.signature(alpha.as_ref()).1,
            Rust { result, .. } => result.clone(),
            Error(ty)
            | NoMatch(ty)
            | Undefined(ty)
            | Describe(_, ty)
            | Cast(ty)
            | Wrapper(ty)
            | Constant(ty) => ty.clone(),
        }
    }

    /// The type of an argument, where the operation fixes it.
    pub fn argument_type(&self, position: usize) -> Option<Type> {
        use Prim::*;
        match self {
            Builtin(builtin, alpha) => builtin.signature(alpha.as_ref()).0.get(position).cloned(),
            Add | Subtract | Multiply | Divide | Div | Mod => Some(Type::num()),
            Maths(_) | Chr | NumToText => Some(Type::num()),
            ToInt => Some(Type::num()),
            Int(_) | ToNum => Some(Type::int()),
            Ord => Some(Type::char()),
            TextToNum | Read | IsText(_) | Error(_) => Some(Type::text()),
            Compare | Test(_) | Describe(..) | Cast(_) | Wrapper(_) | Constant(_) => None,
            Input | Argv | NoMatch(_) | Undefined(_) | Rust { .. } => None,
        }
    }

    pub fn type_mut(&mut self) -> Option<&mut Type> {
        use Prim::*;
        match self {
            Error(ty)
            | NoMatch(ty)
            | Undefined(ty)
            | Describe(_, ty)
            | Cast(ty)
            | Wrapper(ty)
            | Constant(ty) => Some(ty),
            Builtin(_, alpha) => alpha.as_mut(),
            Rust { result, .. } => Some(result),
            _ => None,
        }
    }

    pub fn always_fails(&self) -> bool {
        matches!(self, Prim::Error(_) | Prim::NoMatch(_) | Prim::Undefined(_))
    }

    pub fn evaluates(&self, argument: usize) -> bool {
        match self {
            Prim::Describe(..) => argument == 0,
            Prim::Rust { .. } => false,
            _ => true,
        }
    }
}
