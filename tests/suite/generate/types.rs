//! The types that the generator reasons with.

use std::fmt;
use std::iter::Peekable;

#[derive(Debug, Clone, PartialEq)]
pub enum Type {
    Num,
    /// A `num` that is small enough to bound a recursion.
    Count,
    Bool,
    Char,
    Variable(usize),
    List(Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Function(Box<Type>, Box<Type>),
    /// A generated type, with its one argument.
    Data(usize, Box<Type>),
}

const VARIABLES: [&str; 3] = ["alpha", "beta", "gamma"];

/// What each variable of a signature stands for.
pub type Instance = [Option<Type>; 3];

pub fn list(element: Type) -> Type {
    Type::List(element.into())
}

pub fn pair(left: Type, right: Type) -> Type {
    Type::Pair(left.into(), right.into())
}

pub fn function(argument: Type, result: Type) -> Type {
    Type::Function(argument.into(), result.into())
}

pub fn tuple(components: &[Type]) -> Type {
    components.iter().cloned().rev().reduce(|right, left| pair(left, right)).expect("a component")
}

impl Type {
    fn parts(&self) -> Vec<&Type> {
        match self {
            Type::List(part) | Type::Data(_, part) => vec![part],
            Type::Pair(left, right) | Type::Function(left, right) => vec![left, right],
            _ => vec![],
        }
    }

    pub fn any(&self, test: &impl Fn(&Type) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.any(test))
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(|part| part.size()).sum::<usize>()
    }

    pub fn substitute(&self, replace: &mut impl FnMut(usize) -> Type) -> Type {
        match self {
            Type::Variable(index) => replace(*index),
            Type::List(element) => list(element.substitute(replace)),
            Type::Data(id, argument) => Type::Data(*id, argument.substitute(replace).into()),
            Type::Pair(left, right) => pair(left.substitute(replace), right.substitute(replace)),
            Type::Function(from, to) => function(from.substitute(replace), to.substitute(replace)),
            plain => plain.clone(),
        }
    }

    /// Whether `wanted` is an instance of this type.
    pub fn fits(&self, wanted: &Type, instance: &mut Instance) -> bool {
        match (self, wanted) {
            (Type::Variable(index), _) => instance[*index].get_or_insert(wanted.clone()) == wanted,
            (Type::Data(ours, _), Type::Data(theirs, _)) if ours != theirs => false,
            _ => {
                std::mem::discriminant(self) == std::mem::discriminant(wanted)
                    && (self.parts().iter().zip(wanted.parts()))
                        .all(|(part, wanted)| part.fits(wanted, instance))
            }
        }
    }

    /// For each number of arguments that it can take: their types, and that of the result.
    pub fn applications(&self) -> Vec<(Vec<Type>, Type)> {
        let (mut found, mut arguments, mut rest) = (vec![(vec![], self.clone())], vec![], self);
        while let Type::Function(argument, result) = rest {
            arguments.push((**argument).clone());
            found.push((arguments.clone(), (**result).clone()));
            rest = result;
        }
        found
    }

    pub fn parse(text: &str) -> Type {
        let spaced = text.replace('(', " ( ").replace(')', " ) ");
        parse_type(&mut spaced.split_whitespace().peekable())
    }
}

fn parse_type<'a>(words: &mut Peekable<impl Iterator<Item = &'a str>>) -> Type {
    let mut components = vec![parse_operand(words)];
    while words.next_if_eq(&"#").is_some() {
        components.push(parse_operand(words));
    }
    match words.next_if_eq(&"->") {
        Some(_) => function(tuple(&components), parse_type(words)),
        None => tuple(&components),
    }
}

fn parse_operand<'a>(words: &mut Peekable<impl Iterator<Item = &'a str>>) -> Type {
    match words.next().expect("a type") {
        "num" => Type::Num,
        "count" => Type::Count,
        "bool" => Type::Bool,
        "char" => Type::Char,
        "list" => list(parse_operand(words)),
        "(" => {
            let inner = parse_type(words);
            assert_eq!(words.next(), Some(")"));
            inner
        }
        name => Type::Variable(VARIABLES.iter().position(|&known| known == name).expect(name)),
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Num => f.write_str("num"),
            Type::Count => f.write_str("count"),
            Type::Bool => f.write_str("bool"),
            Type::Char => f.write_str("char"),
            Type::Variable(index) => f.write_str(VARIABLES[*index]),
            Type::List(element) => write!(f, "(list {element})"),
            Type::Pair(left, right) => write!(f, "({left} # {right})"),
            Type::Function(from, to) => write!(f, "({from} -> {to})"),
            Type::Data(id, argument) => write!(f, "(t{id} {argument})"),
        }
    }
}
