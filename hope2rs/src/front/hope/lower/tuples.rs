//! Unboxed tuples: their components are in variables, and no pair is built or evaluated.

use crate::base::Name;
use crate::core::{ConstructorId, Expr, Type, Types, Var};

/// A value in one variable, or a tuple whose components each have one.
#[derive(Clone)]
pub(super) struct Unboxed(Vec<Var>);

impl Unboxed {
    pub fn new(vars: Vec<Var>) -> Unboxed {
        debug_assert!(!vars.is_empty());
        Unboxed(vars)
    }

    pub fn one(var: Var) -> Unboxed {
        Unboxed(vec![var])
    }

    pub fn vars(&self) -> &[Var] {
        &self.0
    }

    /// A half of the tuple, unless the whole is in one variable.
    pub fn half(&self, side: usize) -> Option<Unboxed> {
        let (left, right) = self.0.split_at(1);
        (!right.is_empty()).then(|| Unboxed([left, right][side].to_vec()))
    }

    pub fn expr(&self) -> Expr {
        let components = self.0.iter().rev().map(|var| (Expr::from(var), var.ty().clone()));
        let tuple = components.reduce(|(right, right_type), (left, left_type)| {
            let types = vec![left_type.clone(), right_type.clone()];
            (pair(types, left, right), Type::pair(left_type, right_type))
        });
        tuple.expect("there is a variable").0
    }
}

pub(super) fn pair(types: Vec<Type>, left: Expr, right: Expr) -> Expr {
    Expr::Construct { constructor: ConstructorId::PAIR, types, fields: vec![left, right] }
}

pub(super) fn tuple_type<'a>(components: impl DoubleEndedIterator<Item = &'a Type>) -> Type {
    let tuple = components.rev().cloned().reduce(|right, left| Type::pair(left, right));
    tuple.expect("a tuple has a component")
}

/// Lazy definitions that are to go around some code, the first outermost.
#[derive(Default)]
pub(super) struct Lets(pub Vec<(Var, Expr)>);

impl Lets {
    /// A variable for a value, which is new unless the value is one already.
    pub fn name(&mut self, name: Name, ty: &Type, value: Expr) -> Var {
        if let Expr::Var(var) = value {
            return var;
        }
        let var = Var::new(name, ty.clone());
        self.0.push((var.clone(), value));
        var
    }

    /// So many components of a tuple. Unless it is written out, each is selected when needed.
    pub fn unbox(
        &mut self,
        types: &Types,
        mut tuple: Expr,
        ty: &Type,
        width: usize,
    ) -> Vec<(Expr, Type)> {
        let (mut components, mut ty) = (Vec::new(), ty.clone());
        for _ in 1..width {
            let halves = types.expose(&ty).arguments().to_vec();
            let [left, right] = match tuple {
                Expr::Construct { constructor: ConstructorId::PAIR, fields, .. } => {
                    fields.try_into().expect("a pair has two halves")
                }
                other => {
                    let whole = self.name("".into(), &ty, other);
                    [0, 1].map(|side| Expr::half(Expr::from(&whole), &halves, side))
                }
            };
            components.push((left, halves[0].clone()));
            (tuple, ty) = (right, halves[1].clone());
        }
        components.push((tuple, ty));
        components
    }

    pub fn around(self, body: Expr) -> Expr {
        self.0.into_iter().rfold(body, |body, (var, value)| Expr::lazy_let(var, value, body))
    }
}

/// How many components of a tuple are written out.
pub(super) fn written_width(mut tuple: &Expr) -> usize {
    let mut width = 1;
    while let Expr::Construct { constructor: ConstructorId::PAIR, fields, .. } = tuple {
        (tuple, width) = (&fields[1], width + 1);
    }
    width
}
