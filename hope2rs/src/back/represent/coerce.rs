//! Coercion insertion: puts a conversion wherever a value's type is spelt differently from the one
//! expected.
//!
//! ```text
//! type stream == num # stream;
//! first(s: stream) = fst s      =>      first(s: stream) = fst(unwrap s)
//! ```
//!
//! The expected type is pushed into branches, constructors and lambdas first, so that conversions
//! are few and shallow, and a tail call stays one.

use super::convert::Conversions;
use super::growth::Growth;
use super::nested::Nested;
use crate::base::Map;
use crate::core::{Arm, Expr, FunctionId, Param, Pattern, Prim, Program, Type, TypeId, Var};

pub(super) fn insert_conversions(program: &mut Program, nested: &Nested) {
    let growth = Growth::of(program);
    let mut conversions = Conversions::new(nested);
    program.rewrite_bodies(|program, id, body| {
        let result = program[id].result.clone();
        let (growth, conversions) = (&growth, &mut conversions);
        Coercer {
            program,
            growth,
            conversions,
            within: id,
            retyped: Map::default(),
            labels: Map::default(),
        }
        .coerce(body, &result);
    })
}

struct Coercer<'a, 'n> {
    program: &'a mut Program,
    growth: &'a Growth,
    conversions: &'a mut Conversions<'n>,
    within: FunctionId,
    /// Fields, labels and the parameters of lambdas take their types from where they stand.
    retyped: Map<Var, Var>,
    labels: Map<Var, Vec<Param>>,
}

impl Coercer<'_, '_> {
    fn coerce(&mut self, expr: &mut Expr, expected: &Type) {
        match expr {
            Expr::Var(var) => self.rename(var),
            Expr::Num(_) | Expr::Int(_) | Expr::Char(_) | Expr::Text(_) | Expr::Partial { .. } => {}
            Expr::List { items, tail } => {
                let list = self.exposed(expected);
                items.iter_mut().for_each(|item| self.coerce(item, &list.arguments()[0]));
                self.coerce(tail, &list);
            }
            Expr::Construct { constructor, types, fields } => {
                *types = self.exposed(expected).arguments().to_vec();
                for (index, field) in fields.iter_mut().enumerate() {
                    let stages = self.conversions.nested.stages(*constructor, index, types);
                    self.coerce(field, &stages[0]);
                    stages.windows(2).for_each(|step| self.convert(field, &step[0], &step[1]));
                }
            }
            Expr::Call { .. } => self.call(expr),
            Expr::Prim { prim, args, .. } => self.prim(prim, args, expected),
            Expr::Lambda { param, body } => {
                let function = self.exposed(expected);
                self.retype(param, &function.arguments()[0]);
                self.coerce(body, &function.arguments()[1]);
                return self.convert(expr, &function, expected);
            }
            Expr::Apply { function, arg } => {
                let ty = self.coerce_to_exposed(function);
                self.coerce(arg, &ty.arguments()[0]);
            }
            Expr::Let { var, value, body, .. } => {
                self.coerce(value, var.ty());
                return self.coerce(body, expected);
            }
            Expr::LetRec { bindings, body, .. } => {
                bindings.iter_mut().for_each(|(var, value)| self.coerce(value, var.ty()));
                return self.coerce(body, expected);
            }
            Expr::Case { subject, arms } => {
                let mut ty = self.exposed(&self.type_of(subject));
                // The subject may be of a public type, where the arms are those of its twin.
                if let Pattern::Constructor(constructor, _) = arms[0].pattern {
                    ty = Type::named(constructor.owner, ty.arguments().to_vec());
                }
                self.coerce(subject, &ty);
                return arms.iter_mut().for_each(|arm| self.arm(arm, &ty, expected));
            }
            Expr::Join { label, params, shared, body } => {
                self.retype(label, expected);
                self.labels.insert(label.clone(), params.clone());
                self.coerce(shared, expected);
                return self.coerce(body, expected);
            }
            Expr::Jump { label, args } => {
                self.rename(label);
                let params = self.labels[&*label].clone();
                return args
                    .iter_mut()
                    .zip(&params)
                    .for_each(|(arg, to)| self.coerce(arg, to.ty()));
            }
        }
        let found = self.program.type_of(expr);
        self.convert(expr, &found, expected);
    }

    fn arm(&mut self, arm: &mut Arm, subject: &Type, expected: &Type) {
        let mut recovered = Vec::new();
        if let Pattern::Constructor(constructor, vars) = &mut arm.pattern {
            for (index, var) in vars.iter_mut().enumerate() {
                let stages =
                    self.conversions.nested.stages(*constructor, index, subject.arguments());
                self.retype(var, &stages[0]);
                if let [_, .., stored] = &stages[..] {
                    let field = Var::new(var.name().clone(), stored.clone());
                    let mut value = Expr::from(&field);
                    stages
                        .windows(2)
                        .rev()
                        .for_each(|step| self.convert(&mut value, &step[1], &step[0]));
                    recovered.push((std::mem::replace(var, field), value));
                }
            }
        }
        self.coerce(&mut arm.body, expected);
        for (var, value) in recovered {
            arm.body = Expr::lazy_let(var, value, arm.body.take());
        }
    }

    fn call(&mut self, expr: &mut Expr) {
        let Expr::Call { function, types, args } = expr else { return };
        let (callee, written) = (*function, types.clone());
        for (position, ty) in types.iter_mut().enumerate() {
            if self.growth.grows(self.within, callee, position, ty) {
                *ty = Type::named(TypeId::ERASED, []);
            }
        }
        // A value must be recovered at the very type that it was erased from, so it passes through
        // the type that the call names on the way in and on the way out.
        for (position, arg) in args.iter_mut().enumerate() {
            let param = self.program[callee].params[position].ty().clone();
            self.coerce(arg, &param.instantiate(&written));
            self.convert(arg, &param.instantiate(&written), &param.instantiate(types));
        }
        let result = &self.program[callee].result;
        let (erased, result) = (result.instantiate(types), result.instantiate(&written));
        self.convert(expr, &erased, &result);
    }

    fn prim(&mut self, prim: &mut Prim, args: &mut [Expr], expected: &Type) {
        if prim.always_fails() || matches!(prim, Prim::Describe(..)) {
            let exposed =
                if prim.always_fails() { expected.clone() } else { self.exposed(expected) };
            prim.type_mut().into_iter().for_each(|ty| *ty = exposed.clone());
        }
        let first = args.first().map(|first| self.type_of(first));
        for (position, arg) in args.iter_mut().enumerate() {
            let ty = match &*prim {
                Prim::Compare | Prim::Test(_) => first.clone(),
                Prim::Describe(_, function) if position == 0 => Some(function.clone()),
                other => other.argument_type(position),
            };
            let ty = ty.unwrap_or_else(|| self.type_of(arg));
            self.coerce(arg, &ty);
        }
    }

    fn coerce_to_exposed(&mut self, expr: &mut Expr) -> Type {
        let ty = self.exposed(&self.type_of(expr));
        self.coerce(expr, &ty);
        ty
    }

    /// One spelling of the type of an expression that has yet to be coerced.
    fn type_of(&self, expr: &Expr) -> Type {
        match expr.as_var().and_then(|var| self.retyped.get(var)) {
            Some(var) => var.ty().clone(),
            None => self.program.type_of(expr),
        }
    }

    fn exposed(&self, ty: &Type) -> Type {
        self.program.types.expose(ty)
    }

    fn convert(&mut self, expr: &mut Expr, from: &Type, to: &Type) {
        if from != to {
            *expr = self.conversions.convert(self.program, self.within, expr.take(), from, to);
        }
    }

    fn retype(&mut self, var: &mut Var, ty: &Type) {
        if var.ty() != ty {
            *var = var.rebind(&mut self.retyped, &mut |_| ty.clone());
        }
    }

    fn rename(&self, var: &mut Var) {
        if let Some(retyped) = self.retyped.get(var) {
            *var = retyped.clone();
        }
    }
}
