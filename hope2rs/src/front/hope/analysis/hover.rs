//! The type and the comment of the name at a place.

use super::index::{self, Meaning, Occurrence, Target};
use super::indexer::Indexer;
use super::pass::Pass;
use super::{Class, Document};
use crate::base::source::{Loader, Sources, Span};
use crate::base::{Dialect, Map};
use crate::core::TypeId;
use crate::front::hope::environment::{Environment, Origin, Value};
use crate::front::hope::interactive::type_definition;
use crate::front::hope::resolve::Scope;
use crate::front::hope::syntax::doc_above;
use crate::front::hope::types;

/// How many lines of a faulty definition are quoted.
const MOST_LINES: usize = 20;

/// What there is to say of a name.
pub(crate) struct Hover {
    /// Where the name stands.
    pub span: Span,
    /// `name : type` or a type's definition, on a line for each meaning that the name may have.
    pub code: String,
    pub doc: Option<String>,
}

pub(crate) fn hover(document: &Document, offset: u32, loader: &mut dyn Loader) -> Option<Hover> {
    let (mut pass, mut variables) = (Pass::new(document, loader), Map::default());
    let mut statements: Vec<Span> = Vec::new();
    let occurrences = Indexer::read(&mut pass, |pass, step| {
        statements.push(step.span);
        if (step.span.start..=step.span.end).contains(&offset)
            && let Some(statement) = pass.repaired(step)
        {
            variables.extend(pass.sketch(step, &statement).variables);
        }
    });
    let found = index::at(&occurrences, offset);
    let (sources, span) = (&pass.env().sources, found.first()?.span);
    let name = sources.text(span);
    if let Some((code, doc)) = built_in(name, pass.dialect).filter(|_| found[0].target.is_none()) {
        return Some(Hover { span, code: code.into(), doc: Some(doc.into()) });
    }
    let describe = |&Occurrence { target, module, .. }: &Occurrence| {
        let (scope, Target { definition, class, meaning }) = (pass.scope(module), target?);
        let statement = statements.iter().copied().find(|span| span.contains(definition));
        Some(match (meaning, class) {
            (Meaning::Variable(binder), _) => {
                (format!("{name} : {}", variables.get(&binder)?), None)
            }
            (Meaning::Value(value), _) => {
                (types::signature(scope, value), doc_of(scope.env, value))
            }
            (Meaning::Type(id), _) => (type_definition(scope, id), scope.env.types[id].doc.clone()),
            (Meaning::Field(owner), _) => {
                let (ty, doc) = field_of(scope, owner, name)?;
                (format!("{name} : {ty}"), doc)
            }
            (_, Class::TypeVariable) => (format!("typevar {name}"), None),
            (_, Class::Module) => {
                let start = statement.unwrap_or_else(|| after_comments(sources, definition));
                (format!("module {name}"), doc_above(sources, start))
            }
            _ => {
                let lines = sources.text(statement?).trim_end_matches(';').lines();
                (Vec::from_iter(lines.take(MOST_LINES)).join("\n"), doc_above(sources, statement?))
            }
        })
    };
    let (code, docs): (Vec<_>, Vec<_>) = found.iter().filter_map(describe).unzip();
    let doc = docs.into_iter().flatten().next();
    (!code.is_empty()).then(|| Hover { span, code: code.join("\n"), doc })
}

/// The names that only a top-level expression sees, and that nothing declares.
fn built_in(name: &str, dialect: Dialect) -> Option<(&'static str, &'static str)> {
    match (name, dialect) {
        ("input", Dialect::Hope) => {
            Some(("input : list char", "Standard input. Only a top-level expression sees it."))
        }
        ("output", Dialect::Hope1980) => Some((
            "output(device)(list)",
            "Writes a list. It must be a whole top-level expression.",
        )),
        _ => None,
    }
}

/// The type and the comment of a field, in the first constructor that has it.
pub(super) fn field_of(
    scope: Scope,
    owner: TypeId,
    name: &str,
) -> Option<(String, Option<String>)> {
    let definition = &scope.env.types[owner];
    definition.constructors().iter().find_map(|constructor| {
        let at = constructor.position_of(name)?;
        let ty = types::show(scope, &constructor.fields[at], &definition.params);
        Some((ty, constructor.labels[at].doc.clone()))
    })
}

/// The comment of a value. A constructor with none of its own has that of its type.
pub(super) fn doc_of(env: &Environment, value: Value) -> Option<String> {
    match value {
        Value::Function(id) if env[id].origin == Origin::Map => {
            Some(format!("The map function of the type `{}`.", env[id].name))
        }
        Value::Function(id) => env[id].doc.clone(),
        Value::Constructor(id) => {
            env.types.constructor(id).doc.clone().or_else(|| env.types[id.owner].doc.clone())
        }
    }
}

/// The place after the comments that open a file.
fn after_comments(sources: &Sources, Span { file, .. }: Span) -> Span {
    let lines = sources.file(file).text.split_inclusive('\n');
    let start = lines.take_while(|line| line.starts_with('!')).map(str::len).sum::<usize>() as u32;
    Span { file, start, end: start }
}
