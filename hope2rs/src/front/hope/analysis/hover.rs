//! The type and the comment of the name at a place.

use super::index::{self, Meaning, Occurrence, Target};
use super::indexer::Indexer;
use super::pass::Pass;
use super::{Class, Document};
use crate::base::source::{Loader, Sources, Span};
use crate::base::{Dialect, Map};
use crate::core::Type;
use crate::front::hope::environment::{Environment, Origin, Value};
use crate::front::hope::syntax::{self, Lexer, Lexicon, doc_above};
use crate::front::hope::types;

/// How many lines of a definition are quoted.
const MOST_LINES: usize = 20;

pub(crate) struct Hover {
    /// Where the name stands.
    pub span: Span,
    /// `name : type` or a type's definition, on a line for each meaning that the name may have.
    pub code: String,
    pub doc: Option<String>,
}

pub(crate) fn hover(document: &Document, offset: u32, loader: &mut dyn Loader) -> Option<Hover> {
    let (mut pass, mut variables) = (Pass::new(document, loader), Map::default());
    let occurrences = Indexer::read(&mut pass, |pass, step| {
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
        let quoted = || statement_around(sources, definition);
        Some(match (meaning, class) {
            (Meaning::Variable(binder), _) => {
                (format!("{name} : {}", variables.get(&binder)?), None)
            }
            (Meaning::Value(value), _) => {
                (types::signature(scope, value), doc_of(scope.env, value))
            }
            (Meaning::Type(id), _) => {
                let (definition, mut code) = (&scope.env.types[id], quote(sources, quoted()));
                // One `abstype` may declare several types.
                if code.starts_with("abstype") {
                    let head = Type::named(id, (0..definition.params.len()).map(Type::Param));
                    code = format!("abstype {}", types::show(scope, &head, &definition.params));
                }
                (code, definition.doc.clone())
            }
            (_, Class::TypeVariable) => (format!("typevar {name}"), None),
            (_, Class::Module) => (format!("module {name}"), module_doc(sources, definition)),
            _ => (quote(sources, quoted()), doc_above(sources, quoted())),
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

/// The comment above `module m`, or the one that opens a module's file.
fn module_doc(sources: &Sources, definition: Span) -> Option<String> {
    if definition.end > 0 {
        return doc_above(sources, statement_around(sources, definition));
    }
    let text = &sources.file(definition.file).text;
    let comments = text.split_inclusive('\n').take_while(|line| line.starts_with('!'));
    let start = comments.map(str::len).sum::<usize>() as u32;
    doc_above(sources, Span { start, end: start, ..definition })
}

/// Goes by keywords and `;` alone, so that it serves for any dialect and for faulty text.
fn statement_around(sources: &Sources, name: Span) -> Span {
    let mut statement: Option<Span> = None;
    for token in Lexer::new(name.file, &sources.file(name.file).text, 0, Lexicon::PLAIN) {
        let starts_anew =
            token.reserved().is_some_and(|word| syntax::is_keyword(word) || word == "end")
                || (token.indent == Some(0) && token.reserved().is_none());
        if token.span.start > name.start && (starts_anew || token.is(";")) {
            break;
        }
        statement = match statement {
            _ if token.ends_statement() => None,
            Some(so_far) if !starts_anew => Some(so_far.to(token.span)),
            _ => Some(token.span),
        };
        if token.span.start > name.start && statement.is_none() {
            break;
        }
    }
    statement.unwrap_or(name)
}

fn quote(sources: &Sources, span: Span) -> String {
    let mut lines = sources.text(span).lines();
    let mut shown: Vec<&str> = lines.by_ref().take(MOST_LINES).collect();
    shown.extend(lines.next().map(|_| "    ..."));
    shown.join("\n")
}
