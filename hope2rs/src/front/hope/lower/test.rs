//! Lowers a `#[test]` to a function from choices to a report, as `hope_rt`'s `testing` describes.
//!
//! ```text
//! #[test] lambda x => f x = g x;   =>   test(choices) = let x = fst(make_num(choices)) in
//!                                                       (f x = g x, x, [(f x, g x)])
//! ```
//!
//! The sides are computed again, and only after a failure, so the verdict keeps neither alive.

use std::rc::Rc;

use hope_rt::internal::Form;

use super::expr::Frame;
use super::tuples::{Lets, Unboxed, tuple_type};
use super::{Lowerer, prim};
use crate::base::source::Span;
use crate::core::{
    self, Action, Arm, Comparison, ConstructorId, Expr, FunctionId, Param, Pattern, Prim, Site,
    Type, Var,
};
use crate::front::hope::environment::{Maker, Recipe, TermKind, Test, Value};

impl<'a> Lowerer<'a> {
    /// Adds a test as a command. It sees every equation, so it comes after the other commands.
    pub fn test(&mut self, test: &'a Test) {
        self.advance(self.env.now());
        let (clause, choices) = (&test.checked.clause, choices());
        let (site, mut lets) = (self.site(&"".into(), clause.span), Lets::default());
        let (input, arguments) = match self.decoders(&test.recipes, clause.span, &site).first() {
            None => (Expr::nil(Type::num()), Vec::new()),
            Some(&decoder) => {
                let ty = tuple_type(test.arguments.iter());
                let halves = [ty.clone(), choices.ty().clone()];
                let input =
                    lets.name("".into(), &ty, Expr::half(call(decoder, &choices), &halves, 0));
                let parts =
                    lets.unbox(&self.env.types, Expr::from(&input), &ty, test.arguments.len());
                let named = parts.into_iter().map(|(part, ty)| lets.name("".into(), &ty, part));
                (Expr::from(&input), named.collect())
            }
        };
        let [verdict, again] =
            [(); 2].map(|()| Frame::new(self, "".into(), &test.checked).term(&clause.body));
        self.lower_pending();
        let is_named = matches!(clause.body.kind, TermKind::Global(_));
        let sides = self.sides(self.comparisons_last(again, &arguments, is_named));
        let details = self.pair(input, sides);
        let report = self.pair(applied(verdict, &arguments), details);
        let function = self.of_choices("", choices, lets.around(report), clause.span, &site);
        let forms = test.recipes.iter().map(|recipe| recipe.form.clone()).collect();
        let action = Action::Test { name: test.name.clone(), forms };
        self.program.commands.push(core::Command {
            function,
            action,
            fixities: test.fixities.clone(),
        });
    }

    /// Applies a property to its arguments, so that each comparison that can make it false is a
    /// leaf. With `unfolds`, the function that it calls is put in place of the call.
    fn comparisons_last(&self, mut expr: Expr, arguments: &[Var], unfolds: bool) -> Expr {
        let inside = |part: &mut Expr, arguments: &[Var]| {
            *part = self.comparisons_last(part.take(), arguments, unfolds)
        };
        match (&mut expr, arguments) {
            (Expr::Lambda { param, body }, [first, rest @ ..]) => {
                inside(body, rest);
                return Expr::lazy_let(param.clone(), Expr::from(first), body.take());
            }
            (Expr::Prim { prim: Prim::Describe(..), args, .. }, _) => {
                return self.comparisons_last(args[0].take(), arguments, unfolds);
            }
            (Expr::Call { function, types, args }, _) if unfolds => {
                let (params, body) = self.program[*function].instantiate(types);
                let lets = Lets(params.into_iter().zip(args.drain(..)).collect());
                return lets.around(self.comparisons_last(body, arguments, false));
            }
            (Expr::Let { body, .. } | Expr::LetRec { body, .. }, _) => inside(body, arguments),
            (Expr::Join { shared, body, .. }, []) => {
                inside(shared, &[]);
                inside(body, &[]);
            }
            (Expr::Case { subject, arms }, _) => {
                for Arm { pattern, body } in arms {
                    // Where `a and b` is false for want of `a`, that is the comparison to show.
                    if matches!(pattern, Pattern::Constructor(ConstructorId::FALSE, _))
                        && body.as_bool() == Some(false)
                    {
                        *body = subject.duplicate();
                    }
                    inside(body, arguments);
                }
            }
            _ => return applied(expr, arguments),
        }
        expr
    }

    /// Turns each leaf `a = b` into `[(a, b)]`, and any other into `[]`. The first decides the type.
    fn sides(&self, mut verdict: Expr) -> Expr {
        let operand_type = |leaf: &Expr| match leaf {
            Expr::Prim { prim: Prim::Test(Comparison::Equal), args, .. } => {
                Some(self.program.type_of(&args[0]))
            }
            _ => None,
        };
        let Some(ty) = verdict.leaves().into_iter().find_map(operand_type) else {
            return Expr::nil(Type::num());
        };
        let both = Type::pair(ty.clone(), ty.clone());
        verdict.map_leaves(&Type::list(both.clone()), &mut |leaf| {
            let fits = operand_type(&leaf).is_some_and(|own| self.env.types.equivalent(&own, &ty));
            let nil = Expr::nil(both.clone());
            match leaf {
                Expr::Prim { args: fields, .. } if fits => {
                    let (constructor, types) = (ConstructorId::PAIR, vec![ty.clone(); 2]);
                    let items = vec![Expr::Construct { constructor, types, fields }];
                    Expr::List { items, tail: Box::new(nil) }
                }
                _ => nil,
            }
        });
        verdict
    }

    /// For each recipe, a function from choices to a value and the choices that are left.
    fn decoders(&mut self, recipes: &[Recipe], place: Span, site: &Rc<Site>) -> Vec<FunctionId> {
        let declare = |Recipe { ty, .. }: &Recipe| {
            let (choices, result) = (choices(), Type::pair(ty.clone(), Type::list(Type::num())));
            self.of_choices(
                "sample",
                choices,
                prim(Prim::NoMatch(result), vec![], site),
                place,
                site,
            )
        };
        let decoders: Vec<FunctionId> = recipes.iter().map(declare).collect();
        for (Recipe { ty, form, makers }, &decoder) in recipes.iter().zip(&decoders) {
            let (choice, rest) = (Var::new("choice", Type::num()), choices());
            let chosen = || Expr::from(&choice);
            let body = match form {
                Form::Num => with_rest(chosen(), ty, &rest),
                Form::Int => with_rest(prim(Prim::ToInt, vec![chosen()], site), ty, &rest),
                Form::Char => with_rest(prim(Prim::Chr, vec![chosen()], site), ty, &rest),
                Form::List(_) | Form::Data(_) => {
                    let made = |maker| self.made(maker, ty, &rest, &decoders, site);
                    let all: Vec<Expr> = makers.iter().map(made).collect();
                    select(&choice, 0, all, site)
                }
            };
            let function = &mut self.program[decoder];
            let (cell, none) = (
                Pattern::Constructor(ConstructorId::CONS, vec![choice, rest]),
                function.body.take(),
            );
            let arms = vec![Arm { pattern: cell, body }, Arm { pattern: Pattern::Any, body: none }];
            function.body = Expr::case(Expr::from(&function.params[0].var), arms);
        }
        decoders
    }

    /// Decodes the parts of a maker in turn, and applies it to them.
    fn made(
        &mut self,
        Maker { value, types, parts }: &Maker,
        ty: &Type,
        start: &Var,
        decoders: &[FunctionId],
        site: &Rc<Site>,
    ) -> Expr {
        let (mut rest, mut steps, mut values) = (start.clone(), Vec::new(), Vec::new());
        for &part in parts {
            let ty = self.program[decoders[part]].result.arguments()[0].clone();
            let (value, subject) = (Var::new("", ty), call(decoders[part], &rest));
            rest = choices();
            let pattern =
                Pattern::Constructor(ConstructorId::PAIR, vec![value.clone(), rest.clone()]);
            steps.push((subject, pattern));
            values.push(value);
        }
        let whole = match *value {
            Value::Constructor(constructor) => {
                let fields = values.iter().map(Expr::from).collect();
                Expr::Construct { constructor, types: types.clone(), fields }
            }
            Value::Function(_) => {
                let argument = (!values.is_empty()).then(|| Unboxed::new(values).expr());
                self.call(*value, types.clone(), Vec::from_iter(argument), site.clone())
            }
        };
        steps.into_iter().rfold(with_rest(whole, ty, &rest), |body, (subject, pattern)| {
            Expr::case(subject, vec![Arm { pattern, body }])
        })
    }

    /// Adds a function of the choices.
    fn of_choices(
        &mut self,
        name: &str,
        choices: Var,
        body: Expr,
        place: Span,
        site: &Rc<Site>,
    ) -> FunctionId {
        let function = core::Function {
            name: name.into(),
            site: site.clone(),
            comment: "".into(),
            type_params: Vec::new(),
            params: vec![Param::lazy(choices)],
            result: self.program.type_of(&body),
            body,
        };
        self.add(place, function)
    }

    fn pair(&self, left: Expr, right: Expr) -> Expr {
        let types = vec![self.program.type_of(&left), self.program.type_of(&right)];
        super::tuples::pair(types, left, right)
    }
}

/// A new variable for a list of choices.
fn choices() -> Var {
    Var::new("choices", Type::list(Type::num()))
}

fn call(decoder: FunctionId, choices: &Var) -> Expr {
    Expr::Call { function: decoder, types: Vec::new(), args: vec![Expr::from(choices)] }
}

fn applied(function: Expr, arguments: &[Var]) -> Expr {
    arguments.iter().map(Expr::from).fold(function, Expr::apply)
}

/// A decoder's result.
fn with_rest(value: Expr, ty: &Type, rest: &Var) -> Expr {
    super::tuples::pair(vec![ty.clone(), rest.ty().clone()], value, Expr::from(rest))
}

/// The option whose number is the choice, by binary search. They are numbered from `first`.
fn select(choice: &Var, first: usize, mut options: Vec<Expr>, site: &Rc<Site>) -> Expr {
    if options.len() == 1 {
        return options.remove(0);
    }
    let later = options.split_off(options.len() / 2);
    let middle = first + options.len();
    let operands = vec![Expr::from(choice), Expr::Num(middle as f64)];
    let is_earlier = prim(Prim::Test(Comparison::Less), operands, site);
    Expr::if_else(
        is_earlier,
        select(choice, first, options, site),
        select(choice, middle, later, site),
    )
}
