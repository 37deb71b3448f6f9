//! Builds the index, one statement at a time.
//!
//! `resolve` tells what each use of a name means. Here are added the names that a statement defines,
//! and a guess at those that the compiler does not know: what a faulty statement would have defined,
//! and what is defined further down.

use super::Class;
use super::index::{self, Meaning, Occurrence, Target, bare, written};
use super::pass::Pass;
use crate::base::source::Span;
use crate::base::{Dialect, Map, Name};
use crate::core::TypeId;
use crate::front::hope::Step;
use crate::front::hope::environment::{Environment, ModuleId, Value};
use crate::front::hope::resolve::{Kind, Mention, Resolution, Scope, TypeResolver};
use crate::front::hope::syntax::{Head, Ident, Statement, StatementKind, Token, Type, TypeKind};
use crate::front::hope::types::Sketch;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Namespace {
    Values,
    Types,
    Modules,
}

/// An index in the making.
#[derive(Default)]
pub(super) struct Indexer {
    occurrences: Vec<Occurrence>,
    /// What the document has defined, or has tried to.
    pub own: Map<(ModuleId, Namespace, Name), Vec<Target>>,
    /// Names that may be defined further down, and where to look for them then.
    postponed: Vec<(Ident, ModuleId, &'static [Namespace])>,
}

impl Indexer {
    /// The occurrences in the rest of a document. `visit` sees each statement just after it is read.
    pub fn read(pass: &mut Pass, mut visit: impl FnMut(&Pass, &Step)) -> Vec<Occurrence> {
        let mut indexer = Indexer::default();
        while let Some(step) = pass.next() {
            indexer.take(pass, &step);
            visit(pass, &step);
        }
        indexer.finish(pass)
    }

    /// Adds a statement's names. Gives its tree, and what `resolve` has said of it.
    pub fn take(&mut self, pass: &Pass, step: &Step) -> Option<(Statement, Vec<Mention>)> {
        let scope = pass.scope(step.module);
        if self.list_of_names(scope, &step.tokens, pass.dialect) {
            return None;
        }
        let statement = pass.repaired(step)?;
        let mut mentions = self.definition(scope, &statement.kind);
        if let StatementKind::Equation { left, .. } = &statement.kind
            && let (Some(head), _) = left.left_side()
        {
            let own = pass.defined_by(step, &head.name).into_iter().map(Value::Function).collect();
            mentions.extend(self.equation_head(scope, head, own));
        }
        mentions.extend(pass.resolve(step, &statement).into_iter().flat_map(|(.., found)| found));
        let is_overloaded = |(_, found): &Mention| match found {
            Resolution::Values(all, _) => all.len() > 1,
            _ => matches!(found, Resolution::Field(None)),
        };
        let sketch = mentions.iter().any(is_overloaded).then(|| pass.sketch(step, &statement));
        let sketch = sketch.unwrap_or_default();
        mentions.iter().for_each(|mention| self.refer(scope, mention, &sketch));
        Some((statement, mentions))
    }

    /// All the occurrences, in the order of the text.
    fn finish(mut self, pass: &Pass) -> Vec<Occurrence> {
        for (ident, module, namespaces) in std::mem::take(&mut self.postponed) {
            let scope = pass.scope(module);
            let own = namespaces
                .iter()
                .find_map(|&space| self.own.get(&(module, space, ident.name.clone())));
            // Only a fixity looks in both, and it may be that of an imported name.
            let imported =
                if namespaces.len() > 1 { scope.meanings(&ident.name) } else { Vec::new() };
            let targets = own.cloned().unwrap_or_else(|| values(scope.env, &imported));
            self.add(scope, &ident, &targets);
        }
        self.occurrences.sort_by_key(|occurrence| occurrence.span.start);
        self.occurrences
    }

    /// Takes the statements that are a keyword and some names, most of which leave no tree.
    fn list_of_names(&mut self, scope: Scope, tokens: &[Token], dialect: Dialect) -> bool {
        use Namespace::{Modules, Types, Values};
        let mut idents = tokens.iter().filter_map(Token::ident);
        let namespaces: &[Namespace] = match tokens.first().and_then(Token::reserved) {
            Some("infix" | "infixr" | "prefix" | "postfix") => &[Values, Types],
            Some("pubconst" | "pubfun") => &[Values],
            Some("pubtype") => &[Types],
            Some("module") if dialect == Dialect::Hope1980 => {
                let everywhere = Scope { module: ModuleId::STANDARD, ..scope };
                idents
                    .next()
                    .inspect(|name| self.define(everywhere, name, Modules, Class::Module, None));
                return true;
            }
            _ => return false,
        };
        self.postponed.extend(idents.map(|ident| (ident, scope.module, namespaces)));
        true
    }

    /// Adds the names that a statement introduces, and gives those that its types use.
    fn definition(&mut self, scope: Scope, statement: &StatementKind) -> Vec<Mention> {
        let (mut types, mut defining): (Vec<&Type>, _) = (Vec::new(), None);
        match statement {
            StatementKind::Typevar(names) => {
                return names
                    .iter()
                    .map(|name| (name.clone(), Resolution::Typevar(name.span)))
                    .collect();
            }
            StatementKind::Uses(names) => names.iter().for_each(|name| self.module(scope, name)),
            StatementKind::Abstype(heads) => {
                heads.iter().for_each(|head| _ = self.type_head(scope, head))
            }
            StatementKind::Synonym(head, body) => {
                defining = Some((head, self.type_head(scope, head)));
                types.push(body);
            }
            StatementKind::Data(head, alternatives) => {
                let owner = self.type_head(scope, head);
                defining = Some((head, owner));
                for alternative in alternatives {
                    let TypeKind::Named { name, args, .. } = &alternative.kind else { continue };
                    let own = scope.env.names.constructors.own(&name.name, scope.module);
                    self.define_value(
                        scope,
                        name,
                        Class::Constructor,
                        own.map(Value::Constructor).collect(),
                    );
                    types.extend(args);
                    for label in args.iter().filter_map(|arg| arg.label.as_ref()) {
                        let accepted = index::field(scope.env, owner, &label.name);
                        self.add(
                            scope,
                            label,
                            &[accepted.unwrap_or(written(label.span, Class::Field))],
                        );
                    }
                }
            }
            StatementKind::Dec(names, ty) => {
                for name in names {
                    let own = scope.env.names.functions.own(&name.name, scope.module);
                    self.define_value(
                        scope,
                        name,
                        Class::Function,
                        own.map(Value::Function).collect(),
                    );
                }
                types.push(ty);
            }
            _ => {}
        }
        let mut resolver = TypeResolver::new(scope, defining);
        types.into_iter().for_each(|ty| _ = resolver.resolve(ty));
        resolver.mentions
    }

    fn module(&mut self, scope: Scope, ident: &Ident) {
        let in_this_file = self.refused(ModuleId::STANDARD, Namespace::Modules, &ident.name);
        let used = scope.env[scope.module].uses.iter().rfind(|(name, _)| name.span == ident.span);
        // The dialect of 1980 keeps no list of what a module uses.
        let namesakes = scope.env.modules.iter().filter(|module| module.name == ident.name);
        let module =
            used.map(|(_, id)| &scope.env[*id]).or(namesakes.max_by_key(|module| !module.built_in));
        let start =
            module.and_then(|module| module.file).map(|file| Span { file, start: 0, end: 0 });
        let target = in_this_file.or(start.map(|start| written(start, Class::Module)));
        self.occurrences.push(Occurrence { span: ident.span, target, module: scope.module });
    }

    /// Adds the left side of a type's definition, and gives the type, if it has been accepted.
    fn type_head(&mut self, scope: Scope, Head { name, params, .. }: &Head) -> TypeId {
        let id = scope.env.names.types.own(&name.name, scope.module).next();
        self.define(
            scope,
            name,
            Namespace::Types,
            Class::Type,
            id.and_then(|id| index::ty(scope.env, id)),
        );
        for param in params.iter().filter(|param| !matches!(&*param.name, "pos" | "neg" | "none")) {
            self.add(scope, param, &[written(param.span, Class::TypeVariable)]);
        }
        id.unwrap_or(TypeId::UNSETTLED)
    }

    /// The first equation of a function that has no `dec` counts as its definition.
    fn equation_head(&mut self, scope: Scope, head: Ident, own: Vec<Value>) -> Option<Mention> {
        let name = &head.name;
        let is_new = own.is_empty()
            && scope.constructors(name).is_empty()
            && (scope.fixity(name).is_none() || scope.meanings(name).is_empty());
        if is_new {
            self.define(scope, &head, Namespace::Values, Class::Function, None);
            return None;
        }
        let meanings = if own.is_empty() { scope.meanings(name) } else { own };
        Some((head.clone(), Resolution::Values(meanings, head.span)))
    }

    /// Adds a function or a constructor. `own` are those of its name that the module has.
    fn define_value(&mut self, scope: Scope, ident: &Ident, class: Class, own: Vec<Value>) {
        let here = own.iter().find(|&&value| scope.env.span_of(value) == ident.span);
        let target = here.or(own.last()).map(|&value| index::value(scope.env, value));
        self.define(scope, ident, Namespace::Values, class, target);
    }

    /// Adds a definition. `accepted` is what the environment has for it, if it got that far.
    fn define(
        &mut self,
        scope: Scope,
        ident: &Ident,
        space: Namespace,
        class: Class,
        accepted: Option<Target>,
    ) {
        let Some(span) = bare(&scope.env.sources, &ident.name, ident.span) else { return };
        let earlier = self.refused(scope.module, space, &ident.name);
        let target = accepted.or(earlier).unwrap_or(written(span, class));
        let own = self.own.entry((scope.module, space, ident.name.clone())).or_default();
        if own.last().is_none_or(|last| last.definition != target.definition) {
            own.push(target);
        }
        self.add(scope, ident, &[target]);
    }

    /// What the document has written under this name, but the environment has not taken.
    fn refused(&self, module: ModuleId, space: Namespace, name: &Name) -> Option<Target> {
        let own = self.own.get(&(module, space, name.clone()))?;
        own.last().copied().filter(|target| target.meaning == Meaning::Written)
    }

    /// Adds a use of a name. Where the types do not decide, it keeps all its meanings.
    fn refer(&mut self, scope: Scope, (ident, resolution): &Mention, sketch: &Sketch) {
        let (env, name) = (scope.env, &ident.name);
        let later: &[Namespace] = match resolution {
            Resolution::Variable(_)
            | Resolution::Values(..)
            | Resolution::Unknown(Kind::Value, _) => &[Namespace::Values],
            _ => &[Namespace::Types],
        };
        let refused = self.refused(scope.module, later[0], name);
        let targets = match *resolution {
            Resolution::Variable(_) if &**name == "_" => return,
            Resolution::Variable(binder) => {
                let definition = bare(&env.sources, name, binder).unwrap_or(binder);
                let variable = Target {
                    definition,
                    class: Class::Variable,
                    meaning: Meaning::Variable(binder),
                };
                vec![
                    refused.filter(|target| target.class == Class::Constructor).unwrap_or(variable),
                ]
            }
            Resolution::Parameter(binder) => vec![written(binder, Class::TypeVariable)],
            // `alpha'` is a use of `alpha`.
            Resolution::Typevar(declaration) => {
                let name = Name::from(name.trim_end_matches('\''));
                let stem = |span: Span| Span { end: span.start + name.len() as u32, ..span };
                let (span, target) =
                    (stem(ident.span), written(stem(declaration), Class::TypeVariable));
                return self.add(scope, &Ident { name, span }, &[target]);
            }
            Resolution::Field(owner) => {
                let owner = owner.or(sketch.subjects.get(&ident.span).copied());
                let owners = owner.map_or_else(|| scope.owners(name), |owner| vec![owner]);
                owners.into_iter().filter_map(|owner| index::field(env, owner, name)).collect()
            }
            Resolution::Type(id) => Vec::from_iter(refused.or_else(|| index::ty(env, id))),
            Resolution::Values(ref all, node) => {
                let is_own = |&value: &Value| env.span_of(value).file == ident.span.file;
                match refused.filter(|_| !all.iter().any(is_own)) {
                    Some(refused) => vec![refused],
                    None => {
                        values(env, sketch.meanings.get(&node).map_or(all, std::slice::from_ref))
                    }
                }
            }
            Resolution::Unknown(..) => match refused {
                Some(refused) => vec![refused],
                None => return self.postponed.push((ident.clone(), scope.module, later)),
            },
        };
        self.add(scope, ident, &targets);
    }

    /// Adds an occurrence for each target, or one without any. A name that no token spells has none.
    fn add(&mut self, Scope { env, module, .. }: Scope, ident: &Ident, targets: &[Target]) {
        let Some(span) = bare(&env.sources, &ident.name, ident.span) else { return };
        let targets = targets.iter().copied().map(Some).chain(targets.is_empty().then_some(None));
        self.occurrences.extend(targets.map(|target| Occurrence { span, target, module }));
    }
}

fn values(env: &Environment, values: &[Value]) -> Vec<Target> {
    values.iter().map(|&value| index::value(env, value)).collect()
}
