//! The types of expressions, and when two types are the same.

use super::{Comment, Expr, Function, FunctionId, Param, Program, Type, TypeId, Types, Var};
use crate::base::{Map, Name, Set};

impl Program {
    /// The type of an expression, which must be well typed.
    pub fn type_of(&self, expr: &Expr) -> Type {
        match expr {
            Expr::Var(var) | Expr::Join { label: var, .. } | Expr::Jump { label: var, .. } => {
                var.ty().clone()
            }
            Expr::Num(_) => Type::num(),
            Expr::Int(_) => Type::int(),
            Expr::Char(_) => Type::char(),
            Expr::Text(_) => Type::text(),
            Expr::List { tail, .. } => self.type_of(tail),
            Expr::Construct { constructor, types, .. } => {
                Type::named(constructor.owner, types.iter().cloned())
            }
            Expr::Call { function, types, args } | Expr::Partial { function, types, args } => {
                let Function { params, result, .. } = &self[*function];
                let missing = params.iter().skip(args.len()).map(|param| param.var.ty().clone());
                missing
                    .rfold(result.clone(), |ty, param| Type::function(param, ty))
                    .instantiate(types)
            }
            Expr::Prim { prim, .. } => prim.result_type(),
            Expr::Lambda { param, body } => Type::function(param.ty().clone(), self.type_of(body)),
            Expr::Apply { function, .. } => {
                self.types.expose(&self.type_of(function)).arguments()[1].clone()
            }
            Expr::Let { body, .. } | Expr::LetRec { body, .. } => self.type_of(body),
            Expr::Case { arms, .. } => self.type_of(&arms[0].body),
        }
    }

    pub fn call_or_partial(&self, function: FunctionId, types: Vec<Type>, args: Vec<Expr>) -> Expr {
        if args.len() < self[function].params.len() {
            Expr::Partial { function, types, args }
        } else {
            Expr::Call { function, types, args }
        }
    }

    /// Makes a function of code from `within`, named as a part of this kind. Returns it with the type
    /// arguments that a call from there needs, which are just those that the code mentions.
    pub fn extract(
        &mut self,
        within: FunctionId,
        kind: &str,
        params: &[Var],
        mut body: Expr,
    ) -> (FunctionId, Vec<Type>) {
        let (name, site) = (self[within].part_name(kind), self[within].site.clone());
        let (mut names, mut used) = (Map::default(), Renumbering::default());
        let retype = &mut |ty: &Type| used.apply(ty);
        let params = params.iter().map(|var| Param::lazy(var.rebind(&mut names, retype))).collect();
        body.rename(&mut names, retype);
        let comment = Comment::from(&*match &*site.function {
            "" => format!("A part of the expression on line {}.", site.line),
            whole => format!("A part of `{whole}`."),
        });
        let (type_params, result) = (used.names(&self[within].type_params), self.type_of(&body));
        (
            self.add(Function { name, site, comment, type_params, params, result, body }),
            used.arguments(),
        )
    }
}

impl Function {
    /// A copy of the parameters and the body at the given types.
    pub fn instantiate(&self, types: &[Type]) -> (Vec<Var>, Expr) {
        let (names, retype) = (&mut Map::default(), &mut |ty: &Type| ty.instantiate(types));
        let params = self.params.iter().map(|param| param.var.rebind(names, retype)).collect();
        (params, self.body.copy(names, retype))
    }

    /// Gives it new variables, which `names` records, and changes every type in it.
    pub fn retype(&mut self, names: &mut Map<Var, Var>, retype: &mut dyn FnMut(&Type) -> Type) {
        self.params.iter_mut().for_each(|param| param.var = param.var.rebind(names, retype));
        self.result = retype(&self.result);
        self.body.rename(names, retype);
    }

    pub fn fresh_params(&self, types: &[Type]) -> Vec<Var> {
        let fresh =
            |param: &Param| Var::new(param.var.name().clone(), param.ty().instantiate(types));
        self.params.iter().map(fresh).collect()
    }

    pub fn own_types(&self) -> Vec<Type> {
        (0..self.type_params.len()).map(Type::Param).collect()
    }
}

/// Numbers type parameters afresh in order of appearance, so that types which differ only in their
/// parameters' numbers become equal.
#[derive(Default)]
pub(crate) struct Renumbering(Set<usize>);

impl Renumbering {
    pub fn apply(&mut self, ty: &Type) -> Type {
        ty.map_params(&mut |index| Type::Param(self.0.insert_full(index).0))
    }

    /// What each new parameter stands for.
    pub fn arguments(&self) -> Vec<Type> {
        self.0.iter().copied().map(Type::Param).collect()
    }

    pub fn names(&self, old: &[Name]) -> Vec<Name> {
        self.0.iter().map(|&index| old[index].clone()).collect()
    }
}

impl Types {
    /// Whether two types have the same unrolling.
    pub fn equivalent(&self, left: &Type, right: &Type) -> bool {
        left == right
            || self.agree(left, right, &mut |index, ty| self.expose(ty) == Type::Param(index))
    }

    /// Whether the unrollings agree wherever `pattern` has no parameter, and `at_param` accepts
    /// what `ty` has wherever it has one.
    pub fn agree(
        &self,
        pattern: &Type,
        ty: &Type,
        at_param: &mut dyn FnMut(usize, &Type) -> bool,
    ) -> bool {
        let mut assumed = Set::default();
        let mut pending = vec![(pattern.clone(), ty.clone())];
        while let Some((pattern, ty)) = pending.pop() {
            if !assumed.insert((pattern.clone(), ty.clone())) {
                continue;
            }
            match (self.expose(&pattern), self.expose(&ty)) {
                (Type::Param(index), _) if at_param(index, &ty) => {}
                (Type::Named(left, patterns), Type::Named(right, types)) if left == right => {
                    pending.extend(patterns.iter().cloned().zip(types.iter().cloned()))
                }
                _ => return false,
            }
        }
        true
    }

    /// A quick test that a declared type cannot unify with that of `other`, which is any kind of
    /// tree. It may miss a clash.
    ///
    /// `parts` says whether a tree can have a type with some head. If so it gives the trees for
    /// that type's arguments, or as many as are known.
    pub fn clash<T>(
        &self,
        declared: &Type,
        other: T,
        parts: &impl Fn(T, TypeId) -> Option<Vec<T>>,
    ) -> bool {
        let Type::Named(head, arguments) = declared else { return false };
        let inside = |found: Vec<T>| {
            arguments.iter().zip(found).any(|(argument, part)| self.clash(argument, part, parts))
        };
        !self.is_synonym(*head) && parts(other, *head).is_none_or(inside)
    }

    pub fn is_synonym(&self, id: TypeId) -> bool {
        self.expansion(id).is_some()
    }

    /// Whether every value of the type is a machine word with nothing inside.
    pub fn is_scalar(&self, ty: &Type) -> bool {
        let Type::Named(id, arguments) = ty else { return false };
        let constructors = self[*id].constructors();
        let is_enumeration = !constructors.is_empty()
            && arguments.is_empty()
            && constructors.iter().all(|constructor| constructor.fields.is_empty());
        is_enumeration
            || matches!(*id, TypeId::NUM | TypeId::INT | TypeId::CHAR | TypeId::UNSETTLED)
    }
}
