//! Turns typed HLL expressions into Core.
//!
//! A binding becomes a function whose parameters are the lambdas at its head. Core's locals are
//! monomorphic, so a `letrec` is copied for each type that it is used at. Uses at one type share a
//! copy, and so its evaluation.

use std::rc::Rc;

use super::error::Error;
use super::typed::{Binding, Branch, Local, Term};
use super::unify::{Graph, Ty, variable_name};
use crate::base::source::{Sources, Span};
use crate::base::{Map, limits};
use crate::core::{
    Arm, Comment, Expr, Function, FunctionId, Param, Pattern, Prim, Site, Type, TypeId, Types, Var,
};

/// How many terms may be lowered again in all. Copies of nested `letrec`s multiply.
const MOST_COPIED_TERMS: usize = 200_000;

/// A program that has passed inference.
pub(super) struct Typed<'r, 'a> {
    /// Each becomes the function at the same position.
    pub bindings: &'r [Binding<'a>],
    pub graph: &'r Graph,
    pub types: &'r Types,
    pub sources: &'r Sources,
}

/// Lowers a binding. Those of its generics that `type_params` leaves out stay unsettled.
pub(super) fn function(typed: &Typed, binding: &Binding, type_params: &[Ty]) -> Lowered<Function> {
    let mut lowering = Lowering {
        typed,
        name: binding.name,
        generics: type_params.iter().copied().zip((0..).map(Type::Param)).collect(),
        vars: Map::default(),
        letrecs: Map::default(),
        extra_copies: 0,
        copied_terms: 0,
    };
    let (params, body) = binding.value.under_lambdas();
    let params: Vec<Param> = params.iter().map(|local| Param::lazy(lowering.bind(local))).collect();
    Ok(Function {
        comment: Comment {
            equations: typed
                .sources
                .quote([whole_definition(typed.sources, binding.span)].into_iter())
                .into(),
            note: "".into(),
        },
        name: binding.name.into(),
        site: lowering.site(binding.span),
        type_params: (0..type_params.len()).map(|index| variable_name(index).into()).collect(),
        result: params.iter().fold(lowering.ty(binding.scheme.ty), |ty, _| result_of(&ty)),
        params,
        body: lowering.term(body)?,
    })
}

/// From a definition's name to the first `;` that is outside braces.
fn whole_definition(sources: &Sources, name: Span) -> Span {
    let (rest, mut depth) = (&sources.file(name.file).text[name.start as usize..], 0);
    let is_end = |letter: char| {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        letter == ';' && depth <= 0
    };
    Span { end: name.start + rest.find(is_end).unwrap_or(rest.len()) as u32, ..name }
}

type Lowered<T> = Result<T, Error>;

struct Lowering<'r, 'a> {
    typed: &'r Typed<'r, 'a>,
    name: &'r str,
    /// What each generic in scope stands for.
    generics: Map<Ty, Type>,
    vars: Map<Span, Var>,
    /// Each `letrec` whose body is being lowered.
    letrecs: Map<Span, LetRec<'r>>,
    /// How many of the enclosing `letrec` values are being lowered for a second time or later.
    extra_copies: usize,
    copied_terms: usize,
}

struct LetRec<'r> {
    local: &'r Local<'r>,
    generics: &'r [Ty],
    /// The copies asked for so far, by the types of the generics.
    copies: Map<Vec<Type>, Var>,
}

impl<'r> Lowering<'r, '_> {
    fn term(&mut self, term: &'r Term) -> Lowered<Expr> {
        self.copied_terms += usize::from(self.extra_copies > 0);
        Ok(match term {
            Term::Local(span) => Expr::from(&self.vars[span]),
            Term::Instance(span, tys) => Expr::Var(self.instance(*span, tys)?),
            Term::Global(position, tys) => self.call(*position, tys.as_deref(), Vec::new()),
            Term::Construct(constructor, tys, fields) => {
                let (fields, types) = (self.terms(fields)?, self.tys(tys));
                Expr::Construct { constructor: *constructor, types, fields }
            }
            Term::Apply(function, args) => {
                let args = self.terms(args)?;
                match &**function {
                    Term::Global(position, tys) => self.call(*position, tys.as_deref(), args),
                    _ => args.into_iter().fold(self.term(function)?, Expr::apply),
                }
            }
            Term::Lambda(param, body) => Expr::lambda(self.bind(param), self.term(body)?),
            Term::Case { subject, branches, ty, span } => {
                self.case(subject, branches, *ty, *span)?
            }
            Term::LetRec { local, generics, value, body } => {
                self.letrec(local, generics, value, body)?
            }
            Term::Broken => unreachable!("a program with an error is not lowered"),
        })
    }

    fn terms(&mut self, terms: &'r [Term]) -> Lowered<Vec<Expr>> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    /// Applies a binding to any number of arguments.
    fn call(&self, position: usize, tys: Option<&[Ty]>, mut args: Vec<Expr>) -> Expr {
        let callee = &self.typed.bindings[position];
        let (params, _) = callee.value.under_lambdas();
        let types = self.tys(tys.unwrap_or(&callee.scheme.generics));
        let function = FunctionId(position);
        if args.len() >= params.len() {
            let extra = args.split_off(params.len());
            return extra.into_iter().fold(Expr::Call { function, types, args }, Expr::apply);
        }
        // The arguments so far are bound outside the lambdas, so that every call shares them.
        let generics = callee.scheme.generics.iter().copied().zip(types.iter().cloned()).collect();
        let var = |param: &Local| Var::new(param.name, self.ty_under(&generics, param.ty));
        let vars: Vec<Var> = params.iter().map(var).collect();
        let call = Expr::Call { function, types, args: vars.iter().map(Expr::from).collect() };
        let missing = vars[args.len()..].iter().cloned();
        let closure = missing.rfold(call, |body, var| Expr::lambda(var, body));
        vars.into_iter().zip(args).rfold(closure, |body, (var, arg)| Expr::lazy_let(var, arg, body))
    }

    fn case(
        &mut self,
        subject: &'r Term,
        branches: &'r [Branch],
        ty: Ty,
        span: Span,
    ) -> Lowered<Expr> {
        let subject = self.term(subject)?;
        let mut arms = branches.iter().map(|b| self.arm(b)).collect::<Lowered<Vec<_>>>()?;
        let owner = branches.first().map(|branch| &self.typed.types[branch.constructor.owner]);
        if owner.is_none_or(|owner| arms.len() < owner.constructors().len()) {
            let prim = Prim::NoMatch(self.ty(ty));
            let body = Expr::Prim { prim, args: vec![], site: self.site(span) };
            arms.push(Arm { pattern: Pattern::Any, body });
        }
        Ok(Expr::case(subject, arms))
    }

    fn arm(&mut self, branch: &'r Branch) -> Lowered<Arm> {
        let vars = branch.variables.iter().map(|local| self.bind(local)).collect();
        let body = self.term(&branch.body)?;
        Ok(Arm { pattern: Pattern::Constructor(branch.constructor, vars), body })
    }

    fn letrec(
        &mut self,
        local: &'r Local,
        generics: &'r [Ty],
        value: &'r Term,
        body: &'r Term,
    ) -> Lowered<Expr> {
        self.letrecs.insert(local.span, LetRec { local, generics, copies: Map::default() });
        let mut body = self.term(body)?;
        let (_, LetRec { copies, .. }) = self.letrecs.pop().expect("it is the innermost");
        for (index, (types, var)) in copies.into_iter().enumerate() {
            if self.copied_terms > MOST_COPIED_TERMS {
                return Err(Error::TooManyCopies(local.span));
            }
            self.generics.extend(generics.iter().copied().zip(types));
            self.vars.insert(local.span, var.clone());
            self.extra_copies += usize::from(index > 0);
            let value = self.term(value)?;
            self.extra_copies -= usize::from(index > 0);
            body = if value.mentions(&var) {
                let site = self.site(local.span);
                Expr::LetRec { bindings: vec![(var, value)], body: Box::new(body), site }
            } else {
                Expr::lazy_let(var, value, body)
            };
        }
        Ok(body)
    }

    /// The copy of a `letrec` for these types.
    fn instance(&mut self, letrec: Span, tys: &[Ty]) -> Lowered<Var> {
        let types = self.tys(tys);
        let LetRec { local, generics, copies } = &self.letrecs[&letrec];
        if let Some(var) = copies.get(&types) {
            return Ok(var.clone());
        }
        self.generics.extend(generics.iter().copied().zip(types.iter().cloned()));
        let var = Var::new(local.name, self.ty(local.ty));
        let mut size = 0;
        var.ty().walk(&mut |_| size += 1);
        if size > limits::TYPE_SIZE {
            return Err(Error::TooManyCopies(letrec));
        }
        self.letrecs[&letrec].copies.insert(types, var.clone());
        Ok(var)
    }

    fn bind(&mut self, local: &Local) -> Var {
        let var = Var::new(local.name, self.ty(local.ty));
        self.vars.insert(local.span, var.clone());
        var
    }

    fn tys(&self, tys: &[Ty]) -> Vec<Type> {
        tys.iter().map(|&ty| self.ty(ty)).collect()
    }

    fn ty(&self, ty: Ty) -> Type {
        self.ty_under(&self.generics, ty)
    }

    fn ty_under(&self, generics: &Map<Ty, Type>, ty: Ty) -> Type {
        let unsettled = || Type::named(TypeId::UNSETTLED, []);
        let mut unknown = |unknown| generics.get(&unknown).cloned().unwrap_or_else(unsettled);
        self.typed.graph.export(ty, &mut unknown)
    }

    fn site(&self, span: Span) -> Rc<Site> {
        let file = self.typed.sources.file(span.file);
        let line = file.line(span.start);
        Rc::new(Site { function: self.name.into(), file: file.name.as_str().into(), line })
    }
}

pub(super) fn result_of(function: &Type) -> Type {
    function.arguments()[1].clone()
}
