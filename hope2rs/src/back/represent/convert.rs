//! Type-directed coercions, between two Rust types that stand for one Hope type.
//!
//! ```text
//! list a to list b      =>      convert(xs) = case xs of nil => nil | x :: rest => a_to_b x :: convert(rest)
//! ```
//!
//! A newtype is unwrapped or wrapped, and `ERASED` is boxed or unboxed. Anything else is rebuilt
//! lazily, by a function made for that pair of types. The pairs run out, except for a type that
//! grows, which `nested_maps` converts. At run time a conversion cancels its inverse, so a value that
//! goes there and back does not pile them up.

use std::rc::Rc;

use super::nested::Nested;
use super::nested_maps::NestedMaps;
use crate::base::Map;
use crate::core::{
    Arm, Builtin, ConstructorId, Expr, Function, FunctionId, Param, Pattern, Prim, Program,
    Renumbering, Site, Type, TypeId, Var,
};

pub(super) struct Conversions<'a> {
    pub nested: &'a Nested,
    known: Map<(Type, Type), FunctionId>,
    maps: NestedMaps,
}

impl<'a> Conversions<'a> {
    pub fn new(nested: &'a Nested) -> Self {
        Conversions { nested, known: Map::default(), maps: NestedMaps::default() }
    }

    pub fn convert(
        &mut self,
        program: &mut Program,
        within: FunctionId,
        value: Expr,
        from: &Type,
        to: &Type,
    ) -> Expr {
        let site = program[within].site.clone();
        let cast =
            |value, to: &Type| Expr::Prim { prim: Prim::Cast(to.clone()), args: vec![value], site };
        let (inside_from, inside_to) = (program.types.unfold(from), program.types.unfold(to));
        if from == to {
            value
        } else if from.is(TypeId::ERASED)
            || to.is(TypeId::ERASED)
            || inside_to.as_ref() == Some(from)
        {
            cast(value, to)
        } else if let Some(inside) = inside_from {
            self.convert(program, within, cast(value, &inside), &inside, to)
        } else if let Some(inside) = inside_to {
            cast(self.convert(program, within, value, from, &inside), to)
        } else {
            let mut used = Renumbering::default();
            let (from, to) = (used.apply(from), used.apply(to));
            let known = self.known.get(&(from.clone(), to.clone())).copied();
            let function = known.unwrap_or_else(|| self.define(program, within, &used, from, to));
            Expr::Call { function, types: used.arguments(), args: vec![value] }
        }
    }

    fn define(
        &mut self,
        program: &mut Program,
        caller: FunctionId,
        used: &Renumbering,
        from: Type,
        to: Type,
    ) -> FunctionId {
        let value = Var::new("value", from.clone());
        let id = program.add(Function {
            comment: "Converts between two spellings of one Hope type.".into(),
            name: "convert".into(),
            site: program[caller].site.clone(),
            type_params: used.names(&program[caller].type_params),
            params: vec![Param::lazy(value.clone())],
            result: to.clone(),
            body: Expr::from(&value),
        });
        self.known.insert((from.clone(), to.clone()), id);
        // Two boxes of one Rust type may hold different spellings, so there nothing may cancel.
        let cancels = !from.holds_erased() && !to.holds_erased();
        program.conversions.extend(cancels.then_some(id));
        program[id].body = match (from.arguments(), to.arguments()) {
            ([from_argument, from_result], [to_argument, to_result]) if to.is(TypeId::FUNCTION) => {
                let argument = Var::new("argument", to_argument.clone());
                let arg = self.convert(program, id, (&argument).into(), to_argument, from_argument);
                let result = Expr::apply((&value).into(), arg);
                let wrapper = Expr::lambda(
                    argument,
                    self.convert(program, id, result, from_result, to_result),
                );
                let (prim, site) = (Prim::Wrapper(to.clone()), program[id].site.clone());
                if cancels {
                    Expr::Prim { prim, args: vec![(&value).into(), wrapper], site }
                } else {
                    wrapper
                }
            }
            ([from_element], [to_element]) if to.is(TypeId::ARRAY) => {
                let site = program[id].site.clone();
                let [from, to] = [from_element, to_element].map(|ty| Type::list(ty.clone()));
                through_list((&value).into(), [from_element, to_element], &site, |list| {
                    self.convert(program, id, list, &from, &to)
                })
            }
            _ if to.head().is_some_and(|head| self.nested.grows(head)) => {
                self.map_nested(program, id, &value, &to)
            }
            _ => Expr::case((&value).into(), self.rebuild(program, id, &from, &to)),
        };
        id
    }

    fn map_nested(
        &mut self,
        program: &mut Program,
        id: FunctionId,
        value: &Var,
        to: &Type,
    ) -> Expr {
        let (sources, targets) = (value.ty().arguments(), to.arguments());
        let mut args = vec![Expr::from(value)];
        for (from, to) in sources.iter().zip(targets).flat_map(|(a, b)| [(a, b), (b, a)]) {
            let part = Var::new("part", from.clone());
            args.push(Expr::lambda(
                part.clone(),
                self.convert(program, id, (&part).into(), from, to),
            ));
        }
        let (owner, site) = (to.head().expect("it is a data type"), program[id].site.clone());
        let function = self.maps.of(program, self.nested, owner, &site);
        Expr::Call { function, types: [sources, targets].concat(), args }
    }

    fn rebuild(
        &mut self,
        program: &mut Program,
        id: FunctionId,
        from: &Type,
        to: &Type,
    ) -> Vec<Arm> {
        let owner = to.head().expect("a type parameter has one spelling");
        let count = program.types[owner].constructors().len();
        if count == 0 {
            let (prim, site) = (Prim::Undefined(to.clone()), program[id].site.clone());
            return vec![Arm {
                pattern: Pattern::Any,
                body: Expr::Prim { prim, args: vec![], site },
            }];
        }
        let arm = |index| {
            let constructor = ConstructorId { owner, index };
            let matched = ConstructorId { owner: from.head().unwrap_or(owner), index };
            let sources = program.types.field_types(matched, from.arguments());
            let targets = program.types.field_types(constructor, to.arguments());
            let vars: Vec<Var> = sources.into_iter().map(|ty| Var::new("field", ty)).collect();
            let convert =
                |(var, to): (&Var, &Type)| self.convert(program, id, var.into(), var.ty(), to);
            let fields = vars.iter().zip(&targets).map(convert).collect();
            let body = Expr::Construct { constructor, types: to.arguments().to_vec(), fields };
            Arm { pattern: Pattern::Constructor(matched, vars), body }
        };
        (0..count).map(arm).collect()
    }
}

/// Converts an array from one type of element to another, as `convert` does a list.
pub(super) fn through_list(
    array: Expr,
    [from, to]: [&Type; 2],
    site: &Rc<Site>,
    convert: impl FnOnce(Expr) -> Expr,
) -> Expr {
    let call = |builtin, element: &Type, arg| Expr::Prim {
        prim: Prim::Builtin(builtin, Some(element.clone())),
        args: vec![arg],
        site: site.clone(),
    };
    call(Builtin::ArrayOf, to, convert(call(Builtin::Elements, from, array)))
}
