//! Resolves expressions.

use super::{Kind, Mention, Resolution, Scope, unknown};
use crate::base::diagnostic::{Diagnostic, Fix};
use crate::base::source::Span;
use crate::base::{Map, Name, limits};
use crate::core::TypeId;
use crate::front::hope::environment::{
    Branch, Clause, Local, LocalId, NodeId, Pattern, PatternKind, Term, TermKind,
};
use crate::front::hope::syntax::{self, Expr, ExprKind, Ident, Side};

/// Where an expression stands, which decides the variables that it can use without binding them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Context {
    Equation,
    /// A top-level expression, which sees `input`.
    Command,
    /// The last expression of a macro, which also sees `$name`.
    BlockValue,
}

/// Resolves an equation or an expression, and tells what each of its names stands for. After an
/// error the clause has placeholders, and serves only to find more errors.
pub(crate) fn clause(
    scope: Scope,
    context: Context,
    span: Span,
    patterns: &[&Expr],
    body: &Expr,
) -> (Clause, Vec<Diagnostic>, Vec<Mention>) {
    let mut resolver = Resolver {
        scope,
        context,
        locals: Vec::new(),
        in_scope: Map::default(),
        bound: Vec::new(),
        free: Map::default(),
        nodes: 0,
        errors: Vec::new(),
        mentions: Vec::new(),
    };
    let patterns = resolver.patterns(patterns);
    let body = resolver.term(body);
    let Resolver { locals, mut free, nodes, errors, mentions, .. } = resolver;
    let input = free.shift_remove("input");
    let rust_variables = free.into_values().collect();
    (Clause { span, patterns, body, locals, input, rust_variables, nodes }, errors, mentions)
}

pub(super) struct Resolver<'a> {
    pub scope: Scope<'a>,
    context: Context,
    pub locals: Vec<Local>,
    /// The variables in scope under each name, with the innermost last.
    in_scope: Map<Name, Vec<LocalId>>,
    /// The variables in scope, in order of binding.
    bound: Vec<LocalId>,
    /// `input` and Rust variables.
    free: Map<Name, LocalId>,
    nodes: usize,
    pub errors: Vec<Diagnostic>,
    mentions: Vec<Mention>,
}

impl Resolver<'_> {
    pub fn term(&mut self, expr: &Expr) -> Term {
        let kind = match &*expr.kind {
            ExprKind::Name(name) => self.name(&Ident { name: name.clone(), span: expr.span }),
            ExprKind::Num(number) => TermKind::Num(*number),
            ExprKind::Char(character) => TermKind::Char(*character),
            // `""` is `nil`, at any type.
            ExprKind::Text(text) if text.is_empty() => TermKind::List(Vec::new()),
            ExprKind::Text(text) => TermKind::Text(text.clone()),
            ExprKind::Pair(left, right) => TermKind::Pair(self.boxed(left), self.boxed(right)),
            ExprKind::List(items) => {
                TermKind::List(items.iter().map(|item| self.term(item)).collect())
            }
            ExprKind::Apply(function, arg) => {
                let is_symbol =
                    arg.name().is_some_and(|name| !name.starts_with(char::is_alphabetic));
                let (function, arg) = (self.boxed(function), self.boxed(arg));
                // In `1 plus 2` the unknown name was meant as an operator, and `1` is its operand.
                match is_faulty(&arg) && (is_symbol || !self.is_callable(&function)) {
                    true => TermKind::Apply(arg, function),
                    false => TermKind::Apply(function, arg),
                }
            }
            ExprKind::Section { operator, operand, side } => {
                let branches = vec![self.section(operator, operand, *side, expr.span)];
                TermKind::Lambda { branches, source: expr.clone() }
            }
            ExprKind::If { condition, then, otherwise } => {
                TermKind::If(Box::new([condition, then, otherwise].map(|part| self.term(part))))
            }
            ExprKind::Lambda(branches) => {
                let branches =
                    branches.iter().map(|branch| self.branch(&branch.pattern, &branch.body));
                TermKind::Lambda { branches: branches.collect(), source: expr.clone() }
            }
            ExprKind::Mu(syntax::Branch { pattern, body }) => {
                let branch = self.branch(pattern, body);
                self.require_irrefutable(&branch.pattern);
                TermKind::Mu(Box::new(branch))
            }
            ExprKind::Record(constructor, fields) => self.record(constructor, fields, expr.span),
            ExprKind::Select(subject, field) => {
                let subject = self.term(subject);
                self.select(subject, field)
            }
            ExprKind::Selector(field) => {
                let branches = vec![self.selector(field, expr.span)];
                TermKind::Lambda { branches, source: expr.clone() }
            }
            ExprKind::Update(subject, fields) => self.update(subject, fields),
            ExprKind::Let(binding) => self.binding(binding, expr.span),
        };
        self.node(kind, expr.span)
    }

    fn boxed(&mut self, expr: &Expr) -> Box<Term> {
        Box::new(self.term(expr))
    }

    fn is_callable(&self, term: &Term) -> bool {
        let TermKind::Global(meanings) = &term.kind else { return false };
        meanings.iter().all(|&value| self.scope.env.type_of(value).0.is(TypeId::FUNCTION))
    }

    fn name(&mut self, ident: &Ident) -> TermKind {
        let name = &*ident.name;
        if let Some(&local) = self.in_scope.get(name).and_then(|locals| locals.last()) {
            self.locals[local.0].is_used = true;
            self.mention(ident, Resolution::Variable(self.locals[local.0].span));
            return TermKind::Local(local);
        }
        if name == "input" && self.context != Context::Equation {
            return self.input(ident);
        }
        if self.context == Context::BlockValue && is_rust_variable(name) {
            return self.free_variable(ident);
        }
        let meanings = self.scope.meanings(name);
        if !meanings.is_empty() && name != "_" {
            self.mention(ident, Resolution::Values(meanings.clone(), ident.span));
            return TermKind::Global(meanings);
        }
        let mut variables = Vec::new();
        if self.errors.len() < limits::ERRORS_IN_A_STATEMENT {
            let locals = self.bound.iter().map(|local| &self.locals[local.0]);
            variables
                .extend(locals.map(|local| Ident { name: local.name.clone(), span: local.span }));
            self.errors.push(unknown(self.scope, Kind::Value, ident, &variables));
        }
        self.mention(ident, Resolution::Unknown(Kind::Value, variables));
        TermKind::Faulty
    }

    fn input(&mut self, ident: &Ident) -> TermKind {
        let (text, readers) = (self.free_variable(ident), self.scope.rules.readers());
        self.mention(ident, Resolution::Values(readers.clone(), ident.span));
        if readers.is_empty() {
            return text;
        }
        let reader = self.node(TermKind::Global(readers), ident.span);
        TermKind::Apply(Box::new(reader), Box::new(self.node(text, ident.span)))
    }

    fn free_variable(&mut self, ident: &Ident) -> TermKind {
        let local = self.free.get(&ident.name).copied().unwrap_or_else(|| self.local(ident, true));
        self.free.insert(ident.name.clone(), local);
        TermKind::Local(local)
    }

    /// The parameter of the lambda that a section stands for, and a use of it. It is never in
    /// scope, so it captures no name.
    pub fn hidden_parameter(&mut self, span: Span) -> (Pattern, Term) {
        let param = self.local(&Ident { name: "x'".into(), span }, true);
        let pattern = Pattern { kind: PatternKind::Variable(param), span, id: self.next_id() };
        (pattern, self.node(TermKind::Local(param), span))
    }

    /// `(+ 1)` becomes `lambda x => x + 1`.
    fn section(&mut self, operator: &Ident, operand: &Expr, side: Side, span: Span) -> Branch {
        let (pattern, missing) = self.hidden_parameter(span);
        let function = self.boxed(&Expr::of_name(operator.clone()));
        let (given, missing) = (self.boxed(operand), missing.into());
        let operands = match side {
            Side::Left => TermKind::Pair(given, missing),
            Side::Right => TermKind::Pair(missing, given),
        };
        let operands = Box::new(self.node(operands, span));
        Branch { pattern, body: self.node(TermKind::Apply(function, operands), span) }
    }

    fn binding(&mut self, binding: &syntax::Binding, span: Span) -> TermKind {
        if !binding.recursive {
            let errors = self.errors.len();
            let value = self.boxed(&binding.value);
            let branch = self.branch(&binding.pattern, &binding.body);
            self.explain_binding(binding, span, errors);
            return TermKind::Let(value, Box::new(branch));
        }
        let outer = self.bound.len();
        let pattern = self.patterns(&[&binding.pattern]).remove(0);
        self.require_irrefutable(&pattern);
        let (value, body) = (self.boxed(&binding.value), self.term(&binding.body));
        self.unbind(outer);
        TermKind::LetRec(value, Box::new(Branch { pattern, body }))
    }

    /// Rewords the errors, from the `first` on, that come of taking a `let` for more than it is.
    fn explain_binding(&mut self, binding: &syntax::Binding, span: Span, first: usize) {
        if self.errors.len() == first {
            return;
        }
        let sources = &self.scope.env.sources;
        let plain = if binding.body_first { "where" } else { "let" };
        let before = sources.text(Span { end: binding.pattern.span.start, ..span });
        let keyword = before.rfind(plain).map(|at| {
            let start = span.start + at as u32;
            Span { start, end: start + plain.len() as u32, ..span }
        });
        let is_own_name = |error: &Diagnostic| {
            error.message.starts_with("unknown name")
                && binding.value.span.contains(error.span)
                && has_name(&binding.pattern, sources.text(error.span))
        };
        let (head, args) = binding.pattern.spine();
        let (name, mut errors) = (sources.text(head.span), self.errors.split_off(first));
        let is_function = !args.is_empty() && name.starts_with(char::is_lowercase);
        if let Some(error) = errors.iter_mut().find(|error| is_function && error.span == head.span)
        {
            let help = format!("a local function is written `{name} == lambda x => ...`");
            error.help = if name == "rec" { error.help.take() } else { Some(help) };
            errors.retain(|error| !is_own_name(error));
        }
        for error in errors.iter_mut().filter(|error| is_own_name(error)) {
            let help = format!("a definition after `{plain}` cannot see itself: use `{plain}rec`");
            error.help = Some(help);
            error.fix = keyword.map(|keyword| Fix::Replace(keyword, format!("{plain}rec")));
        }
        self.errors.append(&mut errors);
    }

    fn branch(&mut self, pattern: &Expr, body: &Expr) -> Branch {
        let outer = self.bound.len();
        let branch = Branch { pattern: self.patterns(&[pattern]).remove(0), body: self.term(body) };
        self.unbind(outer);
        branch
    }

    fn local(&mut self, ident: &Ident, is_used: bool) -> LocalId {
        self.locals.push(Local { name: ident.name.clone(), span: ident.span, is_used });
        LocalId(self.locals.len() - 1)
    }

    /// Brings a variable into scope, and gives it with the one that it hides.
    pub fn bind(&mut self, ident: &Ident) -> (LocalId, Option<LocalId>) {
        let local = self.local(ident, false);
        let namesakes = self.in_scope.entry(ident.name.clone()).or_default();
        let hidden = namesakes.last().copied();
        namesakes.push(local);
        self.bound.push(local);
        self.mention(ident, Resolution::Variable(ident.span));
        (local, hidden)
    }

    pub fn mention(&mut self, ident: &Ident, resolution: Resolution) {
        self.mentions.push((ident.clone(), resolution));
    }

    fn unbind(&mut self, keep: usize) {
        for local in self.bound.drain(keep..) {
            self.in_scope[&self.locals[local.0].name].pop();
        }
    }

    pub fn node(&mut self, kind: TermKind, span: Span) -> Term {
        Term { kind, span, id: self.next_id() }
    }

    pub fn next_id(&mut self) -> NodeId {
        self.nodes += 1;
        NodeId(self.nodes - 1)
    }
}

fn has_name(expr: &Expr, name: &str) -> bool {
    let mut is_found = expr.name().is_some_and(|own| **own == *name);
    expr.kind.each_child(|child| is_found = is_found || has_name(child, name));
    is_found
}

fn is_faulty(term: &Term) -> bool {
    matches!(term.kind, TermKind::Faulty)
}

/// Whether a name is `$` and a word, which only a macro's lexer makes.
pub(super) fn is_rust_variable(name: &str) -> bool {
    name.strip_prefix('$')
        .is_some_and(|word| word.starts_with(|first: char| first.is_alphabetic() || first == '_'))
}
