//! The names that could be typed at a place.
//!
//! A made-up word is inserted there, and the file is read as far as its statement. The part that
//! the word plays in that statement tells what belongs there, and which variables are in scope.

use super::hover::doc_of;
use super::index::{self, Indexer, Meaning, Namespace};
use super::replay::{Replay, Step};
use super::walk::Slot;
use super::{Class, Document};
use crate::base::source::{Loader, library_names};
use crate::base::{Dialect, Name, Set};
use crate::front::hope::environment::{FunctionRef, Origin, Value};
use crate::front::hope::resolve::Scope;
use crate::front::hope::syntax::Statement;
use crate::front::hope::types;

const PLACEHOLDER: &str = "placeholder";

const EXPRESSION_WORDS: &str = "if then else lambda let letrec in where whererec mu";
const STATEMENT_WORDS: &str = "dec data type abstype typevar uses infix infixr write";
const PATERSON_WORDS: &str = "private";
const EDINBURGH_WORDS: &str = "module end pubtype pubconst prefix postfix";

pub(crate) struct Completion {
    pub name: String,
    pub class: Class,
    /// A value's type, or a type with its parameters.
    pub detail: Option<String>,
    pub doc: Option<String>,
}

/// The nearest come first: variables, the document's own names, and then the rest. It is for the
/// editor to match them with what has been typed. `modules` are those that are not the library's.
pub(crate) fn complete(
    document: &Document,
    offset: u32,
    modules: &[String],
    loader: &mut dyn Loader,
) -> Vec<Completion> {
    let mut document = document.clone();
    if !document.input.text.is_char_boundary(offset as usize) {
        return Vec::new();
    }
    document.input.text.insert_str(offset as usize, PLACEHOLDER);
    let (mut replay, mut indexer) = (Replay::new(&document, loader), Indexer::default());
    indexer.watched = Some(offset);
    while let Some(step) = replay.next() {
        let statement = indexer.take(&replay, &step);
        if step.span.end > offset {
            let Some((slot, statement)) = indexer.slot.take().zip(statement) else { break };
            let place = Completer { replay: &replay, indexer: &indexer, step: &step, offset };
            return place.all(slot, &statement, modules);
        }
    }
    Vec::new()
}

struct Completer<'a> {
    replay: &'a Replay<'a>,
    indexer: &'a Indexer,
    step: &'a Step,
    offset: u32,
}

impl Completer<'_> {
    fn all(&self, slot: Slot, statement: &Statement, modules: &[String]) -> Vec<Completion> {
        let scope = self.replay.scope(self.step.module);
        let mut found: Vec<Completion> = Vec::new();
        match slot {
            Slot::Value(variables) => {
                let types = self.replay.sketch(self.step, statement).variables;
                for (name, span) in variables.iter().rev() {
                    let detail = types.get(span).cloned();
                    found.push(Completion { detail, ..plain(name, Class::Variable) });
                }
                let mut globals = self.values(scope, |_| true);
                globals.extend(self.refused(Namespace::Values));
                globals.retain(|global| variables.iter().all(|(name, _)| **name != global.name));
                found.extend(globals);
                found.extend(keywords(EXPRESSION_WORDS));
            }
            Slot::Pattern => found = self.values(scope, |it| matches!(it, Value::Constructor(_))),
            Slot::Head => {
                let is_own = |id: FunctionRef| scope.env[id].module == scope.module;
                found = self.values(scope, |it| matches!(it, Value::Function(id) if is_own(id)));
                found.extend(self.refused(Namespace::Values));
            }
            Slot::Type(params) => {
                found.extend(params.iter().map(|name| plain(name, Class::TypeVariable)));
                found.extend(scope.type_names().filter_map(|name| type_name(scope, name)));
                found.extend(self.refused(Namespace::Types));
                let typevars = scope.typevars().filter(|name| !params.contains(name));
                found.extend(typevars.map(|name| plain(name, Class::TypeVariable)));
            }
            Slot::Module => {
                let own = self.indexer.own.keys().filter(|key| key.1 == Namespace::Modules);
                let own = own.map(|(.., name)| &**name).chain(modules.iter().map(String::as_str));
                let mut names: Set<&str> = own.collect();
                library_names().filter(|&it| it != "Standard").for_each(|it| _ = names.insert(it));
                found.extend(names.into_iter().map(|name| plain(name, Class::Module)));
            }
        }
        if self.replay.tokens(self.step.span)[0].span.end > self.offset {
            let is_1980 = self.replay.dialect == Dialect::Hope1980;
            found.extend(keywords(STATEMENT_WORDS));
            found.extend(keywords(if is_1980 { EDINBURGH_WORDS } else { PATERSON_WORDS }));
        }
        found
    }

    fn values(&self, scope: Scope, is_wanted: impl Fn(Value) -> bool) -> Vec<Completion> {
        let env = scope.env;
        let names: Set<&Name> = scope.value_names().collect();
        let meanings = names.into_iter().flat_map(|name| scope.meanings(name));
        let mut values: Vec<Value> = meanings.filter(|&value| is_wanted(value)).collect();
        let is_map = |value| matches!(value, Value::Function(id) if env[id].origin == Origin::Map);
        values.sort_by_key(|&it| (is_map(it), env.span_of(it).file != self.replay.file()));
        let completion = |value| Completion {
            detail: Some(types::type_text(scope, value)),
            doc: doc_of(env, value),
            ..plain(env.name_of(value), index::value(env, value).class)
        };
        values.into_iter().map(completion).collect()
    }

    /// What faulty statements would have defined, apart from the word being typed.
    fn refused(&self, wanted: Namespace) -> impl Iterator<Item = Completion> {
        self.indexer.own.iter().filter_map(move |((module, space, name), targets)| {
            let target = targets.last().filter(|it| it.meaning == Meaning::Written)?;
            let is_typed = (target.definition.start..target.definition.end).contains(&self.offset);
            (*module == self.step.module && *space == wanted && !is_typed)
                .then(|| plain(name, target.class))
        })
    }
}

fn type_name(scope: Scope, name: &Name) -> Option<Completion> {
    let id = scope.find_type(name)?;
    let definition = &scope.env.types[id];
    let detail = match &definition.params[..] {
        [] => None,
        [left, right] if scope.fixity(name).is_some() => Some(format!("{left} {name} {right}")),
        params if scope.env.facts[&id].tupled => Some(format!("{name}({})", params.join(", "))),
        params => Some(format!("{name} {}", params.join(" "))),
    };
    Some(Completion { detail, doc: definition.doc.clone(), ..plain(name, Class::Type) })
}

fn keywords(words: &str) -> impl Iterator<Item = Completion> {
    words.split(' ').map(|word| plain(word, Class::Keyword))
}

fn plain(name: &str, class: Class) -> Completion {
    Completion { name: name.into(), class, detail: None, doc: None }
}
