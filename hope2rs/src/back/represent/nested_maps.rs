//! Functorial maps for nested types: the conversions of those that `nested` finds.
//!
//! ```text
//! nest a to nest b      =>      convert_nested(value, a_to_b, b_to_a)
//! ```
//!
//! A function for each pair of types would never end, since the types grow. So each type gets one
//! generic function, like its map, which is given the conversion of each argument. It is given
//! those in both directions, because a parameter may stand to the left of an arrow.

use std::rc::Rc;

use super::convert::through_list;
use super::nested::{Nested, has_param};
use crate::base::Map;
use crate::core::{
    Arm, ConstructorId, Expr, Function, FunctionId, Param, Pattern, Prim, Program, Site, Type,
    TypeId, Var,
};

#[derive(Default)]
pub(super) struct NestedMaps(Map<TypeId, FunctionId>);

impl NestedMaps {
    /// The map of a type. Its type parameters are the source's arguments and then the target's. It
    /// takes the value, and then for each argument a conversion forth and one back.
    pub fn of(
        &mut self,
        program: &mut Program,
        nested: &Nested,
        owner: TypeId,
        site: &Rc<Site>,
    ) -> FunctionId {
        if let Some(&known) = self.0.get(&owner) {
            return known;
        }
        let params = program.types[owner].params.clone();
        let side =
            |first: usize| (first..first + params.len()).map(Type::Param).collect::<Vec<_>>();
        let sides = [side(0), side(params.len())];
        let converter = |(from, to): (&Type, &Type)| {
            let var =
                |name, a: &Type, b: &Type| Var::new(name, Type::function(a.clone(), b.clone()));
            [var("forth", from, to), var("back", to, from)]
        };
        let converters: Vec<[Var; 2]> = sides[0].iter().zip(&sides[1]).map(converter).collect();
        let value = Var::new("value", Type::named(owner, sides[0].clone()));
        let vars = std::iter::once(&value).chain(converters.iter().flatten());
        let id = program.add(Function {
            comment: "Converts between two spellings of one Hope type.".into(),
            name: "convert_nested".into(),
            site: site.clone(),
            type_params: [params.clone(), params].concat(),
            params: vars.cloned().map(Param::lazy).collect(),
            result: Type::named(owner, sides[1].clone()),
            body: Expr::from(&value),
        });
        self.0.insert(owner, id);
        let mut builder = Builder { maps: self, program, nested, owner, site, sides, converters };
        let body = builder.body(&value);
        program[id].body = body;
        id
    }
}

/// The source, as an index into `sides` and into each of `converters`.
const SOURCE: usize = 0;
const TARGET: usize = 1;

struct Builder<'a> {
    maps: &'a mut NestedMaps,
    program: &'a mut Program,
    nested: &'a Nested,
    owner: TypeId,
    site: &'a Rc<Site>,
    /// What the owner's parameters stand for.
    sides: [Vec<Type>; 2],
    /// For each parameter, the conversion that starts from each side.
    converters: Vec<[Var; 2]>,
}

impl Builder<'_> {
    fn body(&mut self, value: &Var) -> Expr {
        let (declared, result) =
            (&self.nested.declared, Type::named(self.owner, self.sides[TARGET].clone()));
        if let Some(inside) = declared.unfold(&Type::named(self.owner, self.sides[SOURCE].clone()))
        {
            let unwrapped = self.cast(value.into(), self.on_side(&inside, SOURCE));
            let converted = self.along(unwrapped, &inside, SOURCE);
            return self.cast(converted, result);
        }
        if self.owner == TypeId::ARRAY {
            let [from, to] = self.sides.clone().map(|mut arguments| arguments.remove(0));
            return through_list(value.into(), [&from, &to], self.site, |list| {
                self.along(list, &Type::list(Type::Param(0)), SOURCE)
            });
        }
        let count = declared[self.owner].constructors().len();
        let mut arms: Vec<Arm> = (0..count).map(|index| self.arm(index)).collect();
        if arms.is_empty() {
            let body =
                Expr::Prim { prim: Prim::Undefined(result), args: vec![], site: self.site.clone() };
            arms.push(Arm { pattern: Pattern::Any, body });
        }
        Expr::case(value.into(), arms)
    }

    fn arm(&mut self, index: usize) -> Arm {
        let constructor = ConstructorId { owner: self.owner, index };
        let declared = &self.nested.declared.constructor(constructor).fields;
        let vars: Vec<Var> =
            declared.iter().map(|ty| Var::new("field", self.on_side(ty, SOURCE))).collect();
        let fields =
            vars.iter().zip(declared).map(|(var, ty)| self.along(var.into(), ty, SOURCE)).collect();
        let body = Expr::Construct { constructor, types: self.sides[TARGET].clone(), fields };
        Arm { pattern: Pattern::Constructor(constructor, vars), body }
    }

    /// Converts from one side to the other a value whose declared type is `ty`.
    fn along(&mut self, value: Expr, ty: &Type, from: usize) -> Expr {
        let to = 1 - from;
        match ty {
            _ if !has_param(ty) => value,
            Type::Param(index) => Expr::apply(Expr::from(&self.converters[*index][from]), value),
            Type::Named(TypeId::FUNCTION, sides) => {
                let param = Var::new("argument", self.on_side(&sides[0], to));
                let arg = self.along(Expr::from(&param), &sides[0], to);
                Expr::lambda(param, self.along(Expr::apply(value, arg), &sides[1], from))
            }
            Type::Named(head, arguments) => {
                let types =
                    [from, to].map(|side| self.on_side(ty, side).arguments().to_vec()).concat();
                let mut args = vec![value];
                for argument in arguments.iter() {
                    args.extend([from, to].map(|side| self.converter(*head, argument, side)));
                }
                let function = self.maps.of(self.program, self.nested, *head, self.site);
                Expr::Call { function, types, args }
            }
        }
    }

    /// The conversion of one argument of `head`, as a function.
    fn converter(&mut self, head: TypeId, argument: &Type, from: usize) -> Expr {
        if !self.nested.is_erased(self.owner, head, &self.nested.stored(self.owner, argument)) {
            let param = Var::new("part", self.on_side(argument, from));
            return Expr::lambda(param.clone(), self.along(Expr::from(&param), argument, from));
        }
        let param = Var::new("part", Type::named(TypeId::ERASED, []));
        let recovered = self.cast(Expr::from(&param), self.on_side(argument, from));
        let converted = self.along(recovered, argument, from);
        Expr::lambda(param.clone(), self.cast(converted, param.ty().clone()))
    }

    fn on_side(&self, ty: &Type, side: usize) -> Type {
        self.nested.stored(self.owner, ty).instantiate(&self.sides[side])
    }

    fn cast(&self, value: Expr, to: Type) -> Expr {
        Expr::Prim { prim: Prim::Cast(to), args: vec![value], site: self.site.clone() }
    }
}
