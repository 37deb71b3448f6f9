//! Lowers the terms of one clause.

use std::rc::Rc;

use super::numbers::literal;
use super::tuples::{Lets, Unboxed, pair, written_width};
use super::{Lowerer, Matcher};
use crate::base::source::Span;
use crate::base::{Map, Name};
use crate::core::{Expr, Site, Type, Var};
use crate::front::hope::environment::{
    Branch, Checked, LocalId, Pattern, PatternKind, Term, TermKind,
};
use crate::front::hope::patterns::Table;

pub(super) struct Frame<'l, 'a> {
    pub lowerer: &'l mut Lowerer<'a>,
    /// What run-time errors name.
    function: Name,
    pub checked: &'a Checked,
    pub locals: Map<LocalId, Unboxed>,
    /// The recursive variables whose definitions are around the term being lowered.
    pub being_defined: Vec<Var>,
    /// The fields of each variable that an update around the term has taken apart.
    pub opened: Map<Var, Vec<Var>>,
}

impl<'l, 'a> Frame<'l, 'a> {
    pub fn new(lowerer: &'l mut Lowerer<'a>, function: Name, checked: &'a Checked) -> Self {
        Frame {
            lowerer,
            function,
            checked,
            locals: Map::default(),
            being_defined: vec![],
            opened: Map::default(),
        }
    }

    /// A new variable for a local.
    pub fn variable(&mut self, local: LocalId, ty: Type) -> Var {
        let var = Var::new(self.checked.clause.locals[local.0].name.clone(), ty);
        self.locals.insert(local, Unboxed::one(var.clone()));
        var
    }

    pub fn term(&mut self, term: &'a Term) -> Expr {
        match &term.kind {
            TermKind::Local(local) => self.locals[local].expr(),
            TermKind::Num(numeral) => literal(*numeral, &self.exposed_type(term)),
            TermKind::Char(character) => Expr::Char(*character),
            TermKind::Text(text) => Expr::Text(text.clone()),
            TermKind::Pair(left, right) => {
                pair(self.type_arguments(term), self.term(left), self.term(right))
            }
            TermKind::List(items) => {
                let nil = Expr::nil(self.type_arguments(term).remove(0));
                let items: Vec<Expr> = items.iter().map(|item| self.term(item)).collect();
                if items.is_empty() { nil } else { Expr::List { items, tail: Box::new(nil) } }
            }
            TermKind::Global(_) | TermKind::Apply(..) => self.application(term),
            TermKind::If(parts) => {
                Expr::if_else(self.term(&parts[0]), self.term(&parts[1]), self.term(&parts[2]))
            }
            TermKind::Lambda { branches, source } => {
                let function = self.lambda(term, branches);
                if self.lowerer.labels { self.label(function, term, source) } else { function }
            }
            TermKind::Let(value, branch) => {
                self.case(value, std::slice::from_ref(branch), branch.pattern.span)
            }
            TermKind::LetRec(value, branch) => self.letrec(value, branch),
            TermKind::Mu(branch) => self.mu(branch),
            TermKind::Select(subject, field) => self.select(subject, field),
            TermKind::Update(subject, fields) => self.update(term, subject, fields),
            TermKind::Faulty => unreachable!("a faulty clause is never accepted"),
        }
    }

    pub fn type_of(&self, term: &Term) -> Type {
        self.lowerer.instance.apply(self.checked.typing.of(term))
    }

    pub fn exposed_type(&self, term: &Term) -> Type {
        self.lowerer.env.types.expose(&self.type_of(term))
    }

    fn type_arguments(&self, term: &Term) -> Vec<Type> {
        self.exposed_type(term).arguments().to_vec()
    }

    pub fn site(&self, span: Span) -> Rc<Site> {
        self.lowerer.site(&self.function, span)
    }

    fn application(&mut self, term: &'a Term) -> Expr {
        let (head, args) = term.spine();
        let (function, args) = match (&head.kind, &args[..]) {
            (TermKind::Global(_), args) => {
                let args = args.iter().map(|arg| self.term(arg)).collect();
                let ((value, types), site) =
                    (self.checked.typing.meaning(head.id), self.site(head.span));
                let types = types.iter().map(|ty| self.lowerer.instance.apply(ty)).collect();
                return self.lowerer.call(value, types, args, site);
            }
            (TermKind::Lambda { branches, .. }, [first, rest @ ..]) => {
                (self.case(first, branches, head.span), rest)
            }
            (_, args) => (self.term(head), args),
        };
        args.iter().fold(function, |function, arg| Expr::apply(function, self.term(arg)))
    }

    fn table(&self, branches: &[Branch]) -> Table {
        Table::new(branches.iter().map(|it| (std::slice::from_ref(&it.pattern), self.checked)))
    }

    fn matcher<'t>(
        &self,
        table: &'t Table,
        subject: &Type,
        branches: &[Branch],
        span: Span,
    ) -> Matcher<'t>
    where
        'a: 't,
    {
        let (types, result) = (&self.lowerer.env.types, self.type_of(&branches[0].body));
        Matcher::new(types, table, std::slice::from_ref(subject), &result, self.site(span))
    }

    fn choose(&mut self, matcher: Matcher, subject: Unboxed, branches: &'a [Branch]) -> Expr {
        matcher.run(vec![subject], self.lowerer.ticks.is_some(), &mut |row, bindings| {
            self.locals.extend(bindings);
            self.term(&branches[row].body)
        })
    }

    fn lambda(&mut self, term: &Term, branches: &'a [Branch]) -> Expr {
        let (table, ty) = (self.table(branches), self.type_arguments(term).remove(0));
        let matcher = self.matcher(&table, &ty, branches, term.span);
        let param = matcher.argument(0, vec![ty]);
        Expr::lambda(param.vars()[0].clone(), self.choose(matcher, param, branches))
    }

    /// Matches a value at once. A tuple that is written out only to be taken apart is never built.
    fn case(&mut self, subject: &'a Term, branches: &'a [Branch], span: Span) -> Expr {
        let (table, ty, value) = (self.table(branches), self.type_of(subject), self.term(subject));
        let matcher = self.matcher(&table, &ty, branches, span);
        let names = matcher.component_names(written_width(&value));
        let mut lets = Lets::default();
        let components = lets.unbox(&self.lowerer.env.types, value, &ty, names.len()).into_iter();
        let vars = components.zip(names).map(|((value, ty), name)| lets.name(name, &ty, value));
        let subject = Unboxed::new(vars.collect());
        lets.around(self.choose(matcher, subject, branches))
    }

    fn letrec(&mut self, value: &'a Term, branch: &'a Branch) -> Expr {
        let (mut definitions, mut selections) = (Vec::new(), Vec::new());
        let mut pending = vec![(&branch.pattern, value)];
        while let Some((pattern, value)) = pending.pop() {
            match (&pattern.kind, &value.kind) {
                (PatternKind::Pair(a, b), TermKind::Pair(x, y)) => {
                    pending.extend([(&**b, &**y), (a, x)])
                }
                _ => definitions.push((
                    self.bind_lazily(pattern, &self.type_of(value), &mut selections),
                    value,
                )),
            }
        }
        let outer = self.being_defined.len();
        self.being_defined.extend(definitions.iter().map(|(var, _)| var.clone()));
        self.being_defined.extend(selections.iter().map(|(var, _)| var.clone()));
        let definitions = definitions.into_iter().map(|(var, value)| (var, self.term(value)));
        let bindings = definitions.chain(selections).collect();
        self.being_defined.truncate(outer);
        Expr::LetRec {
            bindings,
            body: Box::new(self.term(&branch.body)),
            site: self.site(branch.pattern.span),
        }
    }

    fn mu(&mut self, Branch { pattern, body }: &'a Branch) -> Expr {
        let mut bindings = Vec::new();
        let whole = self.bind_lazily(pattern, &self.type_of(body), &mut bindings);
        self.being_defined.push(whole.clone());
        self.being_defined.extend(bindings.iter().map(|(var, _)| var.clone()));
        bindings.insert(0, (whole.clone(), self.term(body)));
        Expr::LetRec { bindings, body: Box::new(Expr::Var(whole)), site: self.site(pattern.span) }
    }

    /// A variable for what an irrefutable pattern matches, from which its parts are selected.
    fn bind_lazily(
        &mut self,
        pattern: &Pattern,
        ty: &Type,
        selections: &mut Vec<(Var, Expr)>,
    ) -> Var {
        if let PatternKind::Variable(local) = pattern.kind {
            return self.variable(local, ty.clone());
        }
        if let PatternKind::Whole(local, inner) = &pattern.kind {
            let whole = self.bind_lazily(inner, ty, selections);
            whole.suggest_name(&self.checked.clause.locals[local.0].name);
            self.locals.insert(*local, Unboxed::one(whole.clone()));
            return whole;
        }
        let whole = Var::new("", ty.clone());
        if let PatternKind::Pair(left, right) = &pattern.kind {
            let halves = self.lowerer.env.types.expose(ty).arguments().to_vec();
            for (side, half) in [left, right].into_iter().enumerate() {
                let var = self.bind_lazily(half, &halves[side], selections);
                selections.push((var, Expr::half(Expr::from(&whole), &halves, side)));
            }
        }
        whole
    }
}
