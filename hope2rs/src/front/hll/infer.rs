//! Resolves names and infers types, by Hindley-Milner.
//!
//! The definitions are split into groups of mutual recursion, and a group is checked after those
//! that it uses. Each expression is checked against the type that its place expects, so that a
//! mismatch is reported at the smallest expression that has it.

use super::data::DataTypes;
use super::error::Error;
use super::syntax::{self, Expr, ExprKind, Ident, repeats};
use super::typed::{Binding, Branch, Local, Term};
use super::unify::{Clash, Graph, Node, Scheme, Ty};
use crate::base::source::Span;
use crate::base::{Map, Set};
use crate::core::graph::components;
use crate::core::{ConstructorId, TypeId};

pub(super) struct Inference<'r, 'a> {
    pub graph: Graph,
    data: &'r DataTypes<'a>,
    /// The position of each definition.
    positions: Map<&'a str, usize>,
    globals: Vec<Status>,
    /// The innermost is last. A `letrec` has a scheme after `in`.
    locals: Vec<(Local<'a>, Option<Scheme>)>,
    /// Counts the faults met, including those that were reported elsewhere.
    faults: usize,
    errors: &'r mut Vec<Error>,
}

#[derive(Clone)]
enum Status {
    /// Its group has not been generalised yet.
    Open(Ty),
    Done(Scheme),
}

impl<'r, 'a> Inference<'r, 'a> {
    pub fn new(data: &'r DataTypes<'a>, errors: &'r mut Vec<Error>) -> Self {
        let (graph, positions) = Default::default();
        Inference { graph, data, positions, globals: vec![], locals: vec![], faults: 0, errors }
    }

    /// The bindings, in the order of the definitions.
    pub fn definitions(&mut self, definitions: &[syntax::Definition<'a>]) -> Vec<Binding<'a>> {
        for (position, definition) in definitions.iter().enumerate() {
            self.positions.entry(definition.name.text).or_insert(position);
        }
        self.distinct("definition of", definitions.iter().map(|definition| definition.name));
        self.graph.level += 1;
        self.globals = definitions.iter().map(|_| Status::Open(self.graph.unknown())).collect();
        self.graph.level -= 1;

        let uses = |definition: &syntax::Definition| {
            let names = definition.value.free_uses().into_iter();
            names.filter_map(|name| self.positions.get(name.text).copied()).collect()
        };
        let groups =
            components(&definitions.iter().map(uses).collect::<Vec<_>>(), 0..definitions.len());
        let mut bindings = Vec::new();
        for mut group in groups {
            group.sort();
            bindings.extend(self.group(&group, definitions));
        }
        bindings.sort_by_key(|binding| binding.span);
        bindings
    }

    fn group(&mut self, group: &[usize], all: &[syntax::Definition<'a>]) -> Vec<Binding<'a>> {
        let tys: Vec<Ty> = group.iter().map(|&position| self.global(position).0).collect();
        let (values, schemes) = self.generalised(&tys, all[group[0]].name.span, |this| {
            let check = |(&position, &ty): (&usize, _)| this.check(&all[position].value, ty);
            group.iter().zip(&tys).map(check).collect::<Vec<_>>()
        });
        let bind = |((&position, value), scheme): ((&usize, _), Scheme)| {
            let syntax::Definition { name, doc, .. } = &all[position];
            self.globals[position] = Status::Done(scheme.clone());
            Binding {
                name: name.text,
                span: name.span,
                scheme,
                value,
                doc: doc.clone(),
                goal_arity: None,
            }
        };
        group.iter().zip(values).zip(schemes).map(bind).collect()
    }

    /// The goal's free variables, in the order of their first appearance.
    pub fn free_variables(&self, goal: &Expr<'a>) -> Vec<Ident<'a>> {
        let (mut free, mut seen) = (goal.free_uses(), Set::default());
        free.retain(|name| !self.positions.contains_key(name.text) && seen.insert(name.text));
        free
    }

    /// Binds the goal, after the definitions.
    pub fn goal(&mut self, goal: &Expr<'a>, free: &[Ident<'a>]) -> Binding<'a> {
        let (value, scheme) =
            self.alone(goal.span, |this, ty| this.lambda(free, goal, goal.span, ty));
        self.globals.push(Status::Done(scheme.clone()));
        Binding {
            name: "goal",
            span: goal.span,
            scheme,
            value,
            doc: None,
            goal_arity: Some(free.len()),
        }
    }

    /// The goal applied to the arguments of `run`.
    pub fn run(&mut self, goal: Span, args: &[Expr<'a>]) -> Binding<'a> {
        let (value, scheme) = self.alone(goal, |this, expected| {
            let position = this.globals.len() - 1;
            let (ty, types) = this.global(position);
            this.apply(Term::Global(position, types), ty, args, goal, expected)
        });
        Binding { name: "", span: goal, scheme, value, doc: None, goal_arity: None }
    }

    /// Checks and generalises a value that is a group of its own.
    fn alone(
        &mut self,
        span: Span,
        check: impl FnOnce(&mut Self, Ty) -> Term<'a>,
    ) -> (Term<'a>, Scheme) {
        let ty = self.graph.add(Node::Unknown { level: self.graph.level + 1 });
        let (value, mut schemes) = self.generalised(&[ty], span, |this| check(this, ty));
        (value, schemes.remove(0))
    }

    /// Runs `check` one level in, and then generalises the types that it settled.
    fn generalised<T>(
        &mut self,
        tys: &[Ty],
        span: Span,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (T, Vec<Scheme>) {
        let (mark, faults) = (self.graph.len(), self.faults);
        self.graph.level += 1;
        let checked = check(self);
        self.graph.level -= 1;
        // What lies inside a `letrec` is measured once, with the definition around it.
        let fits = tys.iter().all(|&ty| self.graph.fits(ty))
            && (self.graph.level > 0 || self.graph.all_fit(mark));
        if !fits && self.faults == faults {
            self.report(Error::TypeTooLarge(span));
        }
        let is_sound = self.faults == faults;
        let scheme = |&ty| if is_sound { self.graph.generalise(ty) } else { self.graph.anything() };
        (checked, tys.iter().map(scheme).collect())
    }

    fn check(&mut self, expr: &Expr<'a>, expected: Ty) -> Term<'a> {
        match &expr.kind {
            ExprKind::Variable(name) => self.variable(*name, expected),
            ExprKind::Construct(name, fields) => self.construct(*name, fields, expr.span, expected),
            ExprKind::Apply(function, args) => {
                let ty = self.graph.unknown();
                let function = self.check(function, ty);
                self.apply(function, ty, args, expr.span, expected)
            }
            ExprKind::Lambda(params, body) => {
                self.distinct("variable named", params.iter().copied());
                self.lambda(params, body, expr.span, expected)
            }
            ExprKind::Case(subject, branches) => self.case(subject, branches, expr.span, expected),
            ExprKind::LetRec(name, value, body) => self.letrec(*name, value, body, expected),
            ExprKind::Broken => self.broken(),
        }
    }

    fn variable(&mut self, name: Ident<'a>, expected: Ty) -> Term<'a> {
        let local = self.locals.iter().rfind(|(local, _)| local.name == name.text);
        let (ty, term) = match (local, self.positions.get(name.text)) {
            (Some((local, None)), _) => (local.ty, Term::Local(local.span)),
            (Some((local, Some(scheme))), _) => {
                let (ty, types) = self.graph.instantiate(scheme);
                (ty, Term::Instance(local.span, types))
            }
            (None, Some(&position)) => {
                let (ty, types) = self.global(position);
                (ty, Term::Global(position, types))
            }
            (None, None) => {
                let locals = self.locals.iter().map(|(local, _)| local.name);
                let known = locals.chain(self.positions.keys().copied());
                self.report(Error::unknown("name", name, known));
                return Term::Broken;
            }
        };
        self.require(name.span, expected, ty);
        term
    }

    fn global(&mut self, position: usize) -> (Ty, Option<Vec<Ty>>) {
        match &self.globals[position] {
            Status::Open(ty) => (*ty, None),
            Status::Done(scheme) => {
                let (ty, types) = self.graph.instantiate(scheme);
                (ty, Some(types))
            }
        }
    }

    fn construct(
        &mut self,
        name: Ident<'a>,
        fields: &[Expr<'a>],
        span: Span,
        expected: Ty,
    ) -> Term<'a> {
        let (known, tys) = self.constructor(name, fields.len(), span, expected);
        let fields = fields.iter().zip(tys).map(|(field, ty)| self.check(field, ty)).collect();
        known.map_or(Term::Broken, |(id, types)| Term::Construct(id, types, fields))
    }

    /// Looks up a constructor that is written with `found` fields, and should make an `expected`.
    /// Gives it with its type's arguments if it is sound, and a type for each field in any case.
    fn constructor(
        &mut self,
        name: Ident<'a>,
        found: usize,
        span: Span,
        expected: Ty,
    ) -> (Option<(ConstructorId, Vec<Ty>)>, Vec<Ty>) {
        let DataTypes { types, constructors, excused } = self.data;
        match constructors.get(name.text).map(|&id| (id, &types.constructor(id).fields)) {
            Some((id, fields)) if fields.len() == found => {
                let arguments = self.unknowns(types[id.owner].params.len());
                let made = self.graph.add(Node::Named(id.owner, arguments.clone()));
                self.require(span, expected, made);
                let tys = fields.iter().map(|field| self.graph.import(field, &arguments)).collect();
                return (Some((id, arguments)), tys);
            }
            Some((_, fields)) => {
                self.report(Error::Arity { name: name.into(), expected: fields.len(), found });
            }
            None if excused.contains(name.text) => self.faults += 1,
            None => self.report(Error::unknown("constructor", name, constructors.keys().copied())),
        }
        (None, self.unknowns(found))
    }

    fn apply(
        &mut self,
        function: Term<'a>,
        mut ty: Ty,
        args: &[Expr<'a>],
        span: Span,
        expected: Ty,
    ) -> Term<'a> {
        let mut terms = Vec::new();
        for arg in args {
            let (param, result) = self.sides(ty).unwrap_or_else(|| {
                let [found] = self.graph.show([ty], &self.data.types);
                self.report(Error::NotAFunction { span: arg.span, found });
                (self.graph.unknown(), self.graph.unknown())
            });
            terms.push(self.check(arg, param));
            ty = result;
        }
        self.require(span, expected, ty);
        Term::Apply(Box::new(function), terms)
    }

    /// The parameter and result of a type that is, or can become, a function's.
    fn sides(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        if let (_, Node::Named(TypeId::FUNCTION, sides)) = self.graph.view(ty) {
            return Some((sides[0], sides[1]));
        }
        let (from, to) = (self.graph.unknown(), self.graph.unknown());
        let function = self.graph.function(from, to);
        self.graph.unify(ty, function).is_ok().then_some((from, to))
    }

    fn lambda(&mut self, params: &[Ident<'a>], body: &Expr<'a>, span: Span, ty: Ty) -> Term<'a> {
        let (tys, result) = (self.unknowns(params.len()), self.graph.unknown());
        let function = tys.iter().rfold(result, |to, &from| self.graph.function(from, to));
        self.require(span, ty, function);
        let (params, body) = self.under(params, tys, body, result);
        params.into_iter().rfold(body, |body, param| Term::Lambda(param, Box::new(body)))
    }

    fn case(
        &mut self,
        subject: &Expr<'a>,
        written: &[syntax::Branch<'a>],
        span: Span,
        ty: Ty,
    ) -> Term<'a> {
        let (subject_ty, faults) = (self.graph.unknown(), self.faults);
        let head = span.to(subject.span);
        let subject = Box::new(self.check(subject, subject_ty));
        self.distinct("branch for", written.iter().map(|branch| branch.constructor));
        let mut branches = Vec::new();
        for syntax::Branch { constructor, variables, body } in written {
            self.distinct("variable named", variables.iter().copied());
            let (known, tys) =
                self.constructor(*constructor, variables.len(), constructor.span, subject_ty);
            let (variables, body) = self.under(variables, tys, body, ty);
            branches.extend(known.map(|(constructor, _)| Branch { constructor, variables, body }));
        }
        if self.faults == faults {
            self.warn_of_missing(&branches, head);
        }
        Term::Case { subject, branches, ty, span }
    }

    fn warn_of_missing(&mut self, branches: &[Branch], case: Span) {
        let all = match branches.first() {
            Some(first) => self.data.types[first.constructor.owner].constructors(),
            None => &[],
        };
        if branches.is_empty() || branches.len() < all.len() {
            let taken: Set<usize> =
                branches.iter().map(|branch| branch.constructor.index).collect();
            let missing = (0..all.len()).filter(|index| !taken.contains(index));
            let constructors = missing.map(|index| all[index].name.to_string()).collect();
            self.errors.push(Error::MissingBranches { case, constructors });
        }
    }

    fn letrec(&mut self, name: Ident<'a>, value: &Expr<'a>, body: &Expr<'a>, ty: Ty) -> Term<'a> {
        let (value, scheme) =
            self.alone(name.span, |this, own| this.under(&[name], vec![own], value, own).1);
        let local = Local { name: name.text, span: name.span, ty: scheme.ty };
        let generics = scheme.generics.clone();
        self.locals.push((local, Some(scheme)));
        let body = Box::new(self.check(body, ty));
        self.locals.pop();
        Term::LetRec { local, generics, value: Box::new(value), body }
    }

    /// Checks `body` with more variables in scope.
    fn under(
        &mut self,
        names: &[Ident<'a>],
        tys: Vec<Ty>,
        body: &Expr<'a>,
        expected: Ty,
    ) -> (Vec<Local<'a>>, Term<'a>) {
        let local = |(name, ty): (&Ident<'a>, Ty)| Local { name: name.text, span: name.span, ty };
        let locals: Vec<Local> = names.iter().zip(tys).map(local).collect();
        self.locals.extend(locals.iter().map(|&local| (local, None)));
        let body = self.check(body, expected);
        self.locals.truncate(self.locals.len() - locals.len());
        (locals, body)
    }

    fn unknowns(&mut self, count: usize) -> Vec<Ty> {
        (0..count).map(|_| self.graph.unknown()).collect()
    }

    fn require(&mut self, span: Span, expected: Ty, found: Ty) {
        if let Err(clash) = self.graph.unify(expected, found) {
            let [expected, found] = self.graph.show([expected, found], &self.data.types);
            let infinite = clash == Clash::Infinite;
            self.report(Error::Mismatch { span, expected, found, infinite });
        }
    }

    fn distinct(&mut self, what: &'static str, names: impl Iterator<Item = Ident<'a>>) {
        repeats(names).for_each(|pair| self.report(Error::repeated(what, pair)));
    }

    fn broken(&mut self) -> Term<'a> {
        self.faults += 1;
        Term::Broken
    }

    fn report(&mut self, error: Error) {
        self.faults += 1;
        self.errors.push(error);
    }
}
