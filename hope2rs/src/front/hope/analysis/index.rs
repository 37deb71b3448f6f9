//! Every name in a document, with the place that defines it.

use super::replay::{Replay, Step};
use super::walk::{Slot, Walk};
use super::{Class, Document};
use crate::base::source::{FileId, Loader, Sources, Span};
use crate::base::{Map, Name};
use crate::core::TypeId;
use crate::front::hope::environment::{Environment, Implied, ModuleId, Value};
use crate::front::hope::resolve::Scope;
use crate::front::hope::syntax::{Ident, Lexer, Lexicon, Statement};
use crate::front::hope::workspace::Identity;

pub(crate) struct Index {
    pub sources: Sources,
    pub main: FileId,
    /// In the order of the text. A name that may have several meanings comes once for each.
    pub occurrences: Vec<Occurrence>,
    /// The messages of the errors.
    pub(super) errors: Vec<String>,
}

#[derive(Clone, Copy)]
pub(crate) struct Occurrence {
    /// Of the bare name, without the parentheses of `(+)` or the primes of `alpha'`.
    pub span: Span,
    pub target: Option<Target>,
    pub(super) module: ModuleId,
}

/// What a name stands for.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    /// The name in its definition. For a module in a file of its own, the start of that file.
    pub definition: Span,
    pub class: Class,
    pub(super) meaning: Meaning,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Value(Value),
    Type(TypeId),
    /// With the span under which inference knows it.
    Variable(Span),
    /// Only its definition's text is known: a type variable, a module, or what a faulty statement
    /// would have defined.
    Written,
}

/// Names a definition in a way that holds from one index to another.
#[derive(Clone, PartialEq)]
pub(crate) struct Place {
    pub file: Identity,
    pub start: u32,
}

pub(crate) fn index(document: &Document, loader: &mut dyn Loader) -> Index {
    let (mut replay, mut indexer) = (Replay::new(document, loader), Indexer::default());
    while let Some(step) = replay.next() {
        indexer.take(&replay, &step);
    }
    let (occurrences, errors) = (indexer.finish(&replay), std::mem::take(&mut replay.errors));
    Index { main: replay.file(), sources: replay.into_sources(), occurrences, errors }
}

impl Index {
    /// The name that an offset is in, or just after.
    pub fn at(&self, offset: u32) -> &[Occurrence] {
        at(&self.occurrences, offset)
    }

    pub fn place(&self, Span { file, start, .. }: Span) -> Place {
        let file = self.sources.file(file);
        let named = || Identity::Named(file.name.clone());
        Place { file: file.path.clone().map_or_else(named, Identity::File), start }
    }
}

pub(super) fn at(occurrences: &[Occurrence], offset: u32) -> &[Occurrence] {
    let begun = &occurrences[..occurrences.partition_point(|it| it.span.start <= offset)];
    let Some(last) = begun.last().filter(|last| offset <= last.span.end) else { return &[] };
    &begun[begun.partition_point(|it| it.span.start < last.span.start)..]
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Namespace {
    Values,
    Types,
    Modules,
}

/// What lasts from one statement to the next.
#[derive(Default)]
pub(super) struct Indexer {
    pub occurrences: Vec<Occurrence>,
    /// What the document has defined, or has tried to.
    pub own: Map<(ModuleId, Namespace, Name), Vec<Target>>,
    /// Names that may be defined further down, and where to look for them then.
    pub postponed: Vec<(Ident, ModuleId, &'static [Namespace])>,
    /// The first declaration of each type variable in a file.
    typevars: Map<FileId, Map<Name, Span>>,
    /// An offset, and what kind of name has been found to belong there.
    pub watched: Option<u32>,
    pub slot: Option<Slot>,
}

impl Indexer {
    /// Gives the statement as it was read.
    pub fn take(&mut self, replay: &Replay, step: &Step) -> Option<Statement> {
        Walk::new(self, replay, step).statement()
    }

    pub fn finish(mut self, replay: &Replay) -> Vec<Occurrence> {
        for (Ident { name, span }, module, namespaces) in std::mem::take(&mut self.postponed) {
            let scope = replay.scope(module);
            let own = namespaces.iter().find_map(|&it| self.own.get(&(module, it, name.clone())));
            // Only a fixity looks in both, and it may be that of an imported name.
            let imported = || match namespaces {
                [_, _] => {
                    scope.meanings(&name).into_iter().map(|it| value(scope.env, it)).collect()
                }
                _ => Vec::new(),
            };
            let targets = own.cloned().unwrap_or_else(imported);
            self.add(span, module, &targets);
        }
        self.occurrences.sort_by_key(|occurrence| occurrence.span.start);
        self.occurrences
    }

    pub fn add(&mut self, span: Span, module: ModuleId, targets: &[Target]) {
        let occurrence = |target| Occurrence { span, target, module };
        self.occurrences.extend(targets.iter().copied().map(Some).map(occurrence));
        self.occurrences.extend(targets.is_empty().then(|| occurrence(None)));
    }

    /// The environment keeps no places for type variables, so this looks in the declaring file.
    pub fn typevar(&mut self, Scope { env, module, .. }: Scope, name: &str) -> Option<Target> {
        let entries = env.names.typevars.all(name).iter().rev();
        let mut seen = entries.filter(|it| it.public && env[module].sees.contains(it.module.0));
        let own = env.names.typevars.own(name, module).next().map(|()| module);
        let file = env[own.or_else(|| seen.next().map(|entry| entry.module))?].file?;
        let declared = self.typevars.entry(file).or_insert_with(|| typevars_in(&env.sources, file));
        Some(written(*declared.get(name)?, Class::TypeVariable))
    }
}

fn typevars_in(sources: &Sources, file: FileId) -> Map<Name, Span> {
    let (mut declared, mut is_declaring) = (Map::default(), false);
    for token in Lexer::new(file, &sources.file(file).text, 0, Lexicon::PLAIN) {
        match (token.reserved(), token.name()) {
            (Some(","), _) => {}
            (Some(word), _) => is_declaring = word == "typevar",
            (_, Some(name)) if is_declaring => {
                let Ident { name, span } =
                    unprimed(&Ident { name: name.clone(), span: token.span });
                declared.entry(name).or_insert(span);
            }
            _ => {}
        }
    }
    declared
}

/// `alpha'` is a use of the type variable `alpha`.
pub(super) fn unprimed(Ident { name, span }: &Ident) -> Ident {
    let stem = name.trim_end_matches('\'');
    Ident { name: stem.into(), span: Span { end: span.start + stem.len() as u32, ..*span } }
}

pub(super) fn value(env: &Environment, value: Value) -> Target {
    let name = env.name_of(value);
    let (class, span) = match value {
        Value::Function(_) => (Class::Function, env.span_of(value)),
        // A constructor may be the definition of a name that a `dec` has introduced.
        Value::Constructor(id) => {
            let mut namesakes = env.names.functions.own(name, env.facts[&id.owner].module);
            let declared = namesakes.find(
                |&it| matches!(env[it].implied, Some((_, Implied::Alias(to, _))) if to == value),
            );
            (Class::Constructor, env.span_of(declared.map_or(value, Value::Function)))
        }
    };
    let definition = bare(&env.sources, name, span).unwrap_or(span);
    Target { definition, class, meaning: Meaning::Value(value) }
}

pub(super) fn ty(env: &Environment, id: TypeId) -> Target {
    let span = env.facts[&id].span;
    let definition = bare(&env.sources, &env.types[id].name, span).unwrap_or(span);
    Target { definition, class: Class::Type, meaning: Meaning::Type(id) }
}

pub(super) fn written(definition: Span, class: Class) -> Target {
    Target { definition, class, meaning: Meaning::Written }
}

/// The name alone in `name`, `(name)` or `nonop name`. `None` if the text does not spell it.
pub(super) fn bare(sources: &Sources, name: &str, span: Span) -> Option<Span> {
    if sources.text(span) == name {
        return Some(span).filter(|_| !name.is_empty());
    }
    let text = &sources.file(span.file).text[..span.end as usize];
    let second = Lexer::new(span.file, text, span.start as usize, Lexicon::PLAIN).nth(1)?;
    (**second.name()? == *name).then_some(second.span)
}
