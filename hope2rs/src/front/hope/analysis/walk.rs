//! Finds what each name in one statement stands for.
//!
//! It follows the scope rules of `resolve`, but on the syntax tree: that still has every name of a
//! faulty statement, where the resolved tree has placeholders.

use super::Class;
use super::index::{self, Indexer, Meaning, Namespace, Target, bare, unprimed, written};
use super::replay::{Replay, Step, left_side};
use crate::base::source::Span;
use crate::base::{Dialect, Map, Name};
use crate::front::hope::environment::{ModuleId, Value};
use crate::front::hope::resolve::Scope;
use crate::front::hope::syntax::{
    Binding, Branch, Expr, ExprKind, Head, Ident, Statement, StatementKind, Token, Type, TypeKind,
};

/// What kind of name belongs at a place.
pub(super) enum Slot {
    /// With the variables in scope, and their spans.
    Value(Vec<(Name, Span)>),
    Pattern,
    /// The function of an equation.
    Head,
    /// With the parameters in scope.
    Type(Vec<Name>),
    Module,
}

pub(super) struct Walk<'a> {
    indexer: &'a mut Indexer,
    replay: &'a Replay<'a>,
    step: &'a Step,
    scope: Scope<'a>,
    /// The variables or type parameters in scope. The innermost of a name is its last.
    bound: Map<Name, Vec<Target>>,
    /// Their names, in order of binding.
    order: Vec<Name>,
    is_command: bool,
    /// Each use of a name with several meanings: its span, the span under which inference knows
    /// it, and the meanings.
    overloaded: Vec<(Span, Span, Vec<Value>)>,
}

impl<'a> Walk<'a> {
    pub fn new(indexer: &'a mut Indexer, replay: &'a Replay<'a>, step: &'a Step) -> Self {
        let (scope, (bound, order, overloaded)) = (replay.scope(step.module), Default::default());
        Walk { indexer, replay, step, scope, bound, order, is_command: false, overloaded }
    }

    pub fn statement(mut self) -> Option<Statement> {
        let tokens = self.replay.tokens(self.step.span);
        if self.list_of_names(&tokens) {
            return None;
        }
        let statement = self.replay.parse(self.step, &tokens)?;
        match &statement.kind {
            StatementKind::Typevar(names) => names.iter().for_each(|name| _ = self.typevar(name)),
            StatementKind::Uses(names) => names.iter().for_each(|name| self.module(name)),
            StatementKind::Abstype(heads) => heads.iter().for_each(|head| self.abstype(head)),
            StatementKind::Synonym(head, body) => {
                self.head(head, &head.params);
                self.ty(body);
            }
            StatementKind::Data(head, alternatives) => {
                self.head(head, &head.params);
                alternatives.iter().for_each(|alternative| self.alternative(alternative));
            }
            StatementKind::Dec(names, ty) => {
                names.iter().for_each(|name| self.define_value(name, Class::Function));
                self.ty(ty);
            }
            StatementKind::Equation { left, right } => self.equation(left, right),
            StatementKind::Show(expr) | StatementKind::Write { list: expr, .. } => {
                self.is_command = true;
                self.expr(expr);
            }
            _ => {}
        }
        self.choose_meanings(&statement);
        Some(statement)
    }

    /// Takes the statements that are a keyword and some names, most of which leave no tree.
    fn list_of_names(&mut self, tokens: &[Token]) -> bool {
        use Namespace::{Modules, Types, Values};
        let idents = tokens.iter().filter_map(|token| Some((token.name()?.clone(), token.span)));
        let mut idents = idents.map(|(name, span)| Ident { name, span });
        let namespaces: &[Namespace] = match tokens.first().and_then(Token::reserved) {
            Some("infix" | "infixr" | "prefix" | "postfix") => &[Values, Types],
            Some("pubconst" | "pubfun") => &[Values],
            Some("pubtype") => &[Types],
            Some("module") => {
                if let Some(Ident { name, span }) = idents.next() {
                    let target = written(span, Class::Module);
                    self.indexer.add(span, self.step.module, &[target]);
                    if self.replay.dialect == Dialect::Hope1980 {
                        self.indexer.own.insert((ModuleId::STANDARD, Modules, name), vec![target]);
                    }
                }
                return true;
            }
            _ => return false,
        };
        self.indexer.postponed.extend(idents.map(|ident| (ident, self.step.module, namespaces)));
        true
    }

    fn module(&mut self, ident: &Ident) {
        self.watch(ident, |_| Slot::Module);
        let env = self.scope.env;
        let key = (ModuleId::STANDARD, Namespace::Modules, ident.name.clone());
        let in_this_file = self.indexer.own.get(&key).map(|targets| targets[0]);
        let file_name = ident.name.rsplit("::").next().unwrap_or_default();
        let namesakes = env
            .modules
            .iter()
            .enumerate()
            .filter(|(_, it)| it.name == ident.name || *it.name == *file_name);
        let seen = namesakes.max_by_key(|(id, it)| (env[self.step.module].sees[*id], !it.built_in));
        let start = seen.and_then(|(_, it)| it.file).map(|file| Span { file, start: 0, end: 0 });
        let target = in_this_file.or(start.map(|start| written(start, Class::Module)));
        self.indexer.add(ident.span, self.step.module, target.as_slice());
    }

    fn abstype(&mut self, head: &Head) {
        let is_variable = |param: &&Ident| !matches!(&*param.name, "pos" | "neg" | "none");
        self.head(head, &head.params.iter().filter(is_variable).cloned().collect::<Vec<_>>());
    }

    fn head(&mut self, head: &Head, params: &[Ident]) {
        let env = self.scope.env;
        let id = env.names.types.own(&head.name.name, self.step.module).next();
        self.define(&head.name, Namespace::Types, Class::Type, id.map(|id| index::ty(env, id)));
        params.iter().for_each(|param| self.bind(param, Class::TypeVariable));
    }

    fn alternative(&mut self, alternative: &Type) {
        let TypeKind::Named { name, args, .. } = &alternative.kind else { return };
        self.define_value(name, Class::Constructor);
        args.iter().for_each(|arg| self.ty(arg));
    }

    fn define_value(&mut self, ident: &Ident, class: Class) {
        let (env, module) = (self.scope.env, self.step.module);
        let own: Vec<Value> = match class {
            Class::Function => {
                env.names.functions.own(&ident.name, module).map(Value::Function).collect()
            }
            _ => env.names.constructors.own(&ident.name, module).map(Value::Constructor).collect(),
        };
        let here = own.iter().find(|&&value| env.span_of(value) == ident.span);
        let target = here.or(own.last()).map(|&value| index::value(env, value));
        self.define(ident, Namespace::Values, class, target);
    }

    /// `accepted` is what the environment has under this name, if the statement got that far.
    fn define(&mut self, ident: &Ident, space: Namespace, class: Class, accepted: Option<Target>) {
        let Some(span) = self.bare(ident) else { return };
        let target = accepted.unwrap_or(written(span, class));
        let own =
            self.indexer.own.entry((self.step.module, space, ident.name.clone())).or_default();
        if own.last().is_none_or(|last| last.definition != target.definition) {
            own.push(target);
        }
        self.indexer.add(span, self.step.module, &[target]);
    }

    /// What a faulty statement has left undefined under this name.
    fn refused(&self, space: Namespace, name: &Name) -> Option<Target> {
        let own = self.indexer.own.get(&(self.step.module, space, name.clone()))?;
        own.last().copied().filter(|target| target.meaning == Meaning::Written)
    }

    fn ty(&mut self, ty: &Type) {
        match &ty.kind {
            TypeKind::Mu(variable, body) => self.scoped(|walk| {
                walk.bind(variable, Class::TypeVariable);
                walk.ty(body);
            }),
            TypeKind::Named { name, args, .. } => {
                self.type_name(name, args.is_empty());
                args.iter().for_each(|arg| self.ty(arg));
            }
        }
    }

    fn type_name(&mut self, ident: &Ident, may_be_variable: bool) {
        self.watch(ident, |walk| Slot::Type(walk.order.clone()));
        let variable = self.variable(&ident.name).filter(|_| may_be_variable);
        if variable.is_none() && may_be_variable && self.typevar(ident) {
            return;
        }
        let known = || Some(index::ty(self.scope.env, self.scope.find_type(&ident.name)?));
        let target =
            variable.or_else(|| self.refused(Namespace::Types, &ident.name)).or_else(known);
        self.refer(ident, target, &[Namespace::Types]);
    }

    /// Takes a name if it is that of a declared type variable.
    fn typevar(&mut self, ident: &Ident) -> bool {
        let Some(span) = self.bare(ident) else { return false };
        let Ident { name, span } = unprimed(&Ident { name: ident.name.clone(), span });
        let target = self.indexer.typevar(self.scope, &name);
        target.inspect(|&target| self.indexer.add(span, self.step.module, &[target])).is_some()
    }

    fn equation(&mut self, left: &Expr, right: &Expr) {
        let (head, patterns) = left_side(left);
        if let Some(ident) = ident_of(head) {
            self.watch(&ident, |_| Slot::Head);
            let own = self.replay.defined_by(self.step, &ident.name);
            let is_new = own.is_empty()
                && self.refused(Namespace::Values, &ident.name).is_none()
                && self.scope.constructors(&ident.name).is_empty()
                && (self.scope.fixity(&ident.name).is_none()
                    || self.scope.meanings(&ident.name).is_empty());
            if is_new {
                self.define(&ident, Namespace::Values, Class::Function, None);
            } else if own.is_empty() {
                self.global(&ident, ident.span, self.scope.meanings(&ident.name));
            } else {
                self.values(&ident, ident.span, own.into_iter().map(Value::Function).collect());
            }
        }
        patterns.into_iter().for_each(|pattern| self.pattern(pattern));
        self.expr(right);
    }

    fn expr(&mut self, expr: &Expr) {
        match &*expr.kind {
            ExprKind::Name(name) => self.name(&Ident { name: name.clone(), span: expr.span }),
            ExprKind::Section { operator, operand, .. } => {
                self.name(operator);
                self.expr(operand);
            }
            ExprKind::Lambda(branches) => branches.iter().for_each(|branch| self.branch(branch)),
            ExprKind::Mu(branch) => self.branch(branch),
            ExprKind::Let(Binding { pattern, value, body, recursive, .. }) => self.scoped(|walk| {
                if *recursive {
                    walk.pattern(pattern);
                    walk.expr(value);
                } else {
                    walk.expr(value);
                    walk.pattern(pattern);
                }
                walk.expr(body);
            }),
            other => other.each_child(|child| self.expr(child)),
        }
    }

    fn branch(&mut self, Branch { pattern, body }: &Branch) {
        self.scoped(|walk| {
            walk.pattern(pattern);
            walk.expr(body);
        });
    }

    fn name(&mut self, ident: &Ident) {
        self.watch(ident, |walk| {
            let innermost = |name: &Name| match walk.variable(name)?.meaning {
                Meaning::Variable(span) => Some((name.clone(), span)),
                _ => None,
            };
            Slot::Value(walk.bound.keys().filter_map(innermost).collect())
        });
        match self.variable(&ident.name) {
            Some(variable) => self.refer(ident, Some(variable), &[]),
            None if self.is_command && &*ident.name == "input" => {
                self.values(ident, ident.span, self.scope.rules.readers())
            }
            None => self.global(ident, ident.span, self.scope.meanings(&ident.name)),
        }
    }

    fn pattern(&mut self, pattern: &Expr) {
        let (head, args) = pattern.spine();
        let Some(ident) = ident_of(head) else {
            return pattern.kind.each_child(|child| self.pattern(child));
        };
        self.watch(&ident, |_| Slot::Pattern);
        let (env, name) = (self.scope.env, &ident.name);
        let mut meanings = self.scope.constructors(name);
        if args.is_empty() {
            meanings.retain(|&it| {
                matches!(it, Value::Constructor(id) if env.types.constructor(id).fields.is_empty())
            });
            let refused = self.refused(Namespace::Values, name);
            if meanings.is_empty() && refused.is_none_or(|it| it.class != Class::Constructor) {
                return self.bind(&ident, Class::Variable);
            }
        } else if meanings.is_empty() && matches!(&**name, "succ" | "+") {
            meanings.extend(env.names.functions.own(name, ModuleId::STANDARD).map(Value::Function));
        } else if meanings.is_empty() {
            meanings = self.scope.meanings(name);
        }
        self.global(&ident, pattern.span, meanings);
        args.into_iter().for_each(|arg| self.pattern(arg));
    }

    fn global(&mut self, ident: &Ident, node: Span, meanings: Vec<Value>) {
        let env = self.scope.env;
        let is_own = |&value: &Value| env.span_of(value).file == ident.span.file;
        match self.refused(Namespace::Values, &ident.name) {
            Some(refused) if !meanings.iter().any(is_own) => self.refer(ident, Some(refused), &[]),
            _ if meanings.is_empty() => self.refer(ident, None, &[Namespace::Values]),
            _ => self.values(ident, node, meanings),
        }
    }

    fn values(&mut self, ident: &Ident, node: Span, meanings: Vec<Value>) {
        let Some(span) = self.bare(ident) else { return };
        if meanings.len() > 1 {
            return self.overloaded.push((span, node, meanings));
        }
        let target = meanings.first().map(|&value| index::value(self.scope.env, value));
        self.indexer.add(span, self.step.module, target.as_slice());
    }

    /// Where the types do not decide, a name keeps all its meanings.
    fn choose_meanings(&mut self, statement: &Statement) {
        if self.overloaded.is_empty() {
            return;
        }
        let chosen = self.replay.sketch(self.step, statement).meanings;
        for (span, node, all) in std::mem::take(&mut self.overloaded) {
            let meanings = chosen.get(&node).map_or(&all[..], std::slice::from_ref);
            let targets = meanings.iter().map(|&value| index::value(self.scope.env, value));
            self.indexer.add(span, self.step.module, &targets.collect::<Vec<_>>());
        }
    }

    /// A name with no target yet is looked for again at the end, in these namespaces.
    fn refer(&mut self, ident: &Ident, target: Option<Target>, later: &'static [Namespace]) {
        let Some(span) = self.bare(ident) else { return };
        match target {
            Some(target) => self.indexer.add(span, self.step.module, &[target]),
            None => {
                let ident = Ident { name: ident.name.clone(), span };
                self.indexer.postponed.push((ident, self.step.module, later));
            }
        }
    }

    fn bind(&mut self, ident: &Ident, class: Class) {
        let Some(definition) = self.bare(ident).filter(|_| &*ident.name != "_") else { return };
        let meaning = match class {
            Class::Variable => Meaning::Variable(ident.span),
            _ => Meaning::Written,
        };
        let target = Target { definition, class, meaning };
        self.indexer.add(definition, self.step.module, &[target]);
        self.bound.entry(ident.name.clone()).or_default().push(target);
        self.order.push(ident.name.clone());
    }

    fn variable(&self, name: &str) -> Option<Target> {
        self.bound.get(name)?.last().copied()
    }

    fn scoped(&mut self, inside: impl FnOnce(&mut Self)) {
        let outer = self.order.len();
        inside(self);
        self.order.drain(outer..).for_each(|name| _ = self.bound[&name].pop());
    }

    fn bare(&self, ident: &Ident) -> Option<Span> {
        bare(&self.scope.env.sources, &ident.name, ident.span)
    }

    fn watch(&mut self, ident: &Ident, slot: impl FnOnce(&Self) -> Slot) {
        if self.indexer.watched.is_some_and(|at| (ident.span.start..ident.span.end).contains(&at)) {
            self.indexer.slot = Some(slot(self));
        }
    }
}

fn ident_of(expr: &Expr) -> Option<Ident> {
    Some(Ident { name: expr.name()?.clone(), span: expr.span })
}
