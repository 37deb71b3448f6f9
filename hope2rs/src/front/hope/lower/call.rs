//! Applies a named function or constructor to however many arguments it has.

use std::rc::Rc;

use super::accumulate::evaluator;
use super::label::described;
use super::numbers::{Instance, on_int};
use super::tuples::Lets;
use super::{Lowerer, prim};
use crate::core::{Comparison, ConstructorId, Expr, FunctionId, Label, Prim, Site, Type, Var};
use crate::front::hope::environment::{Body, Primitive, Value};

/// What a name does once it has all its arguments.
enum Target<'a> {
    Function(FunctionId),
    Constructor(ConstructorId),
    /// With whether its `number`, if it has one, is an `int`.
    Primitive(&'a Primitive, bool),
    /// The library's `accumulate`, with the function that does its work.
    Accumulate(FunctionId),
}

impl<'a> Lowerer<'a> {
    pub(super) fn call(
        &mut self,
        value: Value,
        mut types: Vec<Type>,
        mut args: Vec<Expr>,
        site: Rc<Site>,
    ) -> Expr {
        let (declared, instance) = match value {
            Value::Function(id) => (&self.env[id].declared().ty, self.instance(id, &types)),
            Value::Constructor(_) => (self.env.type_of(value).0, Instance::default()),
        };
        types.truncate(self.env.type_of(value).1);
        let (target, arity) = match value {
            Value::Constructor(id) => {
                (Target::Constructor(id), self.env.types.constructor(id).arguments.len())
            }
            Value::Function(id) => {
                self.mention(id);
                match self.env[id].outline_at(self.time) {
                    Body::Alias(value, inner) => {
                        return self.call(
                            value,
                            inner.iter().map(|ty| instance.apply(ty).instantiate(&types)).collect(),
                            args,
                            site,
                        );
                    }
                    Body::Primitive(Primitive::Accumulate) => {
                        let functions = &self.env.names.functions;
                        let fold = functions.own("accumulate_with", self.env[id].module).next();
                        let fold = self.version(fold.expect("its module has it"), &instance);
                        (Target::Accumulate(fold), Primitive::Accumulate.arity())
                    }
                    Body::Primitive(primitive) => {
                        (Target::Primitive(primitive, instance.has_int()), primitive.arity())
                    }
                    Body::Equations(all) => (
                        Target::Function(self.version(id, &instance)),
                        all[0].clause.patterns.len(),
                    ),
                    Body::Rust(_) => (
                        Target::Function(self.version(id, &instance)),
                        self.env.parameters(id).0.len(),
                    ),
                    Body::Undefined => (Target::Function(self.version(id, &instance)), 0),
                }
            }
        };
        // The declared type decides what is a tuple, and the instance what it holds.
        let (declared, result) = self.arrows(&instance.apply(declared), arity);
        let width = |at: usize| match value {
            Value::Constructor(id) => self.env.types.constructor(id).arguments[at],
            Value::Function(_) => self.env.components(&declared[at]).len(),
        };
        let mut params = (0..arity).map(|at| (declared[at].instantiate(&types), width(at)));
        let extra = args.split_off(arity.min(args.len()));
        let is_partial = args.len() < arity;

        let (mut outer, mut fields) = (Lets::default(), Vec::new());
        let mut shown = Vec::new();
        for (mut arg, (ty, width)) in args.into_iter().zip(params.by_ref()) {
            if is_partial && self.labels {
                arg = Expr::Var(outer.name("".into(), &ty, arg));
                shown.push(arg.clone());
            }
            for (field, ty) in outer.unbox(&self.env.types, arg, &ty, width) {
                // Every call of a partial application shares the arguments that it has.
                let is_shared =
                    is_partial && !matches!(field, Expr::Num(_) | Expr::Int(_) | Expr::Char(_));
                fields.push(if is_shared {
                    Expr::Var(outer.name("".into(), &ty, field))
                } else {
                    field
                });
            }
        }
        let (mut inner, mut missing) = (Lets::default(), Vec::new());
        for (ty, width) in params {
            let param = Var::new("", ty.clone());
            let components = inner.unbox(&self.env.types, Expr::from(&param), &ty, width);
            fields.extend(components.into_iter().map(|(field, _)| field));
            missing.push(param);
        }
        if let Target::Accumulate(_) = target {
            fields.insert(0, evaluator(&self.env.types, &types[0], &site));
        }
        let mut ty = result.instantiate(&types);
        let mut function = inner.around(saturated(target, types, fields, &site));
        while let Some(param) = missing.pop() {
            ty = Type::function(param.ty().clone(), ty);
            function = Expr::lambda(param, function);
            if self.labels {
                let label = Label::Named(self.env.name_of(value).clone());
                let values = shown.iter().cloned().chain(missing.iter().map(Expr::from)).collect();
                function = described(function, ty.clone(), label, values, &site);
            }
        }
        outer.around(extra.into_iter().fold(function, Expr::apply))
    }
}

fn saturated(target: Target, types: Vec<Type>, fields: Vec<Expr>, site: &Rc<Site>) -> Expr {
    let (primitive, is_int) = match target {
        Target::Function(function) | Target::Accumulate(function) => {
            return Expr::Call { function, types, args: fields };
        }
        Target::Constructor(constructor) => return Expr::Construct { constructor, types, fields },
        Target::Primitive(primitive, is_int) => (primitive, is_int),
    };
    let mut fields = fields.into_iter();
    let mut next = || fields.next().expect("a saturated call has all its arguments");
    match primitive {
        Primitive::Core(operation) if is_int => prim(on_int(operation), fields.collect(), site),
        Primitive::Succ if is_int => prim(on_int(&Prim::Add), vec![next(), Expr::Int(1)], site),
        Primitive::IfLargest if is_int => {
            let test = prim(Prim::Test(Comparison::Equal), vec![next(), Expr::Int(i64::MAX)], site);
            Expr::if_else(test, next(), next())
        }
        Primitive::IfLargest => fields.last().expect("it has three arguments"),
        Primitive::Core(operation) => prim(operation.clone(), fields.collect(), site),
        Primitive::Error => prim(Prim::Error(types[0].clone()), vec![next()], site),
        Primitive::Succ => prim(Prim::Add, vec![next(), Expr::Num(1.0)], site),
        Primitive::Not => Expr::if_else(next(), Expr::bool(false), Expr::bool(true)),
        Primitive::And => Expr::if_else(next(), next(), Expr::bool(false)),
        Primitive::Or => Expr::if_else(next(), Expr::bool(true), next()),
        Primitive::Force => Expr::strict_let(Var::new("", types[0].clone()), next(), next()),
        Primitive::Builtin(builtin) => {
            prim(Prim::Builtin(*builtin, types.first().cloned()), fields.collect(), site)
        }
        Primitive::Accumulate => unreachable!("it has a target of its own"),
        Primitive::IfThenElse => Expr::if_else(next(), next(), next()),
    }
}
