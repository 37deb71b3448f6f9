//! Every name in a document, with the place that defines it.

use super::indexer::Indexer;
use super::pass::Pass;
use super::{Class, Document};
use crate::base::source::{FileId, Loader, Sources, Span};
use crate::core::TypeId;
use crate::front::hope::environment::{Environment, Implied, ModuleId, Value};
use crate::front::hope::syntax::{Lexer, Lexicon};
use crate::front::hope::workspace::Identity;

/// The names in a document, and the texts that define them.
pub(crate) struct Index {
    pub sources: Sources,
    pub main: FileId,
    /// The names in the order of the text. One that may have several meanings comes once for each.
    pub occurrences: Vec<Occurrence>,
    /// The messages of the errors.
    pub(super) errors: Vec<String>,
}

#[derive(Clone, Copy)]
pub(crate) struct Occurrence {
    /// The bare name, without the parentheses of `(+)` or the primes of `alpha'`.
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
    /// A field of this type.
    Field(TypeId),
    /// A variable, with the span under which inference knows it.
    Variable(Span),
    /// A name known only by its text: a type variable, a module, or what a faulty statement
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
    let (mut pass, mut errors) = (Pass::new(document, loader), Vec::new());
    let occurrences = Indexer::read(&mut pass, |pass, _| {
        errors.extend(pass.errors().map(|error| error.message.clone()))
    });
    Index { main: pass.file(), sources: pass.into_sources(), occurrences, errors }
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
    let begun = &occurrences[..occurrences.partition_point(|name| name.span.start <= offset)];
    let Some(last) = begun.last().filter(|last| offset <= last.span.end) else { return &[] };
    &begun[begun.partition_point(|name| name.span.start < last.span.start)..]
}

pub(super) fn value(env: &Environment, value: Value) -> Target {
    let name = env.name_of(value);
    let (class, span) = match value {
        Value::Function(_) => (Class::Function, env.span_of(value)),
        // A constructor may be the definition of a name that a `dec` has introduced.
        Value::Constructor(id) => {
            let mut namesakes = env.names.functions.own(name, env.facts[&id.owner].module);
            let declared = namesakes.find(
                |&function| matches!(env[function].implied, Some((_, Implied::Alias(to, _))) if to == value),
            );
            (Class::Constructor, env.span_of(declared.map_or(value, Value::Function)))
        }
    };
    let definition = bare(&env.sources, name, span).unwrap_or(span);
    Target { definition, class, meaning: Meaning::Value(value) }
}

/// The target of a type's name. A type whose definition has been refused has none.
pub(super) fn ty(env: &Environment, id: TypeId) -> Option<Target> {
    let span = env.facts.get(&id)?.span;
    let definition = bare(&env.sources, &env.types[id].name, span).unwrap_or(span);
    Some(Target { definition, class: Class::Type, meaning: Meaning::Type(id) })
}

/// The target of a field's name, if the type has such a field.
pub(super) fn field(env: &Environment, owner: TypeId, name: &str) -> Option<Target> {
    let definition = *env.facts.get(&owner)?.fields.get(name)?;
    Some(Target { definition, class: Class::Field, meaning: Meaning::Field(owner) })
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
