//! Bidirectional checking of one clause: walks it, and unifies the types that must agree.

use super::fields::Accesses;
use super::mismatch::Reason;
use super::numbers::Numbers;
use super::{Graph, Ty};
use crate::base::Map;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::core::TypeId;
use crate::front::hope::environment::{
    Branch, Clause, FunctionRef, NodeId, Pattern, PatternKind, Term, TermKind, Value,
};
use crate::front::hope::resolve::Scope;

/// The order of visits decides only which synonyms survive, and which term is blamed for a clash.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// Left to right, pushing what is expected inwards, so that the blame falls where people look.
    Reading,
    /// As Paterson's interpreter goes: bottom up, right before left and body before definition. A
    /// printed type then has the synonyms that it has there.
    Reference,
}

pub(crate) struct Inference<'a> {
    pub graph: Graph<'a>,
    /// Uses of names with several meanings, for `choose_meanings`.
    pub open: Vec<OpenUse<'a>>,
    pub errors: Vec<Diagnostic>,
    pub(super) clause: &'a Clause,
    pub(super) terms: Vec<(&'a Term, Ty)>,
    pub(super) locals: Vec<Ty>,
    pub(super) uses: Map<NodeId, (Value, Vec<Ty>)>,
    pub(super) accesses: Accesses<'a>,
    pub(super) numbers: Numbers,
    /// Whether the clause is being read again, only to place its errors better.
    pub(super) is_second_reading: bool,
    order: Order,
}

pub(crate) struct OpenUse<'a> {
    pub id: NodeId,
    pub span: Span,
    pub ty: Ty,
    pub meanings: &'a [Value],
}

impl<'a> Inference<'a> {
    pub(super) fn new(scope: Scope<'a>, clause: &'a Clause, order: Order) -> Self {
        let mut graph = Graph::new(scope);
        let locals = clause.locals.iter().map(|_| graph.unknown()).collect();
        let (open, errors, terms, uses, accesses, numbers) = Default::default();
        Inference {
            graph,
            open,
            errors,
            clause,
            terms,
            locals,
            uses,
            accesses,
            numbers,
            is_second_reading: false,
            order,
        }
    }

    pub(super) fn equation(&mut self, function: FunctionRef) {
        let declaration = &self.graph.scope.env[function];
        let scheme = declaration.declared();
        self.graph.rigid_numbers = declaration.scheme.params.len()..scheme.params.len();
        let variables = self.graph.rigid(&scheme.params);
        let mut ty = self.graph.build(&scheme.ty, &variables);
        for (taken, pattern) in self.clause.patterns.iter().enumerate() {
            let Some([param, result]) = self.graph.split(ty, TypeId::FUNCTION) else {
                return self.too_many_patterns(function, taken);
            };
            self.pattern(pattern, param, Reason::Declared(function));
            ty = result;
        }
        self.check(&self.clause.body, ty, Reason::Declared(function));
    }

    /// An equation of a function, or else a clause about which nothing is declared.
    pub(super) fn clause(&mut self, function: Option<FunctionRef>) {
        if let Some(function) = function {
            return self.equation(function);
        }
        for pattern in &self.clause.patterns {
            let ty = self.graph.unknown();
            self.pattern(pattern, ty, Reason::None);
        }
        self.expression(false);
    }

    pub(super) fn expression(&mut self, must_be_list: bool) -> Ty {
        if let Some(input) = self.clause.input {
            self.locals[input.0] = self.text();
        }
        let ty = self.infer(&self.clause.body);
        if must_be_list && self.graph.split::<1>(ty, TypeId::LIST).is_none() {
            self.not_a_list(ty);
        }
        ty
    }

    pub(super) fn finish(&mut self) -> Result<(), Vec<Diagnostic>> {
        self.decide_fields();
        if self.errors.is_empty() {
            self.choose_meanings();
        }
        self.decide_numbers();
        self.graph.shorten_links();
        if self.errors.is_empty() { Ok(()) } else { Err(std::mem::take(&mut self.errors)) }
    }

    /// Gives a use one of its meanings, and returns the type that it then has.
    pub fn decide(&mut self, id: NodeId, value: Value) -> Ty {
        let env = self.graph.scope.env;
        let general = match value {
            Value::Function(function) => self.instantiate_general(&env[function]),
            Value::Constructor(_) => None,
        };
        let (ty, args) = general.unwrap_or_else(|| self.graph.instantiate(env.type_of(value)));
        self.uses.insert(id, (value, args));
        ty
    }

    fn name(&mut self, id: NodeId, span: Span, meanings: &'a [Value]) -> Ty {
        if let [only] = meanings {
            return self.decide(id, *only);
        }
        let ty = self.graph.unknown();
        self.open.push(OpenUse { id, span, ty, meanings });
        ty
    }

    pub(super) fn infer(&mut self, term: &'a Term) -> Ty {
        let ty = self.graph.unknown();
        self.check(term, ty, Reason::None);
        ty
    }

    fn expect(&mut self, term: &'a Term, expected: Ty, reason: Reason) {
        if self.order == Order::Reading {
            return self.check(term, expected, reason);
        }
        let found = self.infer(term);
        self.agree(expected, found, term.span, reason);
    }

    pub(super) fn agree(&mut self, expected: Ty, found: Ty, span: Span, reason: Reason) {
        if !self.graph.unify(expected, found) {
            self.mismatch(expected, found, span, reason);
        }
    }

    /// The parts of the expected type, or if it has another shape, those of a new type that
    /// `agree` will then refuse.
    fn parts<const N: usize>(&mut self, expected: Ty, id: TypeId) -> (Ty, [Ty; N]) {
        if let Some(parts) = self.graph.split(expected, id) {
            return (expected, parts);
        }
        let parts = [(); N].map(|()| self.graph.unknown());
        (self.graph.named(id, &parts), parts)
    }

    fn check(&mut self, term: &'a Term, expected: Ty, reason: Reason) {
        let found = match &term.kind {
            TermKind::Local(local) => self.locals[local.0],
            TermKind::Global(meanings) => self.name(term.id, term.span, meanings),
            TermKind::Num(numeral) => self.numeral(*numeral, term.span),
            TermKind::Char(_) => self.graph.named(TypeId::CHAR, &[]),
            TermKind::Text(_) => self.text(),
            TermKind::Pair(left, right) => {
                let (pair, [first, second]) = self.parts(expected, TypeId::PAIR);
                let mut halves = [(left, first), (right, second)];
                if self.order == Order::Reference {
                    halves.reverse();
                }
                let errors = self.errors.len();
                halves.into_iter().for_each(|(half, ty)| self.expect(half, ty, reason));
                self.blame_order(errors, term, [left, right], expected, reason);
                pair
            }
            TermKind::List(items) => self.list(items, expected, reason),
            TermKind::Apply(..) => self.application(term, expected, reason),
            TermKind::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                let truth = self.graph.named(TypeId::BOOL, &[]);
                self.expect(condition, truth, Reason::Condition);
                let later = self.reason_after(expected, reason, then.span);
                self.expect(then, expected, reason);
                self.expect(otherwise, expected, later);
                expected
            }
            TermKind::Lambda { branches, .. } => self.lambda(branches, expected, reason),
            TermKind::Let(value, branch) => self.binding(value, branch, false, expected, reason),
            TermKind::LetRec(value, branch) => self.binding(value, branch, true, expected, reason),
            TermKind::Mu(branch) => {
                self.pattern(&branch.pattern, expected, reason);
                self.expect(&branch.body, expected, Reason::Pattern(branch.pattern.span));
                expected
            }
            TermKind::Select(subject, field) => self.access(subject, [field].into_iter(), None)[0],
            TermKind::Update(subject, fields) => {
                let copy = self.graph.unknown();
                let types = self.access(subject, fields.iter().map(|(name, _)| name), Some(copy));
                for ((name, value), ty) in fields.iter().zip(types) {
                    self.expect(value, ty, Reason::Field(name.span));
                }
                copy
            }
            TermKind::Faulty => expected,
        };
        self.terms.push((term, found));
        self.agree(expected, found, term.span, reason);
    }

    fn text(&mut self) -> Ty {
        let character = self.graph.named(TypeId::CHAR, &[]);
        self.graph.named(TypeId::LIST, &[character])
    }

    /// The reason to give for a later branch or element. If no type is expected yet, the first one
    /// decides it, and is the reason.
    fn reason_after(&self, expected: Ty, reason: Reason, first: Span) -> Reason {
        if self.is_unknown(expected) { Reason::Like(first) } else { reason }
    }

    fn list(&mut self, items: &'a [Term], expected: Ty, reason: Reason) -> Ty {
        let (list, [element]) = self.parts(expected, TypeId::LIST);
        let Some((first, rest)) = items.split_first() else { return list };
        let later = self.reason_after(element, reason, first.span);
        if self.order == Order::Reading {
            self.check(first, element, reason);
            rest.iter().for_each(|item| self.check(item, element, later));
        } else {
            let types: Vec<_> =
                items.iter().rev().map(|item| (self.infer(item), item.span)).collect();
            types.into_iter().rev().for_each(|(ty, span)| self.agree(element, ty, span, later));
        }
        list
    }

    fn application(&mut self, term: &'a Term, expected: Ty, reason: Reason) -> Ty {
        let (head, args) = term.spine();
        let (mut ty, errors) = (self.infer(head), self.errors.len());
        let is_guided = self.expect_result(head, ty, args.len(), expected);
        for (taken, arg) in args.iter().enumerate() {
            let Some([param, result]) = self.graph.split(ty, TypeId::FUNCTION) else {
                if self.errors.len() == errors {
                    self.not_a_function(head, &args, taken, ty);
                }
                return self.graph.unknown();
            };
            self.expect(arg, param, self.argument_of(head));
            ty = result;
        }
        if is_guided {
            self.cite_declaration(errors, reason);
        }
        // With a wrong argument, the function's own type says little about the result.
        if self.errors.len() == errors { ty } else { self.graph.unknown() }
    }

    fn lambda(&mut self, branches: &'a [Branch], expected: Ty, reason: Reason) -> Ty {
        let (function, [param, result]) = self.parts(expected, TypeId::FUNCTION);
        let first = &branches[0];
        let later = (
            self.reason_after(param, reason, first.pattern.span),
            self.reason_after(result, reason, first.body.span),
        );
        for (index, Branch { pattern, body }) in branches.iter().enumerate() {
            let reasons = if index == 0 { (reason, reason) } else { later };
            self.pattern(pattern, param, reasons.0);
            self.expect(body, result, reasons.1);
        }
        function
    }

    fn binding(
        &mut self,
        value: &'a Term,
        Branch { pattern, body }: &'a Branch,
        recursive: bool,
        expected: Ty,
        reason: Reason,
    ) -> Ty {
        let ty = self.graph.unknown();
        self.pattern(pattern, ty, Reason::None);
        let bound = match pattern.kind {
            PatternKind::Variable(_) if !recursive => Reason::None,
            _ => Reason::Pattern(pattern.span),
        };
        let mut parts = [(value, ty, bound), (body, expected, reason)];
        if self.order == Order::Reference {
            parts.reverse();
        }
        parts.into_iter().for_each(|(term, ty, reason)| self.expect(term, ty, reason));
        expected
    }

    fn pattern(&mut self, pattern: &'a Pattern, expected: Ty, reason: Reason) {
        self.numbers.patterns.push((pattern.id, expected));
        let found = match &pattern.kind {
            PatternKind::Any => expected,
            PatternKind::Variable(local) => self.locals[local.0],
            PatternKind::Whole(local, inner) => {
                self.pattern(inner, expected, reason);
                self.locals[local.0]
            }
            PatternKind::Char(_) => self.graph.named(TypeId::CHAR, &[]),
            PatternKind::Text(_) => self.text(),
            PatternKind::Num(numeral) => self.numeral(*numeral, pattern.span),
            PatternKind::Plus(inner, increment) => {
                let number = self.numeral(*increment, pattern.span);
                self.pattern(inner, number, Reason::None);
                number
            }
            PatternKind::Pair(left, right) => {
                let (pair, [first, second]) = self.parts(expected, TypeId::PAIR);
                self.pattern(left, first, reason);
                self.pattern(right, second, reason);
                pair
            }
            PatternKind::List(items) => {
                let (list, [element]) = self.parts(expected, TypeId::LIST);
                items.iter().for_each(|item| self.pattern(item, element, reason));
                list
            }
            PatternKind::Constructor(meanings, args) => {
                let mut ty = self.name(pattern.id, pattern.span, meanings);
                let mut params = Vec::new();
                for _ in args {
                    let (_, [param, result]) = self.parts(ty, TypeId::FUNCTION);
                    params.push(param);
                    ty = result;
                }
                self.agree(expected, ty, pattern.span, reason);
                let reason = Reason::Argument(pattern.id);
                return args.iter().zip(params).for_each(|(arg, ty)| self.pattern(arg, ty, reason));
            }
        };
        self.agree(expected, found, pattern.span, reason);
    }
}
