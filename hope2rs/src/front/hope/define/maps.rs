//! The map function that comes with each type.
//!
//! Its equations read the type's definition as an expression, with each parameter standing for its
//! function and each type for its map. They are then typed and lowered like any others.
//! `data tree a == Tip ++ Node (tree a) a` gives
//!
//! ```text
//! --- tree f Tip <= Tip;
//! --- tree f (Node x y) <= Node (tree f x) (f y);
//! ```

use super::Definer;
use crate::base::Name;
use crate::base::source::Span;
use crate::core::{ConstructorId, Definition, Type, TypeId};
use crate::front::hope::environment::{
    Checked, Clause, Functor, Implied, Local, LocalId, ModuleId, NodeId, Origin, Pattern,
    PatternKind, Polarity, Scheme, Term, TermKind, TypeFacts, Value,
};
use crate::front::hope::resolve::Scope;
use crate::front::hope::syntax::{Head, Ident};
use crate::front::hope::types;

impl Definer<'_> {
    /// Gives a new type its name, and a map without equations.
    pub(super) fn introduce(&mut self, id: TypeId, head: &Head, polarities: Vec<Polarity>) {
        self.add_facts(id, &head.name, head.tupled, polarities);
        let entry = self.env.entry(self.module, id);
        self.env.names.types.add(&head.name.name, entry);
        if self.env.names.functions.own(&head.name.name, self.module).next().is_none() {
            self.name_function(self.env.facts[&id].functor.map);
        }
    }

    pub(super) fn introduce_nameless(&mut self, id: TypeId, span: Span, polarities: Vec<Polarity>) {
        self.add_facts(id, &Ident { name: "mu".into(), span }, false, polarities);
    }

    fn add_facts(&mut self, id: TypeId, name: &Ident, tupled: bool, polarities: Vec<Polarity>) {
        let map = self.add_function(name, Origin::Map, map_type(id, tupled, &polarities));
        let facts = TypeFacts {
            module: self.module,
            span: name.span,
            public: !self.env[self.module].private,
            tupled,
            complete: false,
            meets_abstype: false,
            constructors: Vec::new(),
            fields: Default::default(),
            functor: Functor { polarities, map },
            facade: None,
        };
        self.env.facts.insert(id, facts);
    }

    /// Completes an `abstype`, whose definition may allow a more general map than was declared.
    pub(super) fn refine(&mut self, id: TypeId, polarities: Vec<Polarity>) {
        let TypeFacts { functor: old, public, tupled, span, .. } = self.env.facts[&id].clone();
        if public && self.env[self.module].private {
            self.env.facts[&id].facade = Some(old.clone());
        }
        if polarities == old.polarities || self.env[old.map].is_defined() {
            return;
        }
        let (name, scheme) = (self.env.types[id].name.clone(), map_type(id, tupled, &polarities));
        let Some(types) = self.instance(&scheme, old.map) else { return };
        let map = self.add_function(&Ident { name: name.clone(), span }, Origin::Map, scheme);
        self.imply(old.map, Implied::Alias(Value::Function(map), types));
        if self.env.names.functions.own(&name, self.module).next_back() == Some(old.map) {
            self.name_function(map);
        }
        self.env.facts[&id].functor = Functor { polarities, map };
    }

    pub(super) fn derive_map(&mut self, id: TypeId) {
        let map = self.env.facts[&id].functor.map;
        let mut equations = Vec::new();
        for clause in clauses(self.scope(), id) {
            // A parameter that is unused, under one that is used both ways, allows no map.
            let Ok((typing, cycles)) = types::equation(self.scope(), map, &clause) else { return };
            self.env.add_cycles(cycles);
            equations.push(Checked { clause, typing });
        }
        self.imply(map, Implied::Equations(equations));
    }
}

pub(super) fn variable_name(index: usize) -> Name {
    format!("{}{}", ["alpha", "beta", "gamma"][index % 3], "'".repeat(index / 3)).into()
}

fn map_type(id: TypeId, tupled: bool, polarities: &[Polarity]) -> Scheme {
    let mut params = Vec::new();
    let mut fresh = || {
        params.push(variable_name(params.len()));
        Type::Param(params.len() - 1)
    };
    let (mut functions, mut from, mut to) = (Vec::new(), Vec::new(), Vec::new());
    for &polarity in polarities {
        let a = fresh();
        let b = if polarity == Polarity::BOTH { a.clone() } else { fresh() };
        functions.push(Type::function(a.clone(), b.clone()));
        let (source, target) = match polarity {
            Polarity::UNUSED => (fresh(), fresh()),
            Polarity::NEGATIVE => (b, a),
            _ => (a, b),
        };
        from.push(source);
        to.push(target);
    }
    let conversion = Type::function(Type::named(id, from), Type::named(id, to));
    let functions = arrange(functions, tupled, Type::pair).into_iter();
    Scheme { params, ty: functions.rfold(conversion, |ty, function| Type::function(function, ty)) }
}

/// Some things as curried arguments: one each, or all in one tuple.
fn arrange<T>(items: Vec<T>, tupled: bool, mut pair: impl FnMut(T, T) -> T) -> Vec<T> {
    if tupled {
        Vec::from_iter(items.into_iter().rev().reduce(|right, left| pair(left, right)))
    } else {
        items
    }
}

fn clauses(scope: Scope, id: TypeId) -> Vec<Clause> {
    let definition = &scope.env.types[id];
    let builder = || Builder::new(scope, id);
    match &definition.definition {
        _ if definition.params.is_empty() => vec![builder().identity()],
        Definition::Synonym(body) => vec![builder().synonym(body)],
        _ => (0..definition.constructors().len())
            .map(|index| builder().constructor(ConstructorId { owner: id, index }))
            .collect(),
    }
}

/// Builds one equation. The first locals are the functions, one for each parameter.
struct Builder<'a> {
    scope: Scope<'a>,
    span: Span,
    locals: Vec<Local>,
    patterns: Vec<Pattern>,
    nodes: usize,
}

impl<'a> Builder<'a> {
    fn new(scope: Scope<'a>, id: TypeId) -> Self {
        let facts = &scope.env.facts[&id];
        let mut builder =
            Builder { scope, span: facts.span, locals: vec![], patterns: vec![], nodes: 0 };
        let names = ["f", "g", "h"].into_iter().cycle().take(facts.functor.polarities.len());
        let functions = names.map(|name| builder.variable(name).0).collect();
        builder.patterns =
            arrange(functions, facts.tupled, |left, right| builder.pair_pattern(left, right));
        builder
    }

    fn identity(mut self) -> Clause {
        let (pattern, value) = self.variable("value");
        self.patterns.push(pattern);
        self.finish(value)
    }

    fn synonym(mut self, body: &Type) -> Clause {
        let body = self.read(body);
        self.finish(body)
    }

    fn constructor(mut self, id: ConstructorId) -> Clause {
        let constructor = self.scope.env.types.constructor(id);
        let mut body = self.term(TermKind::Global(vec![Value::Constructor(id)]));
        let (mut fields, mut args) = (constructor.fields.iter(), Vec::new());
        for &width in &constructor.arguments {
            let (patterns, terms) = fields.by_ref().take(width).map(|ty| self.field(ty)).unzip();
            args.extend(arrange(patterns, true, |left, right| self.pair_pattern(left, right)));
            body = self.call(body, terms, true);
        }
        let pattern = self.pattern(PatternKind::Constructor(vec![Value::Constructor(id)], args));
        self.patterns.push(pattern);
        self.finish(body)
    }

    fn field(&mut self, ty: &Type) -> (Pattern, Term) {
        let (pattern, value) = self.variable("");
        if self.is_fixed(ty) {
            return (pattern, value);
        }
        let map = self.read(ty);
        (pattern, self.call(map, vec![value], false))
    }

    /// Whether a type is made of Standard's alone, so that its map is sure to change nothing.
    fn is_fixed(&self, ty: &Type) -> bool {
        let is_standard =
            |id| id == TypeId::INT || self.scope.env.facts[&id].module == ModuleId::STANDARD;
        ty.head().is_some_and(is_standard)
            && ty.arguments().iter().all(|inner| self.is_fixed(inner))
    }

    fn read(&mut self, ty: &Type) -> Term {
        let (id, arguments) = match ty {
            Type::Param(index) => return self.term(TermKind::Local(LocalId(*index))),
            _ if self.is_fixed(ty) => return self.id(),
            Type::Named(id, arguments) => (*id, arguments),
        };
        let functor = self.scope.functor(id);
        let functions = arguments.iter().zip(&functor.polarities).map(|(argument, &polarity)| {
            if polarity == Polarity::UNUSED { self.id() } else { self.read(argument) }
        });
        let functions = functions.collect();
        let map = self.term(TermKind::Global(vec![Value::Function(functor.map)]));
        self.call(map, functions, self.scope.env.facts[&id].tupled)
    }

    fn id(&mut self) -> Term {
        let id = self.scope.env.names.functions.own("id", ModuleId::STANDARD);
        self.term(TermKind::Global(id.map(Value::Function).collect()))
    }

    fn call(&mut self, function: Term, args: Vec<Term>, tupled: bool) -> Term {
        let args = arrange(args, tupled, |left, right| {
            self.term(TermKind::Pair(left.into(), right.into()))
        });
        args.into_iter()
            .fold(function, |function, arg| self.term(TermKind::Apply(function.into(), arg.into())))
    }

    fn variable(&mut self, name: &str) -> (Pattern, Term) {
        let local = LocalId(self.locals.len());
        self.locals.push(Local { name: name.into(), span: self.span, is_used: true });
        (self.pattern(PatternKind::Variable(local)), self.term(TermKind::Local(local)))
    }

    fn pair_pattern(&mut self, left: Pattern, right: Pattern) -> Pattern {
        self.pattern(PatternKind::Pair(left.into(), right.into()))
    }

    fn pattern(&mut self, kind: PatternKind) -> Pattern {
        Pattern { kind, span: self.span, id: self.next_id() }
    }

    fn term(&mut self, kind: TermKind) -> Term {
        Term { kind, span: self.span, id: self.next_id() }
    }

    fn next_id(&mut self) -> NodeId {
        self.nodes += 1;
        NodeId(self.nodes - 1)
    }

    fn finish(self, body: Term) -> Clause {
        let Builder { span, locals, patterns, nodes, .. } = self;
        Clause { span, patterns, body, locals, input: None, rust_variables: Vec::new(), nodes }
    }
}
