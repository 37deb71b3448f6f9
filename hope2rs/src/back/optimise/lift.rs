//! Lambda lifting: makes a function of every lambda, and leaves a `Partial` call on its free variables.
//!
//! ```text
//! add(n, xs) = map(\x => x + n, xs)      =>      add(n, xs) = map(add_fn n, xs)
//!                                                add_fn(n, x) = x + n
//! ```
//!
//! A recursive local function then needs no knot, which would be a reference cycle. Afterwards a
//! `LetRec` binds only values that really are defined in terms of each other, and every `Let` is lazy.

use std::rc::Rc;

use crate::base::{Map, Set};
use crate::core::graph::components;
use crate::core::{Arm, Comment, Expr, Function, FunctionId, Param, Pattern, Program, Site, Var};

pub(super) fn lift_lambdas(program: &mut Program) {
    // The functions that this adds are visited in their turn.
    let mut within = FunctionId(0);
    while within.0 < program.functions.len() {
        let mut body = program[within].body.take();
        Lifter { program, within }.lift(&mut body);
        program[within].body = body;
        within.0 += 1;
    }
}

struct Lifter<'a> {
    program: &'a mut Program,
    within: FunctionId,
}

impl Lifter<'_> {
    fn lift(&mut self, expr: &mut Expr) {
        if let Expr::LetRec { bindings, body, site } = expr {
            *expr = self.untangle(std::mem::take(bindings), body.take(), site);
        }
        if let Expr::Let { var, strict: strict @ true, body, .. } = expr {
            *strict = false;
            **body =
                Expr::case((&*var).into(), vec![Arm { pattern: Pattern::Any, body: body.take() }]);
        }
        match expr {
            Expr::Lambda { .. } => *expr = self.lift_lambda(expr.take(), "fn"),
            Expr::Let { var, value, body, .. } if matches!(**value, Expr::Lambda { .. }) => {
                **value = self.lift_lambda(value.take(), var.name());
                self.lift(body);
            }
            _ => expr.each_child_mut(|child| self.lift(child)),
        }
    }

    fn lift_lambda(&mut self, lambda: Expr, name: &str) -> Expr {
        let mut params: Vec<Var> = lambda.free_vars().into_iter().collect();
        let args = params.iter().map(Expr::from).collect();
        let body = peel(lambda, &mut params);
        let kind = if name.is_empty() { "fn" } else { name };
        let (function, types) = self.program.extract(self.within, kind, &params, body);
        self.program[function].comment.equations =
            self.program[self.within].comment.equations.clone();
        Expr::Partial { function, types, args }
    }

    /// The same bindings, without the recursive functions, in groups that are as small as can be.
    /// The result is no `Lambda` or `LetRec` that is yet to be lifted, unless it is that of `body`.
    fn untangle(
        &mut self,
        mut bindings: Vec<(Var, Expr)>,
        mut body: Expr,
        site: &Rc<Site>,
    ) -> Expr {
        self.lift_functions(&mut bindings, &mut body, site);
        let vars: Set<Var> = bindings.iter().map(|(var, _)| var.clone()).collect();
        let uses = |value: &Expr| {
            value.free_vars().iter().filter_map(|var| vars.get_index_of(var)).collect()
        };
        let edges: Vec<Vec<usize>> = bindings.iter().map(|(_, value)| uses(value)).collect();
        for group in components(&edges, 0..edges.len()).into_iter().rev() {
            let mut take = |&at: &usize| (vars[at].clone(), bindings[at].1.take());
            body = match group[..] {
                [only] if !edges[only].contains(&only) => {
                    let (var, value) = take(&only);
                    Expr::lazy_let(var, value, body)
                }
                _ => Expr::LetRec {
                    bindings: group.iter().map(take).collect(),
                    body: Box::new(body),
                    site: site.clone(),
                },
            };
        }
        match &mut body {
            Expr::LetRec { bindings, body: inner, site } if vars.is_empty() => {
                self.untangle(std::mem::take(bindings), inner.take(), site)
            }
            _ => body,
        }
    }

    /// Lifts the lambdas of a `LetRec`. Each takes the free variables of all, so as to name the others.
    fn lift_functions(
        &mut self,
        bindings: &mut Vec<(Var, Expr)>,
        body: &mut Expr,
        site: &Rc<Site>,
    ) {
        let is_lambda = |(_, value): &mut (Var, Expr)| matches!(value, Expr::Lambda { .. });
        let mut lambdas: Vec<(Var, Expr)> = bindings.extract_if(.., is_lambda).collect();
        let mut free: Set<Var> =
            lambdas.iter().flat_map(|(_, lambda)| lambda.free_vars()).collect();
        free.retain(|var| lambdas.iter().all(|(name, _)| name != var));
        let within = &self.program[self.within];
        let (types, type_params) = (within.own_types(), within.type_params.clone());
        let ids = (self.program.functions.len()..).map(FunctionId);
        let ids: Map<Var, FunctionId> =
            lambdas.iter().map(|(var, _)| var.clone()).zip(ids).collect();

        let values = lambdas.iter_mut().chain(bindings).map(|(_, value)| value);
        for expr in values.chain([body]) {
            expr.rewrite(&mut |inner| {
                if let Some(&function) = inner.as_var().and_then(|var| ids.get(var)) {
                    let args = free.iter().map(Expr::from).collect();
                    *inner = Expr::Partial { function, types: types.clone(), args };
                }
            });
        }
        for (var, lambda) in lambdas {
            let (mut params, names) = (free.iter().cloned().collect(), &mut Map::default());
            let mut body = peel(lambda, &mut params);
            let params: Vec<Param> = params
                .iter()
                .map(|param| Param::lazy(param.rebind(names, &mut Clone::clone)))
                .collect();
            body.rename(names, &mut Clone::clone);
            let result =
                (free.len()..params.len()).fold(var.ty(), |ty, _| &ty.arguments()[1]).clone();
            let comment = Comment::from(&*format!("The local function `{}`.", var.name()));
            let (name, site, type_params) = (var.name().clone(), site.clone(), type_params.clone());
            self.program.add(Function { name, site, comment, type_params, params, result, body });
        }
    }
}

/// The body under all the leading lambdas, whose parameters are added to `params`.
fn peel(mut expr: Expr, params: &mut Vec<Var>) -> Expr {
    while let Expr::Lambda { param, body } = expr {
        params.push(param);
        expr = *body;
    }
    expr
}
