//! Types and signatures, and how they match.

use std::rc::Rc;

use crate::base::{Name, limits};

/// A position in the program's list of structs.
pub(super) type StructId = usize;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Type {
    Byte,
    Int,
    Float,
    Bool,
    Pointer(Rc<Type>),
    Function(Rc<[Type]>, Rc<[Type]>),
    Struct(StructId, Rc<[Type]>),
    /// A position among the variables of the function or struct in which it stands.
    Variable(usize),
    /// What an error leaves. It fits anything, so that the error is reported once.
    Unknown,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Signature {
    pub variables: Vec<Name>,
    pub parameters: Vec<Type>,
    pub results: Vec<Type>,
}

/// In the order in which one is converted to another.
pub(super) const NUMBERS: [Type; 3] = [Type::Byte, Type::Int, Type::Float];

impl Type {
    pub fn pointer(self) -> Type {
        Type::Pointer(Rc::new(self))
    }

    /// The types directly inside this one.
    pub fn parts(&self) -> impl Iterator<Item = &Type> {
        let (first, second): (&[Type], &[Type]) = match self {
            Type::Pointer(target) => (std::slice::from_ref(target), &[]),
            Type::Function(parameters, results) => (parameters, results),
            Type::Struct(_, arguments) => (arguments, &[]),
            _ => (&[], &[]),
        };
        first.iter().chain(second)
    }

    pub fn contains(&self, inner: &Type) -> bool {
        self == inner || self.parts().any(|part| part.contains(inner))
    }

    pub fn substitute(&self, arguments: &[Type]) -> Type {
        let each = |types: &[Type]| types.iter().map(|it| it.substitute(arguments)).collect();
        match self {
            _ if arguments.is_empty() => self.clone(),
            Type::Variable(index) => arguments[*index].clone(),
            Type::Pointer(target) => target.substitute(arguments).pointer(),
            Type::Function(parameters, results) => Type::Function(each(parameters), each(results)),
            Type::Struct(id, inner) => Type::Struct(*id, each(inner)),
            _ => self.clone(),
        }
    }

    /// Whether the two differ at most in their parts.
    fn has_shape_of(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Pointer(_), Type::Pointer(_)) => true,
            (Type::Function(a, b), Type::Function(c, d)) => {
                (a.len(), b.len()) == (c.len(), d.len())
            }
            (Type::Struct(a, _), Type::Struct(b, _)) => a == b,
            _ => self == other,
        }
    }

    /// Equality, but for what is unknown.
    pub fn fits(&self, other: &Type) -> bool {
        *self == Type::Unknown
            || *other == Type::Unknown
            || self.has_shape_of(other) && self.parts().zip(other.parts()).all(|(a, b)| a.fits(b))
    }

    /// Whether some values of this type's variables make it `found`, whose own are opaque.
    fn matches(&self, found: &Type, values: &mut [Type]) -> bool {
        match (self, found) {
            (Type::Unknown, _) | (_, Type::Unknown) => true,
            (Type::Variable(index), _) if values[*index] == Type::Unknown => {
                values[*index] = found.clone();
                true
            }
            (Type::Variable(index), _) => values[*index].fits(found),
            _ => {
                self.has_shape_of(found)
                    && self.parts().zip(found.parts()).all(|(a, b)| a.matches(b, values))
            }
        }
    }

    /// Whether rustc, and the stages here, can handle a type of this size.
    pub fn is_within_limits(&self) -> bool {
        fn measure(ty: &Type, depth: usize, size: &mut usize) -> bool {
            *size += 1;
            (depth <= limits::TYPE_DEPTH && *size <= limits::TYPE_SIZE)
                && ty.parts().all(|part| measure(part, depth + 1, size))
        }
        measure(self, 1, &mut 0)
    }

    /// The type to which two numbers are converted.
    pub fn wider(&self, other: &Type) -> Type {
        let found = NUMBERS.into_iter().rfind(|number| number == self || number == other);
        found.unwrap_or_else(|| self.clone())
    }
}

impl Signature {
    /// The first variable that no argument can determine.
    pub fn free_variable(&self) -> Option<&Name> {
        let is_mentioned = |index| {
            let mut parameters = self.parameters.iter();
            parameters.any(|it| it.contains(&Type::Variable(index)) || it.contains(&Type::Unknown))
        };
        (0..).zip(&self.variables).find(|(index, _)| !is_mentioned(*index)).map(|(_, name)| name)
    }

    /// The values of the variables, if the parameters match the top of the stack as far as it goes.
    pub fn infer(&self, stack: &[Type]) -> Option<Vec<Type>> {
        let mut values = vec![Type::Unknown; self.variables.len()];
        let mut pairs = self.parameters.iter().rev().zip(stack.iter().rev());
        pairs.all(|(parameter, found)| parameter.matches(found, &mut values)).then_some(values)
    }

    /// Whether some stack could match both.
    pub fn overlaps(&self, other: &Signature) -> bool {
        let is_special = |it: &Signature| it.free_variable().is_some();
        let mut unifier = Unifier::default();
        let mut pairs = self.parameters.iter().rev().zip(other.parameters.iter().rev());
        pairs.all(|(a, b)| unifier.unify((0, a), (1, b))) || is_special(self) || is_special(other)
    }
}

pub(super) fn substitute_all(types: &[Type], arguments: &[Type]) -> Vec<Type> {
    types.iter().map(|it| it.substitute(arguments)).collect()
}

/// A type, and which of two signatures its variables belong to.
type Sided<'a> = (u8, &'a Type);

#[derive(Default)]
struct Unifier<'a> {
    values: Vec<(Sided<'a>, Sided<'a>)>,
    /// Pairs already unified, without which shared variables could make the work exponential.
    done: Vec<(Sided<'a>, Sided<'a>)>,
}

impl<'a> Unifier<'a> {
    fn unify(&mut self, a: Sided<'a>, b: Sided<'a>) -> bool {
        let (a, b) = (self.resolve(a), self.resolve(b));
        match (a.1, b.1) {
            (Type::Unknown, _) | (_, Type::Unknown) => false,
            (Type::Variable(_), _) => self.bind(a, b),
            (_, Type::Variable(_)) => self.bind(b, a),
            _ if !a.1.has_shape_of(b.1) => false,
            _ if self.done.contains(&(a, b)) => true,
            _ => {
                let mut parts = a.1.parts().zip(b.1.parts());
                let is_unified = parts.all(|(x, y)| self.unify((a.0, x), (b.0, y)));
                self.done.push((a, b));
                is_unified
            }
        }
    }

    fn resolve(&self, ty: Sided<'a>) -> Sided<'a> {
        let value = self.values.iter().find(|(variable, _)| *variable == ty);
        value.map_or(ty, |(_, value)| self.resolve(*value))
    }

    fn bind(&mut self, variable: Sided<'a>, value: Sided<'a>) -> bool {
        if variable == value {
            return true;
        }
        let (mut waiting, mut seen) = (vec![value], Vec::new());
        while let Some(next) = waiting.pop() {
            let next = self.resolve(next);
            if next == variable {
                return false;
            } else if !seen.contains(&next) {
                seen.push(next);
                waiting.extend(next.1.parts().map(|part| (next.0, part)));
            }
        }
        self.values.push((variable, value));
        true
    }
}
